"""The seismic and its slopes on a grid of cells, few enough to be held whole."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.declaration.passes import boxes_of
from seisloom.io.scratch import Scratch
from seisloom.methods.horizons.warping import SINC, read_at
from seisloom.model import Box, Cube, Mask, Progress, Triple, Volume

Cell = tuple[int, int]  # its size in inlines and crosslines


def cell_for(shape: Triple, voxels: float) -> Cell:
    """The smallest square that leaves no more than `voxels`. An axis keeps two cells, so that beds can tilt."""
    cell = 1, 1
    for side in range(1, max(shape[:2])):
        cell = min(side, -(-shape[0] // 2)), min(side, -(-shape[1] // 2))
        if -(-shape[0] // cell[0]) * -(-shape[1] // cell[1]) * shape[2] <= voxels:
            break
    return cell


@dataclass(frozen=True)
class CoarseGrid:
    """One trace at the centre of each cell, and the mean slopes of the cell's live traces, in samples per cell."""

    cell: Cell
    seismic: Cube
    slopes: tuple[Cube, Cube]
    live: Mask

    @staticmethod
    def read(inputs: Mapping[str, Volume], cell: Cell, progress: Progress) -> "CoarseGrid":
        source = inputs["seismic"]
        shape = -(-source.shape[0] // cell[0]), -(-source.shape[1] // cell[1]), source.shape[2]
        seismic, inline, crossline = (np.zeros(shape, np.float32) for _ in range(3))
        counts, nearest = np.zeros(shape[:2], np.float32), np.full(shape[:2], np.inf)
        offsets = np.zeros((2, *shape[:2], 1), np.float32)  # of each cell's chosen trace from its centre, in traces
        for box in boxes_of(source, progress):
            live = source.live_in(box)
            (i, a), (j, b) = (np.divmod(np.arange(box.start[x], box.stop[x]), cell[x]) for x in (0, 1))
            part = slice(i[0], i[-1] + 1), slice(j[0], j[-1] + 1)
            counts[part] += _over_cells(np.add, live.astype(np.float32), i, j)
            for total, name in ((inline, "inline_slope"), (crossline, "crossline_slope")):
                total[part] += _over_cells(np.add, inputs[name].read(box) * live[..., None], i, j)

            across, along = a - (cell[0] - 1) / 2, b - (cell[1] - 1) / 2
            tie_break = (a[:, None] * cell[1] + b) / (8 * cell[0] * cell[1])
            distance = np.where(live, across[:, None] ** 2 + along**2 + tie_break, np.inf)
            nearest[part] = np.minimum(nearest[part], _over_cells(np.minimum, distance, i, j))
            m, n = np.nonzero(live & (distance == nearest[np.ix_(i, j)]))
            seismic[i[m], j[n]] = source.read(box)[m, n] / np.float32(source.magnitude)
            offsets[:, i[m], j[n], 0] = across[m], along[n]

        for slope in (inline, crossline):
            slope /= np.maximum(counts, 1)[..., None]
            np.clip(slope, -shape[2], shape[2], out=slope)
        # The live trace nearest each centre is moved there along the beds.
        later = offsets[0] * inline + offsets[1] * crossline
        seismic = read_at(seismic, np.arange(shape[2], dtype=np.float32) + later, SINC)
        return CoarseGrid(cell, seismic, (inline * cell[0], crossline * cell[1]), counts > 0)


def _over_cells(combine: np.ufunc, values: NDArray[Any], *cells: NDArray[Any]) -> NDArray[Any]:
    """`cells` numbers the cell of each inline, and of each crossline."""
    for axis, numbers in enumerate(cells):
        values = combine.reduceat(values, np.flatnonzero(np.diff(numbers, prepend=-1)), axis=axis)
    return values


def at_traces(values: Scratch, cell: Cell, box: Box) -> Cube:
    """Values at the cells' centres, carried along straight lines to every trace of a box."""
    if cell == (1, 1):
        return values.read(box.along(2, 0, values.box.shape[2]))
    places = [(np.arange(box.start[x], box.stop[x]) - (cell[x] - 1) / 2) / cell[x] for x in (0, 1)]
    before = [np.clip(np.floor(places[x]), 0, max(values.box.shape[x] - 2, 0)).astype(int) for x in (0, 1)]
    (top, bottom), (left, right) = (each[[0, -1]].tolist() for each in before)
    near: Cube = values.read(values.box.along(0, top, bottom + 2).along(1, left, right + 2) & values.box)
    for x in (0, 1):
        first, second = (near.take(before[x] - before[x][0] + n, axis=x, mode="clip") for n in (0, 1))
        near = first + np.expand_dims(places[x] - before[x], (1 - x, 2)).astype(np.float32) * (second - first)
    return near
