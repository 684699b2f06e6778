"""Splitting or trimming a fault with a line that is drawn across it."""

from dataclasses import replace

import numpy as np

from seisloom_app.tools.faults.base import FaultTool, vertex_near
from seisloom_app.tools.tool import REACH, Spot, Stroke


class SplitTool(FaultTool, Stroke):
    name, button, verb = "Split a fault", "Split", "split"
    tooltip = "Drag a line across a fault: on the map to part it sideways, on a section to part top from bottom"

    def show(self, spots: list[Spot]) -> None:
        self.sketch(spots[0], spots[-1], is_dotted=True)

    def stroked(self, spots: list[Spot]) -> None:
        start, end = spots[0], spots[-1]
        count = int(np.hypot(*((end.place - start.place) / start.pixel)) / REACH) + 2
        shares = sorted(np.linspace(0, 1, count), key=lambda share: abs(share - 0.5))
        along = (replace(start, place=start.place + share * (end.place - start.place)) for share in shares)
        if len(spots) < 2 or not (fault := next(filter(None, map(self.fault_at, along)), None)):
            return self.warn("The line crosses no fault. Drag from one side of a fault to the other.")
        cut, one, other = start.cut, np.array(start.point), np.array(end.point)
        step = np.subtract(cut.position(cut.axes[0].count - 1, 0), cut.position(0, 0))
        normal = (0, 0, 1) if cut.is_map else (step[1], -step[0], 0)
        beside = cut.survey.labels(cut.survey.positions(one) + normal)
        self.edit(self.verb, vertex_near(fault, start), one, other, beside)


class TrimTool(SplitTool):
    name, button, verb = "Trim a fault", "Trim", "trim"
    tooltip = "Drag a line across a fault, and its smaller part goes"
