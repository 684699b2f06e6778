"""Dip steering: the traces of each window are shifted until the beds are flat, and measured as usual."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seisloom.declaration import SEISMIC, Tile
from seisloom.dsp.destruction import shared_shift
from seisloom.dsp.lanes import WIDTH, Lanes, count_from, floor, fma, gather, load, maximum, minimum, splat, store
from seisloom.dsp.slope_fitting import STEEPEST
from seisloom.jit import inlined, kernel
from seisloom.methods.coherence.window import Window
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Cube, Mask, Triple

INPUTS = (
    SEISMIC,
    *(replace(each, help=f"{each.help} Read only when steer is on.", used=lambda p: p.steer) for each in SLOPES),
)
_BATCH = 2**17  # samples flattened at a time, which stay in cache


def reach(p: Window) -> Triple:
    inline, crossline, sample = p.half
    return inline, crossline, sample + (2 * STEEPEST * (inline + crossline) + 4 if p.steer else 0)


def gathers(tile: Tile, p: Window, out: Cube) -> Iterator[tuple[Cube, Mask, Triple, int, Cube]]:
    """Flattened windows, side by side, for a few traces of `out` at a time.

    Gives their cube, its live traces, the first centre, the crosslines between centres, and the part of `out`.
    """
    rows, stride, samples = p.window[0], p.window[1], out.shape[2] + 2 * p.half[2]
    batch = max(_BATCH // (rows * stride * samples), 1)
    flat = np.empty((rows, batch * stride, samples), np.float32)
    live = np.empty(flat.shape[:2], bool)
    cube = flat.view()
    cube.flags.writeable = False  # like a tile's data, so that the same compiled kernel serves
    slopes = tile.inputs["inline_slope"], tile.inputs["crossline_slope"]
    for a in range(out.shape[0]):
        for b in range(0, out.shape[1], batch):
            tile.progress.check()
            part, corner = out[a : a + 1, b : b + batch], tile.core.shift((a, b, -p.half[2])).start
            _flatten(tile.data, tile.live, *slopes, corner, p.half, part.shape[1], flat, live)
            yield cube, live, p.half, stride, part


@kernel
def _flatten(
    cube: Cube,
    live: Mask,
    inline_slope: Cube,
    crossline_slope: Cube,
    corner: Triple,
    half: Triple,
    count: int,
    flat: Cube,
    flat_live: Mask,
) -> None:
    stride, last = 2 * half[1] + 1, cube.shape[2] - 1
    for b in range(count):
        i, j = corner[0], corner[1] + b
        for x in range(-half[0], half[0] + 1):
            for y in range(-half[1], half[1] + 1):
                inside = 0 <= i + x < cube.shape[0] and 0 <= j + y < cube.shape[1]
                flat_live[half[0] + x, b * stride + half[1] + y] = inside and live[i + x, j + y]
        for k in range(0, flat.shape[2], WIDTH):
            at = corner[2] + k
            p = minimum(maximum(load(inline_slope, (i, j, at)), -STEEPEST), STEEPEST)
            q = minimum(maximum(load(crossline_slope, (i, j, at)), -STEEPEST), STEEPEST)
            # Where the bed leaves the top or the bottom of a neighbour, look further in, or the end would be a fault.
            time, tilt = count_from(at), half[0] * abs(p) + half[1] * abs(q)
            margin = (tilt > 0) - floor(-tilt)
            inward = margin * ((time < margin) - (last - time < margin))
            keep = minimum(time, last - time) >= 0
            for x in range(-half[0], half[0] + 1):
                for y in range(-half[1], half[1] + 1):
                    row, column = half[0] + x, b * stride + half[1] + y
                    u = _later(cube, i + x, j + y, at, x * p + y * q + inward) if flat_live[row, column] else splat(0)
                    store(flat, (row, column, k), keep * u)


@inlined
def _later(cube: Cube, i: int, j: int, k: int, delay: Lanes) -> Lanes:
    """A trace at k + delay, by cubic convolution (Keys 1981)."""
    whole = floor(delay)
    shift, is_shared = shared_shift(whole)
    if is_shared:
        u0, u1 = load(cube, (i, j, k + shift - 1)), load(cube, (i, j, k + shift))
        u2, u3 = load(cube, (i, j, k + shift + 1)), load(cube, (i, j, k + shift + 2))
    else:
        u0, u1 = gather(cube, (i, j, k - 1), whole), gather(cube, (i, j, k), whole)
        u2, u3 = gather(cube, (i, j, k + 1), whole), gather(cube, (i, j, k + 2), whole)
    f, cubic = delay - whole, 3 * (u1 - u2) + (u3 - u0)
    square = (u0 - u1) + (u2 - u1) - cubic
    return fma(0.5 * f, fma(f, fma(f, cubic, square), u2 - u0), u1)
