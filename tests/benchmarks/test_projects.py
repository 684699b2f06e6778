"""Whole jobs, from the command line."""

import subprocess
import sys
import time

import numpy as np
import psutil
from distributed import LocalCluster

import seisloom
from seisloom.io import open_volume
from seisloom.model import Progress
from seisloom.project import Export, Project
from seisloom.project.workflows import workflows
from seisloom_app.state.library import Library
from support.chains import chain


def timed(folder, line):
    """Seconds, and the peak resident memory in MB."""
    start, peak = time.perf_counter(), 0
    with psutil.Popen(
        [sys.executable, "-m", "seisloom_app", *line.split()], cwd=folder, stdout=subprocess.DEVNULL
    ) as job:
        while job.poll() is None:
            peak = max(peak, job.memory_info().rss)
            time.sleep(0.02)
    assert job.returncode == 0
    return time.perf_counter() - start, peak / 1e6


def test_dask_against_threads(cube, report, tmp_path):
    np.save(tmp_path / "in.npy", cube)
    line = "compute eigenstructure in.npy --window 7,7,41 --threads 2"
    timed(tmp_path, f"{line} -o warm.npy --inlines 1:1")
    threads, _ = timed(tmp_path, f"{line} -o threads.sgy")
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as cluster:
        dask, _ = timed(tmp_path, f"{line} -o dask.sgy --scheduler {cluster.scheduler_address}")
    assert (tmp_path / "dask.sgy").read_bytes() == (tmp_path / "threads.sgy").read_bytes()
    report("Dask's overhead (%)", 100 * (dask / threads - 1), at_most=25, note=f"{dask:.0f} s against {threads:.0f} s")


def test_the_fault_map_of_f3(data, report, tmp_path):
    (tmp_path / "f3.npy").symlink_to(data / "field" / "f3_401x701x255_int8.npy")
    project = Project(path=tmp_path / "p.seisloom")
    source = project.add_source(open_volume(tmp_path / "f3.npy"))
    next(each for each in workflows().chains if each.name == "Fault map").add_to(project, source.id)
    export = Export(volume="fault-likelihood:likelihood", path=tmp_path / "faults.sgy")
    project.recipe = project.recipe.with_outputs([export])
    project.save()
    project.close()
    seconds, peak = timed(tmp_path, "build p.seisloom --threads 2")
    assert export.path.exists()
    report("Fault map of 72 million voxels, to SEG-Y (s)", seconds, at_most=60)
    report("Its peak resident memory (MB)", peak, at_most=2000)


def test_a_chain_of_500_steps(report, tmp_path):
    seisloom.save(seisloom.synthetic.survey((12, 14, 48), noise=0.3).seismic, tmp_path / "in.sgy")
    project = chain(tmp_path / "in.sgy", 250)
    project.save(tmp_path / "p.seisloom")
    project.close()
    timed(tmp_path, "build p.seisloom")
    start = time.perf_counter()
    layers, problems = Library(Project.open(project.path)).load(Progress())
    report("Opening 500 chained steps, and making the window's layers (s)", time.perf_counter() - start, at_most=1)
    assert len(layers) == 751 and not problems


def test_fill_traces_within_a_tight_budget(data, report, tmp_path):
    cube = np.load(data / "field" / "f3_401x701x255_int8.npy")[:280, :280]
    cube[np.random.default_rng(0).random(cube.shape[:2]) < 0.2] = 0
    np.save(tmp_path / "in.npy", cube)
    for budget in ("4GB", "500MB"):
        seconds, peak = timed(tmp_path, f"compute fill-traces in.npy -o out.npy --memory {budget}")
        report(f"fill-traces of 20 million voxels under {budget}: peak resident (MB)", peak, note=f"{seconds:.0f} s")
