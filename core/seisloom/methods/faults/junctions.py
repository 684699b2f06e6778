"""Where two faults meet end to end they are one. Elsewhere the smaller ends on the larger, or crosses it."""

from collections.abc import Sequence

import numpy as np

from seisloom.methods.faults.crests import LAYER, Table
from seisloom.methods.faults.growth import CELL
from seisloom.methods.faults.linking import CellSurface
from seisloom.model import Mask

_STUB = 0.2  # the share of a fault's cells beyond another, up to which they are an overshoot
_GAP = 6.0  # voxels from a fault's rim to another, up to which it is drawn on to meet it
_SPLICE = 3  # cells
_ASLANT = 0.3  # the sine of the least angle at which two faults meet. At a lesser one they run side by side


class Wall:
    """A fault that others may end on."""

    def __init__(self, surface: CellSurface) -> None:
        from scipy.spatial import KDTree

        self.surface, self.normals, self._tree = surface, _normals(surface), KDTree(surface.centres)

    def offsets(self, points: Table) -> tuple[Table, Table]:
        """The signed distance of each point, or NaN if it does not face the wall; and the wall's normal there."""
        distances, cells = self._tree.query(points)
        normals = self.normals[cells]
        offsets = ((points - self.surface.centres[cells]) * normals).sum(axis=1)
        return np.where(distances**2 - offsets**2 <= CELL**2, offsets, np.nan), normals


def joined_on_line(surfaces: Sequence[CellSurface]) -> list[CellSurface]:
    """Sticks that go on where another stops become one. The taller the two are, the wider the step may be."""
    joined = list[CellSurface]()
    for lower in sorted(surfaces, key=lambda each: each.centres[0, 2]):
        steps = [_step(upper, lower) for upper in joined]
        if min(steps, default=np.inf) <= 1:
            joined.append(_spliced(joined.pop(int(np.argmin(steps))), lower))
        else:
            joined.append(lower)
    return joined


def _step(upper: CellSurface, lower: CellSurface) -> float:
    """From one stick's foot to the other's head, as a share of what may be bridged."""
    shorter, gap = min(upper.height, lower.height), lower.centres[0] - upper.centres[-1]
    one, other = upper.down[-12:].mean(axis=0) / LAYER, lower.down[:12].mean(axis=0) / LAYER
    aside = np.linalg.norm(gap - gap[2] * (one + other) / 2)
    if shorter < 3 * _SPLICE * LAYER:
        return np.inf
    return float(max(abs(gap[2]) / (8 + shorter / 6), aside / (2 + shorter / 12), np.linalg.norm(one - other) / 0.4))


def _spliced(upper: CellSurface, lower: CellSurface) -> CellSurface:
    """The cells next to the step give way to a straight piece."""
    both, depth = np.vstack([upper.centres, lower.centres]), (upper.centres[-1, 2] + lower.centres[0, 2]) / 2
    is_upper = np.arange(len(both)) < len(upper.centres)
    kept = both[np.where(is_upper, depth - both[:, 2], both[:, 2] - depth) >= _SPLICE * LAYER]
    depths = np.arange(kept[0, 2], kept[-1, 2] + 1, LAYER)
    centres = np.column_stack([np.interp(depths, kept[:, 2], each) for each in kept.T])
    cells = np.column_stack([np.zeros(len(depths), int), np.arange(len(depths))])
    confidence = float(np.average([upper.confidence, lower.confidence], weights=[upper.height, lower.height]))
    return CellSurface(
        cells, centres, np.tile(upper.along[0], (len(cells), 1)), np.gradient(centres, axis=0), confidence
    )


def cut_short(surface: CellSurface, walls: Sequence[Wall]) -> tuple[CellSurface, list[Wall]]:
    """The surface without its overshoots, and the walls that it ends on."""
    from scipy import ndimage

    ends_on = []
    for wall in walls:
        if not wall.surface.may_hold(surface.centres).any():
            continue
        offsets, normals = wall.offsets(surface.centres)
        is_near = np.abs(offsets) < _GAP + CELL / 2
        if not is_near.any() or np.median(_sines(_normals(surface)[is_near], normals[is_near])) < _ASLANT:
            continue
        side = 1 if np.nansum(np.sign(offsets)) >= 0 else -1
        is_beyond = side * offsets < 1
        if is_beyond.mean() > _STUB:
            continue
        grid = np.zeros(surface.cells.max(axis=0) + 1, bool)
        grid[tuple(surface.cells[~is_beyond].T)] = True
        pieces = ndimage.label(grid)[0][tuple(surface.cells.T)]
        kept = pieces == np.bincount(pieces[~is_beyond]).argmax()
        # A cut that would leave a hole is none: the wall then only pokes through.
        if kept.mean() >= 1 - _STUB and not (ndimage.binary_fill_holes(grid) & ~grid).any():
            surface = surface.only(kept)
            ends_on.append(wall)
    return surface, ends_on


def drawn_on(points: Table, is_rim: Mask, surface: CellSurface, walls: Sequence[Wall]) -> Table:
    """Points of a surface, with those on its rim near a wall moved within the surface until they touch it."""
    points = points.copy()
    for wall in walls:
        offsets, normals = wall.offsets(points)
        near = np.flatnonzero(is_rim & (np.abs(offsets) < _GAP))
        cells = np.square(points[near, None] - surface.centres).sum(axis=2).argmin(axis=1)
        own, normals = _normals(surface)[cells], normals[near]
        towards = normals - own * (own * normals).sum(axis=1, keepdims=True)
        moves = -offsets[near, None] * towards / np.maximum(_sines(own, normals), _ASLANT)[:, None] ** 2
        is_short = np.linalg.norm(moves, axis=1) <= 1.5 * _GAP
        points[near[is_short]] += moves[is_short]
    return points


def _normals(surface: CellSurface) -> Table:
    normals = np.cross(surface.along, surface.down)
    return np.asarray(normals / np.linalg.norm(normals, axis=1, keepdims=True))


def _sines(one: Table, other: Table) -> Table:
    return np.asarray(np.linalg.norm(np.cross(one, other), axis=1))
