"""The edge of a growing horizon: picks that are on offer, of which the least doubtful is taken next.

A pick's doubt is the sum of (1 - confidence)^3 along its path from a seed. The cube makes a long way round through
good data cheaper than one poor step, and the sum leaves each seed the ground around it.

Offers whose doubts are close form a round, which is taken patch by patch. In strict order the front would hop all
over the map, and read a block for nearly every pick once it had outgrown the blocks that are held.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import inlined, kernel
from seisloom.methods.horizons.blocks_reached import LONGEST_STEP, Blocks, Held
from seisloom.methods.horizons.event_matching import Matcher, Slopes, learn, match, stack_along_beds
from seisloom.methods.horizons.walls import Walls, is_walled
from seisloom.model import Cube, Progress, Triple
from seisloom.model.horizon import Map

_PICKS_BETWEEN_REPORTS = 5000
_LEAST_DOUBT = 1e-6  # of a step, so that seeds share perfect data by distance
_SURE = 0.9  # an offer this confident is not worth challenging from another side
_ROUND = 0.25, 0.02  # a round spans no more than this share of its doubt, nor this much: about one poor step
_PATCH = 32  # traces on a side
_SIDES = (1, 0), (-1, 0), (0, 1), (0, -1)
_FIRST_TURN = np.iinfo(np.int64).min
_OFFER = np.dtype(
    [(name, np.int64) for name in ("i", "j", "steps", "turn")]
    + [(name, np.float64) for name in ("sample", "inline_slope", "crossline_slope", "doubt")]
)


class Start(NamedTuple):
    """A seed, snapped to its event."""

    i: int
    j: int
    sample: float
    slopes: Slopes
    pilots: Cube


class Picks(NamedTuple):
    """Maps of the best offer at each trace."""

    sample: Map  # NaN where there is none
    confidence: Map
    doubt: Map


class Ground(NamedTuple):
    """Where a horizon may grow."""

    doubt: Map  # that a pick must stay below: infinite on free ground, and negative where none may go
    walls: Walls


def grow(
    starts: list[Start], blocks: Blocks, ground: Ground, sign: int, m: Matcher, confidence: float, progress: Progress
) -> Picks:
    """Every pick that the seeds lead to, by steps of at least that confidence."""
    picks = Picks(np.full(ground.doubt.shape, np.nan), np.zeros(ground.doubt.shape), ground.doubt.copy())
    offers = np.array([(i, j, 0, _FIRST_TURN, sample, *slopes, 0) for i, j, sample, slopes, _ in starts], _OFFER)
    pilots = np.array([start.pilots for start in starts])
    seeded = offers["i"], offers["j"]
    picks.sample[seeded], picks.confidence[seeded], picks.doubt[seeded] = offers["sample"], 1, 0
    heap, waiting, taken = np.arange(len(starts)), len(starts), 0
    while waiting:
        progress.report(min(taken / picks.sample.size, 1))
        if waiting + len(_SIDES) > len(heap):
            rows = 2 * len(heap) + 256
            offers, pilots = np.resize(offers, rows), np.resize(pilots, (rows, *pilots.shape[1:]))
            heap = np.append(heap, np.arange(len(heap), rows))
        waiting, taken, lacking = _advance(
            offers, pilots, heap, waiting, taken, picks, blocks.held, ground.walls, sign, m, float(confidence)
        )
        if lacking[0] >= 0:
            blocks.fetch(lacking, taken + 1)
    return picks


@kernel
def _advance(
    offers: NDArray[np.void],
    pilots: Cube,
    heap: NDArray[np.int64],
    waiting: int,
    taken: int,
    picks: Picks,
    held: Held,
    walls: Walls,
    sign: int,
    m: Matcher,
    least_confidence: float,
) -> tuple[int, int, Triple]:
    """Take offers until none is left, rows run out, a report is due, or a voxel is lacking, which is then named.

    The first `waiting` entries of `heap` are the rows of the offers, and the rest are free rows. A call that resumes
    repeats a few matches, which are no better than before, and so change nothing.
    """
    until, size, halo, last = taken + _PICKS_BETWEEN_REPORTS, held.size, held.halo, held.samples - 1
    while waiting > 0 and taken < until and waiting + len(_SIDES) <= len(heap):
        row = heap[0]
        here = offers[row]
        here["turn"] = _FIRST_TURN  # so that the offers which it makes cannot overtake it
        if here["doubt"] == picks.doubt[here["i"], here["j"]]:
            for attempt in range(len(_SIDES) * (1 + (m.habits.leap > 1))):
                side, is_leap = _SIDES[attempt % len(_SIDES)], attempt >= len(_SIDES)
                i, j = _next_live(held.live, here["i"], here["j"], side)
                if is_leap and i >= 0:
                    if np.isfinite(picks.sample[i, j]) or picks.doubt[i, j] < np.inf:
                        continue
                    i, j = _next_live(
                        held.live, i + (m.habits.leap - 2) * side[0], j + (m.habits.leap - 2) * side[1], side
                    )
                if i < 0 or picks.confidence[i, j] >= _SURE or picks.doubt[i, j] <= here["doubt"]:
                    continue
                at = here["sample"] + (i - here["i"]) * here["inline_slope"] + (j - here["j"]) * here["crossline_slope"]
                if not 0 <= at <= last:
                    continue
                k = int(at)
                slot = held.slots[i // size[0], j // size[1], k // size[2]]
                if slot < 0:
                    return waiting, taken, (i, j, k)
                held.used[slot] = taken + 1
                a, b, c = i % size[0], j % size[1], k % size[2]
                slopes = np.float64(held.slopes[slot, 0, a, b, c]), np.float64(held.slopes[slot, 1, a, b, c])
                trace, centre = (slot, a + halo[0], b + halo[1]), at - k + c + halo[2]
                stack_along_beds(held.seismic, held.stacked, trace, (halo[0], halo[1]), centre, slopes, sign, m)
                shift, crest, confidence = match(pilots, row, k, last - k, m)
                doubt = here["doubt"] + _LEAST_DOUBT + (1 - confidence) ** 3
                is_better = confidence >= least_confidence and doubt < picks.doubt[i, j] and 0 < at + crest < last
                if is_better and not _meets_fault(
                    walls, held, (here["i"], here["j"]), (i, j), here["sample"], at + crest
                ):
                    picks.sample[i, j], picks.confidence[i, j], picks.doubt[i, j] = at + crest, confidence, doubt
                    offer = offers[heap[waiting]]
                    offer["i"], offer["j"], offer["steps"] = i, j, here["steps"] + 1
                    offer["sample"], offer["doubt"], offer["turn"] = (
                        at + shift,
                        doubt,
                        _turn(doubt, i, j, picks.doubt.shape),
                    )
                    offer["inline_slope"], offer["crossline_slope"] = slopes
                    learn(pilots, row, heap[waiting], shift, here["steps"], m)
                    _rise(heap, offers, waiting)
                    waiting += 1
            taken += 1
        waiting -= 1
        _remove_first(heap, offers, waiting)
    return waiting, taken, (-1, -1, -1)


@inlined
def _meets_fault(
    walls: Walls, held: Held, start: tuple[int, int], end: tuple[int, int], one: float, other: float
) -> bool:
    for i in range(min(start[0], end[0]), max(start[0], end[0]) + 1):
        for j in range(min(start[1], end[1]), max(start[1], end[1]) + 1):
            if len(walls) and is_walled(walls, i * held.live.shape[1] + j, held.samples, one, other):
                return True
    return False


@inlined
def _next_live(live: NDArray[np.bool_], i: int, j: int, side: tuple[int, int]) -> tuple[int, int]:
    """The nearest live trace within a step on one of the four sides, or -1."""
    for _ in range(LONGEST_STEP):
        i, j = i + side[0], j + side[1]
        if 0 <= i < live.shape[0] and 0 <= j < live.shape[1] and live[i, j]:
            return i, j
    return -1, -1


@inlined
def _turn(doubt: float, i: int, j: int, shape: tuple[int, ...]) -> int:
    """An offer's round and then its patch, as one number."""
    number = math.floor(math.log(doubt) / _ROUND[0] + doubt / _ROUND[1])
    return (number * shape[0] + i // _PATCH) * shape[1] + j // _PATCH


@inlined
def _precedes(offers: NDArray[np.void], row: int, other: int) -> bool:
    a, b = offers[row], offers[other]
    return bool(a["turn"] < b["turn"] or (a["turn"] == b["turn"] and a["doubt"] < b["doubt"]))


@inlined
def _rise(heap: NDArray[np.int64], offers: NDArray[np.void], at: int) -> None:
    while at > 0:
        parent = (at - 1) // 2
        if not _precedes(offers, heap[at], heap[parent]):
            break
        heap[at], heap[parent], at = heap[parent], heap[at], parent


@inlined
def _remove_first(heap: NDArray[np.int64], offers: NDArray[np.void], left: int) -> None:
    heap[0], heap[left], at = heap[left], heap[0], 0
    while 2 * at + 1 < left:
        child = 2 * at + 1
        if child + 1 < left and _precedes(offers, heap[child + 1], heap[child]):
            child += 1
        if not _precedes(offers, heap[child], heap[at]):
            break
        heap[at], heap[child], at = heap[child], heap[at], child
