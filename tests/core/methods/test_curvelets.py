import numpy as np
import pytest
from curvelets.numpy import UDCT

import seisloom
from seisloom.estimation import dot_test
from seisloom.estimation.curvelets import Curvelets
from support.models import layered, plane_wave, snr


@pytest.mark.parametrize("shape", [(16, 24, 32), (1, 40, 32)])
def test_the_frame_is_tight_and_is_the_packages(shape):
    frame, samples = Curvelets(shape), np.random.default_rng(0).standard_normal(shape)
    assert dot_test(frame) < 1e-6 and snr(samples, frame @ (frame.T @ samples)) > 80
    peer = UDCT(samples.squeeze().shape, np.outer([3, 6, 6], np.ones(samples.squeeze().ndim, int)))
    expected = np.abs(peer.vect(peer.forward(samples.squeeze())))
    assert np.allclose(np.sort(np.abs(frame.T @ samples)), np.sort(expected), atol=1e-4)
    assert frame.variances(np.ones(1)).sum() == pytest.approx(samples.size, rel=1e-3)


@pytest.mark.parametrize("is_white", [True, False])
def test_noise_of_either_spectrum_is_removed(is_white):
    model = layered((56, 48, 96), seed=2, noise=1, faults=2)
    white = model.clean + np.random.default_rng(0).standard_normal(model.clean.shape)
    assert snr(model.clean, np.asarray(seisloom.compute("curvelet-denoise", white if is_white else model.seismic))) > 10


def test_clean_crossing_dips_and_an_offset_are_kept_beside_a_hole():
    cube = plane_wave((40, 40, 64), 1, 0.5) + plane_wave((40, 40, 64), -0.8, -1, seed=3) + 4
    cube[10:15, 20:24] = 0
    assert snr(cube, np.asarray(seisloom.compute("curvelet-denoise", cube))) > 35


def test_a_threshold_of_zero_changes_nothing():
    cube = np.asarray(layered((50, 21, 77), noise=1).seismic)
    assert snr(cube, np.asarray(seisloom.compute("curvelet-denoise", cube, threshold=0))) > 80
