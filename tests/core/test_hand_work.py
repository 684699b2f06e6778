"""Edits in a project: they resume, leave no results behind, and replay to the same bits."""

import json

import numpy as np
import pytest

import seisloom
from seisloom.declaration.checkpoints import Checkpoints
from seisloom.display.basemap import Site
from seisloom.engine import Resources
from seisloom.io.crs import named, stated_in
from seisloom.methods.horizons.picking_edits import HorizonEdit
from seisloom.model import Axis, InputError, Progress, Survey
from seisloom.project import Project
from seisloom.project.scripts import as_python
from seisloom.project.verify import verify

BUDGET = Resources.parse()


def add(project, line):
    before = project.recipe["edit-horizon"]
    step = before.but(parameters={"edits": [*before.parameters["edits"], line]})
    project.try_edit(before, step, BUDGET, Progress())
    project.edit(lambda recipe: recipe.with_item(step))


@pytest.fixture
def project(small_path, tmp_path):
    project = Project(path=tmp_path / "p.seisloom")
    source = project.add_source(seisloom.open(small_path)).id
    project.add_step("edit-horizon", {"seismic": source}, {"edits": "track 1012,2020,944"})
    project.compute("edit-horizon", BUDGET, Progress())
    yield project
    project.close()


def test_edits_made_one_by_one_across_a_reopening_replay_to_the_same_bits(project, monkeypatch):
    chance, applied, apply = np.random.default_rng(0), [], HorizonEdit.apply
    monkeypatch.setattr(HorizonEdit, "apply", lambda *given: applied.append(1) or apply(*given))
    places = chance.integers((1002, 2002), (1018, 2030), (4, 2))
    for number in range(24):
        i, j = places[number // 6]
        box = f"{i},{j} {i + 4},{j} {i},{j + 6}"
        add(
            project,
            [
                f"draw {i},{j},900.3 {i + 3},{j + 5},950",
                f"erase {i},{j}",
                f"fill {box}",
                f"shift by=0.123456 {box}",
                "smooth",
                "snap",
            ][number % 6],
        )
        if number == 11:
            project.save()
            project.close()
            project = Project.open(project.path)
    assert len(applied) == 24
    project.save()
    assert [each.outcome for each in verify(project, BUDGET, Progress())] == ["identical"] and len(applied) == 49
    exec(as_python(project.recipe, "edit-horizon"), names := {})
    assert names["edit_horizon"].z.tobytes() == project.feature("edit-horizon").z.tobytes()
    project.close()


def test_only_the_saved_and_the_newest_results_stay_on_disk(project):
    project.save()
    for number in range(5):
        add(project, f"shift by={number + 1}")
        project.compute("edit-horizon", BUDGET, Progress())
    assert len(project.store.manifests()) == 2
    assert (saved := Project.open(project.path)).is_fresh(saved.recipe["edit-horizon"])


def test_a_new_edit_that_changes_nothing_is_refused(project):
    with pytest.raises(InputError, match="No pick is locked"):
        add(project, "unlock")


def test_checkpoints_stay_few_and_near():
    held, edits = Checkpoints(), tuple(map(str, range(1000)))
    for count in range(1, 1001):
        held.keep(edits[:count], count)
    starts = [(held.latest(edits[:count]) or (0,))[0] for count in range(1001)]
    assert len(set(starts)) < 20 and all(count - start <= 2 * (1000 - count) for count, start in enumerate(starts))
    assert held.latest(("other", *edits[1:])) is None


def test_polygons_are_exported_closed(small, tmp_path):
    drawn = seisloom.compute(
        "edit-polygons", small.seismic, edits="outline name='=A 1' 1002,2002,900 1012,2002,900 1002,2022,900"
    )
    for name in ("p.geojson", "p.csv", "p.xyz"):
        seisloom.save(drawn, tmp_path / name)
    (feature,) = json.loads((tmp_path / "p.geojson").read_text())["features"]
    x, y, _ = np.transpose(feature["geometry"]["coordinates"][0])
    assert (x[:-1] @ y[1:] - y[:-1] @ x[1:]) / 2 == pytest.approx(drawn[0].area(drawn.survey), rel=1e-3)
    table = np.loadtxt(tmp_path / "p.xyz")
    assert table[0].tolist() == table[-1].tolist() and set(table[:, 0].round(1)) == set(x.round(1))
    assert ",=A" not in (tmp_path / "p.csv").read_text() and feature["properties"]["name"] == "=A 1"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("C 5 Datum EPSG:4230   Projection EPSG code: 23031", "EPSG:23031"),
        ("C 9 CRS: ED50_UTM31N", "EPSG:23031"),
        ("PROJECTION: UTM ZONE 60 SOUTH      DATUM: WGS-84", "EPSG:32760"),
        ("UTM ZONE 31   WGS84", None),
        ("", None),
    ],
)
def test_a_header_states_its_coordinate_system(text, expected):
    assert stated_in(text) == expected


@pytest.mark.parametrize("text", ["4326", "north sea", "utm", "99999999", "\x00"])
def test_a_bad_coordinate_system_is_named(text):
    with pytest.raises(InputError, match="Give an EPSG code"):
        named(text)


def test_surveys_in_two_zones_meet_on_the_meridian_between_them():
    def site(x, crs):
        return Site("", Survey((Axis(2), Axis(2), Axis(2)), "ms", ((x, 0), (0, 25), (25, 0))), crs)

    west, east = site(833978.557, "32631"), site(166021.443, "WGS 84 / UTM zone 32N")
    assert west.degrees(833978.557, 0) == pytest.approx((0, 6), abs=1e-6)
    np.testing.assert_allclose(west.path_of(east), west.outline, atol=0.01)
