import numpy as np
import pytest

import seisloom
from seisloom.declaration import find_method
from seisloom.dsp.slope_fitting import fit_slopes
from seisloom.engine import Computation
from seisloom.model import ArrayVolume, Axis, Box, Progress, Survey
from support.folds import folds, slope_error
from support.models import arrays, layered, plane_wave, two_plane_waves

SHAPE = 56, 60, 112


@pytest.mark.parametrize(("noise", "target"), [(0, 0.008), (0.3, 0.012), (1, 0.055)])
def test_pwd_dip_on_folds_out_to_the_edges(noise, target):
    cube, *truth = folds(SHAPE, noise)
    assert slope_error(seisloom.compute("pwd-dip", cube), truth) < target
    other = layered((80, 80, 128), seed=2, noise=noise)
    truth = other.inline_slope, other.crossline_slope
    assert slope_error(seisloom.compute("pwd-dip", other.seismic), truth) < target


@pytest.mark.parametrize("order", [1, 2, 4])
@pytest.mark.parametrize("slopes", [(0.3, -1), (3, -3), (-2.2, 1.5)])
def test_pwd_dip_follows_steep_beds(slopes, order):
    estimates = seisloom.compute("pwd-dip", plane_wave((20, 20, 80), *slopes) + 5, order=order)
    assert slope_error(estimates, slopes) < 0.01


def test_noise_does_not_bias_pwd_dip():
    cube = plane_wave((40, 40, 120), 0.4, -1.3) + np.random.default_rng(0).standard_normal((40, 40, 120))
    assert np.allclose([a.mean() for a in arrays(seisloom.compute("pwd-dip", cube))], (0.4, -1.3), atol=0.005)


@pytest.mark.parametrize("pattern", ["random", "every other crossline"])
def test_slopes_with_half_the_traces_missing_reach_the_dead_ones_too(pattern):
    cube, *truth = folds(SHAPE, 0.1)
    live = np.random.default_rng(0).random(SHAPE[:2]) < 0.5 if pattern == "random" else np.indices(SHAPE[:2])[1] % 2 < 1
    cube[~live] = 0
    assert slope_error(seisloom.compute("pwd-dip", cube), truth, live) < 0.02
    steps = find_method("pwd-dip").parse({}).steps
    assert slope_error(fit_slopes(cube, live, Box.of(SHAPE), steps, 2, Progress()), truth, ~live) < 0.02


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("pwd-dip", {}),
        ("pwd-dip", {"radius": (3, 1, 4), "iterations": 3, "order": 3}),
        ("pwd-residual", {"refit": True}),
        ("pwd-residual", {"refit": True, "radius": (3, 3, 9)}),
        ("semblance", {"steer": True}),
        ("curvature", {}),
        ("tensor-dip", {}),
    ],
)
@pytest.mark.parametrize("axis", range(3))
def test_the_reach_is_honest_on_a_long_cube(name, parameters, axis):
    shape = [12, 12, 40]
    shape[axis] = 460 if axis == 2 else 90
    rng = np.random.default_rng(0)
    cube = rng.standard_normal(shape) * (rng.random((*shape[:2], 1)) < 0.6)
    computation = Computation(find_method(name), {"seismic": ArrayVolume(cube)}, parameters)
    whole = arrays(seisloom.compute(name, cube, **parameters))
    for first in (0, 2, 6, shape[axis] // 2, shape[axis] // 2 + 1, shape[axis] // 2 + 3, shape[axis] - 3):
        part = Box.of(shape).along(axis, first, first + 1)
        pieces = [np.empty(part.shape, np.float32) for _ in whole]
        computation.produce(part, pieces, Progress())
        assert all(np.array_equal(piece, each[part.slices]) for piece, each in zip(pieces, whole, strict=True))


def test_the_residual_is_fomels_five_point_filter():
    cube, s = np.random.default_rng(0).standard_normal((1, 2, 50)), 0.6
    taps = [
        (1 - s) * (2 - s) * (3 - s) * (4 - s) / 1680,
        (4 - s) * (2 - s) * (3 - s) * (4 + s) / 420,
        (4 - s) * (3 - s) * (3 + s) * (4 + s) / 280,
        (4 - s) * (2 + s) * (3 + s) * (4 + s) / 420,
        (1 + s) * (2 + s) * (3 + s) * (4 + s) / 1680,
    ]
    expected = np.correlate(cube[0, 1], taps, "same") - np.convolve(cube[0, 0], taps, "same")
    slope = np.full(cube.shape, s)
    ours = np.asarray(seisloom.compute("pwd-residual", cube, slope, slope))
    assert np.allclose(ours[0, :, 2:-2], abs(expected[2:-2]), atol=1e-5)


def test_longer_filters_destroy_more():
    cube = plane_wave((6, 6, 60), 0.5, 2.5)
    slopes = np.full(cube.shape, 0.5), np.full(cube.shape, 2.5)
    short, long = (np.asarray(seisloom.compute("pwd-residual", cube, *slopes, order=n)).max() for n in (1, 2))
    assert long < 0.1 * short < 1e-3


@pytest.mark.parametrize("refit", [False, True])
def test_the_residual_finds_the_fault_alone(refit):
    profile = np.asarray(seisloom.compute("pwd-residual", two_plane_waves(), refit=refit)).mean(axis=(0, 2))
    assert profile.argmax() in (23, 24)
    assert max(profile[:8].max(), profile[40:].max()) < 0.02 * profile.max()


def test_the_residual_of_sigmoid_is_no_more_than_madagascars(data):
    line = np.load(data / "classics/sigmoid.npy")
    assert np.sum(np.asarray(seisloom.compute("pwd-residual", line, refit=True)) ** 2) < 0.0115 * np.sum(line**2)


def test_the_tensor_matches_scipy_and_lapack():
    from scipy.ndimage import gaussian_filter

    cube = np.asarray(layered((30, 90, 160), noise=0.5, faults=3).seismic)
    g = [gaussian_filter(cube.astype(float), 1, order, truncate=3) for order in np.eye(3, dtype=int)]
    tensor = np.array([[gaussian_filter(a * b, (1, 2, 3), truncate=3) for a in g] for b in g])
    inside = np.s_[13:17, 9:-9, 12:-12]
    values, vectors = np.linalg.eigh(np.moveaxis(tensor, (0, 1), (3, 4))[inside])
    coherence = np.asarray(seisloom.compute("tensor-coherence", cube, smoothing=(1, 2, 3)))[inside]
    assert np.abs(coherence - (values[..., 2] - values[..., 1]) / (values[..., 2] + values[..., 1])).max() < 1e-3
    for axis, slope in enumerate(arrays(seisloom.compute("tensor-dip", cube, smoothing=(1, 2, 3)))):
        expected = np.clip(-vectors[..., axis, 2] / vectors[..., 2, 2], -5, 5)
        assert np.percentile(np.abs(slope[inside] - expected), 99) < 1e-3


def test_the_tensor_is_true_at_edges_and_beside_holes():
    cube = plane_wave((24, 24, 60), 0.7, -0.4) + 8
    cube[10:13, 8:12] = cube[18, 18] = 0
    live = cube.any(axis=2)
    assert slope_error(seisloom.compute("tensor-dip", cube), (0.7, -0.4), live) < 0.02
    assert np.asarray(seisloom.compute("tensor-coherence", cube))[live].min() > 0.95


@pytest.mark.parametrize("name", ["semblance", "eigenstructure"])
@pytest.mark.parametrize("window", [(3, 3, 9), (5, 3, 7)])
def test_steering_removes_dip_and_keeps_the_fault(name, window):
    cube = plane_wave((16, 20, 80), 1.4, -2.3)
    assert np.asarray(seisloom.compute(name, cube, window=window)).mean() < 0.8
    assert np.asarray(seisloom.compute(name, cube, window=window, steer=True)).min() > 0.99
    profile = np.asarray(seisloom.compute(name, two_plane_waves(), window=window, steer=True)).mean(axis=(0, 2))
    assert profile[23:25].max() < 0.85 < 0.99 < min(profile[:12].min(), profile[36:].min())


@pytest.mark.parametrize("name", ["semblance", "eigenstructure"])
def test_steering_along_flat_slopes_changes_nothing(name):
    cube, flat = np.random.default_rng(0).standard_normal((5, 130, 140)), np.zeros((5, 130, 140))
    steered = np.asarray(seisloom.compute(name, cube, flat, flat, steer=True))
    assert np.array_equal(steered[..., 5:-5], np.asarray(seisloom.compute(name, cube))[..., 5:-5])
    with pytest.raises(seisloom.SeisloomError, match="steer"):
        seisloom.compute(name, cube, flat, flat)


def on_a_turned_grid(depth, unit="m", step=5.0, height=5.0):
    """Seismic and slopes for beds of depth(x, y) metres, on bins of 40 m by 12.5 m; and the traces' x and y."""
    cos, sin = np.cos(0.5), np.sin(0.5)
    axes = Axis(21, -20, 2), Axis(41, -20), Axis(12, 0.0, step)
    survey = Survey(axes, unit, ((0, 0), (20 * cos, 20 * sin), (-12.5 * sin, 12.5 * cos)))
    x, y = survey.xy(*np.meshgrid(survey.inlines, survey.crosslines, indexing="ij"))
    slopes = (np.repeat(each[..., None], 12, 2) for each in np.gradient(depth(x, y) / height, edge_order=2))
    return [ArrayVolume(each, survey) for each in (np.ones(survey.shape), *slopes)], x, y


@pytest.mark.parametrize(("unit", "step", "height"), [("m", 5, 5), ("ft", 10, 3.048), ("ms", 4, 6)])
@pytest.mark.parametrize("azimuth", [20, 135, 290])
def test_dip_and_azimuth_of_a_plane(unit, step, height, azimuth):
    east, north = np.tan(np.radians(12)) * np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])
    inputs = on_a_turned_grid(lambda x, y: east * x + north * y, unit, step, height)[0]
    result = seisloom.compute("dip-azimuth", *inputs, velocity=3000)
    assert np.allclose(result.dip, 12, atol=1e-3) and np.allclose(result.azimuth, azimuth, atol=1e-3)


def test_a_bare_array_has_cubic_voxels_and_crosslines_to_the_east():
    result = seisloom.compute("dip-azimuth", plane_wave((12, 12, 60), 0, 1))
    assert np.allclose(result.dip, 45, atol=0.1) and np.allclose(result.azimuth, 90, atol=0.1)


def test_curvature_of_a_saddle_out_to_the_edges():
    inputs, x, y = on_a_turned_grid(lambda x, y: x**2 / (2 * 2000) - y**2 / (2 * 5000))
    result = seisloom.compute("curvature", *inputs)
    assert np.allclose(result.most_positive, 0.5, atol=1e-3) and np.allclose(result.most_negative, -0.2, atol=1e-3)
    zx, zy = x / 2000, -y / 5000
    mean = (0.5 * (1 + zy**2) - 0.2 * (1 + zx**2)) / (2 * (1 + zx**2 + zy**2) ** 1.5)
    assert np.allclose(np.asarray(result.mean)[2:-2, 2:-2, 5], mean[2:-2, 2:-2], atol=1e-3)


def test_a_fan_of_straight_beds_has_no_curvature():
    _, j, k = np.indices((1, 30, 40))
    result = seisloom.compute("curvature", np.ones(j.shape), 0 * j, (k + 10) / (j + 40))
    across_the_beds = 1000 / 25 * 30 / 55**2
    assert np.abs(np.asarray(result.most_negative)[:, 3:-3, 4:-4]).max() < 0.01 * across_the_beds
