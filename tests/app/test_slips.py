"""What users do by accident, or at the wrong time."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

import seisloom
from seisloom.display import Style
from seisloom.display.drawing import Look, drawing_of
from seisloom.model import Fault, Faults, Horizon, Survey
from seisloom_app.state.layer import Layer


def seed(user, crossline, wait=True):
    canvas = user.slices[0].canvas
    user.click(canvas.viewport(), user.point(canvas, crossline, user.scene.survey.samples[36]), wait)


@pytest.fixture
def exported(user, tmp_path):
    user.command("Pick a horizon")
    seed(user, 2020)
    user.command("Export…", wait=False)
    user.choose_file(tmp_path / "top.txt")
    return user


def test_an_imported_export_is_no_longer_written(exported, tmp_path):
    user = exported
    user.bring_in(tmp_path / "top.txt")
    assert "no longer writes it" in user.message and len({each.color for each in user.scene.features()}) == 2
    user.command("Build")
    assert "nothing to do" in user.message
    user.command("Undo")
    assert len(user.session.recipe.exports) == 1


def test_build_notices_a_horizon_file_that_changed_or_went(exported, tmp_path):
    user, path = exported, tmp_path / "top.txt"
    user.bring_in(path)
    user.compute("horizon-map")
    assert user.window.methods.inputs.boxes["horizon"].currentData() == "top"  # the form still shows what was done
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:100]))
    user.command("Build")
    assert user.scene.mapped.feature.count == user.scene.layers["top"].feature.count == 100
    path.unlink()
    user.command("Build")
    assert "top.txt" in user.message and user.state("top") == "unreadable"


def test_return_does_not_burn_and_a_burn_leaves_all_stale(exported, tmp_path):
    user = exported
    user.command("Remove all results…", wait=False)
    user.qtbot.keyClick(user.dialog(QMessageBox), Qt.Key.Key_Return)
    user.wait()
    assert (tmp_path / "top.txt").exists()
    user.command("Remove all results…", wait=False)
    user.answer("Remove")
    assert user.state("pwd-dip") == user.state("edit-horizon:horizon") == "stale"


def test_quick_clicks_undo_and_deleting_while_picking(user):
    user.command("Pick a horizon")
    user.type(user.window.strip.form.fields["confidence"][0], "1")  # so that each seed has its own trace alone
    for crossline in (2006, 2020, 2033):
        seed(user, crossline, wait=False)
        user.qtbot.wait(20)
    user.wait()
    user.command("Undo")
    assert len(user.session.recipe["edit-horizon"].parameters["edits"]) == 2
    assert user.state("edit-horizon:horizon") == "fresh"

    user.press(user.window.tree, Qt.Key.Key_Delete)
    seed(user, 2020)
    assert len(user.session.recipe["edit-horizon"].parameters["edits"]) == 1


def test_workflows_take_the_selected_seismic_or_fault_map(user):
    user.compute("agc")
    (gained,) = [reference for reference in user.scene.layers if reference.startswith("agc")]
    for name in ("Quick coherence", "Fault map", "Fault map", "Fault surfaces"):
        user.command(name)
    steps = {step.id: next(iter(step.inputs.values())) for step in user.session.recipe.steps}
    assert steps == {
        "agc": "small",
        **dict.fromkeys(["semblance", "fault-probability"], gained),
        "fault-surfaces": "fault-probability:thinned",
    }
    assert user.scene.layers[gained].visible and user.window.faults.isVisible()
    user.command("Compute")
    assert user.window.methods.isVisible() and len(user.session.recipe.steps) == len(steps)
    user.compute("fault-likelihood")
    user.command("Fault surfaces")
    assert user.session.recipe.steps[-1].inputs == {"thinned": "fault-likelihood:thinned", "seismic": gained}


def test_sliders_stay_usable_beside_an_arbitrary_line(user):
    user.scene.set_marks(fence=((1002, 2002), (1020, 2030)))
    user.wait()
    assert user.slices[1].stepper.slider.width() >= 40


def test_a_hidden_fault_stays_hidden_under_another_name():
    survey = Survey.of((30, 40, 50))
    near, far = (
        Fault.of_sticks(name, [np.array([(i, j, 5), (i, j + 3, 40)], float) for i in (2, 20)], survey)
        for name, j in (("Fault_1", 5), ("Fault_2", 30))
    )
    moved = replace(near, name="Fault_2", vertices=near.vertices + 1)
    layer = Layer("", "", drawing=drawing_of(Faults(survey, (replace(far, name="Fault_1"), moved))))
    layer.hidden = frozenset([tuple(near.middle)])
    assert layer.hidden_parts == {moved}


def test_dead_traces_do_not_shred_a_horizon_in_3d():
    survey = Survey.of((40, 40, 50))
    z = np.where(np.random.default_rng(0).random((40, 40)) < 0.1, np.nan, 20.0)
    z[10:20, 10:20] = np.nan
    mesh = drawing_of(Horizon(survey, z)).mesh(Look(style=Style()), survey, (1, 1, 1))
    assert 2 * (39**2 - 13**2) < len(mesh.triangles) < 2 * (39**2 - 9**2)


def test_python_says_what_to_do_with_a_map_or_one_fault(small, tmp_path):
    survey = small.seismic.survey
    faults = seisloom.compute("fault-sticks", small.seismic, points=[(n, 1, 1002, 2005 + n, 900) for n in (1, 2)])
    with pytest.raises(seisloom.SeisloomError, match=r"faults\[:1\]"):
        seisloom.save(faults[0], tmp_path / "f.txt")
    seisloom.save(faults[1:], tmp_path / "f.txt")
    assert [each.name for each in seisloom.open(tmp_path / "f.txt")] == ["Pick_2"]

    level = Horizon(survey, np.full(survey.shape[:2], 900.0))
    seisloom.save(seisloom.compute("horizon-map", small.seismic, level), tmp_path / "map.xyz")
    with pytest.warns(seisloom.SeisloomWarning) as warned:
        seisloom.open(tmp_path / "map.xyz", survey=survey)
    assert "map of an attribute" in str(warned[-1].message)
