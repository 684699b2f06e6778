"""Structure-oriented smoothing: a mean along the beds, which stops where the traces stop matching."""

import numpy as np

from seisloom.declaration import SEISMIC, Local, Parameters, Tile, method, parameter
from seisloom.dsp.beds import align, depth_reached, is_live, rows_for
from seisloom.dsp.lanes import (
    WIDTH,
    Lanes,
    count_from,
    fma,
    get,
    load,
    maximum,
    minimum,
    put,
    scratch,
    splat,
    store,
    where,
)
from seisloom.dsp.smoothing import parabola, smooth
from seisloom.jit import inlined, kernel
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Box, Cube, Mask, Triple
from seisloom.model.quantity import AMPLITUDE

_MATCH = parabola(3)  # samples over which two traces are compared: few, so that a dipping fault stays sharp
_NOISE_TRACES, _NOISE_WINDOW = 5, parabola(9)  # the radius and the samples over which noise is measured
_SLIP = 0.15  # samples; no slope is exact, so a misfit this small counts as noise
_SILENT = 1e-30


class Smoothing(Parameters):
    radius: int = parameter(
        4,
        "How far the mean reaches to each side. More removes more noise, and more detail.",
        unit="traces",
        low=1,
        high=12,
    )
    tolerance: float = parameter(
        4.0,
        "How many times the noise two traces may differ by, in energy, and still be averaged in full. "
        "Less keeps subtler faults, and more noise.",
        low=1,
        high=1000,
    )

    @property
    def reach(self) -> Triple:
        traces = max(self.radius, _NOISE_TRACES + 1) + _NOISE_TRACES
        samples = max(depth_reached(self.radius) + len(_MATCH) // 2, depth_reached(1) + len(_NOISE_WINDOW) // 2)
        return traces, traces, 2 * samples


@method(
    "structure-smooth",
    summary="Removes random noise by averaging along the beds, and stops at faults.",
    citation="Fehmers and Höcker 2003, Fast structural interpretation with structure-oriented filtering",
    inputs=(SEISMIC, *SLOPES),
    outputs=[AMPLITUDE],
    shape=Local(lambda p: p.reach, work_arrays=5),
)
def structure_smooth(tile: Tile, p: Smoothing) -> Cube:
    """Follows each bed from inline to inline and takes its mean, then does the same from crossline to crossline.

    The mean ends at the first trace that differs by much more than the noise nearby. So faults and channel edges
    stay sharp, and clean data change little. Nothing is averaged down the trace, so the bandwidth is kept.

    A fault too subtle to stand out from the noise is blurred, so use a radius of 1 or 2 ahead of fault-likelihood.
    Where two dips cross, the weaker is taken for noise. Slopes beyond 3 samples per trace are not followed. Dead
    traces are stepped over, and not filled.
    """
    cube = np.array(tile.data)
    for axis, name in enumerate(("inline_slope", "crossline_slope")):
        if tile.survey.shape[axis] > 1:
            # The second pass measures its noise on the inlines around those wanted, so the first supplies them.
            box = tile.core.grow((_NOISE_TRACES * (1 - axis), 0, 0)) & Box.of(cube.shape)
            cube = _smooth_along(cube, tile.inputs[name], axis, range(box.start[0], box.stop[0]), tile, p)
    return tile.crop(cube)


def _smooth_along(cube: Cube, slope: Cube, axis: int, inlines: range, tile: Tile, p: Smoothing) -> Cube:
    noise, out = _noise(cube, slope, axis, inlines, tile), np.zeros(cube.shape, np.float32)
    for i in inlines:
        tile.progress.check()
        _mean_along(cube, slope, tile.live, axis, i, p.radius, noise[i - inlines.start], p.tolerance, _MATCH, out[i])
    return out


def _noise(cube: Cube, slope: Cube, axis: int, inlines: range, tile: Tile) -> Cube:
    """The energy by which noise alone makes two traces differ. A harmonic mean, which a fault hardly raises."""
    calm, known = np.zeros(cube.shape, np.float32), np.zeros_like(cube[..., :1])
    for i in range(max(inlines.start - _NOISE_TRACES, 0), min(inlines.stop + _NOISE_TRACES, len(cube))):
        tile.progress.check()
        _calm(cube, slope, tile.live, axis, i, _NOISE_WINDOW, calm[i], known[i])
    taps = parabola(_NOISE_TRACES), parabola(_NOISE_TRACES), parabola(0)
    noise, weight = (
        smooth(each, taps, Box.of(each.shape).along(0, inlines.start, inlines.stop)) for each in (calm, known)
    )
    np.divide(weight, noise, out=noise, where=noise > 0)
    return noise


@kernel
def _calm(cube: Cube, slope: Cube, live: Mask, axis: int, i: int, window: Cube, calm: Cube, known: Cube) -> None:
    """On inline i: one over the energy of the second difference along the beds, and where that could be measured."""
    count, half = cube.shape[2], len(window) // 2
    rows, squares = rows_for(1, count), scratch(1, count + WIDTH + 2 * half)
    aligned, found, _ = rows
    for j in range(cube.shape[1]):
        if live[i, j] and is_live(live, i - 1 + axis, j - axis) + is_live(live, i + 1 - axis, j + axis):
            known[j, 0] = 1
            align(cube, slope, live, axis, i, j, rows)
            for k in range(0, count, WIDTH):
                bend = get(aligned, (0, k)) + get(aligned, (2, k)) - 2 * get(aligned, (1, k))
                # It holds three times the noise of a plain difference, to which it falls back with one side missing.
                put(squares, (0, k + half), bend * bend * where(get(found, (0, k)) * get(found, (2, k)), 1 / 3, 1))
            for k in range(0, count, WIDTH):
                store(calm, (j, k), 1 / (_windowed(squares, 0, k, window) + _SILENT))


@kernel
def _mean_along(
    cube: Cube,
    slope: Cube,
    live: Mask,
    axis: int,
    i: int,
    radius: int,
    noise: Cube,
    tolerance: float,
    window: Cube,
    out: Cube,
) -> None:
    count, half = cube.shape[2], len(window) // 2
    rows, squares = rows_for(radius, count), scratch(2 * radius + 1, count + WIDTH + 2 * half)
    aligned, found, _ = rows
    for j in range(cube.shape[1]):
        if not live[i, j]:
            continue
        align(cube, slope, live, axis, i, j, rows)
        for k in range(0, count, WIDTH):
            own = get(aligned, (radius, k))
            for row in range(len(squares)):
                change = get(aligned, (row, k)) - own
                put(squares, (row, k + half), change * change * get(found, (row, k)))
            # A trace has no misfit with itself, so its row holds the misfit that a slip of one sample would make.
            change = load(cube, (i, j, k + 1)) - own
            put(squares, (radius, k + half), change * change * (count_from(k + 1) < count))
        for k in range(0, count, WIDTH):
            expected = fma(_SLIP * _SLIP, _windowed(squares, radius, k, window), load(noise, (j, k)))
            per_misfit = 1 / fma(tolerance, expected, _SILENT)
            stack, fold = get(aligned, (radius, k)), splat(1)
            for side in (-1, 1):
                trust = splat(1)  # falls to 0 at twice the tolerance, and never recovers beyond a fault
                for step in range(1, radius + 1):
                    row = radius + side * step
                    trust = minimum(trust, maximum(2 - _windowed(squares, row, k, window) * per_misfit, 0))
                    weight = trust * get(found, (row, k))
                    stack, fold = fma(weight, get(aligned, (row, k)), stack), fold + weight
            store(out, (j, k), stack / fold)


@inlined
def _windowed(rows: Cube, row: int, k: int, window: Cube) -> Lanes:
    mean = splat(0)
    for t in range(len(window)):
        mean = fma(window[t], get(rows, (row, k + t)), mean)
    return mean
