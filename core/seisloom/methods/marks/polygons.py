"""Polygons that are drawn on the map."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import SEISMIC, Input, Job, feature_method, parameter
from seisloom.declaration.edits import MANY, Edit, Edited, NoEffect, Stage, replay
from seisloom.model import Polygons
from seisloom.model.polygon import Polygon, traces_inside, traces_near


class Outline(Edit):
    """Add a polygon with some points as its corners."""

    verb, point_counts = "outline", (3, MANY)

    name: str = parameter("Polygon", "Its name.")

    def apply(self, before: Polygons, stage: Stage) -> Polygons:
        traces_inside(stage.survey, [each[:2] for each in self.points])
        return replace(before, polygons=(*before, Polygon(self.name, np.array(self.points))))


class Discard(Edit):
    """Remove the last polygon that holds a place."""

    verb, corner_counts = "discard", (1, 1)

    def apply(self, before: Polygons, stage: Stage) -> Polygons:
        survey = stage.survey
        here = traces_near(survey.shape[:2], survey.positions([(*self.corners[0], 0)])[:, :2], 1.5)
        for polygon in reversed(before.polygons):
            if (traces_inside(survey, polygon.corners[:, :2]) & here).any():
                return replace(before, polygons=tuple(each for each in before if each is not polygon))
        raise NoEffect("There is no polygon there. Click inside one.")


class PolygonEdits(Edited):
    kinds = Outline, Discard


@feature_method(
    "edit-polygons",
    summary="Polygons that are drawn by hand, such as a lease or a prospect, or added to others.",
    citation="Tearpock and Bischke 2003, Applied Subsurface Geological Mapping",
    inputs=(SEISMIC, Input("original", "The polygons to start from.", is_extra=True, kind=Polygons.kind)),
)
def edit_polygons(job: Job, p: PolygonEdits) -> Polygons:
    """Replays the edits in order."""
    original = job.features.get("original")
    return replay(
        Stage(job, p), lambda: Polygons(job.survey, original.polygons if isinstance(original, Polygons) else ())
    )
