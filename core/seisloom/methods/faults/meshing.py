"""From a surface's cells to triangles and sticks, in indices of (inline, crossline, sample)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from seisloom.methods.faults.crests import Table
from seisloom.methods.faults.junctions import Wall, drawn_on
from seisloom.methods.faults.linking import CellSurface
from seisloom.model import Triple

_CORNERS = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
_STICK_STEP, _POINT_STEP = 2, 4  # cells between sticks, and between a stick's points


def mesh(surface: CellSurface, shape: Triple, walls: Sequence[Wall]) -> tuple[list[Table], Table, NDArray[np.int32]]:
    """Sticks, vertices and triangles. Each cell gives two triangles, whose corners it shares with its neighbours."""
    grid = tuple(surface.cells.max(axis=0) + 2)
    nodes, quads = np.unique(np.ravel_multi_index((surface.cells[:, None] + _CORNERS).T, grid).T, return_inverse=True)
    quads, half = quads.reshape(-1, 4), _CORNERS - 0.5
    corners = surface.centres[:, None] + half[:, :1] * surface.along[:, None] + half[:, 1:] * surface.down[:, None]
    along, down = (
        _means(quads, np.broadcast_to(side[:, None], corners.shape)) for side in (surface.along, surface.down)
    )
    is_rim = np.bincount(quads.ravel()) < 4
    vertices = drawn_on(_round_off(_means(quads, corners), quads), is_rim, surface, walls)
    vertices = _into_cube(vertices, along, down, shape)
    triangles = quads[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    a, b, c = vertices[triangles.T]
    # At the cube's sides some triangles are squeezed flat, or turned over.
    faces = (np.cross(b - a, c - a) * np.repeat(np.cross(surface.along, surface.down), 2, axis=0)).sum(axis=1) > 1
    faces |= not faces.any()  # a sliver still needs vertices

    u, v = np.unravel_index(nodes, grid)
    columns = [np.flatnonzero(u == column) for column in _spread(grid[0], _STICK_STEP)]
    runs = [max(np.split(column, np.flatnonzero(np.diff(v[column]) > 1) + 1), key=len) for column in columns]
    sticks = [vertices[run[_spread(len(run), _POINT_STEP)]] for run in runs]
    used, renumbered = np.unique(triangles[faces], return_inverse=True)
    return sticks, vertices[used], renumbered.reshape(-1, 3).astype(np.int32)


def line_stick(surface: CellSurface, shape: Triple, walls: Sequence[Wall]) -> Table:
    """The one stick of a surface on a 2-D line."""
    ends = surface.centres[0] - surface.down[0] / 2, surface.centres[-1] + surface.down[-1] / 2
    points = np.vstack([ends[0], (surface.centres[1:] + surface.centres[:-1]) / 2, ends[1]])
    points = drawn_on(points, np.isin(np.arange(len(points)), (0, len(points) - 1)), surface, walls)
    down = np.vstack([surface.down, surface.down[-1]])
    return _into_cube(points, np.zeros_like(down), down, shape)[_spread(len(points), 2)]


def _spread(count: int, step: int) -> NDArray[np.int64]:
    """Indices about `step` apart, with the first and the last."""
    return np.rint(np.linspace(0, count - 1, -(-(count - 1) // step) + 1)).astype(np.int64)


def _means(groups: NDArray[np.int64], points: Table) -> Table:
    sums = [np.bincount(groups.ravel(), points[..., axis].ravel()) for axis in range(3)]
    return np.stack(sums, axis=1) / np.bincount(groups.ravel())[:, None]


def _round_off(vertices: Table, quads: NDArray[np.int64]) -> Table:
    """Take the steps out of the rim, which is the edges that belong to one cell alone."""
    starts, ends = quads.ravel(), np.roll(quads, -1, axis=1).ravel()
    is_rim = ~np.isin(starts * len(vertices) + ends, ends * len(vertices) + starts)
    starts, ends = starts[is_rim], ends[is_rim]
    rim, groups = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    vertices[rim] = _means(groups, np.tile((vertices[starts] + vertices[ends]) / 2, (2, 1)))
    return vertices


def _into_cube(vertices: Table, along: Table, down: Table, shape: Triple) -> Table:
    """Slide what sticks out of the cube back along dip or strike, so that it stays on the fault."""
    last = np.subtract(shape, 1)
    for axis, side in ((2, down), (0, along), (1, along)):
        excess = vertices[:, axis] - np.clip(vertices[:, axis], 0, last[axis])
        slides = np.abs(excess) < np.abs(side[:, axis])
        vertices[slides] -= side[slides] * (excess[slides] / side[slides, axis])[:, None]
    return np.asarray(np.clip(vertices, 0, last))
