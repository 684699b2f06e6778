"""For methods that solve one large problem in each of many overlapping blocks."""

import itertools
import math
from collections.abc import Callable

import numpy as np

from seisloom.declaration.work import Tile
from seisloom.dsp.patches import patch_grid
from seisloom.model import Box, Cube, Mask, Progress, Triple

_OVERLAP = 0.25


def blend_blocks(tile: Tile, size: Triple, needed: Mask, solve: Callable[[Box, Progress], Cube]) -> Cube:
    """The tapered mean of each block's solution, over the wanted box. It is right in the `needed` traces.

    `needed` is a map of the wanted box, and `solve` gets a block as indices into the tile.
    The blocks belong to the survey, so every tile meets the same ones.
    """
    grid = patch_grid(tile.survey.shape, size, _OVERLAP, tile.box, tile.wanted)
    total, weight = np.zeros((2, *tile.wanted.shape), np.float32)
    count = math.prod(len(axis.starts) for axis in grid)
    for n, place in enumerate(itertools.product(*(zip(*axis, strict=True) for axis in grid))):
        corner, (a, b, c) = zip(*place, strict=True)
        block = Box.of((len(a), len(b), len(c))).shift(corner)
        inner, outer = (block & tile.core).within(block), (block & tile.core).within(tile.core)
        tile.progress.report(n / count)
        if needed[outer.traces].any():
            solution = solve(block, tile.progress.part(n, count))
            taper = (a[:, None, None] * b[:, None] * c)[inner.slices] ** 2  # a block is least sure at its rim
            total[outer.slices] += taper * solution[inner.slices]
            weight[outer.slices] += taper
    np.divide(total, weight, out=total, where=weight > 0)
    blend: Cube = total
    return blend
