"""An arbitrary line: a section along a path drawn on the map."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.display.slices import Cut, Slice, axis_label, voxel_size
from seisloom.model import Axis, Box, Cube, Mask, Triple

_RUN = 24  # traces in a box; on a diagonal, a box holds the square of this


@dataclass(frozen=True)
class Fence(Cut):
    """The nearest traces to a path through `bends`, which are (inline, crossline), at even steps of one bin."""

    bends: tuple[tuple[float, float], ...]

    @functools.cached_property
    def _step(self) -> float:
        return min(voxel_size(self.survey)[:2])

    @functools.cached_property
    def corners(self) -> NDArray[np.int64]:
        """The (inline, crossline) index of each bend."""
        axes = self.survey.axes
        return np.array([[axis.nearest(at) for axis, at in zip(axes, bend, strict=False)] for bend in self.bends])

    @functools.cached_property
    def _distances(self) -> NDArray[np.float64]:
        legs = np.hypot(*(np.diff(self.corners, axis=0) * voxel_size(self.survey)[:2]).T)
        return np.concatenate([[0], np.cumsum(legs)])

    @property
    def corner_labels(self) -> list[float]:
        """Where each bend lies on the horizontal axis."""
        return [self.axes[0].label(distance / self._step) for distance in self._distances]

    @functools.cached_property
    def bins(self) -> NDArray[np.int64]:
        """The (inline, crossline) index of each column."""
        corners, distances = self.corners, self._distances
        along = self._step * np.arange(round(distances[-1] / self._step) + 1)
        bins: NDArray[np.int64] = np.rint([np.interp(along, distances, each) for each in corners.T]).astype(np.int64).T
        return bins

    @property
    def title(self) -> str:
        first, last = (f"{inline:g} / {crossline:g}" for inline, crossline in (self.bends[0], self.bends[-1]))
        return f"Arbitrary line from {first} to {last}"

    @property
    def is_map(self) -> bool:
        return False

    @property
    def axes(self) -> tuple[Axis, Axis]:
        return Axis(len(self.bins), 0, self._step if self.survey.is_placed else 1), self.survey.axes[2]

    @property
    def labels(self) -> tuple[str, str]:
        return f"Distance ({self.survey.xy_unit if self.survey.is_placed else 'traces'})", axis_label(self.survey, 2)

    @property
    def pixel_size(self) -> tuple[float, float]:
        return self._step, voxel_size(self.survey)[2]

    def position(self, column: int, row: int) -> Triple:
        return int(self.bins[column, 0]), int(self.bins[column, 1]), row

    def pixel(self, position: Triple) -> tuple[int, int] | None:
        columns = np.flatnonzero((self.bins == position[:2]).all(axis=1))
        return (int(columns[0]), position[2]) if len(columns) else None

    def path_through(self, points: list[list[float]], across: list[float]) -> list[list[float]]:
        path, bends = points[:1], list(zip(self.corner_labels, self.bends, strict=True))
        for (one, start), (other, end) in itertools.pairwise(zip(points, across, strict=True)):
            passed = [((at - start) / (end - start), bend) for at, bend in bends if (at - start) * (end - at) > 0]
            path += [*([*bend, one[2] + share * (other[2] - one[2])] for share, bend in sorted(passed)), other]
        return path

    def boxes(self, traces: int | None = None) -> list[Box]:
        runs = (self.bins[at : at + _RUN] for at in range(0, len(self.bins), _RUN))
        corners = ((run.min(axis=0).tolist(), (run.max(axis=0) + 1).tolist()) for run in runs)
        return [Box((low[0], low[1], 0), (high[0], high[1], self.survey.shape[2])) for low, high in corners]

    def paste(self, into: Slice, box: Box, values: Cube, live: Mask) -> None:
        columns = np.flatnonzero(((self.bins >= box.start[:2]) & (self.bins < box.stop[:2])).all(axis=1))
        i, j = (self.bins[columns] - box.start[:2]).T
        into.values[box.slices[2], columns] = values[i, j].T
        into.shown[box.slices[2], columns] = live[i, j]
