"""Slopes from traces that lie anywhere on the grid, by plane-wave destruction (Fomel 2002).

Each live trace is paired with its nearest neighbour in four directions. A pair at the offset d, aligned with slopes
in error by e, differs by r = (d . e) g, where g is the time derivative of its mean. A Gauss-Newton step solves that
for both slopes in a window <> around every voxel: <g g d d'> e = <r g d>.

Wide windows come first and carry the slopes across holes. Narrow ones add detail where there are traces.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.dsp.destruction import align, all_pass_factors, room
from seisloom.dsp.lanes import WIDTH, fma, get, load, maximum, minimum, put, scratch, store, where
from seisloom.dsp.smoothing import gaussian, gaussian_radius, smooth, triangle
from seisloom.jit import kernel
from seisloom.model import Box, Cube, Mask, Progress, Triple

Offsets = NDArray[np.int64]

_ORDER = 2
_GAIN = 1.8  # a centred difference is twice the derivative, less what it misses of the upper band
_STEADY = 1.002  # on the diagonal, for windows whose pairs all point one way
_PULL_I, _PULL_J, _II, _JJ, _IJ = range(5)  # the terms of the normal equations


class Round(NamedTuple):
    """One Gauss-Newton step."""

    radius: Triple
    blur: float  # sigma, in samples, of the low-pass filter on the traces
    nearness: float  # a pair counts as its length to minus this power. Long ones may be a whole cycle out
    damping: float = 0  # the share of the last undamped round's weight that holds the slopes where they are
    afresh: bool = False  # average the pairs' own slopes, and not only their corrections


@functools.cache
def compass(radius: int) -> Offsets:
    """Rows of (inlines, crosslines, octant) for each bin within a radius, nearest first."""
    i, j = np.mgrid[-radius : radius + 1, -radius : radius + 1].reshape(2, -1)
    octant = np.rint(np.arctan2(i, j) * (4 / np.pi)).astype(np.int64) % 8
    order = np.argsort(i * i + j * j, kind="stable")[1 : np.count_nonzero(i * i + j * j <= radius**2)]
    return np.column_stack([i, j, octant])[order].astype(np.int64)


def scattered_reach(rounds: Sequence[Round], longest: int, delay: int) -> Triple:
    """For pairs up to `longest` traces apart, and a `delay` of so many samples between them."""
    inline, crossline, sample = (sum(each.radius[x] for each in rounds) for x in range(3))
    blur, half = max(gaussian_radius(each.blur) for each in rounds), longest // 2 + 1
    return inline + half + len(rounds), crossline + half + len(rounds), sample + len(rounds) + blur + delay // 2 + 6


def refine_slopes(
    cube: Cube,
    live: Mask,
    slopes: Cube,
    wanted: Box,
    rounds: Sequence[Round],
    limits: tuple[int, int, int],
    progress: Progress,
) -> None:
    """Improve `slopes`, as (axis, inline, crossline, sample), in place. They end up right over `wanted` only.

    `limits` are the longest pair in traces, the longest delay in samples, and how many samples at each end of the
    traces are not to be trusted.
    """
    longest, delay, margin = limits
    boxes = [wanted]
    for each in reversed(rounds):
        boxes.insert(0, boxes[0].grow([r + 1 for r in each.radius]) & Box.of(cube.shape))
    pairs, factors = _pairs(np.array(live), compass(longest)), all_pass_factors(_ORDER)
    work = np.empty((2, 5 * boxes[0].size), np.float32)
    traces, blur = np.empty_like(cube), -1.0
    anchor, anchored = np.zeros((2, *boxes[1].shape), np.float32), boxes[1]
    for n, (each, outer, inner) in enumerate(zip(rounds, boxes, boxes[1:], strict=False)):
        if each.blur != blur:
            blur = each.blur
            smooth(cube, (gaussian(0), gaussian(0), gaussian(blur)), out=traces)
        terms, sums = (work[x, : 5 * box.size].reshape(5, *box.shape) for x, box in enumerate((outer, inner)))
        terms[...] = 0
        _linearise(
            traces, pairs, slopes, factors, (float(each.nearness), each.afresh), delay, margin, outer.start, terms
        )
        for term, out in zip(terms, sums, strict=True):
            progress.report(n / len(rounds))
            smooth(term, [triangle(r) for r in each.radius], inner.within(outer), out)
        if not each.damping:
            anchor, anchored = sums[_II : _JJ + 1].copy(), inner
        _step(sums, anchor, inner.within(anchored).start, float(each.damping), each.afresh, inner.start, slopes)


@kernel
def _pairs(live: Mask, offsets: Offsets) -> Offsets:
    """Rows of two traces' indices. Each pair is listed once, since only half of the compass is searched."""
    pairs, count = np.empty((4 * live.size, 4), np.int64), 0
    for i in range(live.shape[0]):
        for j in range(live.shape[1]):
            found = 0 if live[i, j] else 15  # a bit for each octant
            for n in range(len(offsets)):
                if found == 15:
                    break
                a, b, octant = i + offsets[n, 0], j + offsets[n, 1], offsets[n, 2]
                is_open = octant < 4 and not found >> octant & 1
                if is_open and 0 <= a < live.shape[0] and 0 <= b < live.shape[1] and live[a, b]:
                    pairs[count, 0], pairs[count, 1], pairs[count, 2], pairs[count, 3] = i, j, a, b
                    found, count = found | 1 << octant, count + 1
    return pairs[:count]


@kernel
def _linearise(
    cube: Cube,
    pairs: Offsets,
    slopes: Cube,
    factors: Cube,
    how: tuple[float, bool],
    longest: int,
    margin: int,
    corner: Triple,
    terms: Cube,
) -> None:
    """Add each pair's terms to the two bins about its midpoint."""
    (nearness, afresh), count = how, terms.shape[3]
    rows = scratch(4, (count // WIDTH + 3) * WIDTH)  # mean, residual, trust and delay, from sample -1 on
    for n in range(len(pairs)):
        before, after = (pairs[n, 0], pairs[n, 1]), (pairs[n, 2], pairs[n, 3])
        di, dj = after[0] - before[0], after[1] - before[1]
        near, far = (before[0] + di // 2, before[1] + dj // 2), (after[0] - di // 2, after[1] - dj // 2)
        for k in range(0, count + 2, WIDTH):
            at = corner[2] + k - 1
            delay = 0.5 * di * (load(slopes, (0, near[0], near[1], at)) + load(slopes, (0, far[0], far[1], at)))
            delay += 0.5 * dj * (load(slopes, (1, near[0], near[1], at)) + load(slopes, (1, far[0], far[1], at)))
            bounded = minimum(maximum(delay, -longest), longest)
            early, late = align(cube, before, after, at, bounded, factors)
            trust = minimum(maximum(0.5 * (room(cube, at, bounded, factors) + (2 - margin)), 0), 1)
            put(rows, (0, k), 0.5 * (early + late))
            put(rows, (1, k), late - early)
            put(rows, (2, k), trust * (abs(delay) <= longest))
            put(rows, (3, k), bounded * afresh)
        share = (di * di + dj * dj) ** (-0.5 * nearness)
        for i, j in (near, far):
            a, b = i - corner[0], j - corner[1]
            if 0 <= a < terms.shape[1] and 0 <= b < terms.shape[2]:
                for k in range(0, count, WIDTH):
                    g, h = get(rows, (0, k + 2)) - get(rows, (0, k)), get(rows, (1, k + 2)) - get(rows, (1, k))
                    weight = share * get(rows, (2, k + 1))
                    # With h h / 12, the step stays near the phase error up to 2 rad.
                    stiffness = weight * fma(g, g, h * h * (1 / 12))
                    pull = stiffness * get(rows, (3, k + 1)) - weight * _GAIN * g * get(rows, (1, k + 1))
                    store(terms, (_PULL_I, a, b, k), fma(di, pull, load(terms, (_PULL_I, a, b, k))))
                    store(terms, (_PULL_J, a, b, k), fma(dj, pull, load(terms, (_PULL_J, a, b, k))))
                    store(terms, (_II, a, b, k), fma(di * di, stiffness, load(terms, (_II, a, b, k))))
                    store(terms, (_JJ, a, b, k), fma(dj * dj, stiffness, load(terms, (_JJ, a, b, k))))
                    store(terms, (_IJ, a, b, k), fma(di * dj, stiffness, load(terms, (_IJ, a, b, k))))


@kernel
def _step(sums: Cube, anchor: Cube, offset: Triple, damping: float, afresh: bool, corner: Triple, slopes: Cube) -> None:
    for a in range(sums.shape[1]):
        for b in range(sums.shape[2]):
            for k in range(0, sums.shape[3], WIDTH):
                i, j, t = a + offset[0], b + offset[1], k + offset[2]
                ii = fma(damping, load(anchor, (0, i, j, t)), _STEADY * load(sums, (_II, a, b, k))) + 1e-30
                jj = fma(damping, load(anchor, (1, i, j, t)), _STEADY * load(sums, (_JJ, a, b, k))) + 1e-30
                # Each equation is divided by its diagonal, so that no product of energies can underflow.
                u, v = load(sums, (_PULL_I, a, b, k)) / ii, load(sums, (_PULL_J, a, b, k)) / jj
                uv, vu = load(sums, (_IJ, a, b, k)) / ii, load(sums, (_IJ, a, b, k)) / jj
                gain = where(load(sums, (_II, a, b, k)) + load(sums, (_JJ, a, b, k)) > 1e-25, 1 / (1 - uv * vu), 0)
                for axis, change in enumerate((u - uv * v, v - vu * u)):
                    at = axis, a + corner[0], b + corner[1], k + corner[2]
                    step = gain * change
                    store(slopes, at, step if afresh else load(slopes, at) + minimum(maximum(step, -2), 2))
