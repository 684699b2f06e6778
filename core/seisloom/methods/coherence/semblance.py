"""Semblance: sum_t (sum_traces u)^2 / (n sum_t sum_traces u^2), over the n live traces of a window."""

from seisloom.declaration import Local, Tile, method
from seisloom.dsp.lanes import WIDTH, fma, get, load, minimum, put, scratch, splat, store, where
from seisloom.jit import inlined, kernel
from seisloom.methods.coherence.steering import INPUTS, gathers, reach
from seisloom.methods.coherence.window import COHERENCE, Window, count_live, window_at
from seisloom.model import Cube, Mask, Triple


@method(
    "semblance",
    summary="Coherence as the share of a window's energy that survives stacking. The fastest look at faults.",
    citation="Marfurt, Kirlin, Farmer and Bahorich 1998, 3-D seismic attributes using a semblance-based "
    "coherency algorithm",
    outputs=[COHERENCE],
    inputs=INPUTS,
    shape=Local(reach, skips_clean_up=True),
)
def semblance(tile: Tile, p: Window) -> Cube:
    """1 where the traces in the window are equal, and lower where they differ in shape or in amplitude.

    A silent window counts as unbroken. Dipping beds lower it too, unless `steer` is on. Steering takes the slopes
    that are given, or estimates them with pwd-dip, which takes most of the time.
    """
    out = tile.empty()
    if p.steer:
        for cube, live, corner, stride, part in gathers(tile, p, out):
            _semblance(cube, live, corner, stride, p.half, part)
    else:
        _semblance(tile.data, tile.live, tile.core.start, 1, p.half, out)
    return out


@kernel
def _semblance(cube: Cube, live: Mask, corner: Triple, stride: int, half: Triple, out: Cube) -> None:
    sums = scratch(2, (out.shape[2] + 2 * half[2]) // WIDTH * WIDTH + 3 * WIDTH)
    for a in range(out.shape[0]):
        for b in range(out.shape[1]):
            first, size = window_at(cube, corner, half, a, b * stride)
            fold = count_live(live, first, size)
            if size == (3, 3, 9):  # the usual window, as constants that the compiler can unroll
                _trace(cube, first, (3, 3, 9), fold, sums, out, a, b)
            else:
                _trace(cube, first, size, fold, sums, out, a, b)


@inlined
def _trace(cube: Cube, first: Triple, size: Triple, fold: int, sums: Cube, out: Cube, a: int, b: int) -> None:
    for k in range(0, out.shape[2] + size[2] - 1, WIDTH):
        stacked, energy = splat(0), splat(0)
        for i in range(size[0]):
            for j in range(size[1]):
                u = load(cube, (first[0] + i, first[1] + j, first[2] + k))
                stacked, energy = stacked + u, fma(u, u, energy)
        put(sums, (0, k), stacked * stacked)
        put(sums, (1, k), energy)

    for k in range(0, out.shape[2], WIDTH):
        above, below = splat(0), splat(0)
        for t in range(size[2]):
            above, below = above + get(sums, (0, k + t)), below + get(sums, (1, k + t))
        store(out, (a, b, k), where(below > 1e-35, minimum(above / (fold * below), 1), 1))
