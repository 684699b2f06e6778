"""Notes: text and arrows on the slices that hold them."""

import numpy as np

from seisloom.display.drawing import Drawing, Look
from seisloom.display.lines import Lines, on_cut
from seisloom.display.map_volume import Along
from seisloom.display.slices import Cut
from seisloom.model import Notes

_OFF_HORIZON = 3  # samples, by which a note on a map may lie off its horizon


class NotesDrawing(Drawing[Notes], draws=Notes):
    icon, has_own_color, default_color = "comment-text-outline", True, "#d81b60"

    def lines(self, cut: Cut, look: Look) -> list[Lines]:
        lines = []
        for note in self.feature.notes:
            points = np.array([note.at, note.points_to])
            path = on_cut(points, cut)
            if isinstance(cut, Along) and (np.abs(cut.offsets(cut.survey.positions(points))) <= _OFF_HORIZON).any():
                path = points[:, 1::-1]
            lines += [Lines(path, look.color, is_arrow=note.at != note.points_to, text=note.text)] * (len(path) == 2)
        return lines
