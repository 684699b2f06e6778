"""Picking fault sticks."""

import numpy as np

from seisloom.display.lines import on_cut
from seisloom.model import Faults
from seisloom_app.tools.picking import PickingTool, Rows
from seisloom_app.tools.tool import Spot


class StickTool(PickingTool):
    name, key, icon = "Pick fault sticks", "S", "slash-forward"
    tooltip = "Click down a fault on a few sections"
    hint = "Click down a fault; double-click or change slice to end the stick. Click a point to remove it."
    kind, step_name, another = Faults.kind, "picked faults", "Next fault"

    def begin(self) -> None:
        super().begin()
        self._starts_fault, self._starts_stick = False, True

    def double_click(self, spot: Spot) -> None:
        self._starts_stick = True

    def start_another(self) -> None:
        self._starts_fault = True

    def row(self, rows: Rows, spot: Spot) -> list[float]:
        """The numbers of the fault and the stick come first. A stick goes on while the clicks stay on its slice."""
        starts_fault, starts_stick = self._starts_fault, self._starts_stick
        self._starts_fault = self._starts_stick = False
        if starts_fault or not rows:
            return [max((row[0] for row in rows), default=0) + 1, 1, *spot.labels]
        fault, stick = rows[-1][:2]
        last = np.array([row[2:] for row in rows if row[:2] == rows[-1][:2]])
        if starts_stick or len(on_cut(last, spot.cut)) < len(last):
            stick = max(row[1] for row in rows if row[0] == fault) + 1
        return [fault, stick, *spot.labels]
