"""Rough slopes of events that may be aliased, by trying every whole delay between neighbouring traces."""

import math

import numpy as np

from seisloom.dsp.lanes import WIDTH, fma, load, total
from seisloom.dsp.smoothing import smooth, triangle
from seisloom.jit import kernel
from seisloom.model import Cube, Mask, Progress

SCAN_TRACES = 1  # the radius of the window across the traces
_GENTLE = 0.1  # the misfit of a delay of one period counts for this much more, so that a doubt goes to the gentler


def scan_slopes(
    cube: Cube, live: Mask, top: int, steepest: int, period: float, radius: int, progress: Progress
) -> Cube:
    """As (axis, inline, crossline, sample): the delay with the least <(u - v)^2> / <u^2 + v^2>.

    An alias matches the phase of one frequency. Only the true delay matches all, and the wavelet's envelope too.
    There is one answer for each cell of WIDTH samples. `top`, the survey's index of the first sample, anchors those.
    """
    lead = top % WIDTH
    cells = *cube.shape[:2], math.ceil((lead + cube.shape[2]) / WIDTH)
    slopes = np.zeros((2, *cells), np.float32)
    window = triangle(SCAN_TRACES), triangle(SCAN_TRACES), triangle(radius / WIDTH)
    delays = sorted(range(-steepest, steepest + 1), key=abs)
    for axis in (axis for axis in (0, 1) if cube.shape[axis] > 1):
        least, terms = np.full(cells, np.inf, np.float32), np.zeros_like(slopes)
        for n, delay in enumerate(delays):
            progress.report((axis + n / len(delays)) / 2)
            _compare(cube, live, axis, delay, lead, terms)
            misfit, energy = (smooth(term, window) + 1e-30 for term in terms)
            cost = (1 + _GENTLE * abs(delay) / period) * (misfit / energy + 0.01)
            slopes[axis][cost < least] = delay
            np.minimum(least, cost, out=least)
    return slopes.take((lead + np.arange(cube.shape[2])) // WIDTH, axis=3)


@kernel
def _compare(cube: Cube, live: Mask, axis: int, delay: int, lead: int, terms: Cube) -> None:
    for i in range(cube.shape[0] - 1 + axis):
        for j in range(cube.shape[1] - axis):
            a, b = i + 1 - axis, j + axis
            for cell in range(terms.shape[3]):
                k = cell * WIDTH - lead - delay // 2
                u, v, is_pair = load(cube, (i, j, k)), load(cube, (a, b, k + delay)), live[i, j] and live[a, b]
                terms[0, i, j, cell] = is_pair * total((u - v) * (u - v))
                terms[1, i, j, cell] = is_pair * total(fma(u, u, v * v))
