"""Finds an event on the next trace, by its likeness to two pilots: waveforms that it has had on the way there.

Likeness is 2 <a, b> / (<a, a> + <b, b>) in a tapered window, with means removed. Unlike a correlation, it falls when
the amplitude changes, so a bright event is not mistaken for a weak one of the same shape.

The recent pilot keeps up with the geology, and places the event. The old one is longer and slow to change. It need
not fit well, but if it fits much better higher or lower on the trace, then the event has been left: across a fault,
or by drifting.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from seisloom.dsp.lanes import WIDTH, fma, get, load, put, splat
from seisloom.jit import inlined, kernel
from seisloom.model import Cube, Mask, Triple

Slopes = tuple[float, float]

STEEPEST = 5  # samples per trace
STRIP, LIKENESS, SMOOTH = cast(list[int], np.arange(3))  # rows of a matcher's room
_RECENT, _OLD = cast(list[int], np.arange(2))  # a kernel would be compiled afresh for each plain int
_FIRST_STEPS = 6  # are averaged evenly with the seed, whose own trace may be noisy
_THROW = 4  # periods above and below in which a better fit is sought
_EXCUSED, _PENALTY = 1.2, 8  # times the best misfit of the old pilot; and the confidence lost per misfit beyond that


class Habits(NamedTuple):
    """How a tracker compares and learns."""

    half_windows: tuple[float, float]  # periods, for each pilot
    memories: tuple[int, int]  # steps, for each pilot
    centring: float  # the share of the way to the crest that a pilot is moved before it learns
    needs_crest: bool  # else the waveform alone carries it over a place where the event is only a shoulder
    leap: int = 1  # on a line, how far ahead it looks where the next trace does not match


STRICT = Habits((1.75, 2.5), (50, 200), 0.4, True)
ADAPTIVE = Habits((1.0, 3.0), (20, 200), 0.4, False)
ADAPTIVE_ON_LINE = Habits((1.0, 3.0), (6, 12), 0.4, False, 4)  # it has no way round a change of shape


class Matcher(NamedTuple):
    """Sizes in samples that suit the data's period, and room to work in."""

    half: int  # of a pilot
    lags: int  # tried on each side
    slack: int  # how far the event may lie from where the slopes put it
    blur: int  # radius of the triangle that keeps noise from making crests
    tapers: Cube  # pilot, sample
    room: Cube  # the strip of trace, which is centred on sample `half + lags`, and two curves over the lags
    habits: Habits
    zero: float  # to pick where the trace rises through this level, in place of its crest; or NaN

    @staticmethod
    def of(period: float, habits: Habits, zero: float = math.nan) -> "Matcher":
        half, lags = round(habits.half_windows[_OLD] * period), round(_THROW * period)
        offsets = np.arange(-half, half + 1) / (period * np.array(habits.half_windows)[:, None])
        tapers = np.where(abs(offsets) < 1, np.cos(np.pi / 2 * offsets), 0).astype(np.float32)
        room = np.zeros((3, WIDTH * (2 * (half + lags) // WIDTH + 2)), np.float32)
        return Matcher(half, lags, max(round(period / 4), 2), round(period / 6), tapers, room, habits, zero)

    def pilots(self) -> Cube:
        """Both pilots, for an event that is at the middle of the strip."""
        waveform = self.room[STRIP, self.lags :][: WIDTH * (2 * self.half // WIDTH + 1)]
        return np.stack([waveform, waveform])


@kernel
def stack_along_beds(
    blocks: Cube, live: Mask, trace: Triple, radii: tuple[int, int], at: float, slopes: Slopes, sign: int, m: Matcher
) -> None:
    """Fill the strip with the mean of the live traces around one, centred on its sample `at`, times `sign`.

    `trace` indexes `blocks` and `live`, whose axes are block, inline and crossline.
    """
    (block, i, j), room, middle, count = trace, m.room, m.half + m.lags, 0
    for k in range(0, 2 * middle + 1, WIDTH):
        put(room, (STRIP, k), 0)
    for a in range(i - radii[0], i + radii[0] + 1):
        for b in range(j - radii[1], j + radii[1] + 1):
            if live[block, a, b]:
                count += 1
                first, weights = _cubic(at + (a - i) * slopes[0] + (b - j) * slopes[1])
                for k in range(0, 2 * middle + 1, WIDTH):
                    summed = get(room, (STRIP, k))
                    for tap in range(4):
                        summed = fma(weights[tap], load(blocks, (block, a, b, first - middle + k + tap)), summed)
                    put(room, (STRIP, k), summed)
    level = room[STRIP, middle]  # a DC offset would cost the sums of squares their precision
    if math.isfinite(m.zero):
        level = np.float32(m.zero * count)
    for k in range(0, 2 * middle + 1, WIDTH):
        put(room, (STRIP, k), (get(room, (STRIP, k)) - level) * (sign / count))


@inlined
def match(pilots: Cube, row: int, above: int, below: int, m: Matcher) -> tuple[float, float, float]:
    """How far below the strip's middle the waveform lies, and its crest; and the confidence, which is -1 if none.

    The trace ends `above` and `below` samples from the middle.
    """
    room, lags = m.room, m.lags
    _compare(pilots, row, _RECENT, m.slack + 1, above, below, m)
    lag, likeness = _climb(room, LIKENESS, lags, m.slack)
    if lag < 0:
        return 0.0, 0.0, -1.0
    near = int(lag + 0.5)
    for k in range(near - m.slack - 1, near + m.slack + 2, WIDTH):
        summed = splat(0)
        for tap in range(-m.blur, m.blur + 1):
            summed = fma(m.blur + 1 - abs(tap), get(room, (STRIP, m.half + k + tap)), summed)
        put(room, (SMOOTH, k), summed)
    crest = _crossing(m, near) if math.isfinite(m.zero) else _climb(room, SMOOTH, near, m.slack)[0]
    if crest < 0 and m.habits.needs_crest:
        return 0.0, 0.0, -1.0
    crest = lag if crest < 0 else crest
    crest = min(max(crest, lag - m.slack / 2), lag + m.slack / 2)  # or picks would flit between a doublet's crests

    _compare(pilots, row, _OLD, lags, above, below, m)
    here = best = -1.0
    for other in range(2 * lags + 1):
        if room[LIKENESS, other] > best:
            best = room[LIKENESS, other]
        if abs(other - near) <= 1 + m.slack // 4 and room[LIKENESS, other] > here:
            here = room[LIKENESS, other]
    astray = max(1 - here - _EXCUSED * (1 - best), 0.0)
    confidence = max(min(likeness, 1.0) - _PENALTY * astray, 0.0)
    return lag + m.habits.centring * (crest - lag) - lags, crest - lags, confidence


@inlined
def _crossing(m: Matcher, near: int) -> float:
    """The lag at which the strip rises through zero, if it does so near a given one, and else -1."""
    for step in range(2 * m.slack):
        lag = near + (step // 2 if step % 2 == 0 else -1 - step // 2)
        above, below = m.room[STRIP, m.half + lag], m.room[STRIP, m.half + lag + 1]
        if above <= 0 < below:
            return float(lag - above / (below - above))
    return -1.0


@inlined
def learn(pilots: Cube, row: int, into: int, shift: float, steps: int, m: Matcher) -> None:
    """Blend the waveform that was found `shift` below the strip's middle with one row's pilots, into another row."""
    first, weights = _cubic(m.lags + shift)
    for pilot in range(2):
        share = 1 / (steps + 2 if steps < _FIRST_STEPS else m.habits.memories[pilot])
        for k in range(0, pilots.shape[2], WIDTH):
            blend = get(pilots, (row, pilot, k)) * (1 - share)
            for tap in range(4):
                blend = fma(share * weights[tap], get(m.room, (STRIP, first + k + tap)), blend)
            put(pilots, (into, pilot, k), blend)


@inlined
def _compare(pilots: Cube, row: int, pilot: int, lags: int, above: int, below: int, m: Matcher) -> None:
    """Fill in one pilot's likeness to the strip, for so many lags each side of the middle."""
    first, stop = max(m.half - above, 0), m.half + min(below, m.half) + 1
    tapers, room, weight, mean, power = m.tapers, m.room, 0.0, 0.0, 0.0
    for k in range(first, stop):
        taper, p = np.float64(tapers[pilot, k]), pilots[row, pilot, k]
        weight, mean, power = weight + taper, mean + taper * p, power + taper * p * p
    mean /= weight
    power -= weight * mean * mean
    for lag in range(m.lags - lags, m.lags + lags + 1, WIDTH):
        product = level = energy = splat(0)
        for k in range(first, stop):
            u = get(room, (STRIP, lag + k))
            tapered = tapers[pilot, k] * u
            product, level, energy = (
                fma(pilots[row, pilot, k], tapered, product),
                level + tapered,
                fma(u, tapered, energy),
            )
        put(room, (LIKENESS, lag), 2 * (product - mean * level) / (power + energy - level * level / weight))


@inlined
def _climb(curves: Cube, row: int, start: int, limit: int) -> tuple[float, float]:
    """The place and height of the peak uphill of `start`, by a parabola. The place is -1 if it is beyond `limit`."""
    at, step = start, 1 if curves[row, start + 1] > curves[row, start - 1] else -1
    while abs(at - start) < limit and curves[row, at + step] > curves[row, at]:
        at += step
    top = np.float64(curves[row, at])
    rise, fall = top - curves[row, at - 1], top - curves[row, at + 1]
    if rise >= 0 and fall >= 0 and rise + fall > 0:
        offset = 0.5 * (rise - fall) / (rise + fall)
        return at + offset, top + 0.25 * offset * (rise - fall)
    return -1.0, 0.0


@inlined
def _cubic(position: float) -> tuple[int, tuple[float, float, float, float]]:
    """The first of the four samples around a position, and Lagrange's weights for them."""
    whole = math.floor(position)
    x = position - whole
    outer, inner = x * (x - 1) / 6, (x + 1) * (x - 2) / 2
    return whole - 1, (outer * (2 - x), inner * (x - 1), -inner * x, outer * (x + 1))
