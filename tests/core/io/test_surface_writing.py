import csv
import re
from dataclasses import replace

import numpy as np
import pytest

from seisloom.io.features import LAYOUTS, find_layout, write_feature
from seisloom.io.surfaces import read_surfaces
from seisloom.model import AMPLITUDE, Faults, HorizonMap, InputError, SeisloomWarning
from support.surfaces import CUBE, SURVEYS, TOP, assert_same_sticks, faults_on, horizon_on


@pytest.mark.parametrize("survey", SURVEYS)
@pytest.mark.parametrize("layout", LAYOUTS[:4], ids=lambda layout: layout.name)
def test_what_is_written_reads_back(tmp_path, layout, survey):
    survey, path = SURVEYS[survey], tmp_path / f"top{layout.extensions[0]}"
    horizon = horizon_on(survey)
    horizon.z[0, 2] = np.nan
    write_feature(horizon, path)
    (back,) = read_surfaces(path, survey).features
    assert np.array_equal(back.z, horizon.z, equal_nan=True) and (back.name, back.warnings) == ("top", ())
    if layout.name != "xyz":
        (alone,) = read_surfaces(path).features
        assert (alone.survey.turned, alone.survey.is_placed) == (survey.turned, survey.is_placed)
        assert np.array_equal(alone.z, horizon.z, equal_nan=True)
        for names in (["F1"], ["F1", "F2"]):
            write_feature(faults := faults_on(survey, names), path)
            (back,) = read_surfaces(path, survey).features
            assert_same_sticks(back, faults)
            assert [each.name for each in back] == names and back.warnings == ()


def test_the_layouts_have_the_columns_that_other_tools_expect(tmp_path):
    def lines(surface, name, layout=None):
        write_feature(surface, tmp_path / name, layout)
        return [" ".join(line.split()) for line in (tmp_path / name).read_text().splitlines()]

    faults, xy = faults_on(CUBE, ["F1"]), "623250.000 6089000.000"
    assert lines(TOP, "a.any", "charisma")[0] == f"INLINE : 100 XLINE : 1200 {xy} 985.30000"
    assert lines(faults, "a.txt")[0] == "INLINE- 100 1200 623256.000 6089004.500 680.00000 F1 1"
    assert lines(faults, "a.dat")[6] == "623256.000 6089004.500 680.00000 0"
    values = HorizonMap(TOP, np.where(TOP.z > 990, np.nan, 1.5e-12), AMPLITUDE)
    assert lines(values, "a.xyz") == [line for line in lines(values, "b.xyz") if line.endswith(" 1.5e-12")]
    assert lines(values, "a.xyz")[0] == f"{xy} 1.5e-12" and len(lines(values, "a.xyz")) == values.count
    header, first = lines(values, "a.csv")[:2]
    assert header == "inline,crossline,x (m),y (m),z (ms),amplitude"
    assert first == "100,1200,623250.000,6089000.000,985.30000,1.5e-12"


def test_tsurf_holds_each_mesh(tmp_path):
    faults = faults_on(CUBE, ("a}\nEND", "b"))
    with pytest.warns(SeisloomWarning, match="only if it has one fault"):
        write_feature(faults, tmp_path / "f.ts")
    *objects, rest = (tmp_path / "f.ts").read_text().split("\nEND\n")
    assert rest == "" and objects[0].startswith("GOCAD TSurf 1\nHEADER {\nname:a_END\n}\n")
    for fault, lines in zip(faults, objects, strict=True):
        vertices, triangles = (np.loadtxt(re.findall(rf"{key} (\S+ \S+ \S+ ?\S*)", lines)) for key in ("VRTX", "TRGL"))
        a, b, c = vertices[triangles.astype(int).T - 1, 1:]  # at 2000 m/s, a millisecond is a metre
        assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(fault.area, 1e-4)


@pytest.mark.parametrize(
    "name", ["=SUM(A1)", "-1", "'@a", "12", "nan", 'a,"b";c', "#1 sand", "Süd 北", "a\tb\nc", "x y z"]
)
def test_names_stay_text(tmp_path, name):
    faults = faults_on(CUBE, (name, name, "other"))
    for extension in (".txt", ".dat", ".csv"):
        write_feature(faults, tmp_path / f"f{extension}")
        (back,) = read_surfaces(tmp_path / f"f{extension}", CUBE).features
        assert_same_sticks(back, faults)
    with (tmp_path / "f.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(row["name"].startswith(tuple("=+-@")) for row in csv.DictReader(file))
    assert back[0].name == " ".join(name.split())
    for extension in (".dat", ".csv"):
        write_feature(replace(TOP, name=name), tmp_path / f"h{extension}")
        assert read_surfaces(tmp_path / f"h{extension}").features[0].name == back[0].name


def test_a_refused_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a.csv").write_text("old")
    with pytest.raises(InputError, match="no points"):
        write_feature(Faults(CUBE, ()), tmp_path / "a.csv")
    with pytest.raises(InputError, match=r"tsurf layout cannot hold a horizon\. Use one of charisma"):
        write_feature(TOP, tmp_path / "a.csv", "tsurf")
    with pytest.raises(InputError, match=r"no layout for a map. Use one of \.csv, \.xyz"):
        find_layout(tmp_path / "a.sgy", "map")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
