"""Real exports and files after their makers' specifications, each with its right values."""

import numpy as np
import pytest

import seisloom
from seisloom.io.features import read_features, write_feature

pytestmark = pytest.mark.filterwarnings("ignore::seisloom.model.SeisloomWarning")


@pytest.fixture
def read(data):
    def read(file, seismic=None, **choices):
        path = data / "odd-files" / file
        survey = seismic and seisloom.open(path.with_name(seismic)).survey
        reading = read_features(path, survey, **choices)
        for first, again in zip(reading.features, read_features(path, survey, **reading.choices).features, strict=True):
            np.testing.assert_equal(first.pack(), again.pack())
        return reading.features

    return read


@pytest.mark.parametrize(
    ("file", "seismic", "name", "count", "low", "high"),
    [
        ("iesx_3d.dat", "survey.sgy", "Top", 80, 1100, 1148.25),
        ("iesx_3d.dat", None, "Top", 80, 1100, 1148.25),
        ("iesx_2d.dat", "line.sgy", "Top", 60, 60, 89.5),
        ("iesx_2d.dat", None, "Top", 60, 60, 89.5),
        ("iesx_petrel_2d.txt", None, "Fault to seafloor", 373, 2570.42, 4082.56),
        ("iesx_od.dat", "plain.sgy", "Top", 48, 100.25, 117.25),
        ("od_bulk_multi.dat", "plain.sgy", "Top A", 48, 100.25, 117.25),
        ("rtable.txt", "s.sgy", "rtable", 12, 800, 804.5),
    ],
)
def test_a_horizon_has_its_picks(read, file, seismic, name, count, low, high):
    (horizon,) = read(file, seismic)
    assert (horizon.name, horizon.count, np.nanmin(horizon.z), np.nanmax(horizon.z)) == (name, count, low, high)
    assert horizon.survey.unit == "ms" and len(horizon.warnings) == ("petrel" in file)  # of its two lines


def test_opendtects_iesx_has_attributes_between_its_points(read):
    (horizon,) = read("iesx_opendtect_cut.dat")
    inlines, crosslines, _ = horizon.survey.axes
    picks = [horizon.z[inlines.nearest(i), crosslines.nearest(j)] for i, j in ((376, 914), (378, 924))]
    assert (horizon.count, picks, horizon.warnings) == (10, [648.62, 648.94], ())


@pytest.mark.parametrize(
    ("file", "seismic", "expected"),
    [
        ("opendtect_multi_cut.dat", None, [("F3_Demo_2_FS6", 10, 865.398), ("F3_Demo_4_Truncation", 10, 998.137)]),
        ("two_concat.dat", "s.sgy", [("Top", 12, 800), ("Base", 12, 860)]),
    ],
)
def test_each_name_is_a_horizon(read, file, seismic, expected):
    assert [(h.name, h.count, round(h.z[np.isfinite(h.z)][0], 3)) for h in read(file, seismic)] == expected


@pytest.mark.parametrize("file", ["grid.zmap", "grid.irap", "grid_irap_binary.gri"])
def test_a_grid_opens_on_its_nodes_or_on_a_survey(read, file):
    for seismic, shape in ((None, (10, 10)), ("survey.sgy", (8, 10))):
        (horizon,) = read(file, seismic)
        x, y = horizon.survey.xy(horizon.survey.inlines[:, None], horizon.survey.crosslines)
        assert horizon.z.shape == shape and horizon.warnings == ()
        assert np.allclose(horizon.z, 1100 + 2 * (x - 449900) / 25 + (y - 6700000) / 25, 0, 1e-6)
    (own,) = read(file)
    assert (own.z.min(), own.z.max(), own.survey.xy(1, 1)) == (1100, 1127, (449900, 6700000))


@pytest.mark.parametrize(
    ("file", "seismic", "sticks", "low", "high"),
    [
        ("sticks_point_type.dat", "survey.sgy", {"F1": [4, 4, 4], "F2": [3, 3]}, 1020, 1207),
        ("sticks_blank_lines.dufault", "survey.sgy", {"sticks_blank_lines": [4, 4, 4]}, 1020, 1207),
        ("irap_lines.txt", "plain.sgy", {"irap_lines": [4, 4, 4]}, 40, 190),
        ("hashname.csv", "s.sgy", {"#1": [3, 3], "Main": [3, 3]}, 720.5, 841),
    ],
)
def test_faults_have_their_sticks(read, file, seismic, sticks, low, high):
    (faults,) = read(file, seismic)
    assert {each.name: list(map(len, each.sticks)) for each in faults} == sticks
    assert faults[0].bounds[:, 2].tolist() == [low, high]


def test_xtgeo_reads_our_tsurf(read, tmp_path):
    import xtgeo

    (faults,) = read("sticks_charisma.txt", "survey.sgy")
    write_feature(faults, tmp_path / "f.ts")
    with pytest.warns(UserWarning, match="AXIS_UNIT"):  # it expects depth
        mesh = xtgeo.triangulated_surface_from_file(tmp_path / "f.ts", fformat="tsurf")
    assert np.allclose(mesh.vertices[0], (450010.827, 6700006.25, 1020), 0, 0.005)
    assert np.array_equal(mesh.triangles, faults[0].triangles)


@pytest.mark.parametrize(
    ("file", "seismic", "recorded", "count", "offer"),
    [
        ("iesx_3d.dat", "survey.sgy", {"columns": "x,y,z,-,-,-,-,-,-,-,-", "z_unit": "s"}, 80, "without columns"),
        ("sticks_point_type.dat", "survey.sgy", {"columns": "x,y,z,-,name", "name": "F1"}, 12, "kind as faults"),
        ("sticks_blank_lines.dufault", "survey.sgy", {"columns": "x,y,z"}, 12, "kind as faults"),
        ("irap_lines.txt", "plain.sgy", {"columns": "x,y,z"}, 12, "kind as faults"),
        ("two_concat.dat", "s.sgy", {"columns": "inline,crossline,z"}, 24, "kind as horizon"),
        ("hashname.csv", "s.sgy", {"columns": "name,stick,x,y,z"}, 6, "give kind"),
    ],
)
def test_an_older_projects_guess_reads_as_it_did_with_an_offer(read, file, seismic, recorded, count, offer):
    (feature,) = read(file, seismic, **{"z_unit": "ms", "z_positive": "down", "null": "none"} | recorded)
    assert feature.kind == ("faults" if "stick" in recorded["columns"] else "horizon")
    assert feature.count == count and offer in " ".join(feature.warnings)
    if "kind" in offer:
        right = read(file, seismic)
        followed = read(file, seismic, columns=recorded["columns"], kind=right[0].kind)
        np.testing.assert_equal([each.pack() for each in followed], [each.pack() for each in right])
