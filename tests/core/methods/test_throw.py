"""Throw, junctions and lengths of fault surfaces, against faults of known shape and slip."""

import csv

import numpy as np
import pytest

import seisloom
from seisloom.display.drawing import Look, drawing_of
from seisloom.model import ArrayVolume, Axis, Faults, Survey
from support.fault_blocks import Slip, faulted

CUBE, LINE = (70, 76, 90), (1, 160, 300)


def surfaces(slips, shape=CUBE, seed=0, **parameters):
    seismic = faulted(shape, slips, np.random.default_rng(seed), 0.3)
    crests = np.max([(0.9 - 0.1 * n) * slip.crest(shape) for n, slip in enumerate(slips)], axis=0)
    return seisloom.compute("fault-surfaces", crests, seismic, **parameters)


@pytest.mark.parametrize("seed", range(8))
def test_throw_is_right_within_a_sample(seed):
    rng, shape = np.random.default_rng(seed), CUBE if seed % 4 else LINE
    strike = rng.uniform(0, 360) if seed % 4 else 0
    slip = Slip(np.array(shape) // 2, strike, rng.uniform(65, 88), (80, 1.2 * shape[2]), throw=1.5 + 2 * seed)
    (fault,) = surfaces([slip], shape, seed)
    true = slip.on(shape)[1][tuple(np.rint(fault.vertices - (1, 1, 0)).astype(int).T)]
    assert np.percentile(np.abs(fault.throws - true), 80) < 1 and fault.throw == pytest.approx(slip.throw, abs=1)


def test_dipping_beds_are_no_throw_and_unlike_sides_are_flagged():
    slip, (_, j, k) = Slip((35, 38, 45), 0, 80), np.indices(CUBE)
    trace = np.convolve(np.random.default_rng(0).normal(size=400), np.sin(np.arange(10) * 0.63), "same")
    dipping = np.interp(k + 0.5 * j, np.arange(400), trace)
    with pytest.warns(seisloom.SeisloomWarning, match="min_throw"):
        assert not len(seisloom.compute("fault-surfaces", slip.crest(CUBE), dipping))
    (kept,) = seisloom.compute("fault-surfaces", slip.crest(CUBE), dipping, min_throw=0)
    assert kept.throw < 0.5

    salt = np.where(slip.on(CUBE)[0] > 0, dipping, np.random.default_rng(1).normal(size=CUBE))
    (flank,) = seisloom.compute("fault-surfaces", slip.crest(CUBE), salt)
    assert np.isnan(flank.throw) and "do not match" in repr(flank)


def test_throw_is_in_the_surveys_unit_and_is_stored_drawn_and_exported(tmp_path):
    survey = Survey((Axis(70, 100), Axis(76, 300), Axis(90, 500.0, 4.0)), "ms", ((0, 0), (10, 0), (0, 30)))
    slip = Slip((35, 38, 45), 0, 75, (45, 200), throw=6)
    seismic = ArrayVolume(faulted(CUBE, [slip], np.random.default_rng(0), 0.2), survey)
    faults = seisloom.compute("fault-surfaces", ArrayVolume(slip.crest(CUBE), survey), seismic)
    (fault,), (back,) = faults, Faults.unpack(faults.pack(), survey)
    assert fault.throw == pytest.approx(24, abs=2) and fault.length == pytest.approx(690, rel=0.03)
    assert np.array_equal(back.throws, fault.throws) and back.length == fault.length

    colors = drawing_of(faults).mesh(Look(by_throw=True), survey, (1, 1, 1)).colors
    assert np.corrcoef(colors[:, 1], fault.throws)[0, 1] < -0.8  # from yellow to red
    for name in ("f.csv", "f.ts"):
        seisloom.save(faults, tmp_path / name)
    rows = list(csv.DictReader((tmp_path / "f.csv").read_text().splitlines()))
    assert max(float(row["throw (ms)"]) for row in rows) == pytest.approx(24, abs=2)
    assert len(seisloom.open(tmp_path / "f.csv", survey=survey)[0].sticks) == len(fault.sticks)
    vertices = [line.split() for line in (tmp_path / "f.ts").read_text().splitlines() if line.startswith("PVRTX")]
    assert np.allclose([float(each[5]) for each in vertices], fault.throws)


@pytest.mark.parametrize("beyond", [-4, 0, 7])
@pytest.mark.parametrize("shape", [CUBE, (1, 120, 120)])
def test_a_fault_ends_on_the_one_that_it_meets(beyond, shape):
    """Whether its crest stops short, or overshoots."""
    main = Slip((35, 20, 45), 0, 80) if shape[0] > 1 else Slip((0, 50, 80), 0, 75)
    other = Slip((35, 20, 45), 70, 85, (1e4, 36)) if shape[0] > 1 else Slip((0, 50, 80), 180, 65)
    offset = main.on(shape)[0]
    crests = np.maximum(0.7 * main.crest(shape), 0.9 * other.crest(shape) * (offset > -beyond))
    _, ending = faults = seisloom.compute("fault-surfaces", crests)
    distances = offset[tuple(np.rint(ending.vertices - (1, 1, 0)).astype(int).T)]
    assert len(faults) == 2 and abs(distances.min()) < 1.2


def test_a_wide_hole_is_closed():
    slip = Slip((35, 37, 45), 0, 80)
    crests = slip.crest(CUBE)
    crests[14:56, :, 24:66] = 0
    whole, holed = (seisloom.compute("fault-surfaces", crests, mend=mend, bin_size=1)[0] for mend in (True, False))
    assert whole.area == pytest.approx(69 * 89 / np.sin(np.radians(80)), rel=0.03) and holed.area < 0.8 * whole.area


def test_on_a_line_two_pieces_are_one_fault_with_a_length_and_a_dip():
    crests = Slip((0, 80, 150), 0, 70).crest(LINE)
    crests[..., 150:] = np.roll(crests[..., 150:], 6, axis=1)
    (fault,) = seisloom.compute("fault-surfaces", crests, bin_size=10)
    assert fault.apparent_dip == pytest.approx(69, abs=1) and np.isnan(fault.dip)
    assert fault.length == pytest.approx(2990 / np.sin(np.radians(69)), rel=0.02)
