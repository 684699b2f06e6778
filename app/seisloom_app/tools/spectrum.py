"""Dragging a box whose spectrum is shown."""

import numpy as np

from seisloom.display.lines import Lines
from seisloom_app.state.sketch import SKETCH_COLOR, Probe, Sketch
from seisloom_app.tools.tool import Spot, Stroke

_FEWEST = 8  # samples


class SpectrumTool(Stroke):
    name, key, icon, group, button = "Spectrum of a box", "Shift+T", "chart-bell-curve", "measure", "Spectrum"
    tooltip = "Drag a box on a section"

    def show(self, spots: list[Spot]) -> None:
        (left, top), (right, bottom) = spots[0].place, spots[-1].place
        box = np.array([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
        self.scene.set_sketch(Sketch(spots[0].cut, Lines(box, SKETCH_COLOR)))

    def stroked(self, spots: list[Spot]) -> None:
        cut, ends = spots[0].cut, np.sort([spots[0].place, spots[-1].place], axis=0).T
        columns, rows = (
            range(axis.nearest(a), axis.nearest(b) + 1) for axis, (a, b) in zip(cut.axes, ends, strict=True)
        )
        if cut.is_map or len(rows) < _FEWEST:
            return self.warn(f"A spectrum needs a box on a section, at least {_FEWEST} samples tall. Drag one.")
        self.show(spots)
        self.scene.set_marks(probe=Probe(cut, columns, rows))

    def end(self) -> None:
        self.scene.set_marks(probe=None)
