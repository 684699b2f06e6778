"""From array indices to the world, and from there to the picture.

World x runs along crosslines, y along inlines and z upward, with the cube centred and its longest side 1.
"""

import itertools
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seisloom.display.slices import axis_label, is_mirrored, voxel_size
from seisloom.model import Survey

Vector = NDArray[np.float64]
Projection = Callable[[ArrayLike], Vector]  # to pixels across and down, and depth

SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)], float)
HALVES = np.array([(0, 1, 2), (0, 2, 3)], np.int32)  # its two triangles


def world_matrix(survey: Survey, exaggeration: float | None) -> Vector:
    """For row vectors of (inline, crossline, sample, 1)."""
    shape, size = np.array(survey.shape), np.array(voxel_size(survey))
    size[2] = size[2] * exaggeration if exaggeration else 0.5 * (shape * size)[:2].max() / shape[2]
    size *= [-1 if is_mirrored(survey) else 1, 1, -1] / (shape * size).max()
    matrix = np.eye(4)
    matrix[:3, :3] = np.diag(size)[:, [1, 0, 2]]
    matrix[3, :3] = -(shape - 1) / 2 @ matrix[:3, :3]
    return matrix


def turned(matrix: Vector, azimuth: float, elevation: float) -> Vector:
    """Takes a step in indices to one to the right, downward and away from the viewer."""
    a, e = np.radians([azimuth, elevation])
    right, away = (np.cos(a), np.sin(a), 0), (-np.sin(a) * np.cos(e), np.cos(a) * np.cos(e), -np.sin(e))
    return np.asarray(matrix[:3, :3] @ np.transpose([right, np.cross(away, right), away]))


def corners_of(survey: Survey) -> Vector:
    return np.asarray(np.array(list(itertools.product((0, 1), repeat=3))) * survey.shape - 0.5)


def box_edges(low: Vector, high: Vector) -> Vector:
    """Pairs of ends."""
    corners = np.array(list(itertools.product((0, 1), repeat=3)))
    pairs = [(a, b) for a, b in itertools.combinations(corners, 2) if np.abs(a - b).sum() == 1]
    return np.asarray(low + np.array(pairs).reshape(-1, 3) * (high - low))


def edge_labels(survey: Survey, project: Projection, em: float) -> Iterator[tuple[str, Vector, Vector]]:
    """For the edges that face the viewer: each text, its place, and the way outward. `em` is a letter's height."""
    shape, corners = np.array(survey.shape), corners_of(survey)
    centre = project((shape - 1) / 2)[:2]
    for number, axis in enumerate(survey.axes):
        starts, along = corners[corners[:, number] < 0], np.eye(3)[number] * shape[number]
        middles = project(starts + along / 2)
        start = starts[middles[:, 0].argmin() if number == 2 else middles[:, 1].argmax()]
        first, last = project([start, start + along])[:, :2]
        heading = (last - first) / ((length := np.hypot(*(last - first))) or 1)
        outward = np.array([-heading[1], heading[0]])
        outward *= np.sign(outward @ ((first + last) / 2 - centre)) or 1
        yield axis_label(survey, number), (first + last) / 2, outward
        if length >= (6 if number == 2 else 9) * em:
            yield f"{axis.first:.8g}", first + em * heading, outward
            yield f"{axis.last:.8g}", last - em * heading, outward
