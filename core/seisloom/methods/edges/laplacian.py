"""The Laplace operator: wx d2u/dx2 + wy d2u/dy2 + wz d2u/dz2."""

from seisloom.declaration import Local, Tile, method
from seisloom.methods.edges.differences import Differences
from seisloom.model import Cube, Quantity


@method(
    "laplacian",
    summary="The sum of the amplitude's second derivatives. An edge becomes a change of sign.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 3",
    outputs=[Quantity("laplacian", "signed", scales=True)],
    shape=Local(lambda p: p.reach, work_arrays=5),
)
def laplacian(tile: Tile, p: Differences) -> Cube:
    """Second differences per trace and per sample, summed over the three axes.

    On seismic it looks like the input, sharpened and with its polarity reversed: the beds remain, and faults gain
    little. Beside a dead trace or the survey's edge, the axis that lacks a neighbour is left out.
    """
    out = p.derivative(tile, 0, order=2)
    for axis in (1, 2):
        out += p.derivative(tile, axis, order=2)
    return out
