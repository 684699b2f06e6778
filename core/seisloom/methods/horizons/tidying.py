"""What is done to freshly tracked picks: doubtful rims go, noise is smoothed, and small gaps close."""

import numpy as np

from seisloom.methods.horizons.front import Picks
from seisloom.methods.horizons.walls import Walls, broken_links
from seisloom.model import Mask
from seisloom.model.horizon import Map

_RIM_MISFIT = 0.4  # the share of the allowed misfit that a pick may have on the rim of a gap
_JITTER = 0.5  # samples: the likely error at which a pick is smoothed half as much as it can be
_NEAR, _WIDE = 1.5, 2.5  # traces: the deviations of the bell curves that smooth, and that close gaps


def trimmed(found: Picks, live: Mask, confidence: float) -> Picks:
    """Without the doubtful picks on the rim of a gap. A stack carries an event one trace past its end."""
    stopped = np.pad(np.isnan(found.sample) & live, 1)
    beside = stopped[2:, 1:-1] | stopped[:-2, 1:-1] | stopped[1:-1, 2:] | stopped[1:-1, :-2]
    doubtful = 1 - found.confidence > _RIM_MISFIT * (1 - confidence)
    return found._replace(sample=np.where(beside & doubtful, np.nan, found.sample))


def steadied(found: Picks, period: float) -> Map:
    """Picks drawn toward the line between their neighbours, as far as noise is likely to have moved them.

    A misfit e, which is about the noise's power over the signal's, moves a crest by sqrt(e) radians.
    """
    samples, variance = found.sample.copy(), (1 - found.confidence) * (period / (2 * np.pi)) ** 2
    share = 0.6 * variance / (variance + _JITTER**2)
    for _ in range(round(period / 3)):
        for z, weight in ((samples, share), (samples.T, share.T)):
            bend = (z[:-2] + z[2:]) / 2 - z[1:-1]
            z[1:-1] += np.where(np.abs(bend) < period / 6, weight[1:-1] * bend, 0)  # more than that is a fault
    return samples


def closed(z: Map, confidence: Map, open_ground: Mask, period: float, walls: Walls, samples: int) -> Map:
    """Where the picks around a trace lie on one plane, it fills a gap there, and draws in a doubtful pick.

    Across a fault they do not, so its gap stays open and its edges sharp.
    """
    from scipy.ndimage import binary_dilation, gaussian_filter

    known = np.isfinite(z)
    plane, scatter, cover = _planes(z, _WIDE)
    is_even = scatter < period / 6
    if len(walls):
        whole = np.nan_to_num(np.where(known, z, plane))
        cut = broken_links(walls, whole, samples) & ~broken_links(walls[:0], whole, samples)
        is_even &= ~binary_dilation(cut.any(axis=0), iterations=3)
    z = np.where(~known & open_ground & is_even & (cover > 0.55) & (plane > 0) & (plane < samples - 1), plane, z)
    misfit = gaussian_filter(np.where(known, 1 - confidence, 0.3 * open_ground), _NEAR)
    return np.where(is_even, z + np.clip(12 * misfit - 0.2, 0, 1) * (_planes(z, _NEAR)[0] - z), z)


def _planes(z: Map, width: float) -> tuple[Map, Map, Map]:
    """At each trace, the plane that fits the picks near it: its height, their RMS distance, and the share picked."""
    from scipy.ndimage import gaussian_filter

    def blurred(values: Map) -> Map:
        return np.asarray(gaussian_filter(values, width, mode="constant", truncate=3))

    known = np.isfinite(z)
    weight = np.maximum(blurred(known.astype(float)), 1e-9)
    i, j = np.indices(z.shape, float)
    i0, j0, z0, ii, ij, jj, iz, jz, zz = (
        blurred(np.where(known, each, 0)) / weight for each in (i, j, z, i * i, i * j, j * j, i * z, j * z, z * z)
    )
    ii, ij, jj, iz, jz = ii - i0 * i0 + 1e-3, ij - i0 * j0, jj - j0 * j0 + 1e-3, iz - i0 * z0, jz - j0 * z0
    a, b = np.array([jj * iz - ij * jz, ii * jz - ij * iz]) / np.maximum(ii * jj - ij * ij, 1e-9)
    scatter = np.sqrt(np.maximum(zz - z0 * z0 - a * iz - b * jz, 0))
    return z0 + a * (i - i0) + b * (j - j0), scatter, weight / blurred(np.ones(z.shape))
