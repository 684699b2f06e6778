import numpy as np
import pytest
from scipy import ndimage

import seisloom
from seisloom.declaration import find_method
from seisloom.engine import Computation
from seisloom.methods.faults.breaks import Breaks
from seisloom.methods.faults.scan import Fan, scan
from seisloom.model import ArrayVolume, Box, Progress
from seisloom.synthetic.faults import Fault
from support.models import arrays, layered, snr
from support.scoring import best_f1, crossing_faults, faulted


def one_plane(strike, dip, shape=(56, 56, 72), noise=0.3):
    fault = Fault(tuple(n / 2 for n in shape), np.radians(strike), np.radians(dip), (0, 0), 4, 1000)
    return faulted(shape, [fault], seed=strike, noise=noise, peak=0.1)


def test_the_score_forgives_one_voxel_and_no_more():
    faults = np.zeros((9, 20, 9), bool)
    faults[:, 5] = True
    assert best_f1(np.roll(faults, 1, axis=1) * 1.0, faults) == 1
    assert best_f1(np.roll(faults, 2, axis=1) * 1.0, faults) < 0.3
    assert best_f1(faults + 2.0 * np.roll(faults, 9, axis=1), faults) == pytest.approx(2 / 3)


@pytest.mark.parametrize(("seed", "noise", "white"), [(21, 0.3, False), (22, 0.7, True), (23, 0.5, False)])
def test_crossing_faults_are_found_in_noise(seed, noise, white):
    shape = (72, 72, 80)
    cube, faults = faulted(shape, crossing_faults(shape, seed, 4), seed, noise, white)
    result = seisloom.compute("fault-likelihood", cube)
    assert best_f1(result.likelihood, faults) > 0.93
    assert best_f1(result.thinned, faults) > 0.93


@pytest.mark.parametrize(("strike", "dip"), [(0, 70), (41, 63), (94, 82), (160, 76), (228, 68), (304, 73)])
def test_a_plane_gives_its_strike_and_dip_and_one_thin_sheet(strike, dip):
    cube, faults = one_plane(strike, dip)
    likelihood, thinned, strikes, dips = arrays(seisloom.compute("fault-likelihood", cube))
    crest = thinned > 0.5
    assert np.array_equal(thinned[crest], likelihood[crest])
    assert np.percentile(np.abs((strikes[crest] - strike + 180) % 360 - 180), 75) <= 5
    assert np.percentile(np.abs(dips[crest] - dip), 75) <= 5
    assert 0.6 < crest.sum() / faults.sum() < 1.1
    pieces = np.bincount(ndimage.label(crest, np.ones((3, 3, 3)))[0][crest])
    assert pieces.max() > 0.95 * crest.sum()


@pytest.mark.parametrize(("shape", "strike"), [((1, 90, 80), 180), ((90, 1, 80), 90)])
def test_a_line_shows_its_fault_and_which_way_it_dips(shape, strike):
    cube, faults = one_plane(strike, 70, shape, noise=0.2)
    _, thinned, strikes, dips = arrays(seisloom.compute("fault-likelihood", cube))
    assert best_f1(thinned, faults) > 0.9
    assert np.median(strikes[thinned > 0.5]) == strike
    assert abs(np.median(dips[thinned > 0.5]) - 70) <= 5


def test_a_noisy_layer_an_offset_and_holes_draw_no_fault():
    cube = np.array(layered((48, 48, 96), noise=0.3).seismic) + 5
    cube[..., 40:56] = 5 + 0.3 * np.random.default_rng(0).standard_normal((48, 48, 16))
    cube[:12, :20] = cube[30:36] = 0
    assert np.max(seisloom.compute("fault-likelihood", cube).likelihood) < 0.3


def test_the_edge_of_a_deep_mute_is_no_fault():
    cube = np.array(layered((32, 60, 128), noise=0.2).seismic)
    _, j, k = np.indices(cube.shape)
    cube[k < 150 - 4 * j.clip(12, 33)] = 0
    assert np.max(seisloom.compute("fault-likelihood", cube).likelihood) < 0.3


@pytest.mark.parametrize("strike", [30, 105])
def test_the_scan_equals_plain_sums(strike):
    ii, jj = np.random.default_rng(0).random((2, 44, 44, 20), np.float32)
    fan, box = Fan(strike, (90, 70, 110), 4, 3), Box((18, 17, 3), (25, 26, 17))
    contrast, plane = scan(Breaks(ii, 0 * ii, jj), np.ones((44, 44), bool), [fan], box, Progress())

    def mean(cube, offsets, other_axis):
        steps = np.arange(len(offsets)) - len(offsets) // 2
        moved = [np.roll(cube, (-a, -b), (fan.across, other_axis)) for a, b in zip(offsets, steps, strict=True)]
        return np.average(moved, axis=0, weights=(steps[-1] + 1) ** 2 - steps**2)

    evidence = (fan.normal[0] ** 2 * ii + fan.normal[1] ** 2 * jj) / (ii + jj + 0.12)
    lines = mean(evidence, fan.strike_offsets, 1 - fan.across)
    lines -= (np.roll(lines, fan.flank, fan.across) + np.roll(lines, -fan.flank, fan.across)) / 2
    planes = np.array([mean(lines, offsets, 2)[box.slices] for offsets in fan.dip_offsets])
    np.testing.assert_allclose(contrast, planes.max(axis=0).clip(0), atol=1e-6)
    assert np.array_equal(plane[contrast > 0], planes.argmax(axis=0)[contrast > 0])


@pytest.mark.parametrize("axis", range(3))
@pytest.mark.parametrize("name", ["fault-likelihood", "structure-smooth"])
def test_the_reach_is_enough_for_the_steepest_slopes(name, axis):
    shape = [30, 30, 30]
    shape[axis] = 130
    rng = np.random.default_rng(axis)
    slope = ArrayVolume(np.full(shape, 3.5) if axis == 2 else rng.uniform(-4, 4, shape))
    seismic = ArrayVolume(rng.standard_normal(shape))
    computation = Computation(
        find_method(name), {"seismic": seismic, "inline_slope": slope, "crossline_slope": slope}, {}
    )

    def produce(box):
        out = [np.empty(box.shape, np.float32) for _ in computation.outputs]
        computation.produce(box, out, Progress())
        return np.array(out)

    whole = produce(seismic.box)
    for part in (seismic.box.along(axis, 64, 65), seismic.box.along(axis, 65, 68), seismic.box.along(axis, 129, 130)):
        assert np.array_equal(produce(part), whole[:, *part.slices])


def test_smoothing_lifts_folds_out_of_noise():
    folds = layered((56, 64, 96), seed=7, noise=1.0)
    assert snr(folds.clean, np.asarray(seisloom.compute("structure-smooth", folds.seismic))) > 15.5
    noisy, clean = (faulted((56, 64, 96), [], seed=7, noise=noise, white=True)[0] for noise in (1, 0))
    assert snr(clean, np.asarray(seisloom.compute("structure-smooth", noisy))) > 15.5


@pytest.mark.parametrize(("noise", "share"), [(0, 0.95), (0.3, 0.8)])
def test_smoothing_keeps_the_step_across_a_fault(noise, share):
    model = layered((48, 64, 96), seed=8, noise=noise, faults=3)
    across = model.faults[:, 1:-1]

    def step_kept(**options):
        smoothed = np.asarray(seisloom.compute("structure-smooth", model.seismic, **options))
        true, left = ((cube[:, 2:] - cube[:, :-2])[across] for cube in (model.clean, smoothed))
        return true @ left / (true @ true)

    assert step_kept() > share
    assert step_kept(tolerance=1000) < 0.5


def test_smoothing_keeps_amplitudes_beside_holes_and_edges():
    model = layered((40, 40, 64), seed=9)
    cube = model.clean + 3
    cube[10:14, 8:30] = cube[25, 25] = 0
    smoothed = seisloom.compute("structure-smooth", cube, model.inline_slope, model.crossline_slope)
    assert snr(model.clean[smoothed.live], np.asarray(smoothed)[smoothed.live] - 3) > 30
