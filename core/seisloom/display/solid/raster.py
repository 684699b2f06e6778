"""Draws triangles and lines against a depth buffer, with no graphics card, so that a picture rebuilds anywhere."""

import math

import numpy as np
from numpy.typing import NDArray

from seisloom.display.blend import Image
from seisloom.display.meshes import Mesh
from seisloom.display.solid.camera import HALVES, Projection, Vector
from seisloom.jit import inlined, kernel
from seisloom.model import Cube
from seisloom.model.fault import Triangles

_WHITE = np.full((1, 1, 4), 255, np.uint8)


class Raster:
    """White paper. Translucent meshes must be drawn last."""

    def __init__(self, width: int, height: int, project: Projection) -> None:
        self.pixels = np.full((height, width, 3), 255, np.uint8)
        self._depths, self._project = np.full((height, width), np.inf, np.float32), project

    def draw(self, mesh: Mesh) -> None:
        image, places = mesh.texture or (_WHITE, np.zeros((len(mesh.vertices), 2)))
        corners = np.column_stack([self._project(mesh.vertices), places * image.shape[1::-1] - 0.5, mesh.colors[:, :3]])
        _fill(self.pixels, self._depths, corners, mesh.triangles.astype(np.int32), np.array(image), mesh.is_translucent)

    def draw_segments(self, ends: Vector, shade: float, width: float) -> None:
        """Each is a thin strip, a little nearer than what it lies on."""
        start, end = self._project(ends).reshape(-1, 2, 3).transpose(1, 0, 2) - (0, 0, 2 * width)
        aside = (end - start)[:, [1, 0, 2]] * (1, -1, 0)
        aside *= width / 2 / np.maximum(np.linalg.norm(aside, axis=1, keepdims=True), 1e-9)
        points = np.stack([start - aside, start + aside, end + aside, end - aside], axis=1).reshape(-1, 3)
        corners = np.column_stack([points, np.full((len(points), 5), (0, 0, shade, shade, shade))])
        triangles = (4 * np.arange(len(start))[:, None, None] + HALVES).reshape(-1, 3)
        _fill(self.pixels, self._depths, corners, triangles.astype(np.int32), _WHITE, False)


@kernel
def _fill(
    pixels: Image, depths: Cube, corners: Vector, triangles: Triangles, image: Image, is_translucent: bool
) -> None:
    """A corner is x, y, depth, the column and row in the image, and the red, green and blue that multiply that."""
    here = np.zeros(8)
    for n in range(len(triangles)):
        a, b, c = corners[triangles[n, 0]], corners[triangles[n, 1]], corners[triangles[n, 2]]
        area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
        if not abs(area) > 1e-12:
            continue
        for y in range(max(math.ceil(min(a[1], b[1], c[1])), 0), min(int(max(a[1], b[1], c[1])) + 1, len(pixels))):
            for x in range(
                max(math.ceil(min(a[0], b[0], c[0])), 0), min(int(max(a[0], b[0], c[0])) + 1, pixels.shape[1])
            ):
                u = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area
                v = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area
                if u < 0 or v < 0 or u + v > 1 or a[2] + u * (b[2] - a[2]) + v * (c[2] - a[2]) >= depths[y, x]:
                    continue
                for k in range(2, 8):
                    here[k] = a[k] + u * (b[k] - a[k]) + v * (c[k] - a[k])
                opacity = _sample(image, here[3], here[4], 3) / 255
                if not is_translucent:
                    opacity = 1.0 if opacity >= 0.5 else 0.0  # dead traces neither show nor hide anything
                    depths[y, x] = here[2] if opacity else depths[y, x]
                for k in range(3 if opacity else 0):
                    color = _sample(image, here[3], here[4], k) * here[5 + k]
                    pixels[y, x, k] = round(pixels[y, x, k] + opacity * (min(color, 255) - pixels[y, x, k]))


@inlined
def _sample(image: NDArray[np.uint8], column: float, row: float, channel: int) -> float:
    column, row = min(max(column, 0), image.shape[1] - 1), min(max(row, 0), image.shape[0] - 1)
    left, top = int(column), int(row)
    right, bottom, x, y = min(left + 1, image.shape[1] - 1), min(top + 1, image.shape[0] - 1), column - left, row - top
    upper = image[top, left, channel] * (1 - x) + image[top, right, channel] * x
    return float(upper * (1 - y) + (image[bottom, left, channel] * (1 - x) + image[bottom, right, channel] * x) * y)
