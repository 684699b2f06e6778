"""The points of a thinned volume, kept in small bricks so that those near a place are quick to find."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import inlined
from seisloom.model import Box, Cube, Triple
from seisloom.model.box import triple

SIDE, LAYER = 8, 4  # a brick's traces and samples, so that a place in it fits one byte
FREE, TRIED, TAKEN = 0, 1, 2

Table = NDArray[np.float64]


class Crests(NamedTuple):
    """Three bytes for each point. A brick's points run from `spans[brick][0]` up to `spans[brick][1]`."""

    shape: Triple
    spans: NDArray[np.int64]
    places: NDArray[np.uint8]
    values: NDArray[np.uint8]  # in 255ths
    states: NDArray[np.uint8]  # a TRIED point starts no new surface, and a TAKEN one belongs to one


def collect(shape: Triple, parts: Iterable[tuple[Box, Cube]], floor: float) -> Crests:
    """The voxels above `floor`, from boxes of whole traces that start on the corners of bricks."""
    spans, total = np.zeros((*_in_bricks(shape), 2), np.int64), 0
    places, values = [], []
    for box, samples in parts:
        i, j, k = np.unravel_index(np.flatnonzero(samples > floor), box.shape)
        grid = _in_bricks(box.shape)
        bricks = np.ravel_multi_index((i // SIDE, j // SIDE, k // LAYER), grid)
        order, counts = np.argsort(bricks, kind="stable"), np.bincount(bricks, minlength=math.prod(grid))
        places.append(((i % SIDE * SIDE + j % SIDE) * LAYER + k % LAYER).astype(np.uint8)[order])
        values.append(np.rint(255 * samples[i, j, k]).astype(np.uint8)[order])
        ends = total + np.cumsum(counts)
        under = Box.of(grid).shift(_in_bricks(box.start))
        spans[under.slices], total = np.stack([ends - counts, ends], axis=1).reshape(*grid, 2), total + len(order)
    return Crests(triple(shape), spans, np.concatenate(places), np.concatenate(values), np.zeros(total, np.uint8))


def strongest_first(crests: Crests, weakest: float) -> NDArray[np.int64]:
    """Bricks, as rows of three indices, by falling mean value down to `weakest`."""
    starts, stops = crests.spans.reshape(-1, 2).T
    bricks = np.flatnonzero(stops > starts)
    bricks = bricks[np.argsort(starts[bricks])]
    counts = stops[bricks] - starts[bricks]
    means = np.add.reduceat(crests.values, starts[bricks], dtype=np.uint16) / counts
    is_fit = (counts >= LAYER) & (means >= 255 * weakest)
    bricks = bricks[is_fit][np.argsort(-means[is_fit], kind="stable")]
    return np.stack(np.unravel_index(bricks, crests.spans.shape[:3]), axis=1)


def _in_bricks(sizes: Triple) -> Triple:
    return triple(-(-size // side) for size, side in zip(sizes, (SIDE, SIDE, LAYER), strict=True))


@inlined
def offset_in_brick(place: int) -> Triple:
    return place // (SIDE * LAYER), place // LAYER % SIDE, place % LAYER


@inlined
def bricks_near(centre: float, radius: float, count: int) -> range:
    """On an axis of `count` bricks."""
    return range(max(int((centre - radius + 1) / SIDE), 0), min(int((centre + radius) / SIDE) + 1, count))
