"""Horizons, maps and faults through the commands, Python and projects."""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import seisloom
from seisloom.project import Project
from seisloom_app.cli import run

SEED = "1012,2020,{z}"
STICKS = "1,1,1002,2010,{a};1,1,1002,2014,{b};1,2,1020,2010,{a};1,2,1020,2014,{b}"


@pytest.fixture
def survey(small):
    return small.seismic.survey


@pytest.fixture
def cli(capsys, small_path, survey, monkeypatch):
    monkeypatch.chdir(small_path.parent)

    def call(line, code=0):
        z, a, b = survey.samples[[36, 10, 60]]
        line = line.replace("SEED", SEED.format(z=z)).replace("STICKS", STICKS.format(a=a, b=b))
        assert run(line.split()) == code, capsys.readouterr().err
        printed = capsys.readouterr()
        return printed.err if code else printed.out

    return call


@pytest.fixture
def study(cli):
    """A project with every kind of step and source."""
    for line in (
        "semblance small.sgy -o coherence.sgy",
        "track-horizon small.sgy --seeds SEED -o top.dat",
        "horizon-map coherence.sgy top.dat -o map.xyz",
        "horizon-map coherence.sgy top.dat -o map.png",
        "fault-sticks small.sgy --points STICKS -o sticks.ts",
    ):
        cli(f"compute {line} --project p.seisloom")
    shutil.copy("top.dat", "theirs.dat")
    cli("compute horizon-map small.sgy theirs.dat --statistic rms -o rms.csv --project p.seisloom")
    return Path("p.seisloom").resolve()


def test_the_command_equals_python(cli, small, survey):
    assert "Covers" in cli("compute track-horizon small.sgy --seeds SEED -o top.txt")
    horizon = seisloom.compute("track-horizon", small.seismic, seeds=[(1012, 2020, survey.samples[36])])
    assert Path("top.txt").read_text().startswith("INLINE :")
    assert np.array_equal(seisloom.open("top.txt", survey=survey).z, horizon.z, equal_nan=True)

    cli("compute horizon-map small.sgy top.txt -o map.xyz")
    values = np.asarray(seisloom.compute("horizon-map", small.seismic, "top.txt"))
    assert np.allclose(np.sort(np.loadtxt("map.xyz")[:, 2]), np.sort(values[np.isfinite(values)]), 1e-5, 1e-6)


def test_text_is_described_converted_and_drawn(cli):
    cli("compute track-horizon small.sgy --seeds SEED -o top.dat")
    cli("compute fault-sticks small.sgy --points STICKS -o sticks.txt")
    assert json.loads(cli("info sticks.txt --json"))["points"] == {"sticks": 4}
    assert "points" in cli("info top.dat --survey small.sgy").lower()
    cli("convert sticks.txt sticks.ts --survey small.sgy")
    assert Path("sticks.ts").read_text().count("TRGL") == 2
    cli("convert top.dat top.any --layout charisma")
    assert np.array_equal(seisloom.open("top.any").z, seisloom.open("top.dat").z, equal_nan=True)
    for name in ("top.dat", "sticks.txt"):
        cli(f"plot {name} -o alone.png")
        cli(f"plot {name} --over small.sgy --inline 1012 -o over.png")
        cli("plot small.sgy --inline 1012 -o bare.png")
        assert np.ptp(imread("alone.png")[..., :3], axis=-1).max() > 0.3
        assert (imread("over.png") != imread("bare.png")).any(axis=-1).sum() > 1000


@pytest.mark.filterwarnings("ignore::seisloom.model.SeisloomWarning")
def test_grids_meshes_and_polygons_pass_through_the_commands_and_a_project(cli, small):
    cli("compute track-horizon small.sgy --seeds SEED -o top.irap")
    cli("compute fault-sticks small.sgy --points STICKS -o sticks.ts")
    cli("compute horizon-map small.sgy top.irap -o map.tif")
    cli("convert top.irap top.any --layout irap-binary")
    assert "Irap binary grid" in cli("info top.any")
    outline = "outline 1002,2002,900 1012,2002,900 1002,2022,900"
    seisloom.save(seisloom.compute("edit-polygons", small.seismic, edits=outline), "lease.geojson")
    cli("convert lease.geojson lease.csv --survey small.sgy")
    project = seisloom.Project()
    on = project.add_source("small.sgy")
    for name, kind in {"top.any": "horizon", "sticks.ts": "faults", "lease.csv": "polygons"}.items():
        assert json.loads(cli(f"info {name} --survey small.sgy --json"))["gives"] == kind
        cli(f"plot {name} --survey small.sgy -o {kind}.png")
        project.add_source(name, on=on)
    project.save("all.seisloom")
    opened = Project.open(Path("all.seisloom"))
    top, faults, lease = (opened.feature(source.id) for source in opened.recipe.sources[1:])
    assert top.count == seisloom.open("top.irap").count and (faults.count, lease.count) == (4, 3)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("compute track-horizon small.sgy -o x.dat", "seed"),
        ("compute track-horizon small.sgy --seeds 1,2 -o x.dat", "inline,crossline,z"),
        ("compute track-horizon small.sgy --seeds SEED -o x.sgy", "no layout"),
        ("compute track-horizon small.sgy --seeds SEED --inlines 1000:1010 -o x.dat", "--inlines"),
        ("compute horizon-map small.sgy -o x.xyz", "needs a horizon"),
        ("compute horizon-map small.sgy small.sgy -o x.xyz", "not text"),
        ("compute horizon-map top.dat small.sgy -o x.xyz", "holds a horizon or faults"),
        ("compute horizon-map small.sgy top.dat -o top.dat --layout xyz", "never overwritten"),
        ("compute semblance small.sgy --z-unit s -o x.sgy", "--z-unit"),
        ("convert top.dat top.dat", "never overwritten"),
        ("convert small.sgy x.sgy --layout csv", "--layout"),
        ("plot top.dat --inline 1003 -o x.png", "--over"),
    ],
)
def test_bad_input_names_its_cause(cli, survey, line, cause):
    Path("top.dat").write_text("".join(f"{1000 + n} {2000 + n} {survey.samples[30] + n}\n" for n in range(9)))
    assert cause in cli(line, 2)
    assert not list(Path().glob("x.*"))


def test_picks_survive_burn_and_clean_and_every_file_comes_back(cli, study):
    names = ["coherence.sgy", "top.dat", "map.xyz", "map.png", "sticks.ts", "rms.csv"]
    before, text = [Path(name).read_bytes() for name in names], study.read_text()
    assert [each.kind for each in Project.open(study).recipe.sources] == ["volume", "horizon"]
    cli("clean p.seisloom")
    cli("burn p.seisloom")
    assert not any(Path(name).exists() for name in names) and Path("theirs.dat").exists()
    cli("build p.seisloom --threads 1 --memory 1MB")
    assert [Path(name).read_bytes() for name in names] == before and study.read_text() == text
    assert cli("verify p.seisloom").count("identical") == 5
    cli("report p.seisloom --no-verify")
    assert Path("p.html").read_text().count("<img") == 6


def test_an_edited_horizon_file_makes_its_map_stale(cli, study):
    before = Path("rms.csv").read_text()
    Path("theirs.dat").write_text("".join(Path("theirs.dat").read_text().splitlines(keepends=True)[:-9]))
    assert "1 of 5 results did not repeat" in cli("verify p.seisloom", 1)
    assert cli("build p.seisloom").count("computed") == 1
    assert Path("rms.csv").read_text().count("\n") == before.count("\n") - 9


def test_a_damaged_horizon_is_tracked_again(cli, study):
    next(Path("p.results").glob("*/horizon/c.0")).write_bytes(b"spoilt")
    with pytest.raises(seisloom.SeisloomError, match="damaged"):
        Project.open(study).feature("track-horizon:horizon")
    assert "track-horizon: computed" in cli("build p.seisloom")


def test_a_step_that_cannot_be_made_does_not_stay_in_the_project(cli, study):
    cli("compute track-horizon small.sgy --seeds 1,2,3 -o x.dat --project p.seisloom", 2)
    assert "computed" not in cli("build p.seisloom")


@pytest.mark.parametrize("step", ["horizon-map", "horizon-map-2", "fault-sticks"])
def test_copied_text_repeats_a_surface(cli, study, step):
    project, name, names = Project.open(study), step.replace("-", "_"), {}
    seisloom.save(project.feature(project.references(project.recipe[step])[0]), "stored.csv")
    exec(cli(f"script p.seisloom {step}"), names)
    seisloom.save(names[name], "python.csv")
    for line in cli(f"script p.seisloom {step} --shell").splitlines():
        assert run(shlex.split(line)[1:]) == 0
    assert Path("stored.csv").read_text() == Path("python.csv").read_text() == Path(f"{name}.csv").read_text()


@pytest.mark.parametrize(("shape", "count"), [((24, 40, 72), 5), ((24, 44, 72), 1)])
def test_picks_go_to_another_survey_only_on_the_same_grid(cli, study, shape, count):
    seisloom.save(seisloom.synthetic.survey(shape, seed=3, faults=2, noise=0.1).seismic, "other.sgy")
    assert ("Left out" in cli("build p.seisloom --source small=other.sgy -o q.seisloom")) == (count == 1)
    assert len(Project.open(Path("q.seisloom")).recipe.steps) == count
