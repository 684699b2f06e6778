"""Faults that are picked, or corrected, by hand."""

from seisloom.declaration import SEISMIC, Input, Job, feature_method
from seisloom.declaration.edits import Edited, Stage, replay
from seisloom.declaration.physical import Physical
from seisloom.methods.faults import edits
from seisloom.model import Faults


class FaultEdits(Edited, Physical):
    kinds = (
        *(edits.Start, edits.Stick, edits.Node, edits.Move, edits.Drop, edits.Extract),
        *(edits.Rename, edits.Paint, edits.Merge, edits.Split, edits.Trim, edits.Delete),
    )


@feature_method(
    "edit-faults",
    summary="Faults that are picked and corrected by hand, from nothing or from found or imported ones.",
    citation="Fuchs, Kedem and Uselton 1977, Optimal surface reconstruction from planar contours",
    inputs=(
        SEISMIC,
        Input("original", "The faults to start from. They are not changed.", is_extra=True, kind=Faults.kind),
        Input("attribute", "A fault probability or likelihood, to extract faults from.", is_extra=True),
    ),
)
def edit_faults(job: Job, p: FaultEdits) -> Faults:
    """Replays the edits in order. One with no fault within four voxels of its point is passed over, with a warning.

    Sticks may lie on sections, on time slices or on both, in any order. A picked surface passes through every node.
    """

    def start() -> Faults:
        original = job.features.get("original")
        return Faults(job.survey, original.faults if isinstance(original, Faults) else ())

    return replay(Stage(job, p), start)
