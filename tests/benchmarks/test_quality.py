"""How well, and how fast, each attribute finds known faults in noisy cubes."""

import time

import numpy as np
import pytest

import seisloom
from seisloom.declaration import VolumeMethod, all_methods
from support.models import arrays, layered, snr
from support.scoring import best_f1, crossing_faults, faulted

SHAPE = (96, 96, 100)
SIGNED = ("laplacian", "pef-error")  # scored by their size


def attributes():
    for method in (each for each in all_methods().values() if isinstance(each, VolumeMethod)):
        needs_one_cube = all(each.estimate for each in method.inputs[1:]) and method.inputs[0].is_amplitude
        if needs_one_cube and (method.outputs[0].kind in ("coherence", "discontinuity") or method.name in SIGNED):
            yield pytest.param(method, {}, id=method.name)
            if "steer" in method.parameters.declared():
                yield pytest.param(method, {"steer": True}, id=f"{method.name}-steered")


@pytest.fixture(scope="module")
def models():
    """Six cubes of five faults, from two generators: one trend, or any strike. Two have white noise."""
    trends = [layered(SHAPE, seed, noise, faults=5) for seed, noise in ((101, 0.3), (102, 0.7))]
    crossing = (103, 0.3, True), (104, 0.5, False), (105, 0.7, True), (106, 0.7, False)
    return [(np.array(each.seismic), each.faults) for each in trends] + [
        faulted(SHAPE, crossing_faults(SHAPE, seed), seed, noise, white) for seed, noise, white in crossing
    ]


@pytest.mark.parametrize(("method", "parameters"), list(attributes()))
def test_best_f1(method, parameters, models, report):
    flagship = method.name in ("fault-likelihood", "fault-probability")
    sign = -1 if method.outputs[0].kind == "coherence" else 1
    scores, times = [], []
    for cube, faults in models:
        start = time.perf_counter()
        result = seisloom.compute(method.name, cube, threads=2, **parameters)
        times.append(time.perf_counter() - start)
        scores.append([best_f1(sign * np.abs(values), faults) for values in arrays(result)[: 1 + flagship]])
    speed = np.prod(SHAPE) / min(times) / 1e6
    for variant, each in zip([", steered" if parameters else "", ", thinned"], np.transpose(scores), strict=False):
        note = f"worst {each.min():.2f}; {speed:.1f} Mvoxel/s"
        report(f"{method.name}{variant}: mean best F1", each.mean(), 0.93 if flagship else None, note=note)
        assert each.mean() >= 0.93 or not flagship


@pytest.mark.parametrize(("name", "target"), [("fault-likelihood", 1), ("structure-smooth", None)])
def test_speed_with_dips(name, target, cube, rate, report):
    part = np.ascontiguousarray(cube[..., :250])
    report(
        f"{name} with its dips, Mvoxel/s", rate(lambda: seisloom.compute(name, part, threads=2), part.size, 1), target
    )


def test_smoothing_from_0_db(report):
    folds = [layered(SHAPE, seed, noise=1.0) for seed in (101, 102, 103)]
    gains = [snr(each.clean, np.asarray(seisloom.compute("structure-smooth", each.seismic))) for each in folds]
    report("structure-smooth from 0 dB, dB", np.mean(gains), 14.5, note=f"worst {min(gains):.1f}")
    assert np.mean(gains) >= 14.5
