"""The network's input, in scipy. The product's `methods/faults/levelling.py` is tested against it."""

import numpy as np
from chance import Array
from scipy import ndimage

RADII = (4, 4, 16)


def _triangle(values: Array, radii: tuple[int, int, int]) -> Array:
    for axis, radius in enumerate(radii):
        weights = radius - np.abs(np.arange(1 - radius, radius))
        values = ndimage.correlate1d(values, weights / radius**2, axis, mode="constant")
    return values


def levelled(seismic: Array) -> Array:
    """Without its offset and its gain, and softly clipped at 3. Three zeros in a row are a mute, and stay zeros."""
    recorded = (~ndimage.binary_opening(seismic == 0, np.ones((1, 1, 3)))).astype(np.float32)
    down = (1, 1, RADII[2])
    centred = recorded * (seismic - _triangle(seismic, down) / np.maximum(_triangle(recorded, down), 1e-6))
    size = _triangle(np.abs(centred), RADII) / np.maximum(_triangle(recorded, RADII), 1e-6)
    result: Array = centred / np.maximum(np.hypot(size, centred / 3), 1e-30)
    return result
