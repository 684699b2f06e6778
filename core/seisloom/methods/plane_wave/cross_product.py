"""The residual r = p x grad u, where p = (-sx, -sy, 1) is normal to the patch's plane wave of slopes sx and sy.

With the derivatives along the beds, Dx = d/dx + sx d/dz and Dy = d/dy + sy d/dz, r = (-Dy u, Dx u, sy Dx u - sx Dy u).
They are taken as differences between traces shifted by the slopes, which stays accurate on steep beds.
"""

from functools import partial

import numpy as np

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import BACKPROJECTION, CROSSLINE, HORIZONTAL, INLINE, MAGNITUDE, Residual
from seisloom.dsp.lanes import WIDTH, Lanes, load, maximum, splat, store
from seisloom.dsp.patches import Corners, patch_at
from seisloom.dsp.plane_waves import MAX_SLOPE, Shift, best_slopes, cubic_shift, on_trace, read_shifted
from seisloom.jit import inlined, kernel
from seisloom.model import Cube, Mask, Triple

_MARGIN = int(MAX_SLOPE) + 2  # samples that one derivative reads above and below


@method(
    "cross-product",
    summary="The part of the amplitude's gradient that does not point across the local beds.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 4 and 6",
    outputs=[MAGNITUDE, INLINE, CROSSLINE, HORIZONTAL, BACKPROJECTION],
    shape=Local(lambda p: p.reach((2, 2, 2 * _MARGIN)), work_arrays=6),
)
def cross_product(tile: Tile, p: Residual) -> tuple[Cube, ...]:
    """The cross product of the gradient with the normal of each patch's best plane wave.

    Its components are the changes along the beds toward the next `inline` and the next `crossline`, and along their
    strike, times the slope (`horizontal`). All are 0 on unbroken beds that dip by up to about 3 samples per trace.
    `magnitude` is their length as a vector, and outlines faults up to a patch wide. `backprojection` applies the
    operator's adjoint to them, and changes sign across a fault. All grow with the amplitude, so run `agc` first to
    compare weak and strong beds.
    """
    return p.residuals(tile, partial(_cross, tile.data, tile.live), outputs=4, components=3)


@kernel
def _cross(cube: Cube, live: Mask, corners: Corners, pieces: Cube) -> None:
    size = patch_at(corners, pieces, 0)[1]
    around = size[0] + 2, size[1] + 2, size[2] + 2 * _MARGIN  # the adjoint needs the residual around the patch
    along_x, along_y = np.empty(around, np.float32), np.empty(around, np.float32)
    for n in range(len(corners)):
        corner = patch_at(corners, pieces, n)[0]
        sx, sy = best_slopes(cube, live, corner, size)
        x, y = (cubic_shift(sx), cubic_shift(-sx)), (cubic_shift(sy), cubic_shift(-sy))
        first = corner[0] - 1, corner[1] - 1, corner[2] - _MARGIN
        for a in range(around[0]):
            for b in range(around[1]):
                for t in range(0, around[2], WIDTH):
                    at = first[0] + a, first[1] + b, first[2] + t
                    dx, dy = _along_bed(cube, live, at, 1, 0, x), _along_bed(cube, live, at, 0, 1, y)
                    strike = sy * dx - sx * dy
                    store(along_x, (a, b, t), dx + sy * strike)
                    store(along_y, (a, b, t), dy - sx * strike)
                    if 0 < a <= size[0] and 0 < b <= size[1]:
                        store(pieces, (n, 0, a - 1, b - 1, t - _MARGIN), dx)
                        store(pieces, (n, 1, a - 1, b - 1, t - _MARGIN), dy)
                        store(pieces, (n, 2, a - 1, b - 1, t - _MARGIN), strike)

        # The adjoint of a centred derivative is its negative.
        for a in range(size[0]):
            for b in range(size[1]):
                for t in range(0, size[2], WIDTH):
                    k = t + _MARGIN
                    back = read_shifted(along_x, a, b + 1, k, x[1]) - read_shifted(along_x, a + 2, b + 1, k, x[0])
                    back += read_shifted(along_y, a + 1, b, k, y[1]) - read_shifted(along_y, a + 1, b + 2, k, y[0])
                    store(pieces, (n, 3, a, b, t), back * 0.5)


@inlined
def _along_bed(cube: Cube, live: Mask, at: Triple, di: int, dj: int, shifts: tuple[Shift, Shift]) -> Lanes:
    """The change per trace along the bed: centred, or one-sided where the bed leaves the data."""
    i, j, k = at
    change, sides = splat(0), splat(0)
    if _is_live(live, i, j):
        here = load(cube, at)
        if _is_live(live, i + di, j + dj):
            sides = on_trace(cube, k + shifts[0][0], 4)
            change = sides * (read_shifted(cube, i + di, j + dj, k, shifts[0]) - here)
        if _is_live(live, i - di, j - dj):
            usable = on_trace(cube, k + shifts[1][0], 4)
            change += usable * (here - read_shifted(cube, i - di, j - dj, k, shifts[1]))
            sides += usable
    return change * on_trace(cube, k, 1) / maximum(sides, 1)


@inlined
def _is_live(live: Mask, i: int, j: int) -> bool:
    return 0 <= i < live.shape[0] and 0 <= j < live.shape[1] and live[i, j]
