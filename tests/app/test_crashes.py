"""Real kills."""

import os
import subprocess
import sys
import time

import numpy as np
import pytest

import seisloom
from seisloom.engine import Computation
from seisloom.project import Project
from seisloom_app.cli import run


def start(folder, line):
    return subprocess.Popen(
        [sys.executable, "-m", "seisloom_app", *line.split()], cwd=folder, stdout=subprocess.DEVNULL
    )


def wait_for(process, condition):
    while not condition() and process.poll() is None:
        time.sleep(0.001)


@pytest.fixture
def cube(tmp_path):
    cube = np.random.default_rng(0).standard_normal((128, 96, 256), np.float32)
    np.save(tmp_path / "in.npy", cube)
    return cube


def test_a_killed_job_resumes_from_its_finished_tiles(cube, tmp_path, monkeypatch):
    line = "compute eigenstructure in.npy -o out.sgy --window 5,5,15 --project p.seisloom --threads 1"
    with start(tmp_path, line) as process:
        wait_for(process, lambda: any(each.stat().st_size for each in tmp_path.glob("p.results/*/*/journal.*")))
        assert run(["burn", str(tmp_path / "p.seisloom")]) == 2  # a second writer
        process.kill()
    assert not (tmp_path / "out.sgy").exists()
    computed, produce = [], Computation.produce
    with monkeypatch.context() as patch:
        patch.setattr(
            Computation, "produce", lambda self, box, *rest: (computed.append(box.size), produce(self, box, *rest))
        )
        assert run(["build", str(tmp_path / "p.seisloom"), "--threads", "1"]) == 0
    assert 0 < sum(computed) < cube.size
    assert np.array_equal(
        seisloom.open(tmp_path / "out.sgy"), seisloom.compute("eigenstructure", cube, window=(5, 5, 15))
    )


@pytest.mark.parametrize("moment", ["p.seisloom", "p.results/*.unfinished", "p.results/*.zarr", ".out.sgy*", "out.sgy"])
def test_a_kill_at_any_stage_leaves_a_project_that_builds(cube, tmp_path, moment):
    with start(tmp_path, "compute semblance in.npy -o out.sgy --project p.seisloom") as process:
        wait_for(process, lambda: any(tmp_path.glob(moment)))
        process.kill()
    assert run(["build", str(tmp_path / "p.seisloom")]) == 0
    assert np.array_equal(seisloom.open(tmp_path / "out.sgy"), seisloom.compute("semblance", cube))
    assert not list(tmp_path.rglob("*.partial"))


def test_a_kill_while_saving_leaves_a_whole_file(small_path, tmp_path):
    assert (
        run(["compute", "semblance", str(small_path), "-o", f"{tmp_path}/o.sgy", "--project", f"{tmp_path}/p.seisloom"])
        == 0
    )
    script = (
        "import pathlib; from seisloom.project import Project; p = Project.open(pathlib.Path('p.seisloom')); print()\n"
        "while True: p.save()"
    )
    for delay in (0.05, 0.083, 0.131):
        with subprocess.Popen([sys.executable, "-uc", script], cwd=tmp_path, stdout=subprocess.PIPE) as process:
            process.stdout.readline()
            time.sleep(delay)
            assert process.poll() is None
            process.kill()
        assert len(Project.open(tmp_path / "p.seisloom").recipe.steps) == 1


def test_the_window_recovers_unsaved_work(launch, small_path, tmp_path, monkeypatch):
    script = f"""
from pathlib import Path
from PySide6.QtWidgets import QApplication
from seisloom_app.window.main_window import MainWindow
application = QApplication([])
window = MainWindow()
runner = window.runner
window.document.opened.connect(lambda: runner.compute(runner.add("semblance", {{"seismic": "small"}}, {{}}).id))
window.document.open(Path({str(small_path)!r}))
application.exec()
"""
    user = launch()
    monkeypatch.setenv("SEISLOOM_CACHE", str(tmp_path / "cache"))
    with subprocess.Popen(
        [sys.executable, "-c", script], env=os.environ | {"XDG_CONFIG_HOME": str(tmp_path)}
    ) as process:
        wait_for(
            process,
            lambda: any("hashes" in each.read_text() for each in tmp_path.glob("cache/unsaved/*/autosave.seisloom")),
        )
        process.kill()
    user.window.files.offer_recovery()
    user.answer("Recover")
    assert user.state("semblance:coherence") == "fresh" and user.window.isWindowModified()
