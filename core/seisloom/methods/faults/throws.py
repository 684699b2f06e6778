"""Throw, from matching the beds on the two sides of a fault (Hale 2013).

Beside each column of a surface's cells, the seismic is read along a curtain that runs parallel to the fault. Shifts
between two curtains are found for the whole surface at once, so that they vary smoothly and skip no cycle.
"""

import functools
from dataclasses import dataclass

import numpy as np

from seisloom.dsp.smoothing import smooth, triangle
from seisloom.methods.faults.crests import Table
from seisloom.methods.faults.linking import CellSurface
from seisloom.model import Box, Cube, Volume
from seisloom.model.box import triple

MOST = 48  # samples of throw

_DISTANCES = (2.5, 5.0, 10.0)  # traces from the fault. A blurred fault matches only from further away
_GOOD, _POOR = 0.7, 0.45  # mean correlations: one that needs no further try, and one that chance gives too
_WINDOW = triangle(0), triangle(1), triangle(11)  # of a correlation, in columns and samples
_STIFFNESS = 0.12  # the correlation that a change of one sample from one cell to the next must gain
_COLUMNS = 8  # that are read at once


def cell_throws(surface: CellSurface, seismic: Volume) -> Table | None:
    """In samples, for each cell, with the side that is mostly down as positive. None if the sides do not match."""
    curtains, (best, throws) = _Curtains(surface, seismic), (_POOR, None)
    for distance in _DISTANCES:
        across = _match(curtains, -distance, distance, MOST)
        if (score := float(across.correlations.mean())) > best:
            # Dipping beds shift between the two curtains too, by as much as they do just outside them.
            dip = int(1.5 * distance) + 1
            beside = _match(curtains, -2 * distance, -distance, dip), _match(curtains, distance, 2 * distance, dip)
            shifts = across.shifts - sum(curtains.blurred(each.shifts, each.weights, 5) for each in beside)
            best, throws = score + 0.1, curtains.blurred(shifts, across.weights, 2)
        if score >= _GOOD:
            break
    return None if throws is None else throws * (1 if throws.sum() >= 0 else -1)


class _Curtains:
    def __init__(self, surface: CellSurface, seismic: Volume) -> None:
        self._surface, self._seismic = surface, seismic
        self.cells, self.grid = tuple(surface.cells.T), tuple(surface.cells.max(axis=0) + 1)
        depths, margin = surface.centres[:, 2], MOST // 2 + len(_WINDOW[2]) // 2
        self.depths = np.arange(max(int(depths.min()) - margin, 0), min(int(depths.max()) + margin, seismic.shape[2]))
        self.rows = np.clip(depths.round().astype(int) - self.depths[0], 0, len(self.depths) - 1)  # of the cells
        paths, normals = zip(*map(self._column, range(self.grid[0])), strict=True)
        self._paths, self._normals = np.array(paths), np.array(normals)
        self.at = functools.cache(self._read)

    def _column(self, number: int) -> tuple[Table, Table]:
        """The fault's inline and crossline at each depth, straight on beyond its ends; and its level normal."""
        mine = self._surface.cells[:, 0] == number
        centres, down, along = self._surface.centres[mine], self._surface.down[mine], self._surface.along[mine]
        points = np.vstack([centres[0] - 1e4 * down[0], centres, centres[-1] + 1e4 * down[-1]])
        path = np.column_stack([np.interp(self.depths, points[:, 2], points[:, axis]) for axis in (0, 1)])
        inline, crossline, _ = along.mean(axis=0)
        return path, np.array([-crossline, inline]) / np.hypot(inline, crossline)

    def _read(self, distance: float) -> Cube:
        """As (1, column, depth), with an even amplitude, and zeros outside the survey."""
        from scipy.ndimage import map_coordinates

        last = np.array(self._seismic.shape[:2]) - 1
        places = self._paths + distance * self._normals[:, None]
        is_inside = ((places > -2) & (places < last + 2)).all(axis=-1)
        places, parts = np.clip(places, 0, last), []
        for part in np.split(places, range(_COLUMNS, len(places), _COLUMNS)):
            low, high = part.min(axis=(0, 1)).astype(int), np.ceil(part.max(axis=(0, 1))) + 1
            samples = self._seismic.read(Box(triple([*low, self.depths[0]]), triple([*high, self.depths[-1] + 1])))
            rows = np.broadcast_to(self.depths - self.depths[0], part.shape[:2])
            parts.append(map_coordinates(samples, [*np.moveaxis(part - low, -1, 0), rows], order=1, mode="nearest"))
        curtain, long = np.concatenate(parts)[None] / self._seismic.magnitude, (*_WINDOW[:2], triangle(16))
        live = (is_inside & (curtain != 0)).astype(np.float32)
        cover = np.maximum(smooth(live, long), 1e-6)
        curtain = live * (curtain - smooth(live * curtain, long) / cover)
        return np.asarray(curtain / np.sqrt(smooth(curtain**2, long) / cover + 1e-30), np.float32)

    def blurred(self, values: Table, weights: Table, radius: int) -> Table:
        """The weighted mean around each cell. Where nothing matched, that of a wider window takes over."""
        maps = np.zeros((2, *self.grid), np.float32)
        maps[0][self.cells], maps[1][self.cells] = values * weights, weights
        near, far = (smooth(maps, (triangle(0), triangle(each), triangle(each))) for each in (radius, 9))
        total, weight = near + far / 50
        return np.asarray(total[self.cells] / (weight[self.cells] + 1e-9), float)


@dataclass(frozen=True)
class _Match:
    """For each cell: how much deeper the beds lie in the second curtain, and how alike they then are."""

    shifts: Table
    correlations: Table

    @property
    def weights(self) -> Table:
        return np.maximum(self.correlations - 0.3, 0) ** 2


def _match(curtains: _Curtains, first: float, second: float, most: int) -> _Match:
    lags, count = np.arange(-most, most + 1), len(curtains.depths)
    # Each curtain moves half of the way, so a shift belongs to the middle of the gap.
    one, other = (
        np.stack([padded[:, start : start + count] for start in most + moves])
        for distance, moves in ((first, -(lags // 2)), (second, lags - lags // 2))
        for padded in [np.pad(curtains.at(distance)[0], ((0, 0), (most, most)))]
    )
    both, ones, others = (
        smooth(each, _WINDOW)[:, curtains.cells[0], curtains.rows].T for each in (one * other, one**2, other**2)
    )
    correlations = both / np.sqrt((ones + 0.05) * (others + 0.05))
    costs = np.zeros((*curtains.grid, len(lags)), np.float32)
    costs[curtains.cells] = 0.003 * np.abs(lags) - correlations  # of two equal matches, the smaller shift wins
    for axis in (1, 0, 1):
        costs = _accumulated(costs, axis)
    best, cell = np.clip(costs[curtains.cells].argmin(axis=1), 1, len(lags) - 2), np.arange(len(correlations))
    before, at, after = (correlations[cell, best + step].astype(float) for step in (-1, 0, 1))
    between = np.clip((after - before) / np.maximum(2 * (2 * at - before - after), 1e-6), -1, 1)
    return _Match(lags[best] + between, at)


def _accumulated(costs: Cube, axis: int) -> Cube:
    """For each cell and lag, the mean cost of the cheapest path of lags that passes through it along an axis."""
    costs, total = np.moveaxis(costs, axis, 0), -np.moveaxis(costs, axis, 0)
    for direction in (1, -1):
        path = np.zeros_like(costs[0])
        for cost, out in zip(costs[::direction], total[::direction], strict=True):
            edged = np.pad(path, ((0, 0), (1, 1)), "edge") + np.float32(_STIFFNESS)
            path = cost + np.minimum(path, np.minimum(edged[:, :-2], edged[:, 2:]))
            path -= path.min(axis=1, keepdims=True)
            out += path
    return np.asarray(np.moveaxis(total, 0, axis) / np.float32(min(len(costs), 6)))
