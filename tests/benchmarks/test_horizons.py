"""How true and how complete tracked horizons are, and how long they take."""

import time

import numpy as np
import pytest
from scipy import ndimage, signal, spatial

import seisloom
from support.models import layered

SHAPE = 80, 100, 150


def project_model(seed, noise, faults):
    model = layered(SHAPE, seed, noise, faults)
    return np.array(model.seismic), model.clean, model.geologic_time


def ormsby_model(seed, noise, faults):
    """Another wavelet, white noise, and planar faults that cut the whole cube."""
    rng, (i, j, k) = np.random.default_rng(seed), np.indices(SHAPE, sparse=True)
    age = k + 5 * np.sin(i / 17) * np.cos(j / 21) + 0.15 * j
    for strike in rng.uniform(0, 2 * np.pi, faults // 2):
        across = (i - rng.uniform(20, 60)) * np.cos(strike) + (j - rng.uniform(25, 75)) * np.sin(strike)
        age = age + rng.uniform(4, 16) * (across + rng.uniform(-0.4, 0.4) * (k - 75) > 0)
    lag, spikes = np.arange(-640, 641) / 16, np.zeros(16 * 300)
    wavelet = (0.34 * np.sinc(0.34 * lag) - 0.07 * np.sinc(0.07 * lag)) * np.hanning(len(lag)) ** 2
    spikes[::16] = rng.standard_normal(300)
    clean = np.interp(age, np.arange(len(spikes)) / 16 - 50, signal.fftconvolve(spikes, wavelet, "same"))
    clean /= clean.std()
    return clean + noise * rng.standard_normal(SHAPE), clean, age


def true_horizon(clean, age, i, j, near):
    """The bed of the strongest event around a sample, NaN where faults cut it out, and its fault block at (i, j)."""
    k = near - 10 + np.abs(clean[i, j, near - 10 : near + 10]).argmax()
    before, top, after = clean[i, j, k - 1 : k + 2]
    bed = np.interp(k + 0.5 * (before - after) / (before - 2 * top + after), np.arange(SHAPE[2]), age[i, j])
    step = np.diff(age)
    crossed = (age[..., :-1] <= bed) & (bed < age[..., 1:]) & (np.abs(step - 1) < 0.6)
    at = crossed.argmax(axis=2)[..., None]
    z = at + (bed - np.take_along_axis(age, at, 2)) / np.take_along_axis(step, at, 2)
    z = np.where(crossed.any(axis=2), z[..., 0], np.nan)
    blocks = ndimage.label(ndimage.morphological_gradient(np.nan_to_num(z, nan=-99), 3) < 4)[0]
    is_clear = abs(top) >= max(abs(before), abs(after)) and blocks[i - 3 : i + 4, j - 3 : j + 4].all()
    return z, (blocks == blocks[i, j]) & is_clear


@pytest.mark.parametrize("model", [project_model, ormsby_model])
@pytest.mark.parametrize("faults", [0, 4])
@pytest.mark.parametrize("noise", [0.3, 1.0])
def test_tracking_on_synthetics(model, faults, noise, report):
    rng, right, covered = np.random.default_rng(0), [], []
    for seed in (100, 101, 102):
        seismic, clean, age = model(seed, noise, faults)
        slopes = seisloom.compute("pwd-dip", seismic)
        for i, j, near in rng.integers((5, 5, 45), (75, 95, 105), (8, 3)):
            truth, block = true_horizon(clean, age, i, j, near)
            if block.any():
                z = seisloom.compute("track-horizon", seismic, *slopes, seeds=(i + 1, j + 1, truth[i, j])).z
                close = np.abs(z - truth) <= 1
                right.append(100 * close[np.isfinite(z)].mean())
                covered.append(100 * close[block].mean())
    name = f"track-horizon, {model.__name__.removesuffix('_model')}, {'faults, ' if faults else ''}noise {noise:g}"
    report(f"{name}: % within 1", np.mean(right), at_least=95, note=f"worst of {len(right)}: {min(right):.1f}")
    report(f"{name}: % of block", np.mean(covered), note=f"worst: {min(covered):.1f}")


def scores(z, label):
    misses = np.abs(z - label)[np.isfinite(label)]
    return 100 * np.mean(misses <= 2), 100 * np.mean(misses > 5)


def report_scores(report, name, tracked, at_least):
    for tracker, found in tracked.items():
        (right, wrong), worst = np.mean(found, axis=0), min(each[0] for each in found)
        report(
            f"{name}, {tracker}: % within 2 samples", right, at_least, note=f"worst of {len(found)} seeds: {worst:.0f}"
        )
        report(f"{name}, {tracker}: % over 5 samples off", wrong, at_most=4)


def test_tracking_against_labels_on_f3(data, report):
    """Each label moves by one constant onto its peak. Seeds are drawn from where it then lies on the positive side."""
    cube, labels = np.load(data / "field" / "f3_401x701x255_int8.npy"), np.load(data / "labels" / "f3_horizons.npz")
    slopes, crosslines = seisloom.compute("pwd-dip", cube, memory="2GB"), labels["crossline_index"]
    for name, target in (("H9", 88), ("H7", 60)):
        n, i = np.nonzero(np.isfinite(label := labels[name]))
        shifts = np.arange(-3, 3.1, 0.25)
        values = [ndimage.map_coordinates(cube, [i, crosslines[n], label[n, i] + s], float, 1) for s in shifts]
        best = np.argmax(np.mean(values, axis=1))
        label, tracked = label + shifts[best], {"adaptive": [], "strict": []}
        for k in np.random.default_rng(2).choice(np.flatnonzero(values[best] > 20), 10):
            seed = i[k] + 1, crosslines[n[k]] + 1, label[n[k], i[k]]
            for tracker, found in tracked.items():
                z = seisloom.compute("track-horizon", cube, *slopes, seeds=seed, event="peak", tracker=tracker).z
                found.append(scores(z[: label.shape[1], crosslines].T, label))
        report_scores(report, name, tracked, target)


def test_tracking_fs4_on_the_well_line(data, report):
    line = seisloom.open(data / "wells" / "f3_well_line.sgy", geometry="line")
    points, survey = np.loadtxt(data / "wells" / "F3_Demo_0_FS4.dat"), line.survey
    distances, nearest = spatial.KDTree(points[:, :2]).query(np.column_stack(survey.xy(1, survey.crosslines)))
    label = np.where(distances < 50, points[nearest, 4] / 4 + 1, np.nan)  # its peak is a sample lower
    slopes, tracked = seisloom.compute("pwd-dip", line), {"adaptive": [], "strict": []}
    for j in np.flatnonzero(np.isfinite(label))[15::30]:
        for tracker, found in tracked.items():
            seed = 1, survey.crosslines[j], 4 * label[j]
            found.append(
                scores(
                    seisloom.compute("track-horizon", line, *slopes, seeds=seed, event="peak", tracker=tracker).z[0]
                    / 4,
                    label,
                )
            )
    report_scores(report, "FS4", tracked, 80)


def test_tracking_across_f3(data, report):
    seismic = seisloom.open(data / "field" / "f3_401x701x255_int8.npy")
    slopes = seisloom.compute("pwd-dip", seismic, memory="2GB")

    def timed(method, *inputs, **parameters):
        seisloom.compute(method, *inputs, **parameters)
        start = time.perf_counter()
        return seisloom.compute(method, *inputs, **parameters), time.perf_counter() - start

    horizon, seconds = timed("track-horizon", seismic, *slopes, seeds=(201, 301, 147))
    report("track-horizon, F3 401 x 701: seconds", seconds, at_most=5)
    report("track-horizon, F3 401 x 701: % of the map", 100 * horizon.count / horizon.z.size, at_least=50)
    for statistic in ("value", "rms"):
        report(f"horizon-map, F3 {statistic}: seconds", timed("horizon-map", seismic, horizon, statistic=statistic)[1])
