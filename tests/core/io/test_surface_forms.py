"""IESX, blocks of points, TSurf and polygons."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from seisloom.io.features import is_feature_file, read_features, write_feature
from seisloom.model import Fault, Faults, InputError, Polygons
from seisloom.model.polygon import Polygon
from support.surfaces import CUBE, LINE, SURVEYS, TOP, assert_same_sticks, faults_on, horizon_on

pytestmark = pytest.mark.filterwarnings("ignore:.*only if it has one fault")
QUICK = settings(max_examples=40, derandomize=True, deadline=None, database=None)
FAULTS = faults_on(CUBE)
RINGS = [
    np.array([(101, 1201, 900), (107, 1201.5, 910), (108, 1205, 920), (102, 1206, 905)]),
    np.array([(90, 1190, 900), (130, 1190, 900), (100, 1230, 900)], float),
]


@pytest.fixture
def read(tmp_path):
    def read(content, survey=CUBE, **choices):
        (path := tmp_path / "top.txt").write_text(content)
        assert is_feature_file(path)
        reading = read_features(path, survey, **choices)
        again = read_features(path, survey, **reading.choices)
        np.testing.assert_equal([each.pack() for each in again.features], [each.pack() for each in reading.features])
        return reading.features

    return read


def picks(template, horizon=TOP):
    survey = horizon.survey
    return "".join(
        template.format(i=i, j=j, x=x, y=y, z=horizon.z[a, b], n=a * survey.shape[1] + b + 1) + "\n"
        for a, i in enumerate(survey.inlines)
        for b, j in enumerate(survey.crosslines)
        for x, y in [survey.xy(i, j)]
    )


def sticks(template, after="", heading="", faults=FAULTS):
    text, count = "", 0
    for fault in faults:
        text += heading.format(name=fault.name)
        for s, stick in enumerate(fault.sticks):
            for k, (i, j, z) in enumerate(stick):
                (x, y), kind = CUBE.xy(i, j), 1 if k == 0 else 3 if k == len(stick) - 1 else 2
                text += template.format(x=x, y=y, z=z, name=fault.name, s=s, k=k, type=kind, n=count) + "\n"
            text, count = text + after, count + 1
    return text


def profile(name, cards, form="3d_ci7m.ifdf     m ms", kind=1):
    return f"PROFILE {name:16} TYPE {kind}  4 {'':45}{form}\nSNAPPING PARAMETERS 5     2 2\n{cards}EOD\n"


CARD = "{x:16.8E}{y:16.8E}100 14{z:9.2f}{j:10.2f}{j:10.2f}{j:5d}               "
CARDS = picks(CARD + "I{i:7d} SURVEY")
BASE = replace(TOP, z=TOP.z + 50)


@pytest.mark.parametrize("survey", [CUBE, SURVEYS["unplaced"], None], ids=["by xy", "by lines", "alone"])
def test_each_iesx_profile_is_a_horizon(read, survey):
    content = profile("Top chalk", CARDS) + profile("Base", picks(CARD + "I{i:7d} SURVEY", BASE))
    top, base = read(content, survey)
    assert (top.name, base.name, top.warnings) == ("Top chalk", "Base", ())
    assert np.array_equal(top.z, TOP.z) and np.allclose(base.z, BASE.z)
    assert [each.name for each in read(content, survey, name="Base")] == ["Base"]


def test_iesx_gives_its_unit_and_survives_a_spreadsheet(read):
    cards = picks("{x:.2f};{y:.2f};1;14;{z};{j};{j};{j};;I;{i};SURVEY").replace(".", ",")
    (horizon,) = read(profile("Top", cards, "3d_ci7m.ifdf  m  ft"), None)
    assert np.array_equal(horizon.z, TOP.z) and horizon.survey.unit == "ft"


def test_a_2d_line_takes_its_own_picks_from_iesx(read):
    other = replace(LINE, path=tuple((x, y + 900) for x, y in LINE.path))
    cards = picks(CARD + "2 L-1", horizon_on(other)) + picks(CARD + "2 L-2", mine := horizon_on(LINE))
    (horizon,) = read(profile("Top", cards, "2d_ci7m_gf.ifdf  m  ms"), LINE)
    assert np.array_equal(horizon.z, mine.z) and "left out: 12 of 24" in horizon.warnings[0]


def test_damaged_iesx_is_not_misread(read):
    assert "No EOD" in read(profile("Top", CARDS).removesuffix("EOD\n"))[0].warnings[0]
    with pytest.raises(InputError, match=r"line 50: .* is not an IESX point"):
        read(profile("Top", CARDS)[:-75])
    with pytest.raises(InputError, match="differ in unit"):
        read(profile("Top", CARDS) + profile("Base", CARDS, "3d_ci7m.ifdf m m"))


@pytest.mark.parametrize(
    "content",
    [
        "# Name: Top\n" + picks("{i} {j} {z}") + "\n# Name: Base\n" + picks("{i} {j} {z}", BASE),
        "Horizon: Top\nx,y,z\n" + picks("{x},{y},{z}") + "Horizon: Base\nx,y,z\n" + picks("{x},{y},{z}", BASE),
        "Top\n" + picks("{i} {j} {z}") + "Base\n" + picks("{i} {j} {z}", BASE),
        '# "X"\t"Y"\t"Z"\n# - - -\n' + picks('"Top"\t{x}\t{y}\t{z}') + picks('"Base"\t{x}\t{y}\t{z}', BASE),
        '"name" "x" "y" "z"\n' + picks('"{n}" "Top" {x} {y} {z}') + picks('"10{n:02}" "Base" {x} {y} {z}', BASE),
    ],
    ids=["comments", "headings", "bare names", "opendtect", "r"],
)
def test_several_horizons_keep_their_names(read, content):
    top, base = read(content)
    assert (top.name, base.name, top.warnings) == ("Top", "Base", ())
    assert np.array_equal(top.z, TOP.z) and np.array_equal(base.z, BASE.z)


@pytest.mark.parametrize(
    "content",
    [
        "inline crossline z\n" + picks("{n} {i} {j} {z}"),
        '"","x","y","z"\n' + picks('"{n}",{x},{y},{z}'),
        '"x";"y";"z"\n' + picks('"{n}";{x};{y};{z}').replace(".", ","),
        picks("{x} {y} {z}") + picks("{x} {y} {z}").partition("\n")[0] + "\n",
    ],
    ids=["r without quotes", "r's csv", "r with commas", "first point again"],
)
def test_a_table_is_one_horizon(read, content):
    assert np.array_equal(read(content)[0].z, TOP.z)


def test_blank_lines_between_inlines_make_no_fault(read):
    (horizon,) = read(picks("{i} {j} {z} {j}").replace(" 1207\n", " 1207\n\n"), columns="inline,crossline,z")
    assert np.array_equal(horizon.z, TOP.z) and horizon.warnings == ()


def test_blocks_with_other_columns_are_refused(read):
    block = "# Name: {}\n# 1: X\n# 2: Y\n# 3: Z ({})\n" + picks("{x} {y} {z}")
    with pytest.raises(InputError, match="line 56: gives this block other columns"):
        read(block.format("Top", "ms") + block.format("Base", "s"))


IESX_STICK = "{x:16.8E}{y:16.8E}{s:3d} 14{z:9.2f}"
STICKS = {
    "point types": sticks("{x} {y} {z} {type} {name}"),
    "point types after a colour": sticks("{x} {y} {z} 5 {type} {name}"),
    "point types under a header": "x,y,z,point type,name\n" + sticks("{x},{y},{z},{type},{name}"),
    "blank lines": sticks("{name} {x} {y} {z}", "\n"),
    "blank lines and headings": sticks("{x} {y} {z}", "\n", "# Fault: {name}\n"),
    "999 rows": sticks("{x},{y},{z}", "999.00,999.00,999.00\n", "# Name: {name}\n"),
    "numbers and headings": sticks("{x} {y} {z} {s}", "", "# Name: {name}\n"),
    "2-d lines": sticks('"{name}"\t{x}\t{y}\t{z}\t{s}\t{k}\tLine {s}'),
    "some 2-d lines": sticks('"{name}"\t{x}\t{y}\t{z}\t{s}\t{k}\tL{s}').replace("\tL1", ""),
    "iesx": "".join(profile(f.name, sticks(IESX_STICK, faults=[f]), "fault.ifdf m ms", 2) for f in FAULTS),
    "iesx, by shape": "".join(profile(f.name, sticks(IESX_STICK, faults=[f])) for f in FAULTS),
}


@pytest.mark.parametrize("form", STICKS)
def test_sticks_are_divided_in_any_of_the_usual_ways(read, form):
    (faults,) = read(STICKS[form])
    assert_same_sticks(faults, FAULTS)
    assert [each.name for each in faults] == ["F1", "F2"]
    assert read(STICKS[form], kind="horizon")[0].kind == "horizon"


@pytest.mark.parametrize("template", ["{x} {y} {z} {s} {k} L-{s}", '{x} {y} {z} {s} "L {s}"'])
def test_the_names_of_2d_lines_do_not_divide_a_fault(read, template):
    (faults,) = read(sticks(template, faults=FAULTS[:1]))
    assert_same_sticks(faults, FAULTS[:1])
    assert "for 2-D lines" in faults.warnings[0]


def test_point_types_divide_sticks_however_gentle(read):
    rows = [f"{i} {1200 + k} {900 + k} {kind}\n" for i in (100, 104) for k, kind in enumerate((1, 2, 2, 3))]
    assert list(map(len, read("".join(rows))[0][0].sticks)) == [4, 4]


def test_a_mark_begins_a_name_unless_it_comments_one_out(read):
    (faults,) = read(sticks("#{name} {x} {y} {z} {s}"))
    assert [each.name for each in faults] == ["#F1", "#F2"]
    (faults,) = read(sticks("{name} {x} {y} {z} {s}").replace("\nF1", "\n#F1", 1))
    assert ([each.name for each in faults], faults.count) == (["F1", "F2"], 23)


def tsurf(header="", body="TRGL 10 20 30\nTRGL 50 30 40\nEND\n", sign=""):
    corners = {10: (100, 1201, 700), 20: (110, 1201, 700), 30: (100, 1204, 900), 40: (110, 1204, 900)}
    lines = "".join(f"PVRTX {n} %s %s {sign}{z} 0.5\n" % CUBE.xy(i, j) for n, (i, j, z) in corners.items())
    return (
        f"GOCAD TSurf 1\nHEADER {{\n*solid*color:1 0 0 1\nname: Main west\n}}\n{header}TFACE\n{lines}ATOM 50 20\n{body}"
    )


def test_a_tsurf_from_elsewhere_has_its_mesh_and_gets_sticks(read, tmp_path):
    (faults,) = read(tsurf('AXIS_UNIT "m" "m" "ms"\nZPOSITIVE Elevation\n', sign="-"))
    (fault,) = faults
    assert fault.name == "Main west" and fault.triangles.tolist() == [[0, 1, 2], [1, 2, 3]]
    assert fault.area == pytest.approx(125 * np.hypot(75, 200), 1e-4) and len(fault.sticks) == 6
    write_feature(faults, tmp_path / "sticks.csv")
    assert read_features(tmp_path / "sticks.csv", CUBE).features[0][0].area == pytest.approx(fault.area, 1e-3)
    assert read(tsurf(), kind="horizon")[0].count == 4
    with pytest.raises(InputError, match=r"line 12: .* names a vertex"):
        read(tsurf(body="TRGL 10 20 77\nEND\n"))
    with pytest.raises(InputError, match="is not a TSurf"):
        read("GOCAD Voxet 1\n")


def outlines(template, after="", closed=True):
    return "".join(
        "".join(template.format(*CUBE.xy(i, j), z=z, n=n) + "\n" for i, j, z in [*ring, *ring[: int(closed)]]) + after
        for n, ring in enumerate(RINGS)
    )


def geometry(dimensions):
    rings = [[[[*CUBE.xy(i, j), z][:dimensions] for i, j, z in [*ring, ring[0]]]] for ring in RINGS]
    return json.dumps({"type": "MultiPolygon", "coordinates": rings}, indent=1)


@pytest.mark.parametrize(
    ("content", "choices"),
    [
        (outlines("{} {} {z}", "999.0 999.0 999.0\n"), {}),
        (outlines("{} {} 0", "999 999 999\n", closed=False), {}),
        (outlines("{} {} {z}", "\n"), {}),
        (outlines("{} {} {z} {n}"), {}),
        (outlines("{} {} 0", "\n"), {}),
        ("x,y\n" + outlines("{},{}", "\n"), {}),
        (outlines("P{n} {} {} {z}"), {}),
        ("polygon id,x,y\n" + outlines("{n},{},{}", closed=False), {}),
        (outlines("{} {}", "\n", closed=False), {"kind": "polygons"}),
        (outlines("{} {} {n}"), {"columns": "x,y,polygon"}),
        (geometry(2), {}),
        (geometry(3), {}),
    ],
    ids=range(12),
)
def test_polygons_are_read_in_each_form(read, content, choices):
    (polygons,) = read(content, **choices)
    assert len(polygons) == 2
    for polygon, ring in zip(polygons, RINGS, strict=True):
        assert np.allclose(polygon.corners[:, :2], ring[:, :2], 0, 1e-6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (geometry(2)[:-9], "is not whole JSON"),
        ('{"type": "Polygon", "coordinates": [[[4, 54], [5, 54], [5, 55], [4, 54]]]}', "is in degrees"),
        ('{"type": "Polygon", "coordinates": [4, 54]}', "does not have the form"),
        ('{"type": "Feature", "geometry": {"type": "Point", "coordinates": [4, 54]}}', "holds no polygon"),
        (picks("{x} {y}"), "has no z.*kind as polygons"),
    ],
    ids=range(5),
)
def test_what_is_no_polygon_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"top.txt.*{message}"):
        read(content)


NAMES = st.lists(st.text("abZ#=-ü1", min_size=1, max_size=5), min_size=1, max_size=3, unique=True)


@QUICK
@given(extension=st.sampled_from([".csv", ".xyz", ".geojson"]), names=NAMES, seed=st.integers(0, 1000))
def test_any_polygons_read_back(tmp_path_factory, extension, names, seed):
    random, rings = np.random.default_rng(seed), []
    for _ in names:
        angles = np.sort(random.uniform(0, 2 * np.pi, random.integers(3, 9)))
        rings.append(np.column_stack([105 + 4 * np.cos(angles), 1203 + 3 * np.sin(angles), 900 + 9 * angles]))
    path = tmp_path_factory.mktemp("polygons") / f"p{extension}"
    write_feature(Polygons(CUBE, tuple(map(Polygon, names, rings))), path)
    (back,) = read_features(path, CUBE).features
    assert extension == ".xyz" or [each.name for each in back] == names
    for polygon, ring in zip(back, rings, strict=True):
        assert np.allclose(polygon.corners[np.argsort(polygon.corners[:, 2])], ring, 0, 3e-3)


@QUICK
@given(extension=st.sampled_from([".ts", ".txt", ".dat", ".csv"]), names=NAMES, seed=st.integers(0, 1000))
def test_any_faults_read_back(tmp_path_factory, extension, names, seed):
    random, faults = np.random.default_rng(seed), []
    for name in names:
        depths = [np.sort(random.uniform(700, 1300, random.integers(2, 6))) for _ in range(random.integers(2, 5))]
        nodes = [np.column_stack([0 * z + 100 + 2 * n, 1198 + z / 200, z]) for n, z in enumerate(depths)]
        fault = Fault.of_sticks(name, nodes, CUBE)
        faults.append(replace(fault, throws=random.uniform(0, 9, len(fault.vertices)).round(2) if seed % 2 else None))
    write_feature(Faults(CUBE, tuple(faults)), path := tmp_path_factory.mktemp("faults") / f"f{extension}")
    (back,) = read_features(path, CUBE).features
    assert [each.name for each in back] == names
    for mine, theirs in zip(back, faults, strict=True):
        assert np.allclose(mine.vertices, theirs.vertices, 0, 3e-3)
        if extension == ".ts":
            np.testing.assert_equal((mine.triangles, mine.throws), (theirs.triangles, theirs.throws))
