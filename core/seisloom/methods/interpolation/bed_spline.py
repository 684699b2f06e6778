"""A spline through scattered traces, bent to follow the beds.

Among all the surfaces through known values, a spline is the one whose second derivatives are least. Its value at a
point is a weighted sum of the known values, and the weights depend only on where those lie. Here the values are
read where the bed through the wanted sample meets each neighbour, so the derivatives are taken along the beds.
The weights come from one small system for each trace, which leaves nothing to iterate and no blocks to blend.
"""

import math

import numpy as np
from numpy.typing import NDArray

from seisloom.dsp.destruction import Trace, shared_shift
from seisloom.dsp.lanes import (
    WIDTH,
    Lanes,
    count_from,
    floor,
    fma,
    gather,
    get,
    load,
    maximum,
    minimum,
    put,
    scratch,
    splat,
    store,
)
from seisloom.jit import inlined, kernel
from seisloom.methods.interpolation.scattered_slopes import Offsets
from seisloom.model import Cube, Mask

Table = NDArray[np.float64]

TAPS = 8  # of the Lagrange interpolator that reads a trace between its samples
_LAGRANGE = np.array([(-1) ** (TAPS - 1 - n) / math.factorial(n) / math.factorial(TAPS - 1 - n) for n in range(TAPS)])
_NEAREST, _PER_OCTANT = 24, 2  # a trace is made from the nearest few, and enough more to surround it
_MOST = _NEAREST + 8 * _PER_OCTANT
_STRIDE = 3  # traces, in following a bed


@kernel
def spline_traces(
    cube: Cube,
    live: Mask,
    slopes: Cube,
    targets: Offsets,
    offsets: Offsets,
    kernels: Table,
    first: int,
    longest: int,
    out: Cube,
) -> None:
    """Estimates of the `targets` from other live traces, as (kernel, target, sample), from the sample `first` on.

    `kernels` are covariances, as (kernel, inlines apart, crosslines apart). No bed is followed up or down by more
    than `longest` samples.
    """
    count = out.shape[2]
    chosen, aligned = np.empty((_MOST, 2), np.int64), scratch(_MOST, (count // WIDTH + 1) * WIDTH)
    system = np.empty((_MOST + 2, _MOST))
    for n in range(len(targets)):
        here = targets[n, 0], targets[n, 1]
        found = _surround(live, here, offsets, chosen)
        for m in range(found):
            there = here[0] + chosen[m, 0], here[1] + chosen[m, 1]
            for k in range(0, count, WIDTH):
                put(aligned, (m, k), _follow(slopes, here, there, first + k, longest))
            for k in range(0, count, WIDTH):
                put(aligned, (m, k), _read(cube, there, first + k, get(aligned, (m, k))))
        for which in range(len(kernels)):
            _solve(kernels[which], chosen, found, system)
            for k in range(0, count, WIDTH):
                value = splat(0)
                for m in range(found):
                    value = fma(system[found, m], get(aligned, (m, k)), value)
                store(out, (which, n, k), value)


@inlined
def _surround(live: Mask, here: Trace, offsets: Offsets, chosen: Offsets) -> int:
    found, octants, furthest = 0, 0, 1 << 30  # eight bits of `octants` count the traces in each
    for n in range(len(offsets)):
        di, dj, place = offsets[n, 0], offsets[n, 1], 8 * offsets[n, 2]
        if di * di + dj * dj > furthest:
            break
        i, j = here[0] + di, here[1] + dj
        is_wanted = found < _NEAREST or (octants >> place) & 255 < _PER_OCTANT
        if is_wanted and 0 <= i < live.shape[0] and 0 <= j < live.shape[1] and live[i, j]:
            chosen[found, 0], chosen[found, 1] = di, dj
            found, octants = found + 1, octants + (1 << place)
            if found == _NEAREST:
                furthest = 8 * (di * di + dj * dj)
    return found


@inlined
def _follow(slopes: Cube, here: Trace, there: Trace, k: int, longest: int) -> Lanes:
    """How much later the beds through 16 samples meet another trace, by Heun's rule."""
    di, dj = there[0] - here[0], there[1] - here[1]
    steps = (max(abs(di), abs(dj)) + _STRIDE - 1) // _STRIDE
    (i, j), delay = here, splat(0)
    p, q = load(slopes, (0, i, j, k)), load(slopes, (1, i, j, k))
    for step in range(1, steps + 1):
        a, b = (here[0] + di * step // steps, here[1] + dj * step // steps) if step < steps else there
        rise = fma(a - i, p, (b - j) * q)
        whole = floor(minimum(maximum(delay + rise, -longest), longest) + 0.5)
        shift, is_shared = shared_shift(whole)
        if is_shared:
            p, q = load(slopes, (0, a, b, k + shift)), load(slopes, (1, a, b, k + shift))
        else:
            p, q = gather(slopes, (0, a, b, k), whole), gather(slopes, (1, a, b, k), whole)
        delay += 0.5 * (rise + fma(a - i, p, (b - j) * q))
        i, j = a, b
    return minimum(maximum(delay, -longest), longest)


@inlined
def _read(cube: Cube, trace: Trace, k: int, delay: Lanes) -> Lanes:
    time = count_from(k)
    delay = minimum(maximum(delay, TAPS // 2 - time), (cube.shape[2] - 1 - TAPS // 2) - time)
    whole = floor(delay)
    shift, is_shared = shared_shift(whole)
    rest, value, rising = delay - whole, splat(0), splat(1)
    for tap in range(TAPS):
        at = tap + 1 - TAPS // 2
        if is_shared:
            sample = load(cube, (trace[0], trace[1], k + at + shift))
        else:
            sample = gather(cube, (trace[0], trace[1], k + at), whole)
        value = fma(value, rest - at, _LAGRANGE[tap] * rising * sample)  # Horner's rule
        rising *= rest - at
    return value


@kernel
def _solve(covariance: Table, chosen: Offsets, count: int, system: Table) -> None:
    """Leave weights that add up to 1 in the row `count`: C w = c + m 1, by Cholesky's factors."""
    for a in range(count + 2):
        for b in range(min(a + 1, count)):
            if a < count:
                value = covariance[abs(chosen[a, 0] - chosen[b, 0]), abs(chosen[a, 1] - chosen[b, 1])]
            else:
                value = covariance[abs(chosen[b, 0]), abs(chosen[b, 1])] if a == count else 1.0
            for c in range(b):
                value -= system[a, c] * system[b, c]
            system[a, b] = 1 / math.sqrt(value) if a == b else value * system[b, b]
    weights, ones, across, along = system[count], system[count + 1], 0.0, 0.0
    for a in range(count):
        across, along = across + weights[a] * ones[a], along + ones[a] * ones[a]
    for a in range(count - 1, -1, -1):
        value = weights[a] + (1 - across) / along * ones[a]
        for b in range(a + 1, count):
            value -= system[b, a] * weights[b]
        weights[a] = value * system[a, a]
