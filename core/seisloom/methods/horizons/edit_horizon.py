"""A horizon that is made, or corrected, by hand."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import SEISMIC, Input, Job, feature_method
from seisloom.declaration.edits import Edited, Stage, replay
from seisloom.methods.dip.slopes import SLOPES
from seisloom.methods.horizons.picking_edits import Clear, Draw, Erase, Guide, Lock, Track, Unlock, Unpick
from seisloom.methods.horizons.surface_edits import Cut, Fill, Shift, Smooth, Snap
from seisloom.methods.horizons.track import FAULTS
from seisloom.model import Horizon
from seisloom.model.horizon import Picking


class HorizonEdits(Edited):
    kinds = Track, Draw, Guide, Erase, Clear, Unpick, Lock, Unlock, Fill, Smooth, Snap, Shift, Cut


@feature_method(
    "edit-horizon",
    summary="A horizon that is tracked, drawn and corrected by hand, from nothing or from another.",
    citation="Brown 2011, Interpretation of Three-Dimensional Seismic Data",
    inputs=(
        SEISMIC,
        Input("original", "The horizon to start from. It is not changed.", is_extra=True, kind=Horizon.kind),
        FAULTS,
        *(replace(each, used=lambda p: p.has(Track)) for each in SLOPES),
    ),
)
def edit_horizon(job: Job, p: HorizonEdits) -> Horizon:
    """Replays the edits in order. One that finds nothing to work on is passed over, with a warning.

    Tracking is that of `track-horizon`. It never moves a pick that was drawn, locked or in the original. Tracking,
    filling and smoothing stop at `faults`, so they change when those do.
    """

    def start() -> Horizon:
        if not isinstance(original := job.features.get("original"), Horizon):
            return Horizon(job.survey, np.full(job.survey.shape[:2], np.nan))
        unknown = Picking.unknown(original.z.shape)
        return original.but(picking=replace(unknown, confidence=(original.picking or unknown).confidence))

    return replay(Stage(job, p), start)
