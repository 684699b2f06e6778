"""A whole volume in 3-D: a stack of translucent slices, drawn from the back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.display.blend import levels, strength
from seisloom.display.meshes import Mesh
from seisloom.display.page import Curve
from seisloom.display.slices import extent_in
from seisloom.display.solid.camera import HALVES, SQUARE, Vector
from seisloom.display.style import Style
from seisloom.model import Box, Progress, Quantity, Survey, Volume
from seisloom.model.box import triple

SIDE = 160  # cells. Their slices fit one texture of any graphics card, and software OpenGL can still turn them
_DEAD = 256  # a level of its own


def default_opacities(quantity: Quantity) -> Curve:
    """Clear where the values are quiet."""
    if quantity.kind in ("amplitude", "signed"):
        return (0, 0.5), (0.12, 0), (0.88, 0), (1, 0.5)
    return ((0, 0.5), (0.3, 0), (1, 0)) if quantity.kind == "coherence" else ((0, 0), (0.6, 0), (1, 0.5))


def stacking(turning: Vector) -> tuple[int, bool]:
    """The axis that points most nearly at the viewer, and whether its first slice is the nearest."""
    away = turning[:, 2] / np.linalg.norm(turning, axis=1)
    axis = int(np.abs(away).argmax())
    return axis, bool(away[axis] > 0)


@dataclass(frozen=True, eq=False)
class Voxels:
    """Levels of a clip, in cells that together span a box of the survey."""

    cells: NDArray[np.uint16]
    extent: Box

    @staticmethod
    def of(volume: Volume, style: Style, survey: Survey, progress: Progress) -> "Voxels":
        """A cell takes its strongest voxel, so that a thin fault survives."""
        step = triple(-(-count // SIDE) for count in volume.shape)
        out = np.zeros([-(-count // size) for count, size in zip(volume.shape, step, strict=True)], np.uint16)
        ranked = (1 + np.rint(254 * strength(volume.quantity)).astype(np.uint16)) << 8 | np.arange(256, dtype=np.uint16)
        for row, box in enumerate(volume.box.split((step[0], *volume.shape[1:]))):
            progress.report(row / len(out))
            values = (ranked.take(levels(volume.read(box), style)) * volume.live_in(box)[..., None]).max(axis=0)
            for axis in (0, 1):
                values = np.maximum.reduceat(values, np.arange(0, values.shape[axis], step[axis + 1]), axis)
            out[row] = np.where(values > 0, values & 255, _DEAD)
        return Voxels(out, extent_in(survey, volume.survey) or volume.box)

    def mesh(self, style: Style, opacities: Curve, axis: int, starts_near: bool) -> Mesh:
        table = np.zeros((_DEAD + 1, 4), np.uint8)
        table[:_DEAD] = style.colors
        table[:_DEAD, 3] = np.rint(
            255 * np.clip(np.interp(np.linspace(0, 1, 256), *np.transpose(sorted(opacities))), 0, 1)
        )
        down, across = (x for x in range(3) if x != axis)
        count, rows, columns = (slices := np.moveaxis(self.cells, axis, 0)).shape
        side = int(np.ceil(np.sqrt(count)))
        tiles = np.pad(slices, ((0, side * side - count), (0, 0), (0, 0))).reshape(side, side, rows, columns)
        image = table.view(np.uint32)[:, 0].take(tiles.swapaxes(1, 2).reshape(side * rows, side * columns, 1))

        order = np.arange(count)[:: -1 if starts_near else 1]
        shares = np.zeros((count, 4, 3))
        shares[..., axis], shares[..., across], shares[..., down] = (order[:, None] + 0.5) / count, *SQUARE.T
        inset = (0.5 + SQUARE * (columns - 1, rows - 1)) / (columns, rows)  # no slice takes colour from the next
        places = (np.column_stack([order % side, order // side])[:, None] + inset) / side
        triangles = 4 * np.arange(count)[:, None, None] + HALVES
        return Mesh(
            (np.array(self.extent.start) - 0.5 + shares * self.extent.shape).reshape(-1, 3),
            triangles.reshape(-1, 3).astype(np.int32),
            np.ones((4 * count, 4), np.float32),
            (image.view(np.uint8), places.reshape(-1, 2)),
            is_translucent=True,
        )
