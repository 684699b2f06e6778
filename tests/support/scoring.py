"""Cubes whose faults are known, and how well an attribute finds them."""

import numpy as np
from scipy import ndimage

from seisloom.synthetic.faults import Fault


def best_f1(attribute, faults):
    """The best F1 over thresholds of an attribute that is high on faults. A hit counts within one voxel."""
    attribute = np.asarray(attribute)
    near = ndimage.maximum_filter(faults, 3)
    everywhere, hits = np.sort(attribute, axis=None), np.sort(attribute[near])
    found = np.sort(ndimage.maximum_filter(attribute, 3)[faults])
    thresholds = found[:: max(found.size // 500, 1)]

    def passing(values):
        return values.size - np.searchsorted(values, thresholds)

    precision, recall = passing(hits) / passing(everywhere), passing(found) / found.size
    return float(np.max(2 * precision * recall / np.maximum(precision + recall, 1e-12)))


def picks_f1(pairs, threshold):
    """Over several (attribute, picks) sections together. A hit counts within two pixels."""
    marked, picked = zip(*((attribute > threshold, picks) for attribute, picks in pairs), strict=True)
    precision, recall = (
        sum((a & ndimage.maximum_filter(b, 5)).sum() for a, b in zip(ones, others, strict=True))
        / max(sum(each.sum() for each in ones), 1)
        for ones, others in ((marked, picked), (picked, marked))
    )
    return 2 * precision * recall / max(precision + recall, 1e-12)


def debris(attribute):
    """Of the strongest 2% of the voxels, the share in pieces of under 2,000."""
    pieces = ndimage.label(attribute >= np.quantile(attribute, 0.98), np.ones((3, 3, 3)))[0]
    sizes = np.bincount(pieces[pieces > 0])
    return sizes[sizes < 2000].sum() / sizes.sum()


def faulted(shape, faults, seed=0, noise=0.0, white=False, peak=None):
    """Folded beds cut by the faults, as (seismic, fault mask). The wavelet's band and phase vary with the seed."""
    rng = np.random.default_rng(seed)
    i, j, k = np.meshgrid(*(np.arange(n, dtype=np.float32) for n in shape), indexing="ij", sparse=True)
    time = k + rng.uniform(-0.2, 0.2) * i + rng.uniform(-0.2, 0.2) * j
    for _ in range(8):
        a, b, width = rng.uniform(0, shape[0]), rng.uniform(0, shape[1]), rng.uniform(14, 30)
        height = rng.uniform(-0.7, 0.7) * width * (0.5 + 0.5 * k / shape[2])
        time = time + height * np.exp(-((i - a) ** 2 + (j - b) ** 2) / (2 * width**2))
    mask = np.zeros(shape, bool)
    for fault in faults:
        offset, throw = fault.offset(i, j, k), fault.local_throw(i, j, k)
        time = time - throw * (offset > 0)
        mask |= (np.abs(offset) <= 0.5) & (throw >= 1)

    count, fine = int(np.ptp(time)) + 64, 16
    ratio = np.fft.rfftfreq(count) / (peak or rng.uniform(0.07, 0.15))
    wavelet = ratio**2 * np.exp(-(ratio**2) + 1j * rng.uniform(0, np.pi))
    trace = np.fft.irfft(np.fft.rfft(rng.uniform(-1, 1, count)) * wavelet, count * fine)
    clean = np.interp(time - time.min(), np.arange(trace.size) / fine, trace)
    grain = rng.standard_normal(shape)
    if not white:
        grain = np.fft.irfft(
            np.fft.rfft(grain) * np.interp(np.fft.rfftfreq(shape[2]), np.fft.rfftfreq(count), abs(wavelet)), shape[2]
        )
    return (clean / clean.std() + noise * grain / grain.std()).astype(np.float32), mask


def crossing_faults(shape, seed, count=5):
    """Curved faults of any strike that dip 62 to 84 degrees, with small and large throws."""
    rng = np.random.default_rng([seed, count])
    return [
        Fault(
            centre=tuple(float(rng.uniform(0.2, 0.8) * n) for n in shape),
            strike=rng.uniform(0, 2 * np.pi),
            dip=np.radians(rng.uniform(62, 84)),
            bend=(rng.uniform(-0.004, 0.004), rng.uniform(-0.001, 0.001)),
            throw=rng.uniform(2.5, 12),
            length=rng.uniform(0.4, 1.2) * max(shape),
        )
        for _ in range(count)
    ]
