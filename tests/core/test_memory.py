"""The memory budget: where it comes from, and that it is kept or said to be too small."""

import tracemalloc

import numpy as np
import psutil
import pytest

import seisloom
from seisloom.declaration import find_method
from seisloom.engine import Computation, Resources, stream
from seisloom.engine.memory_limit import usable_memory
from seisloom.engine.tiling import plan_run
from seisloom.model import ArrayVolume, Box, Cancelled, Progress


def filling(shape):
    trace = np.random.default_rng(0).standard_normal(shape[2], np.float32)
    live = np.random.default_rng(0).random(shape[:2]) > 0.2
    volume = ArrayVolume(np.broadcast_to(trace, shape), live=live)
    return Computation(find_method("fill-traces"), {"seismic": volume}, {})


def test_fill_traces_takes_no_more_than_it_declares():
    computation, box = filling((130, 130, 128)), Box.of((20, 20, 128)).shift((55, 55, 0))
    computation.produce(box, out := [np.empty(box.shape, np.float32)], Progress())
    tracemalloc.start()
    computation.produce(box, out, Progress())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 0.8 < peak / computation.memory(box.shape) < 1.05


@pytest.mark.parametrize(("megabytes", "threads"), [(500, 1), (1000, 2), (4000, 8)])
def test_only_as_many_threads_run_as_the_budget_has_room_for(megabytes, threads):
    computation = filling((280, 280, 255))
    plan = plan_run(computation, computation.region, 8, megabytes << 20, (1, 1))
    assert plan.threads == threads and plan.peak <= megabytes << 20


@pytest.mark.parametrize(
    ("memory", "words"), [("200MB", r"needs \d+MB at least"), ("500MB", r"about \d times the work")]
)
def test_a_tight_budget_is_named_before_any_work(memory, words):
    stopped = Progress()
    stopped.cancel()
    with pytest.warns(seisloom.SeisloomWarning, match=f"{words}.*A budget of .*GB"), pytest.raises(Cancelled):
        stream(filling((280, 280, 255)), [None], Resources.parse(2, memory), stopped)


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        ("0::/", {"memory.max": "1000000"}),
        ("0::/job/step", {"job/step/memory.max": "max", "job/memory.max": "1000000"}),
        ("5:cpu:/x\n4:memory:/docker/abc", {"memory/memory.limit_in_bytes": "1000000"}),
    ],
)
def test_a_containers_limit(tmp_path, groups, files):
    for name, text in {"proc/self/cgroup": groups, **{f"sys/fs/cgroup/{n}": t for n, t in files.items()}}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert usable_memory(tmp_path) == 1_000_000


def test_a_batch_jobs_limit(tmp_path, monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "0")
    assert usable_memory(tmp_path) == psutil.virtual_memory().total
    monkeypatch.setenv("SLURM_MEM_PER_CPU", "100")
    monkeypatch.setenv("SLURM_CPUS_ON_NODE", "3")
    assert usable_memory(tmp_path) == 300 << 20
