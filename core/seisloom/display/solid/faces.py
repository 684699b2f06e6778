"""The flat pieces of seismic that the 3-D view shows."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seisloom.display.blend import Image
from seisloom.display.fence import Fence
from seisloom.display.page import CubeView
from seisloom.display.slices import Cut, Plane, screen_axes
from seisloom.display.solid.camera import SQUARE, Vector, turned, world_matrix
from seisloom.model import Box, Survey
from seisloom.model.box import triple

Place = tuple[float, float, float]


@dataclass(frozen=True)
class Face:
    """Some columns and rows of a cut's picture. They reach from `corner` by the vectors `across` and `down`."""

    cut: Cut
    columns: range
    rows: range
    corner: Place
    across: Place
    down: Place
    moves: int | None = None  # the axis along which it follows the cursor

    def part_of(self, image: Image) -> Image:
        return image[self.rows.start : self.rows.stop, self.columns.start : self.columns.stop]

    @property
    def corners(self) -> Vector:
        """In order around it."""
        return np.asarray(self.corner + SQUARE @ np.array([self.across, self.down]))


def faces_of(survey: Survey, view: CubeView) -> list[Face]:
    whole, cursor = Box.of(survey.shape), triple(a.nearest(at) for a, at in zip(survey.axes, view.cursor, strict=True))
    faces = [_of_plane(survey, axis, survey.axes[axis].nearest(label), whole) for axis, label in view.pinned]
    faces += [face for bends in view.fences for face in _of_fence(Fence(survey, bends))]
    if view.is_cut_open:
        return faces + list(_cut_open(survey, view, cursor))
    return faces + [_of_plane(survey, axis, cursor[axis], whole, axis) for axis in range(3) if view.has_slices]


def _of_plane(
    survey: Survey, axis: int, index: int, box: Box, moves: int | None = None, at: float | None = None
) -> Face:
    (across, down), corner = screen_axes(axis), np.array(box.start) - 0.5
    corner[axis] = index if at is None else at
    columns, rows = (range(box.start[x], box.stop[x]) for x in (across, down))
    sides = (_place(np.eye(3)[x] * box.shape[x]) for x in (across, down))
    return Face(Plane(survey, axis, index), columns, rows, _place(corner), next(sides), next(sides), moves)


def _of_fence(fence: Fence) -> Iterator[Face]:
    count, columns = fence.survey.shape[2], [fence.axes[0].nearest(each) for each in fence.corner_labels]
    for (start, first), (end, last) in itertools.pairwise(zip(fence.corners, columns, strict=True)):
        if last > first:
            corner, across = _place(np.append(start, -0.5)), _place(np.append(end - start, 0))
            yield Face(fence, range(first, last + 1), range(count), corner, across, (0, 0, count))


def _cut_open(survey: Survey, view: CubeView, cursor: tuple[int, int, int]) -> Iterator[Face]:
    """The three outer faces that are in sight, and the three walls of the notch."""
    away = turned(world_matrix(survey, view.exaggeration), view.azimuth, view.elevation)[:, 2]
    whole = notch = Box.of(survey.shape)
    rests = []  # on each axis, the part of the cube beside the notch
    for axis, (at, count) in enumerate(zip(cursor, survey.shape, strict=True)):
        notch = notch.along(axis, *((0, at) if away[axis] > 0 else (at + 1, count)))
        rests.append(whole.along(axis, *((at, count) if away[axis] > 0 else (0, at + 1))))
    for axis, side in enumerate(np.where(away > 0, -0.5, 0.5).tolist()):
        outer, (one, other) = (survey.shape[axis] - 1) * (side > 0), screen_axes(axis)
        parts = [rests[one], rests[other].along(one, notch.start[one], notch.stop[one])] if notch.size else [whole]
        yield from (_of_plane(survey, axis, outer, part, None, outer + side) for part in parts)
        if notch.size:
            yield _of_plane(survey, axis, cursor[axis], notch, axis, cursor[axis] + side)


def _place(vector: Vector) -> Place:
    return float(vector[0]), float(vector[1]), float(vector[2])
