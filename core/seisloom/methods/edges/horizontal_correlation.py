"""One minus the mean correlation c of all pairs of a patch's n traces.

With each trace scaled to unit energy, c = (|sum of the traces|^2 - n) / (n (n - 1)).
"""

import math
from functools import partial

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import Patching, patch_size
from seisloom.dsp.lanes import WIDTH, count_from, fma, get, load, put, scratch, splat, store, total
from seisloom.dsp.patches import Corners, patch_at
from seisloom.jit import inlined, kernel
from seisloom.model import Cube, Quantity, Triple


class SmallPatches(Patching):
    patch: Triple = patch_size((3, 3, 16))


@method(
    "horizontal-correlation",
    summary="How unlike neighbouring traces are, with no regard to dip. Good on flat beds only.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 3 and 6",
    outputs=[Quantity("misfit", "discontinuity", range=(0, 2))],
    shape=Local(lambda p: p.reach(), work_arrays=1),
)
def horizontal_correlation(tile: Tile, p: SmallPatches) -> Cube:
    """One minus the mean correlation of every pair of traces in a patch.

    It is 0 on flat beds, whatever the gain of each trace, and near 1 where the traces are unrelated. Dipping beds
    look like faults: use `plane-wave-correlation` there. Silent traces are left out.
    """
    misfit: Cube = p.quilt(tile, partial(_correlate, tile.data))[0]
    return misfit


@kernel
def _correlate(cube: Cube, corners: Corners, pieces: Cube) -> None:
    stacked = scratch(1, pieces.shape[4] + WIDTH)
    for n in range(len(corners)):
        corner, size = patch_at(corners, pieces, n)
        misfit = _misfit(cube, corner, size, stacked)
        for a in range(size[0]):
            for b in range(size[1]):
                for t in range(0, size[2], WIDTH):
                    store(pieces, (n, 0, a, b, t), misfit)


@inlined
def _misfit(cube: Cube, corner: Triple, size: Triple, stacked: Cube) -> float:
    fold = 0
    for i in range(corner[0], corner[0] + size[0]):
        for j in range(corner[1], corner[1] + size[1]):
            power = splat(0)
            for t in range(0, size[2], WIDTH):
                u = load(cube, (i, j, corner[2] + t)) * (count_from(t) < size[2])
                power = fma(u, u, power)
            if total(power) > 1e-35:
                fold += 1
                gain = 1 / math.sqrt(total(power))
                for t in range(0, size[2], WIDTH):
                    u = load(cube, (i, j, corner[2] + t)) * (count_from(t) < size[2])
                    put(stacked, (0, t), fma(gain, u, get(stacked, (0, t))))

    power = splat(0)
    for t in range(0, size[2], WIDTH):
        power = fma(get(stacked, (0, t)), get(stacked, (0, t)), power)
        put(stacked, (0, t), 0)
    return max(1 - (total(power) - fold) / (fold * (fold - 1)), 0.0) if fold > 1 else 0.0
