"""What the network is shown: amplitudes without their offset and their gain."""

import numpy as np

from seisloom.dsp.smoothing import smooth, triangle
from seisloom.model import Cube, Mask

_WINDOW = triangle(3), triangle(3), triangle(15)
_DOWN = triangle(0), triangle(0), triangle(15)

REACH = (3, 3, 32)


def recorded_in(seismic: Cube) -> Mask:
    """Three zeros in a row are a mute or a dead trace."""
    is_zero = seismic == 0
    middles = is_zero[..., :-2] & is_zero[..., 1:-1] & is_zero[..., 2:]
    recorded = np.ones(seismic.shape, bool)
    for shift in range(3):
        recorded[..., shift : shift + middles.shape[2]] &= ~middles
    return recorded


def levelled(seismic: Cube, recorded: Mask) -> Cube:
    """Divided by their local mean size, and softly clipped at 3. What was not recorded stays zero."""
    centred, cover = np.empty_like(seismic), np.empty_like(seismic)
    for at in (slice(i, i + 1) for i in range(len(seismic))):  # one inline at a time stays in cache
        smooth(recorded[at].astype(np.float32), _DOWN, out=cover[at])
        centred[at] = recorded[at] * (seismic[at] - smooth(seismic[at], _DOWN) / np.maximum(cover[at], 1e-6))
    cover = smooth(cover, (*_WINDOW[:2], triangle(0)))
    sizes = smooth(np.abs(centred), _WINDOW)
    for line, size, share in zip(centred, sizes, cover, strict=True):
        line /= np.maximum(size / np.maximum(share, 1e-6), 1e-30)
        line /= np.sqrt(1 + line * line / 9)
    return centred
