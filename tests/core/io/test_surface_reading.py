import re
from dataclasses import replace

import numpy as np
import pytest

import seisloom
from seisloom.io.surfaces import is_surface_file, read_surfaces
from seisloom.model import Axis, Faults, InputError
from support.surfaces import CUBE, SURVEYS, TOP, assert_same_sticks, faults_on

POINTS = [
    dict(zip("ijxyz", (i, j, *CUBE.xy(i, j), TOP.z[a, b]), strict=True))
    for a, i in enumerate(CUBE.inlines)
    for b, j in enumerate(CUBE.crosslines)
]


def text(template, z=lambda z: z):
    return "".join(template.format(n=n, **{**p, "z": z(p["z"])}) + "\n" for n, p in enumerate(POINTS))


def with_line(content, number, line):
    lines = content.split("\n")
    return "\n".join([*lines[: number - 1], line, *lines[number:]])


PLAIN, XYZ, CSV = text("{i} {j} {z:.2f}"), text("{x:.2f} {y:.2f} {z:.2f}"), "il,xl,z\n" + text("{i},{j},{z}")
CHARISMA = text("INLINE :   {i} XLINE :   {j}   {x:.2f}  {y:.2f}   {z:.2f}")
COMMAS = str.maketrans(".,", ",.")


@pytest.fixture
def read(tmp_path):
    def read(content, survey=CUBE, **choices):
        path = tmp_path / "top.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        assert is_surface_file(path)
        reading = read_surfaces(path, survey, **choices)
        again = read_surfaces(path, survey, **reading.choices)
        assert again.choices == reading.choices
        for first, second in zip(reading.features, again.features, strict=True):
            assert isinstance(first, Faults) or np.array_equal(first.z, second.z, equal_nan=True)
        return reading

    return read


SAME = {
    **{f"in {name}": CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "windows-1252": ("Horizon Süd \u2013 final\n" + PLAIN).encode("cp1252"),
    "crlf": CSV.replace("\n", "\r\n"),
    "cr": CSV.replace("\n", "\r"),
    "ctrl-z": PLAIN + "\x1a",
    "no last line end": PLAIN.rstrip(),
    "blank rows": CSV.replace("\n", "\n\n,,\n \n"),
    "tabs that align": text("{i}\t\t{j}\t{z}"),
    "tabs and spaces": text("{i} {j}\t{z}"),
    "comma and space": text("{x}, {y}, {z}"),
    "trailing separators": text("{i};{j};{z};;"),
    "some trailing separators": CSV.replace("\n", ",\n", 9),
    "decimal commas": XYZ.translate(COMMAS),
    "decimal commas and semicolons": "sep=;\nX;Y;Z\n" + text("{x};{y};{z}").translate(COMMAS),
    "decimal commas in quotes": text('"{x}"|"{y}"|"{z}"').translate(COMMAS).replace("|", ","),
    "decimal commas in some columns": text("{x:.2f}\t{y:.2f}\t{z:.2f}")
    .replace(".00\t", ",00\t")
    .replace(".50\t", ",50\t"),
    "thousands": text('"{x:,.2f}","{y:,.2f}","{z:,.2f}"'),
    "german thousands": text("{x:,.2f};{y:,.2f};{z:,.2f}").translate(COMMAS),
    "french thousands": text("{x:,.2f};{y:,.2f};{z:,.2f}").replace(",", "\u202f").translate(COMMAS),
    "exponents": text("{x:.9E} {y:.9E} {z:.7E}").replace("E", "D"),
    "titles and comments": "Top chalk, picked in 2024\n\n! by AB\n" + PLAIN.replace("\n", "\n# checked\n", 3) + "EOD\n",
    "a sentence for a title": "Picks by inline and crossline\n" + PLAIN,
    "header in another order": "TWT [ms],Amp,X-line,In-line\n" + text("{z},0.5,{j},{i}"),
    "header with spaces": "Northing (m) Easting (m) Two way time (ms) Seed Index\n" + text("{y} {x} {z} 1"),
    "header in a comment": "# xline iline time\n" + text("{j} {i} {z}"),
    "header repeated": CSV[: CSV.index("\n104") + 1] + "il,xl,z" + CSV[CSV.index("\n104") :],
    "header and units": "X,Y,Z\nm,m,ms\n" + text("{x},{y},{z}"),
    "time beside depth": "x,y,depth,twt\n" + text("{x},{y},5,{z}"),
    "from pandas": ",CDP_X,CDP_Y,z\n" + text("{n},{x},{y},{z}"),
    "petrel points": "VERSION 1\nBEGIN HEADER\nY\nX\nZ\nFLOAT,Amp\nEND HEADER\n" + text("{y} {x} {z} 2"),
    "counted rows": text("{n} {i} {j} {z}"),
    "lines then xy": text("{i} {j} {x} {y} {z}"),
    "xy then lines": text("{x} {y} {i} {j} {z} 0.3"),
    "zeros for xy": text("{i} {j} 0 0 {z}"),
    "attributes": text("{i} {j} {z} {n}.5 1e30 1"),
    "a name without quotes": text("Top of chalk {x} {y} {z}"),
    "a name with a number": text("Horizon 2 {x} {y} {z}"),
    "charisma": CHARISMA,
    "charisma, tight": text("INLINE:{i} XLINE:{j} {x} {y} {z}"),
    "charisma, tighter": text("  Inline :{i}Xline :{j} {x} {y} {z}"),
    "charisma, from a spreadsheet": text("INLINE;:;{i};XLINE;:;{j};{x};{y};{z}").translate(COMMAS),
    "charisma, with commas": text("INLINE,:,{i},XLINE,:,{j},{x},{y},{z}"),
    "charisma, with tabs": re.sub(" +", "\t", CHARISMA),
    "charisma, in one cell": re.sub("(.+)", r'"\1"', CHARISMA),
    "charisma, without lines": text("INLINE : 2147483647 XLINE : 2147483647 {x} {y} {z}"),
}


@pytest.mark.parametrize("form", SAME)
def test_a_file_as_people_save_it_gives_the_same_horizon(read, form):
    (horizon,) = read(SAME[form]).features
    assert np.allclose(horizon.z, TOP.z, 0, 1e-9) and horizon.warnings == ()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (text("{i} {j} {z:.5f}", lambda z: z / 1000), "seconds"),
        (text("{i};{j};{z:.5f}", lambda z: -z / 1000).translate(COMMAS), "sign"),
        ("x,y,time (s)\n" + text("{x},{y},{z:.5f}", lambda z: z / 1000), "seconds"),
        (text("{i} {j} \u2212{z}"), "sign"),
        (text("{x:.2f} {y:.2f}{z:.2f}", lambda z: -z), "sign"),
        (text("{j} {i} {z}"), "crossline,inline,z"),
        (text("{y} {x} {z}"), "y,x,z"),
        ("il,xl,Top chalk\n" + text("{i},{j},{z}"), "'Top chalk' for z"),
        ("Inlines 100 to 110 step 2\n" + PLAIN, "line 1 as a title"),
        ("48\n" + PLAIN, "line 1 as a title"),
        (PLAIN.replace("\n", "\n#100 1200 5\n", 1), "line 2 and any like it as comments"),
        (text("Süd {i} {j} {z}").encode("cp1252"), "Read Süd as Windows-1252"),
        (PLAIN + "Total: 48 points\n", "from line 49"),
        (PLAIN + "48 points\n", "from line 49"),
        (PLAIN + "100 1200 990.00\n", r"1 point as duplicates.* 4.7 ms, on line 49"),
        (PLAIN + "101 1200 990.00\n", "1 point on lines between"),
        (PLAIN + "98 1200 990.00\n100 1208 990.00\n", "Outside the survey, and left out: 2 of 50 .* line 49"),
        (text("{i} {j} {x} 6000000 {z}"), "48 of 48 .* disagree.*Used the line numbers"),
        (text("INLINE : 1{i} XLINE : {j} {x} {y} {z}"), "disagree.*Used XY"),
    ],
    ids=lambda value: value if len(value) < 70 else "",
)
def test_what_was_decided_or_left_out_is_said(read, content, said):
    (horizon,) = read(content).features
    assert np.allclose(horizon.z, TOP.z, 0, 1e-9) and re.search(said, " ".join(horizon.warnings))


@pytest.mark.parametrize("null", ["1e30", "1.0E+30", "-999.25", "-9999", "-999", "NaN", "", "#N/A", "NULL"])
@pytest.mark.parametrize("row", [1, 20, 48])
def test_nulls_are_counted_and_left_out(read, null, row):
    point = POINTS[row - 1]
    for content, line in ((CSV.partition("\n")[2], "{i},{j},{0}"), (text("{i:6}{j:6}{z:9.2f}"), "{i:6}{j:6}{0:>9}")):
        reading = read(with_line(content, row, line.format(null, **point)))
        assert np.flatnonzero(np.isnan(reading.features[0].z)).tolist() == [row - 1]
        assert dict(reading.rows)["Null"] == "1" and f"line {row}." in reading.features[0].warnings[0]


def test_a_usual_null_is_kept_where_it_is_a_true_elevation(read):
    content = text("{i} {j} {z:.0f}", lambda z: -z)
    (horizon,) = read(content).features
    assert "-999\n" in content and horizon.count == 48 and "Kept a z of -999" in horizon.warnings[0]
    assert read(content, null="-999").features[0].count == 48 - content.count("-999\n")


@pytest.mark.parametrize("cut", range(2, 16))
def test_a_last_line_cut_short_is_left_out(read, cut):
    (horizon,) = read(PLAIN[:-cut]).features
    assert horizon.count == 47 and np.array_equal(horizon.z.flat[:47], TOP.z.flat[:47])
    assert "line 48, which is cut short" in horizon.warnings[0]


@pytest.mark.parametrize("row", [1, 20, 48])
@pytest.mark.parametrize(
    "line", ["104 1203 99O.5", "104 1203", "104 1203 99 0.5", "1O4 1203 990.5", "104 1203 990,5", "#REF! 1203 990.5"]
)
def test_a_bad_line_is_an_error_wherever_it_lies(read, row, line):
    with pytest.raises(InputError, match=rf"top.txt, line {row}: .*Mend or delete"):
        read(with_line(PLAIN, row, line))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("", {}, "is empty"),
        ("x,y,z\n", {}, "line 1: 'x,y,z' is not a point"),
        ("# nothing yet\n", {}, "has no line with a position"),
        (b"PK\x03\x04\x14\0", {}, "workbook"),
        (PLAIN[:300] + "\0\0\0" + PLAIN[300:], {}, r"line \d+: is not text"),
        (with_line(PLAIN, 9, "second part"), {}, "line 9: 'second part' has 1 column"),
        (with_line(CHARISMA, 9, "INLINE : 102 XLINE : 1200"), {}, "line 9"),
        (with_line(CSV, 9, ",1200,990"), {}, "line 9: has a z but no position"),
        ("x,y,z\n" + text("{x},{y},{z}").replace(".", ","), {}, "line 1: names 3 columns, and the points have 6"),
        ("Linie;Spur;Amp;Zeit\n" + text("{i};{j};900;{z}"), {}, "line 1: labels a column 'Zeit'"),
        ("x,y,a,b\n" + text("{x},{y},{z},1"), {}, "line 1: names no column as z"),
        ("x,y,depth\n" + text("{x},{y},{z}"), {}, "calls z depth, and the survey is in time"),
        (text("{x} {y} 30.{n} {z}"), {}, "z should be column 3, but only column 4 fits"),
        (text("{i} {j} 1e30"), {}, "every z"),
        (text("5{i} {j} {z}"), {}, "inlines 5100 to 5110.*survey spans inlines 100 to 110"),
        (XYZ, {"survey": None}, "needs a survey"),
        (XYZ, {"survey": SURVEYS["unplaced"]}, "no coordinates"),
        ("2 4 900\n4 6 901\n", {"survey": SURVEYS["small coordinates"]}, "both as line numbers and as XY"),
        ("1 1 900\n2 2 900\n90000 90000 900\n", {"survey": None}, "too large a grid"),
        (PLAIN, {"z_unit": "m"}, "z is in metres, and the survey is in ms"),
        (PLAIN, {"z_unit": "km"}, "z_unit cannot be 'km'"),
        (PLAIN, {"columns": "x,z"}, "columns cannot be"),
        (PLAIN, {"columns": "x,y,z,stick"}, "3 columns, too few"),
        (PLAIN, {"null": "empty"}, "null cannot be"),
        (PLAIN, {"unit": "ms"}, "no import option 'unit'"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 70 else "",
)
def test_a_refusal_names_the_file_and_the_cause(read, content, options, message):
    with pytest.raises(InputError, match=rf"top.txt.*{message}"):
        read(content, **options)


def test_a_name_cut_short_is_no_other_horizon(read):
    (horizon,) = read(text("{i},{j},{z},chalk")[:-3]).features
    assert (horizon.name, horizon.count) == ("chalk", 47)


def test_z_and_an_attribute_are_not_taken_for_local_coordinates(read):
    local = replace(CUBE, placement=((-19500, -360000), (200, 0), (0, 300)))
    assert np.array_equal(read(text("{i} {j} {z} 1{n:03} 0.8"), local).features[0].z, TOP.z)


def test_choices_beat_the_header_and_the_guesses(read):
    content = "x,y,z (ms)\n" + text("{z},{j},{i}", lambda z: -z / 0.3048)
    reading = read(content, replace(CUBE, unit="m"), columns="Z, crossline, inline", z_unit="ft", z_positive="up")
    assert np.allclose(reading.features[0].z, TOP.z) and reading.choices["columns"] == "z,crossline,inline"


def test_shallow_times_are_not_taken_for_seconds_nor_negative_ones_for_elevations(read):
    shallow = replace(CUBE, axes=(*CUBE.axes[:2], Axis(100, -20, 0.5)))
    for z in (8.5, -8.5):
        assert (read(text("{i} {j} {z}", lambda _, z=z: z), shallow).features[0].z == z).all()


def test_a_horizon_on_every_second_line_keeps_its_gaps(read):
    content = "\n".join(PLAIN.split("\n")[::2])
    z = read(content).features[0].z
    assert np.array_equal(z[:, ::2], TOP.z[:, ::2]) and np.isnan(z[:, 1::2]).all()
    assert read(content, None).features[0].survey.axes[:2] == (Axis(6, 100, 2), Axis(4, 1200, 2))


def test_each_name_is_a_horizon(read):
    content = text('"top 1" {i} {j} {z}') + text('"2" {i} {j} {z}', lambda z: z + 50) + '"far" 1 1 900\n'
    top, base = read(content).features
    assert (top.name, base.name) == ("top 1", "2") and np.allclose(base.z - top.z, 50) and "far" in top.warnings[0]
    assert [each.name for each in read(content, name="2").features] == ["2"]
    with pytest.raises(InputError, match="Choose from top 1, 2, far"):
        read(content, name="base")


def test_opendtect_exports_agree_with_each_other(data):
    folder = data / "horizons"
    whole = read_surfaces(folder / "Segment_XY-and-ILXL_Multi-line-header.dat").features[0]
    x, y, inline, crossline, z = np.loadtxt(folder / "Segment_XY-and-ILXL_Multi-line-header.dat").T[:5]
    assert np.array_equal(whole.z[(inline.astype(int) - 376) // 2, (crossline.astype(int) - 812) // 2], z)
    assert np.allclose(whole.survey.xy(inline, crossline), (x, y), 0, 0.02) and whole.survey.unit == "ms"
    for path in folder.glob("Segment*"):
        (horizon,) = read_surfaces(path, whole.survey).features
        assert horizon.count == (825 if "NULL" in path.name else 829) and np.nanmax(abs(horizon.z - whole.z)) == 0
    both = read_surfaces(folder / "Test_Multi_XY-and-ILXL_Z-only.dat").features
    assert [(each.name, each.count) for each in both] == [("green event", 10), ("blue event", 10)]


def sticks_text(template, faults):
    return "".join(
        template.format(i=i, j=j, x=x, y=y, z=z, name=fault.name, s=s, k=k) + "\n"
        for fault in faults
        for s, stick in enumerate(fault.sticks)
        for k, (i, j, z) in enumerate(stick)
        for x, y in [CUBE.xy(i, j)]
    )


@pytest.mark.parametrize(
    "template",
    [
        "INLINE-  {i:.0f}  {j:.0f}  {x:.2f}  {y:.2f}  {z:.2f}  {name}  {s}",
        "INLINE- 2147483647 2147483647 {x:.2f} {y:.2f} -{z:.2f} {name} {s}",
        "INLINE-;{i:.0f};{j:.0f};{x:.2f};{y:.2f};{z:.2f};{name};{s}",
        '"{name}"\t{x}\t{y}\t{z}\t{s}\t{k}',
        '{i} {j} {z} "{name}" {s}',
        "{x} {y} {z} {s}",
    ],
)
def test_fault_sticks_are_read_in_each_layout(read, template):
    faults = faults_on(CUBE, ("Fault 1", "Main  west"))
    (found,) = read(sticks_text(template, faults)).features
    assert_same_sticks(found, faults)
    assert [each.name for each in found] == (["Fault 1", "Main  west"] if "name" in template else ["top 1", "top 2"])


def test_sticks_are_told_by_their_shape_or_by_their_nodes(read):
    for template, columns in {
        "{0} {1} {2} {3}": "inline,crossline,z,stick",  # on time slices
        "{0} {1} {5} {3} {4}": "inline,crossline,z,stick,-",  # too gentle for a fault, but for the nodes
        "F {3} {0} {1} {6}": "name,stick,inline,crossline,z",
    }.items():
        rows = [
            (100 + 2 * s, 1200 + 3 * k, 700 + 99 * s, s, k, 700 + 15 * k, 700 + 99 * k) for s, k in np.ndindex(3, 3)
        ]
        reading = read("".join(template.format(*row) + "\n" for row in rows))
        assert reading.choices["columns"] == columns and len(reading.features[0][0].sticks) == 3
    with pytest.raises(InputError, match="line 5: 'l' in column 4"):
        read(with_line(sticks_text("{i} {j} {z} {s}", faults_on(CUBE)), 5, "104 1200 680 l"))


def test_a_whole_numbered_attribute_makes_no_fault(read):
    (horizon,) = read(text("{x} {y} {z} {i}")).features
    assert np.array_equal(horizon.z, TOP.z) and "column 4 as an attribute" in horizon.warnings[0]
    assert len(read(text("{x} {y} {z} {i}"), columns="x,y,z,stick").features[0][0].sticks) == 6


def test_fault_points_outside_are_kept_and_counted(read):
    faults, half = faults_on(CUBE), replace(CUBE, axes=(Axis(3, 100, 2), *CUBE.axes[1:]))
    reading = read(sticks_text("{name} {x} {y} {z} {s}", faults), half)
    assert_same_sticks(reading.features[0], faults)
    assert dict(reading.rows)["Outside"] == "8" and "and kept: 8 of 24" in " ".join(reading.features[0].warnings)


@pytest.mark.filterwarnings("ignore::seisloom.model.SeisloomWarning")
def test_volumes_and_projects_are_not_surface_files(tmp_path):
    for extension in (".sgy", ".su", ".rsf", ".H", ".npy", ".zarr", ".zgy"):
        seisloom.save(np.ones((2, 2, 4), np.float32), tmp_path / f"a{extension}")
        assert not is_surface_file(tmp_path / f"a{extension}")
        assert not is_surface_file((tmp_path / f"a{extension}").rename(tmp_path / f"{extension[1:]}.dat"))
    (tmp_path / "ascii.txt").write_bytes(PLAIN.ljust(3200).encode() + (tmp_path / "sgy.dat").read_bytes()[3200:])
    (tmp_path / "project.txt").write_text('{"steps": [1, 2, 3]}')
    (tmp_path / "notes").write_text("Notes\nSee inlines\n100 200 300\n")
    (tmp_path / "points").write_text(CHARISMA)
    assert not any(is_surface_file(tmp_path / name) for name in ("ascii.txt", "project.txt", "notes", "absent", "\0"))
    assert is_surface_file(tmp_path / "points")
