"""The method, kind, format and mouse tool of docs/architecture.md work in a project and in the window."""

import re
from importlib import metadata
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from PySide6.QtCore import QPoint

import seisloom
from seisloom.declaration import registry
from seisloom.io import features
from seisloom_app.tools import toolbox

PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"


@pytest.fixture
def install(monkeypatch):
    """Makes some objects the entry points of a package."""

    def install(*objects):
        package = SimpleNamespace(name="my-package")
        entries = [SimpleNamespace(dist=package, value="mine:it", load=lambda each=each: each) for each in objects]
        monkeypatch.setattr(registry, "metadata", SimpleNamespace(entry_points=lambda group: entries))
        registry.all_methods.cache_clear()

    yield install
    monkeypatch.setattr(registry, "metadata", metadata)
    registry.all_methods.cache_clear()
    registry.packages.clear()


@pytest.fixture
def added(own_kinds, install, monkeypatch):
    names = {"__name__": __name__}
    for block in re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL):
        exec(block, names)
    install(names["lag_difference"], names["middle_track"])
    monkeypatch.setattr(features, "LAYOUTS", [*features.LAYOUTS, names["TRACK"]])
    monkeypatch.setattr(toolbox, "TOOLS", [*toolbox.TOOLS, names["Interval"]])
    return SimpleNamespace(**names)


def saved(method, seismic, folder):
    project = seisloom.Project()
    project.add_step(method, project.add_source(seismic))
    project.save(folder / "p.seisloom")
    project.build()
    return folder / "p.seisloom"


def test_a_package_adds_a_method(added, small):
    cube = np.asarray(small.seismic)
    found = seisloom.compute("lag-difference", cube, lag=3, memory="1MB")
    assert np.array_equal(found[..., 3:], cube[..., 3:] - cube[..., :-3])


def test_a_project_that_needs_an_absent_package_opens_and_names_it(added, install, launch, small_path, tmp_path):
    path = saved("lag-difference", small_path, tmp_path)
    install()
    user = launch(path)
    assert "lag-difference" in user.message and "my-package" in user.message and user.scene.shown()
    user.command("Save")
    install(added.lag_difference)
    assert [each.outcome for each in seisloom.Project.open(path).verify()] == ["identical"]


def test_a_broken_package_is_left_out_with_a_warning(install):
    install(print, registry.find_method("semblance"))
    with pytest.warns(seisloom.SeisloomWarning, match="my-package") as caught:
        assert "semblance" in registry.all_methods()
    assert len(caught) == 2


def test_a_new_kind_is_stored_exchanged_and_drawn(added, launch, small_path, tmp_path):
    project = seisloom.Project.open(path := saved("middle-track", small_path, tmp_path))
    track = project["middle-track:track"]
    assert [each.outcome for each in project.verify()] == ["identical"]
    seisloom.save(track, tmp_path / "well.track")
    assert np.array_equal(seisloom.open(tmp_path / "well.track").points, track.points)
    assert "<img" in track._repr_html_()
    (line,) = launch(path).slices[0].canvas.picture.linework.lines
    assert np.array_equal(line.path, track.points[:, 1:])


def test_a_new_tool_takes_drags_on_a_section(added, user, small):
    survey, canvas = small.seismic.survey, user.slices[0].canvas
    user.command("Measure an interval")
    assert user.window.strip.text.text() == added.Interval.tooltip
    start, end = (user.point(canvas, survey.crosslines[5], survey.samples[at]) for at in (10, 20))
    user.drag(canvas.viewport(), start, end)
    assert user.message == "40 ms" and not canvas.is_zoomed


def test_tools_work_in_3d(added, opengl, user, small):
    user.until(lambda: user.window.workspace.cube.cube)
    user.window.workspace.toggle(pane := user.window.workspace.cube)

    def at(sample):
        user.wait()
        return QPoint(*pane.cube.project([user.scene.cursor[0], 38, sample])[:2].round().astype(int).tolist())

    user.command("Measure an interval")
    user.drag(pane.cube.widget, at(5), at(15))
    assert user.message == "40 ms"
    user.command("Pick fault sticks")
    user.click(pane.cube.widget, at(12))
    (point,) = user.scene.layers["edit-faults:faults"].feature[0].vertices
    assert np.array_equal(point, small.seismic.survey.labels((user.scene.cursor[0], 38, 12)))
