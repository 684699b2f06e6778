"""Flattening without picking."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import SEISMIC, Job, NewAxis, Parameters, Tile, method, parameter
from seisloom.io.scratch import Scratch
from seisloom.methods.dip.slopes import SLOPES
from seisloom.methods.horizons.bed_depths import SPACING, find_beds
from seisloom.methods.horizons.coarse_grid import CoarseGrid, at_traces, cell_for
from seisloom.methods.horizons.stratal_slices import along_beds, same_labels
from seisloom.methods.horizons.warping import positions_of
from seisloom.model import AMPLITUDE, Cube
from seisloom.model.box import triple
from seisloom.model.quantity import FLATTENED, GEOLOGIC_TIME, Vertical


class Flattening(Parameters):
    throw: int = parameter(
        14,
        "The largest throw that is looked for by matching traces. With 0, the beds follow the slopes alone.",
        unit="samples",
        low=0,
        high=100,
    )
    grid: float = parameter(
        5.0,
        "The most voxels to solve on. A larger cube is solved in cells of 2 by 2 traces, or 3 by 3, and so on. "
        "Each million takes about 100 MB, whatever the memory budget.",
        unit="million voxels",
        low=0.001,
        high=1000,
    )


def _solve(job: Job, p: Flattening) -> tuple[float, Scratch]:
    """The label of the first bed, and each bed's depth in each cell."""
    grid = CoarseGrid.read(job.inputs, cell_for(job.volume.shape, 1e6 * p.grid), job.progress.part(0, 8))
    beds = find_beds(grid, p.throw, job.progress.between(1 / 8, 1))
    depth = job.scratch(triple(beds.depth.shape))
    depth.write(depth.box, beds.depth)
    return job.survey.axes[2].label(beds.first), depth


@method(
    "flatten",
    summary="The seismic with every bed made level, and the geologic time that does it. Nothing is picked.",
    citation="Claerbout 2012, Image Estimation by Example, section 2.5, after Lomask",
    inputs=(SEISMIC, *SLOPES),
    outputs=[replace(AMPLITUDE, name=FLATTENED), Vertical(GEOLOGIC_TIME, "positive")],
    shape=NewAxis(survey=same_labels, passes=_solve, share=0.8, work_arrays=5),
)
def flatten(tile: Tile, p: Flattening) -> tuple[Cube, Cube]:
    """A slice of `flattened` follows one bed through folds and across faults, so a channel shows whole.

    `geologic_time` is constant along a bed, and rises down every trace. Its value is the bed's mean time or depth over
    the survey, and the slice of `flattened` at that value shows the bed. Give it to stratal-slices to flatten any
    attribute. Where a bed lies above or below the cube, `flattened` is 0.

    The slopes are integrated by least squares, with little weight where they fail to carry one trace to the next, as at
    faults. Slopes cannot see a throw, so traces up to about 50 apart are then matched, and the beds are fitted to
    those matches too.

    Beds are smeared for a few traces beside a fault. A coarser grid widens that, and rounds tight folds. Beds whose
    look changes across a fault, or that repeat evenly, may be joined a cycle out. No layer thins to less than about a
    fifth of its mean thickness, so an unconformity is only approached. In salt the time means nothing. The whole survey
    is solved even for one slice or a small box.
    """
    first, in_cells = tile.found
    axis = tile.survey.axes[2]
    depth = at_traces(in_cells, cell_for(tile.survey.shape, 1e6 * p.grid), tile.wanted)
    number = positions_of(depth, np.arange(axis.count, dtype=np.float32), SPACING)
    time = np.float32(first) + np.float32(SPACING * axis.step) * number
    return along_beds(tile, time, AMPLITUDE), time[..., tile.core.slices[2]]
