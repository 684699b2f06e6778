"""Text and arrows that are put on the seismic."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import SEISMIC, Job, feature_method, parameter
from seisloom.declaration.edits import Edit, Edited, NoEffect, Stage, replay
from seisloom.model import Notes
from seisloom.model.note import Note

_NEAR = 6  # voxels


class Write(Edit):
    """Put text at a point, with an arrow to a second point if there is one."""

    verb, point_counts = "write", (1, 2)

    text: str = parameter("", "An arrow needs none.")

    def apply(self, before: Notes, stage: Stage) -> Notes:
        if not self.text.strip() and self.points[0] == self.points[-1]:
            raise NoEffect("The note has no text. Type some first, or drag an arrow.")
        return replace(before, notes=(*before.notes, Note(self.text.strip(), self.points[0], self.points[-1])))


class Wipe(Edit):
    """Remove the note at a point."""

    verb, point_counts = "wipe", (1, 1)

    def apply(self, before: Notes, stage: Stage) -> Notes:
        ends = stage.survey.positions(np.reshape([(each.at, each.points_to) for each in before.notes], (-1, 2, 3)))
        misses = np.linalg.norm(ends - stage.positions(self), axis=2).min(axis=1)
        if not (misses <= _NEAR).any():
            raise NoEffect("There is no note there. Click where one begins, or on the tip of its arrow.")
        return replace(before, notes=tuple(each for n, each in enumerate(before.notes) if n != misses.argmin()))


class NoteEdits(Edited):
    kinds = Write, Wipe


@feature_method(
    "edit-notes",
    summary="Text and arrows on the seismic, which show on its slices and in their figures.",
    citation="Brown 2011, Interpretation of Three-Dimensional Seismic Data",
    inputs=(SEISMIC,),
)
def edit_notes(job: Job, p: NoteEdits) -> Notes:
    """Replays the edits in order. A note shows on each slice that holds both of its points."""
    return replay(Stage(job, p), lambda: Notes(job.survey, ()))
