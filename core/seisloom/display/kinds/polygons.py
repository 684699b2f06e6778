"""Polygons: outlines on every map, and in 3-D."""

from collections.abc import Sequence

import numpy as np

from seisloom.display.drawing import Drawing, Look
from seisloom.display.lines import Lines, joined
from seisloom.display.meshes import Mesh
from seisloom.display.slices import Cut
from seisloom.model import Polygons, Survey


class PolygonsDrawing(Drawing[Polygons], draws=Polygons):
    icon, has_own_color, default_color = "vector-polygon", True, "#c9d1db"

    def lines(self, cut: Cut, look: Look) -> list[Lines]:
        rings = (np.vstack([each.corners, each.corners[:1]])[:, 1::-1] for each in self.feature)
        return [Lines(joined(rings), look.color, look.name, is_dotted=look.is_outdated)] if cut.is_map else []

    def mesh(self, look: Look, survey: Survey, stretch: Sequence[float]) -> Mesh:
        sides = [np.roll(np.repeat(each.corners, 2, axis=0), -1, axis=0) for each in self.feature]
        return Mesh.of_segments(survey.positions(np.concatenate([np.zeros((0, 3)), *sides])))
