"""The window on the 72-million-voxel F3 cube. Run it under Xvfb for software OpenGL."""

import gc
import os
import subprocess
import sys
import threading
import time

import numpy as np
import psutil
import pytest
from PySide6.QtCore import QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from seisloom_app.tools.tool import Spot
from seisloom_app.window.application import prepare
from support.user import User, colourful

prepare()


@pytest.fixture
def user(qtbot, data, tmp_path):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    user = User(qtbot, data / "field" / "f3_401x701x255_int8.npy")
    yield user
    user.window.hide()
    user.window.release()


def step_time(user, axis, layers):
    """Median ms from a step to its picture on the screen."""
    canvas, times = user.slices[axis].canvas, []
    user.session.slicer.activate(canvas.feed)
    for _ in range(15):
        start = time.perf_counter()
        user.slices[axis].stepper.step(1)
        while not (canvas.picture.cut.index == user.scene.cursor[axis] and len(canvas.picture.layers) == layers):
            QApplication.processEvents()
            time.sleep(0.0005)
        QApplication.processEvents()
        QApplication.processEvents()  # the repaint is posted by the one before
        times.append(time.perf_counter() - start)
        user.wait()
    return 1000 * np.median(times)


def stall(action):
    """The longest ms for which the event loop stood still."""
    ticks, timer = [], QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    action()
    timer.stop()
    return 1000 * np.diff(ticks).max()


def test_stepping_previews_and_stalls(user, report):
    names = ("inline", "crossline", "time slice")
    user.pick("semblance")
    for axis, name in enumerate(names):
        report(f"semblance preview, {name} (ms)", step_time(user, axis, 2), at_most=100)
    user.click(user.window.methods.compute)
    for axis, name in enumerate(names):
        report(f"step with two layers, {name} (ms)", step_time(user, axis, 2), at_most=50)

    user.pick("eigenstructure")
    report("longest stall during a compute (ms)", stall(lambda: user.click(user.window.methods.compute)), at_most=100)
    assert user.state("eigenstructure:coherence") == "fresh"


def test_horizons_and_faults(user, report):
    user.command("Fault surfaces")
    user.command("Pick a horizon")
    for number, position in enumerate([(200, 350, 150), (100, 200, 150)]):
        start = time.perf_counter()
        longest = stall(
            lambda at=position: (user.scene.pointed.emit("click", Spot(user.scene.plane(0), at)), user.wait())
        )
        report(f"seed {number + 1}, from the click to all views (s)", time.perf_counter() - start, at_most=5)
        report(f"seed {number + 1}, longest stall (ms)", longest)
    assert user.state("track-horizon:horizon") == "fresh" and len(user.window.faults.rows) > 100
    for axis, name in enumerate(("inline", "crossline")):
        report(f"step with a horizon and faults, {name} (ms)", step_time(user, axis, 1), at_most=50)


def test_ten_projects(user, f3_path, tmp_path, report):
    user.window.close_project()
    user.window.document.open(f3_path)
    user.wait()
    user.compute("semblance")
    user.window.document.save(tmp_path / "p.seisloom")
    user.wait()
    usage = []
    for _ in range(12):
        user.window.document.open(tmp_path / "p.seisloom")
        user.wait()
        assert colourful(user.slices[0].canvas) > 0.1
        user.window.close_project()
        user.wait()
        gc.collect()
        usage.append((psutil.Process().memory_info().rss / 1e6, threading.active_count()))
    report("memory gained over ten projects (MB)", usage[-1][0] - usage[1][0], note="each holds 34 MB of samples")
    report("threads gained over ten projects", usage[-1][1] - usage[1][1], at_most=0)


def test_start(report, tmp_path):
    script = """
import os
from seisloom_app.cli import main
from seisloom_app.window.welcome import Welcome
Welcome.paintEvent = lambda *_: os._exit(0)
main()
"""
    times = []
    for _ in range(4):
        start = time.perf_counter()
        environment = os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "PYTHONDONTWRITEBYTECODE": ""}
        subprocess.run([sys.executable, "-c", script], check=True, timeout=60, env=environment)
        times.append(time.perf_counter() - start)
    report("from the command to the first paint (s)", min(times), at_most=2)


def test_the_first_demo(report, tmp_path):
    """With no compiled kernels, settings or font cache, until a section shows the coherence over the seismic."""
    script = """
import os
from seisloom_app.cli import main
from seisloom_app.views.canvas import Canvas
paint = Canvas.paintEvent
Canvas.paintEvent = lambda view, event: os._exit(0) if view.picture and view.picture.layers[1:] else paint(view, event)
main()
"""
    folders = {name: str(tmp_path / name) for name in ("SEISLOOM_CACHE", "XDG_CONFIG_HOME", "XDG_CACHE_HOME")}
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, "-c", script, "demo"], check=True, timeout=120, env=os.environ | folders, cwd=tmp_path
    )
    report("from a new install to the demo's window (s)", time.perf_counter() - start, at_most=20)
