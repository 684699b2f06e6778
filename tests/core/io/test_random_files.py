"""Random valid files are read back whole, and damaged ones give a result or a clear error."""

import contextlib
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seisloom
from seisloom.io.summary import describe
from seisloom.model import Axis, SeisloomError
from support.segy import Segy

pytestmark = pytest.mark.filterwarnings("ignore::seisloom.model.SeisloomWarning")
quick = settings(max_examples=30, derandomize=True, deadline=None, database=None)
lines = st.builds(Axis, st.integers(3, 9), st.integers(1, 30_000), st.integers(1, 4))
seeds = st.integers(0, 2**16)
SUFFIXES = [".sgy", ".su", ".rsf", ".zarr", ".zgy"]


def write_segy(folder, inlines, crosslines, count, seed, order=">", **layout):
    cube = np.random.default_rng(seed).standard_normal((inlines.count, crosslines.count, count)).astype(np.float32)
    numbers = [axis.first + axis.step * np.arange(axis.count) for axis in (inlines, crosslines)]
    return cube, replace(Segy.of(cube, *numbers, **layout), order=order), Path(folder) / "made.sgy"


@quick
@given(
    lines,
    lines,
    seeds,
    st.sampled_from("<>"),
    st.sampled_from([(189, 193), (9, 21), (17, 13), (201, 205)]),
    st.sampled_from(["inline", "crossline", "shuffled"]),
    st.booleans(),
)
def test_segy_in_any_layout_and_sorting(inlines, crosslines, seed, order, at, sorting, ibm):
    with tempfile.TemporaryDirectory() as folder:
        cube, segy, path = write_segy(folder, inlines, crosslines, 20, seed, order, at=at)
        traces = np.arange(inlines.count * crosslines.count).reshape(cube.shape[:2])
        traces = (traces.T if sorting == "crossline" else traces).ravel()
        traces = np.random.default_rng(seed).permutation(traces) if sorting == "shuffled" else traces
        volume = seisloom.open(replace(segy, ibm=ibm).take(traces).write(path))
        assert volume.survey.axes[:2] == (inlines, crosslines)
        assert np.allclose(volume, cube, rtol=1e-5)


@pytest.mark.parametrize("suffix", SUFFIXES)
@settings(quick, max_examples=12)
@given(
    lines,
    lines,
    st.integers(8, 70),
    seeds,
    st.sampled_from([0, -100, 1500]),
    st.sampled_from([0.5, 2, 4, 10]),
    st.sampled_from(["ms", "m"]),
)
def test_each_format_keeps_samples_and_axes(suffix, inlines, crosslines, count, seed, start, interval, unit):
    with tempfile.TemporaryDirectory() as folder:
        cube, segy, path = write_segy(folder, inlines, crosslines, count, seed)
        source = seisloom.open(segy.write(path), start=start, interval=interval, unit=unit)
        seisloom.save(source, path.with_name("out" + suffix))
        copy = seisloom.open(path.with_name("out" + suffix))
        assert np.array_equal(copy, cube)
        assert (copy.survey.axes, copy.survey.unit) == (source.survey.axes, unit)


@pytest.mark.parametrize("suffix", [".sgy", ".su", ".rsf", ".npy"])
def test_damaged_files_give_a_result_or_a_clear_error(tmp_path, suffix):
    _, segy, path = write_segy(tmp_path, Axis(4, 10), Axis(5, 20), 12, 0)
    seisloom.save(seisloom.open(segy.write(path)), target := tmp_path / f"out{suffix}")
    whole, rng, opened = np.fromfile(target, np.uint8), np.random.default_rng(0), 0
    for number in range(60):
        damaged = whole[: rng.integers(len(whole))].copy() if number % 5 == 0 else whole.copy()
        spots = rng.integers(3200 if suffix == ".sgy" else 0, 4100 if suffix == ".sgy" else 400, 4)
        spots = spots[spots < len(damaged)]
        damaged[spots] = rng.choice([0, 1, 45, 57, 127, 128, 255], len(spots))
        damaged.tofile(target := tmp_path / f"{number}{suffix}")
        with contextlib.suppress(SeisloomError):
            describe(volume := seisloom.open(target))
            assert np.isfinite(volume).all()
            opened += 1
    assert 0 < opened < 60
