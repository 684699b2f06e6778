"""Shares out crest points among smooth surfaces, the strongest first."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.methods.faults.crests import FREE, LAYER, TAKEN, TRIED, Crests, Table, strongest_first
from seisloom.methods.faults.growth import CELL, Canvas, grow, settle
from seisloom.methods.faults.seeds import Seed, find_seed
from seisloom.model import Mask, Progress

_BATCH = 20_000  # bricks between two reports
_LARGE, _CLEAR = 80, 0.55  # the cells and the mean value of a surface that is worth growing again from other seeds
_RESTARTS = np.array([(0.5, 0.5), (0.12, 0.5), (0.88, 0.5), (0.5, 0.12), (0.5, 0.88)])  # as shares of its u and v
_SMOOTH = 0.4  # traces from a stiff fit, at which a cell counts half
_CLOSING = 4  # cells: half the widest gap or hole that a surface is drawn across
_SIDES = np.array([(0, 1, 0), (1, 1, 1), (0, 1, 0)], bool)


@dataclass(frozen=True)
class CellSurface:
    """Cells, each with the centre and the two sides of a small plane, in indices of (inline, crossline, sample)."""

    cells: NDArray[np.int64]  # (u, v), sorted
    centres: Table
    along: Table
    down: Table
    confidence: float  # the mean value of its points

    @property
    def area(self) -> float:
        return float(np.linalg.norm(np.cross(self.along, self.down), axis=1).sum())

    @property
    def height(self) -> int:
        return LAYER * int(np.ptp(self.cells[:, 1]) + 1)

    def only(self, chosen: Mask) -> "CellSurface":
        cells = self.cells[chosen] - self.cells[chosen].min(axis=0)
        return CellSurface(cells, self.centres[chosen], self.along[chosen], self.down[chosen], self.confidence)

    def may_hold(self, points: Table) -> Mask:
        """Which points lie in the box around it."""
        low, high = self.centres.min(axis=0) - 2 * CELL, self.centres.max(axis=0) + 2 * CELL
        return np.asarray(((low <= points) & (points <= high)).all(axis=1))

    def distance(self, point: Table) -> float:
        """To the nearest cell's plane, within that cell."""
        offsets = point - self.centres
        for side in (self.along, self.down):
            shares = (offsets * side).sum(axis=1) / np.square(side).sum(axis=1)
            offsets -= np.clip(shares, -0.5, 0.5)[:, None] * side
        return float(np.linalg.norm(offsets, axis=1).min())


def link(crests: Crests, weakest: float, closes_all: bool, progress: Progress) -> Iterator[CellSurface]:
    """Surfaces from ever weaker seeds, down to `weakest`. Lowering that adds surfaces, and changes none."""
    grower, bricks, number = _Grower(crests, closes_all), strongest_first(crests, weakest), 0
    while number < len(bricks):
        progress.report(number / len(bricks))
        stop = min(number + _BATCH, len(bricks))
        number, seed = find_seed(crests, bricks, number, stop)
        if number < stop:
            number += 1
            if surface := grower.take(seed, progress):
                yield surface


class _Grower:
    """Holds the surface that was grown last."""

    def __init__(self, crests: Crests, closes_all: bool) -> None:
        self.crests, self.canvas, self.closes_all = crests, Canvas.over(crests), closes_all
        self.is_narrow = min(crests.shape[:2]) < 2 * CELL
        self.least = 3 if self.is_narrow else 12  # cells
        self.touched = slice(0, 0), slice(0, 0)

    @property
    def confidence(self) -> float:
        value = self.canvas.value[self.touched]
        return float(value[value > 0].mean())

    def take(self, seed: Seed, progress: Progress) -> CellSurface | None:
        """The best surface that a seed leads to. Its points are no longer free."""
        self._grow(seed)
        if self.count >= _LARGE and self.confidence >= _CLEAR:
            self._improve(progress)
        value = self.canvas.value[self.touched]
        known = value > 0
        if self.count < self.least or not (kept := self._outline(known)).any():
            self._settle(known, TRIED)
            return None
        self._settle(known & ~kept, TRIED)
        value[~kept] = 0
        return self._surface(kept, TAKEN)

    def _grow(self, seed: Seed) -> None:
        self.canvas.value[self.touched], self.canvas.gap[self.touched] = 0, np.inf
        self.count, left, right, top, bottom = grow(self.crests, self.canvas, seed)
        self.seed, self.touched = seed, (slice(left, right), slice(top, bottom))

    def _improve(self, progress: Progress) -> None:
        """From a splay, a surface turns onto the main fault, and from one end of an arc it cannot reach the other.

        So it is grown again from other places. The one with most smooth cells wins, and is turned to face its chord.
        """
        trials = [self._judge()]
        for seed in self._restarts():
            progress.check()
            self._grow(seed)
            trials.append(self._judge())
        _, seed, swing = max(trials, key=lambda trial: trial[0])
        self._grow(seed.swung(swing))

    def _judge(self) -> tuple[float, Seed, float]:
        """The count of cells, less those near a kink; the seed; and the angle from it to the middle strike."""
        cells, planes = self._settle(self.canvas.value[self.touched] > 0, FREE, is_stiff=True)
        misfits = (self.canvas.height[cells[:, 0], cells[:, 1]] - planes[:, 0]) / _SMOOTH
        swing = np.arctan(np.percentile(planes[:, 1], (3, 97))).mean() if len(cells) else 0
        return float(np.sum(1 / (1 + misfits**2))), self.seed, float(swing)

    def _restarts(self) -> list[Seed]:
        surface, seeds = self._surface(self.canvas.value[self.touched] > 0, FREE), []
        for place in np.sort(surface.cells, axis=0)[(_RESTARTS * len(surface.cells)).astype(int), [0, 1]]:
            n = np.square(surface.cells - place).sum(axis=1).argmin()
            (i, j, k), (cos, sin, _), (di, dj, _) = surface.centres[n], surface.along[n], surface.down[n] / LAYER
            cos, sin = np.divide((cos, sin), np.hypot(cos, sin))
            seeds.append(
                Seed(float(i), float(j), int(k // LAYER), float(cos), float(sin), float(dj * cos - di * sin), 0.0)
            )
        return seeds

    def _settle(self, chosen: Mask, state: int, is_stiff: bool = False) -> tuple[NDArray[np.int64], Table]:
        cells = np.add(np.argwhere(chosen), [each.start for each in self.touched], order="C")
        planes = np.empty((len(cells), 3))
        settle(self.crests, self.canvas, self.seed, cells, is_stiff, state, planes)
        return cells, planes

    def _surface(self, chosen: Mask, state: int) -> CellSurface:
        (cells, planes), seed = self._settle(chosen, state), self.seed
        along, across, down = np.array([(seed.cos, seed.sin, 0), (-seed.sin, seed.cos, 0), (0, 0, 1)])
        (u, v), (w, turn, tilt) = (cells - (len(self.canvas.value) // 2, 0)).T[..., None], planes.T[..., None]
        centres = (seed.inline, seed.crossline, (LAYER - 1) / 2) + u * CELL * along + v * LAYER * down + w * across
        sides = CELL * (along + turn * across), LAYER * (down + tilt * across)
        return CellSurface(cells - cells.min(axis=0), centres, *sides, self.confidence)

    def _outline(self, known: Mask) -> Mask:
        """The cells of one piece: without whiskers and stray islands, and with gaps and holes closed."""
        from scipy import ndimage

        solid = known if self.is_narrow else _in_squares(known)
        islands = ndimage.label(solid, _SIDES)[0]
        sizes = np.bincount(islands[solid], minlength=1)
        solid = sizes[islands] >= max(self.least, sizes.max() / 10)
        if not solid.any():
            return np.asarray(solid)
        inner = (slice(_CLOSING, -_CLOSING),) * 2
        closed = np.zeros(np.add(solid.shape, 2 * _CLOSING), bool)
        closed[inner] = solid
        closed = ndimage.minimum_filter(ndimage.maximum_filter(closed, 2 * _CLOSING + 1), 2 * _CLOSING + 1)
        pieces = ndimage.label(closed[inner], _SIDES)[0]
        piece = pieces == np.bincount(pieces[solid]).argmax()
        return np.asarray(ndimage.binary_fill_holes(piece) if self.closes_all else piece)


def _in_squares(cells: Mask) -> Mask:
    """The cells that belong to a full square of two by two."""
    squares, found = cells[1:, 1:] & cells[1:, :-1] & cells[:-1, 1:] & cells[:-1, :-1], np.zeros_like(cells)
    for corner in (found[1:, 1:], found[1:, :-1], found[:-1, 1:], found[:-1, :-1]):
        corner |= squares
    return found
