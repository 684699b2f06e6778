"""What `verify` says of other bits. Each case records a result that was spoiled on its way into the store."""

import json
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

import seisloom
from seisloom.engine import Resources
from seisloom.model import Progress
from seisloom.project import Project, likeness
from seisloom.project.bricks import BrickWriter
from seisloom.project.verify import rerun, verify

RESOURCES = Resources(1, 2**30)
CUBE = np.random.default_rng(0).standard_normal((70, 70, 140), np.float32)


def rounding(samples):
    return np.nextafter(samples, np.float32(2))


def off_the_sampled_traces(samples):
    spoiled = samples.copy()
    spoiled[1::6] += 0.11
    return spoiled


def one_trace(samples):
    spoiled = samples.copy()
    spoiled[-1, -1] = spoiled[-1, -1, ::-1].copy()  # the same values, so the same mean and RMS
    return spoiled


@pytest.fixture
def record(tmp_path, monkeypatch):
    def make(spoil, elsewhere, method="semblance"):
        np.save(tmp_path / "in.npy", CUBE)
        project, write = Project(), BrickWriter.write
        project.add_step(method, {"seismic": project.add_source(seisloom.open(tmp_path / "in.npy")).id}, {})
        with monkeypatch.context() as patch:
            patch.setattr(BrickWriter, "write", lambda self, box, samples: write(self, box, spoil(samples)))
            project.compute(method, RESOURCES, Progress())
        project.save(tmp_path / "p.seisloom")
        project.close()
        data = json.loads(project.path.read_text())
        data["steps"][0]["result"]["setting"] |= {"processor": "another"} if elsewhere else {}
        project.path.write_text(json.dumps(data))
        return project.path

    return make


def verdict(path, rule=verify):
    project = Project.open(path)
    found = list(rule(project, RESOURCES, Progress()))[-1]
    project.release()
    return found


def test_other_bits_in_the_same_setting_are_different(record):
    found = verdict(record(rounding, elsewhere=False))
    assert found.outcome == "different" and "same recipe, processor and libraries" in found.detail


@pytest.mark.parametrize("spoil", [rounding, off_the_sampled_traces, one_trace])
@pytest.mark.parametrize("basis", ["stored result", "recorded summary"])
def test_in_another_setting_every_brick_counts(record, spoil, basis):
    path = record(spoil, elsewhere=True)
    if basis == "recorded summary":
        shutil.rmtree(path.with_suffix(".results"))
    for found in (verdict(path), verdict(path, rerun)):
        assert found.outcome == ("equal within tolerance" if spoil is rounding else "different")
        assert basis in found.detail and "was another" in found.detail


def test_an_angle_may_come_full_circle(record):
    path = record(lambda samples: np.where(samples > 179.9, samples - 360, samples), elsewhere=True, method="phase")
    assert verdict(path).outcome == "equal within tolerance"


def test_an_old_record_without_its_result_vouches_for_nothing(record):
    path = record(rounding, elsewhere=False)
    data = json.loads(path.read_text())
    result = data["steps"][0]["result"]
    data["steps"][0]["result"] = {"key": result["key"], "hashes": result["hashes"], "fingerprints": {"coherence": [1]}}
    path.write_text(json.dumps(data | {"version": 2}))
    assert verdict(path).outcome == "equal within tolerance"
    shutil.rmtree(path.with_suffix(".results"))
    assert verdict(path).outcome == "different"


@pytest.mark.parametrize(
    ("shift", "outcome"), [(2e-4, "equal within tolerance"), (4, "different"), (np.nan, "different")]
)
def test_a_horizon_is_judged_at_every_trace(small_path, tmp_path, monkeypatch, shift, outcome):
    def spoiled(*arguments):
        horizon = compute_feature(*arguments)
        horizon.z[12, 21] += shift
        return horizon

    project, compute_feature = Project(), seisloom.project.project.compute_feature
    source = project.add_source(seisloom.open(small_path))
    project.add_step("track-horizon", {"seismic": source.id}, {"seeds": [(1012, 2020, 944)]})
    with monkeypatch.context() as patch:
        patch.setattr("seisloom.project.project.compute_feature", spoiled)
        patch.setattr("seisloom.project.store.this_setting", lambda: {"processor": "another"})
        project.compute("track-horizon", RESOURCES, Progress())
    project.save(tmp_path / "p.seisloom")
    project.close()
    assert verdict(project.path).outcome == outcome
    shutil.rmtree(tmp_path / "p.results")
    assert verdict(project.path).outcome == outcome


@pytest.mark.parametrize("seed", range(20))
def test_a_summary_estimates_the_rms_difference(seed):
    rng = np.random.default_rng(seed)
    before = [rng.normal(5, 2, rng.integers(1, likeness.BRICK)).astype(np.float32) for _ in range(4)]
    now = [each.copy() for each in before]
    now[seed % 4][rng.integers(len(now[seed % 4]), size=5)] += 10 ** rng.uniform(0, 2)
    old, new = (likeness.summarise([likeness.sums_of(brick) for brick in each]) for each in (before, now))
    assert 0.1 < likeness.estimated_excess(old, new) / likeness.excess(before, now, old[0]) < 3


def test_fewer_vector_instructions_are_another_setting():
    script = "from seisloom.project.setting import this_setting; print(this_setting()['processor'])"
    found = np.show_config("dicts")["SIMD Extensions"].get("found", [])
    changes = [{}, {"NUMBA_CPU_NAME": "generic"}, *[{"NPY_DISABLE_CPU_FEATURES": " ".join(found)}] * bool(found)]
    seen = {subprocess.check_output([sys.executable, "-c", script], env=os.environ | each) for each in changes}
    assert len(seen) == len(changes)
