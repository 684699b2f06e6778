import struct
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seisloom
from seisloom.io.features import read_features, write_feature
from seisloom.model import AMPLITUDE, Axis, Horizon, HorizonMap, InputError, SeisloomWarning, Survey
from support.surfaces import CUBE, LINE, TIME, TOP, horizon_on

READ = (".zmap", ".irap", ".gri", ".cps3", ".grd")
XTGEO = {".zmap": "zmap_ascii", ".irap": "irap_ascii", ".gri": "irap_binary"}
UPRIGHT = replace(CUBE, placement=((600000, 6070000), (-12.5, 0), (0, 25)))
# Three columns from X 1000 by 50, and two rows from Y 5000 by 20. The north-east node is null.
NODES = [[900, 901, 902], [910, 911, np.nan]]
ZMAP = "! a comment\n@top HEADER, GRID, 4\n{}, {}, 1\n2, 3, 1000.0, 1100.0, 5000.0, 5020.0\n0.0, 0.0, 0.0\n@\n"
SURFER = "DSAA\n3 2\n1000 1100\n5000 5020\n900 911\n900.0 901.0 902.0\n\n910.0 911.0 1.70141e+038\n"
IRAP = "-996 2 50.0 20.0\n1000 1100 5000 5020\n3 0.0 1000 5000\n0 0 0 0 0 0 0\n900.0 901 902 910\n911 9999900.0\n"
CPS3 = (
    'FSASCI 0 1 "COMPUTED" 0 0.1E+31\nFSATTR 0 0\nFSLIMI 1000 1100 5000 5020 900 911\nFSNROW 2 3\nFSXINC 50 20\n'
    "->MSMODL: Surface of z1\n910 900\n911 901\n0.1E+31 902\n"
)
BLANKED = np.nan_to_num(NODES, nan=1.70141e38)
FORMS = {
    "zmap": ZMAP.format("10, -99999.0, ", 1) + "910.0 900.0\n911.0 901.0\n-99999.0 902.0\n",
    "zmap, null as text": ZMAP.format("10, , -5.5", 1) + "910.0 900.0 911.0 901.0 -5.5 902.0\n",
    "zmap, fields that touch": ZMAP.format("6, -999.0, ", 2) + "910.00900.00\n911.00901.00\n-999.0902.00\n",
    "zmap, implied decimals": ZMAP.format("6, -9999, ", 1) + "9100 9000 9110 9010 -9999 9020\n",
    "zmap, elevations": ZMAP.format("10, 1E+30, ", 1) + "-910.0 -900.0 -911.0 -901.0 1E+30 -902.0\n",
    "irap": IRAP,
    "irap with decimals throughout": IRAP.replace("0 0 0 0 0 0 0", "0.0 " * 7),
    "irap under a title": "Top chalk\n" + IRAP,
    "irap from a spreadsheet": IRAP.replace(" ", ";").replace(".", ","),
    "irap with commas": IRAP.replace(" ", ","),
    "cps-3": CPS3,
    "cps-3 in utf-16": CPS3.replace("\n", "\r\n").encode("utf-16"),
    "surfer": SURFER,
    "surfer 6": struct.pack("<4s2h6d", b"DSBB", 3, 2, 1000, 1100, 5000, 5020, 0, 0) + BLANKED.astype("<f4").tobytes(),
    "surfer 7": struct.pack("<4s2i4s3i", b"DSRB", 4, 1, b"GRID", 72, 2, 3)
    + struct.pack("<8d4si", 1000, 5000, 50, 20, 0, 0, 0, 1.70141e38, b"DATA", 48)
    + BLANKED.astype("<f8").tobytes(),
}


@pytest.fixture
def read(tmp_path):
    def read(content, survey=None, **choices):
        (path := tmp_path / "top").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_features(path, survey, **choices).features[0]

    return read


def places(survey):
    return survey.xy(survey.inlines[:, None], survey.crosslines)


def plane(x, y):
    return 900 + 0.04 * (x - 623000) + 0.07 * (y - 6089000)


@pytest.mark.parametrize("form", FORMS)
def test_a_grid_is_known_by_its_content_and_opens_on_its_nodes(read, form):
    horizon = read(FORMS[form])
    assert np.array_equal(horizon.z, NODES, equal_nan=True)
    assert np.allclose(horizon.survey.xy([1, 2], [1, 3]), [(1000, 1100), (5000, 5020)])


def test_a_grid_is_resampled_but_not_into_its_holes_or_past_its_edges(read):
    survey = Survey((Axis(1, 0), Axis(4, 0), TIME), "ms", ((980, 5005), (0, 10), (45, 0)))
    assert np.allclose(read(IRAP, survey).z, [[np.nan, 903, np.nan, np.nan]], equal_nan=True)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (IRAP[:-12], {}, "has 5 values for the header's 2 x 3 nodes"),
        (IRAP.replace("901", "9O1"), {}, "'9O1' in the grid is not a number"),
        (IRAP.replace("50.0", "0"), {}, "put the nodes nowhere"),
        (IRAP, {"survey": CUBE}, "no value at any trace. It spans X 1000 to 1100"),
        (IRAP, {"kind": "faults"}, "holds a horizon"),
        (FORMS["surfer 6"], {"columns": "x,y,z"}, "Import it without columns"),
        (FORMS["surfer 7"][:50], {}, "cut short"),
        (FORMS["zmap"][:50], {}, "cut short"),
        (CPS3.replace("FSNROW 2 3", "FSNROW 3 2"), {}, "rows before columns"),
        (SURFER.replace("3 2", "6 1"), {}, "needs 2 x 2"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 50 else "",
)
def test_a_refusal_names_the_file_and_the_cause(read, content, options, message):
    with pytest.raises(InputError, match=f"top: .*{message}"):
        read(content, **options)


@pytest.mark.parametrize("extension", XTGEO)
@pytest.mark.parametrize("survey", [CUBE, UPRIGHT], ids=["rotated", "upright"])
@pytest.mark.filterwarnings("ignore:.*resampled")
def test_xtgeo_reads_our_grids(tmp_path, extension, survey):
    import xtgeo

    write_feature(Horizon(survey, plane(*places(survey))), path := tmp_path / f"top{extension}")
    theirs = xtgeo.surface_from_file(path, XTGEO[extension])
    is_exact = survey is UPRIGHT or extension != ".zmap"
    misses = np.abs(theirs.values - plane(*theirs.get_xy_values()))
    assert misses.count() >= 40 and misses.max() < (1e-3 if is_exact else 1) and np.ma.median(misses) < 1e-3


@pytest.mark.parametrize(("extension", "rotation", "flip"), [(".zmap", 0, 1), (".irap", 33, 1), (".gri", 200, -1)])
def test_we_read_xtgeos_grids(tmp_path, extension, rotation, flip):
    import xtgeo

    theirs = xtgeo.RegularSurface(7, 5, 25, 40, 623000, 6089000, yflip=flip, rotation=rotation, values=0)
    theirs.values = np.ma.masked_greater(plane(*theirs.get_xy_values()), 915)
    theirs.to_file(path := tmp_path / f"top{extension}", XTGEO[extension])
    mine = seisloom.open(path)
    assert mine.count == theirs.nactive and np.nanmax(np.abs(mine.z - plane(*places(mine.survey)))) < 1e-3


@pytest.mark.parametrize("survey", [CUBE, UPRIGHT], ids=["rotated", "upright"])
def test_each_pixel_of_a_geotiff_lies_on_its_trace(tmp_path, survey):
    import tifffile

    values = plane(*places(survey))
    values[0, 1] = np.nan
    seisloom.save(HorizonMap(horizon_on(survey), values, AMPLITUDE), tmp_path / "map.tif")
    with tifffile.TiffFile(tmp_path / "map.tif") as file:
        pixels, tags = file.asarray(), file.geotiff_metadata
    rows, columns = np.indices(pixels.shape) + 0.5
    if survey is UPRIGHT:
        (dx, dy, _), (west, north) = tags["ModelPixelScale"], tags["ModelTiepoint"][3:5]
        x, y = west + columns * dx, north - rows * dy
    else:
        x, y = (a * columns + b * rows + c for a, b, _, c in tags["ModelTransformation"][:2])
    assert np.isnan(pixels).sum() == 1 and np.nanmax(np.abs(pixels - plane(x, y))) < 1e-3


def test_what_a_grid_cannot_hold_is_said(tmp_path):
    with pytest.warns(SeisloomWarning, match=r"rotated bins, so it was resampled to nodes 25 m apart.*\.irap"):
        write_feature(TOP, tmp_path / "a.zmap")
    with pytest.warns(SeisloomWarning, match="has no coordinates"):
        write_feature(replace(TOP, survey=replace(CUBE, placement=None)), tmp_path / "a.grd")
    with pytest.raises(InputError, match=r"b\.irap: top lies on one line"):
        write_feature(horizon_on(LINE), tmp_path / "b.irap")
    assert not (tmp_path / "b.irap").exists()


@pytest.mark.parametrize("extension", [".zmap", ".cps3"])
def test_a_header_keeps_the_unit_and_any_name(tmp_path, extension):
    horizon = horizon_on(replace(UPRIGHT, unit="ft"), "a, GRID\n@ Z unit: s")
    write_feature(horizon, path := tmp_path / f"top{extension}")
    assert seisloom.open(path).survey.unit == "ft"


def test_a_maps_small_values_keep_their_digits(tmp_path):
    values = horizon_on(UPRIGHT).z * 1e-12
    write_feature(HorizonMap(horizon_on(UPRIGHT), values, AMPLITUDE), tmp_path / "map.grd")
    assert np.allclose(np.sort(np.loadtxt(tmp_path / "map.grd", skiprows=5), None), np.sort(values, None), 1e-8, 0)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    extension=st.sampled_from(READ),
    shape=st.tuples(st.integers(2, 13), st.integers(2, 13)),
    sides=st.tuples(st.floats(12.5, 100), st.floats(12.5, 100) | st.floats(-100, -12.5)),
    degrees=st.floats(0, 360),
    seed=st.integers(0, 1000),
)
def test_any_horizon_reads_back_from_a_grid_on_its_traces(tmp_path_factory, extension, shape, sides, degrees, seed):
    angle = np.radians(degrees if extension in (".irap", ".gri") else degrees // 90 * 90)
    cos, sin, random = np.cos(angle), np.sin(angle), np.random.default_rng(seed)
    placement = (450000.3, 6700000.1), (sides[0] * cos, sides[0] * sin), (-sides[1] * sin, sides[1] * cos)
    survey = Survey((Axis(shape[0], 10, 2), Axis(shape[1], 300), TIME), "ms", placement)
    z = np.where(random.random(shape) < 0.2, np.nan, random.uniform(700, 1300, shape))
    z[0, 0] = 1000
    write_feature(Horizon(survey, z), path := tmp_path_factory.mktemp("grid") / f"top{extension}")
    (back,) = read_features(path, survey).features
    assert np.allclose(back.z, z, 0, 1e-3, equal_nan=True) and back.warnings == ()
