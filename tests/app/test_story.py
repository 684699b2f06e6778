"""The main job, from opening a cube to repeating its results."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import segyio
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMessageBox

import seisloom
from seisloom_app.dialogs.export_dialog import ExportDialog
from support.user import colourful, pixels


def test_open_compute_export_save_reopen_rerun(launch, f3_path, tmp_path):
    source = shutil.copy(f3_path, tmp_path)
    user = launch(tmp_path / f3_path.name)
    user.type(user.slices[0].stepper.number, "350")
    user.type(user.slices[2].stepper.number, "848")
    assert "IL 350" in user.window.readout.text.text() and "848 ms" in user.window.readout.text.text()
    assert np.array_equal(user.drawn(0), seisloom.open(source)[50].T)
    before = pixels(user.slices[2].canvas)

    user.compute("eigenstructure")
    expected = np.asarray(seisloom.compute("eigenstructure", seisloom.open(source)))
    assert user.state("eigenstructure:coherence") == "fresh"
    assert np.array_equal(user.drawn(2), expected[..., 85])
    fault = user.point(user.slices[2].canvas, 360 + 130 + expected[60, 130:150, 85].argmin(), 360)
    assert pixels(user.slices[2].canvas)[fault.y(), fault.x()].sum() < 0.6 * before[fault.y(), fault.x()].sum()

    user.command("Export…")
    user.click(user.dialog(ExportDialog).export)
    with segyio.open(tmp_path / "f3_faults_eigenstructure.sgy", strict=True) as export:
        assert (export.ilines[0], export.xlines[0], *export.samples[:2]) == (300, 360, 508, 512)
        assert np.array_equal(segyio.tools.cube(export), expected)

    user.window.display.colormap.setCurrentText("magma")
    user.command("Save")
    user.choose_file(tmp_path / "f3.seisloom")
    images = [pane.canvas.picture.image for pane in user.slices]
    assert user.window.close()
    user.window.release()

    again = launch(tmp_path / "f3.seisloom")
    assert again.scene.cursor == user.scene.cursor and not again.window.isWindowModified()
    assert all(
        np.array_equal(pane.canvas.picture.image, image) for pane, image in zip(again.slices, images, strict=True)
    )
    again.command("Re-run all")
    assert again.state("eigenstructure:coherence") == "identical" and "1 of 1 identical" in again.message


def test_a_click_in_one_view_moves_the_others(user, small):
    canvas = user.slices[2].canvas
    user.click(canvas.viewport(), user.point(canvas, 2030, 1005))
    assert user.scene.cursor[:2] == (5, 30)
    assert np.array_equal(user.drawn(1), small.seismic[:, 30].T)
    assert user.slices[0].stepper.number.value() == 1005


def test_the_cube_draws_and_its_slices_drag(opengl, user):
    cube = user.window.workspace.cube.cube
    assert colourful(cube.widget) > 0.03
    start, end = (QPoint(*cube.project([2, 36, k])[:2].round().astype(int).tolist()) for k in (36, 56))
    user.drag(cube.widget, start, end)
    assert user.scene.cursor[:2] == (12, 20) and abs(user.scene.cursor[2] - 56) <= 1

    before = pixels(cube.widget)
    user.drag(cube.widget, QPoint(5, 5), QPoint(90, 20))
    assert np.mean(pixels(cube.widget) != before) > 0.05
    user.click(user.window.workspace.cube.reset)
    assert np.mean(pixels(cube.widget) != before) < 0.01


@pytest.mark.skipif(sys.platform != "linux", reason="turns OpenGL off through X11")
def test_without_opengl_the_pane_says_why(small_path, tmp_path):
    script = f"""
from pathlib import Path
from PySide6.QtWidgets import QApplication
from seisloom_app.window.main_window import MainWindow
application = QApplication([])
window = MainWindow()
window.show()
window.document.open(Path({str(small_path)!r}))
while not window.workspace.slices[0].canvas.picture:
    application.processEvents()
print(window.workspace.cube.notice.text())
window.release()
"""
    environment = os.environ | {"QT_XCB_GL_INTEGRATION": "none", "XDG_CONFIG_HOME": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0 and "No 3-D view" in done.stdout and "OpenGL" in done.stdout, done.stderr


def test_cancel_stops_a_job_and_stores_nothing(launch, f3_path):
    user = launch(f3_path)
    user.runner.compute(user.runner.add("eigenstructure", {"seismic": "f3_faults"}, {"window": (9, 9, 61)}).id)
    user.until(lambda: user.state("eigenstructure:coherence") == "running" if len(user.window.tree.rows) > 1 else False)
    user.slices[0].stepper.step(5)
    user.until(lambda: user.slices[0].canvas.picture.cut.index == 69)
    user.click(next(iter(user.window.jobs.rows.values())).cancel)
    assert user.state("eigenstructure:coherence") == "stale" and not user.message
    assert not any(each.is_dir() for each in user.session.project.store.folder.glob("*"))


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "no such file"), (b"", "is empty"), (b"text " * 2000, "not SEG-Y")]
)
def test_a_bad_file_gets_a_message(launch, tmp_path, content, cause):
    if content is not None:
        (tmp_path / "bad.sgy").write_bytes(content)
    user = launch(tmp_path / "bad.sgy")
    assert "bad.sgy" in user.message and cause in user.message and user.window.welcome.isVisible()


@pytest.mark.parametrize(("samples", "cause"), [("8", "even"), ("101", "larger than its 72 samples")])
def test_a_bad_window_gets_a_message(user, samples, cause):
    user.type(user.window.methods.form.fields["window"][2], samples)
    assert cause in user.window.methods.note.text() and not user.window.methods.compute.isEnabled()


@pytest.mark.parametrize(("name", "cause"), [("small.sgy", "is a source"), ("nowhere/out.sgy", "does not exist")])
def test_a_bad_target_gets_a_message(user, name, cause):
    user.command("Export…")
    dialog = user.dialog(ExportDialog)
    user.type(dialog.path, name)
    assert cause in dialog.problem.text() and dialog.isVisible()
    dialog.reject()


def test_closing_asks_about_unsaved_work(user, tmp_path):
    user.compute("semblance")
    assert not user.window.close()
    user.qtbot.keyClick(user.dialog(QMessageBox), Qt.Key.Key_Escape)
    assert user.window.isVisible() and not user.window.close()
    user.answer("Save")
    user.choose_file(tmp_path / "kept")
    assert not user.window.isVisible() and (tmp_path / "kept.seisloom").exists()


def test_the_view_of_format_1_still_opens(launch, tmp_path):
    user = launch(
        shutil.copytree(Path(__file__).parents[1] / "fixtures" / "project-v1", tmp_path / "v1") / "survey.seisloom"
    )
    assert (user.scene.cursor[0], user.scene.exaggeration, user.scene.current.style.colormap) == (1, 2, "magma")
    assert user.window.workspace.fence.isVisible() and not user.message
