"""Gradient magnitude: sqrt((wx du/dx)^2 + (wy du/dy)^2 + (wz du/dz)^2)."""

import numpy as np

from seisloom.declaration import Local, Tile, method
from seisloom.methods.edges.differences import Differences
from seisloom.model import Cube, Quantity


@method(
    "gradient",
    summary="How fast the amplitude changes. It marks beds as strongly as faults.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 3",
    outputs=[Quantity("magnitude", "discontinuity", scales=True)],
    shape=Local(lambda p: p.reach, work_arrays=5),
)
def gradient(tile: Tile, p: Differences) -> Cube:
    """The length of the amplitude's gradient, from centred differences per trace and per sample.

    It is 0 only where the amplitude is constant, so it suits blocky volumes such as impedance. On seismic the beds
    hide the faults. Weights of 1, 1, 0 remove flat beds, but not dipping ones.
    """
    power = np.square(p.derivative(tile, 0, order=1))
    for axis in (1, 2):
        power += np.square(p.derivative(tile, axis, order=1))
    return np.sqrt(power, out=tile.empty())
