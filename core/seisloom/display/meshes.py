"""Lit triangles in a survey's indices."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from seisloom.display.blend import Image
from seisloom.model.fault import Points, Triangles

_LIGHT = np.array([0.45, 0.35, 0.82])


@dataclass(frozen=True)
class Mesh:
    vertices: Points
    triangles: Triangles
    colors: NDArray[np.float32]  # RGBA of each vertex, by which a texture is multiplied
    texture: tuple[Image, NDArray[np.float64]] | None = None  # with each vertex's place in it
    segments: Points = field(default_factory=lambda: np.zeros((0, 3)))  # pairs of ends
    is_translucent: bool = False  # its triangles come furthest first, and hide nothing

    @staticmethod
    def of_segments(ends: Points) -> "Mesh":
        return Mesh(np.zeros((0, 3)), np.zeros((0, 3), np.int32), np.zeros((0, 4), np.float32), segments=ends)


def lit(vertices: Points, triangles: Triangles, colors: NDArray[np.float64]) -> NDArray[np.float32]:
    """Either side of a surface takes the light."""
    a, b, c = vertices[triangles].transpose(1, 0, 2)
    normals = np.cross(b - a, c - a)
    sums = [
        np.bincount(triangles.ravel(), np.repeat(each, 3), len(vertices))
        for each in (np.abs(normals @ _LIGHT), np.linalg.norm(normals, axis=1))
    ]
    light = 0.55 + 0.55 * sums[0] / np.maximum(sums[1], 1e-30)
    return np.column_stack([np.minimum(colors * light[:, None], 1), np.ones(len(vertices))]).astype(np.float32)
