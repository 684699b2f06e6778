"""A cache must never fail a job."""

import os
import subprocess
import sys

import numpy as np
import pytest

import seisloom
from seisloom.io.cache import cache_size
from seisloom_app.cli import run

SCRIPT = """
import numpy as np
from seisloom.engine.finishing import finish
finish(cube := np.ones((1, 1, 2), np.float32), np.ones((1, 1), bool), np.float32(3), False)
print(cube.sum(), sum(finish.stats.cache_hits.values()))
"""


def run_a_kernel(cache, before=""):
    """Whether it came from the cache."""
    environment = os.environ | {"SEISLOOM_CACHE": str(cache)}
    total, hits = subprocess.check_output([sys.executable, "-c", before + SCRIPT], env=environment).split()
    assert float(total) == 6
    return bool(int(hits))


def test_damaged_kernels_are_compiled_again_and_mended(tmp_path, monkeypatch):
    assert not run_a_kernel(tmp_path)
    for pattern, damage in (("*.nbi", lambda raw: b""), ("*.nbc", lambda raw: raw[:4000] + bytes(500) + raw[4500:])):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(damage(file.read_bytes()))
        assert not run_a_kernel(tmp_path)
    assert run_a_kernel(tmp_path)
    monkeypatch.setenv("SEISLOOM_CACHE", str(tmp_path))
    assert cache_size() > 0 and run(["cache", "--clear"]) == 0 and not list(tmp_path.rglob("*.nb?"))


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
def test_a_cache_that_fills_up_is_done_without(tmp_path):
    full = "import resource as r; r.setrlimit(r.RLIMIT_FSIZE, (100, 100)); import sys; sys.dont_write_bytecode = True"
    assert not run_a_kernel(tmp_path, full)


def test_jobs_run_where_the_cache_is_no_folder(small, small_path, tmp_path, monkeypatch):
    (blocked := tmp_path / "cache").write_text("a file")
    assert not run_a_kernel(blocked)
    monkeypatch.setenv("SEISLOOM_CACHE", str(blocked))
    monkeypatch.chdir(tmp_path)
    for line in (
        "compute flatten small.sgy -o f.sgy --project p.seisloom --memory 100KB",
        "verify p.seisloom",
        "cache",
    ):
        assert run(line.split()) == 0
    assert np.array_equal(seisloom.open("f_flattened.sgy"), seisloom.compute("flatten", small.seismic).flattened)
