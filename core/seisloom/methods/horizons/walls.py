"""Faults as walls of voxels, which no step from one trace to the next may pass."""

import itertools

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import inlined, kernel
from seisloom.model import Faults, Mask, Survey, Triple
from seisloom.model.horizon import Map

Walls = NDArray[np.int64]  # the sorted, flat indices of the voxels that faults touch

NO_WALLS: Walls = np.zeros(0, np.int64)
_SPACING = 0.4  # voxels between the points that are taken on a triangle


def walls_of(faults: Faults, survey: Survey) -> Walls:
    found = [NO_WALLS]
    for fault in faults:
        lines = [[a, b, b] for stick in fault.sticks for a, b in itertools.pairwise(stick)] * (not len(fault.triangles))
        corners = np.concatenate([fault.vertices[fault.triangles], np.reshape(lines, (-1, 3, 3))])
        found.append(np.unique(_voxels(survey.positions(corners), survey.shape)))
    return np.unique(np.concatenate(found))


@kernel
def _voxels(triangles: NDArray[np.float64], shape: Triple) -> Walls:
    found = [np.int64(0) for _ in range(0)]
    for n in range(len(triangles)):
        a, along, across = triangles[n, 1], triangles[n, 0] - triangles[n, 1], triangles[n, 2] - triangles[n, 1]
        rows, columns = int(np.abs(along).max() / _SPACING) + 1, int(np.abs(across).max() / _SPACING) + 1
        for row in range(rows + 1):
            for column in range(columns + 1):
                u, v = row / rows, column / columns * (1 - row / rows)
                i, j = round(a[0] + u * along[0] + v * across[0]), round(a[1] + u * along[1] + v * across[1])
                k = round(a[2] + u * along[2] + v * across[2])
                if 0 <= i < shape[0] and 0 <= j < shape[1] and 0 <= k < shape[2]:
                    voxel = (i * shape[1] + j) * shape[2] + k
                    if not found or found[-1] != voxel:
                        found.append(voxel)
    return np.array(found)


@inlined
def is_walled(walls: Walls, trace: int, samples: int, one: float, other: float) -> bool:
    """Whether a fault cuts a trace, given by its flat index, between two fractional samples or just beyond them."""
    top, bottom = max(round(min(one, other)) - 1, 0), min(round(max(one, other)) + 1, samples - 1)
    at = np.searchsorted(walls, trace * samples + top)
    return bool(at < len(walls) and walls[at] <= trace * samples + bottom)


@kernel
def broken_links(walls: Walls, z: Map, samples: int) -> Mask:
    """For each axis and trace: whether the step to the next trace meets a fault, or lacks a pick at either end."""
    broken, (rows, columns) = np.ones((2, *z.shape), np.bool_), z.shape
    for axis in range(2):
        for i in range(rows - 1 + axis):
            for j in range(columns - axis):
                a, b = i + 1 - axis, j + axis
                if np.isfinite(z[i, j] + z[a, b]):
                    is_cut = is_walled(walls, i * columns + j, samples, z[i, j], z[a, b])
                    broken[axis, i, j] = is_cut or is_walled(walls, a * columns + b, samples, z[i, j], z[a, b])
    return broken


@kernel
def spread(z: Map, open_ground: Mask, walls: Walls, samples: int) -> Map:
    """The picks, carried level and nearest first over the open traces, as far as the faults let them."""
    z, (rows, columns) = z.copy(), z.shape
    queue, end = np.empty(z.size, np.int64), 0
    for trace in np.flatnonzero(np.isfinite(z)):
        queue[end], end = trace, end + 1
    for turn in range(z.size):
        if turn == end:
            break
        i, j = queue[turn] // columns, queue[turn] % columns
        for a, b in ((i + 1, j), (i - 1, j), (i, j + 1), (i, j - 1)):
            is_open = 0 <= a < rows and 0 <= b < columns and open_ground[a, b] and np.isnan(z[a, b])
            if is_open and not is_walled(walls, a * columns + b, samples, z[i, j], z[i, j]):
                z[a, b], queue[end], end = z[i, j], a * columns + b, end + 1
    return z
