"""Erasing a horizon with a brush."""

import numpy as np

from seisloom.display.lines import Lines, joined
from seisloom_app.state.sketch import SKETCH_COLOR, Sketch
from seisloom_app.tools.horizon.base import HorizonTool
from seisloom_app.tools.tool import Spot, Stroke


class EraseTool(HorizonTool, Stroke):
    name, button, verb = "Erase with a brush", "Erase", "erase"
    tooltip = "Drag over the picks to erase. On a section, only that line loses them"

    @property
    def _radius(self) -> float:
        return float(self.values.get("radius", self.options["radius"].default))

    def show(self, spots: list[Spot]) -> None:
        cut, turn = spots[0].cut, np.linspace(0, 2 * np.pi, 25)
        width = self._radius * cut.axes[0].step
        height = self._radius * cut.axes[1].step if cut.is_map else 8 * spots[0].pixel[1]
        brush = spots[-1].place + np.column_stack([width * np.cos(turn), height * np.sin(turn)])
        self.scene.set_sketch(
            Sketch(cut, Lines(joined([np.array([each.place for each in spots]), brush]), SKETCH_COLOR))
        )

    def stroked(self, spots: list[Spot]) -> None:
        if not self.has_target():
            return
        cut = spots[0].cut
        if cut.is_map:
            return self.edit(self.verb, *(each.labels[:2] for each in spots))
        across, reach = [each.place[0] for each in spots], self._radius * cut.axes[0].step
        ends = [Spot.at(cut, cut.axes[0].nearest(at), 0) for at in (min(across) - reach, max(across) + reach)]
        path = cut.path_through([each.labels for each in ends], [each.place[0] for each in ends])
        self.edit(self.verb, *(each[:2] for each in path), radius=0)
