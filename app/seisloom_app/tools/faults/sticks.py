"""Picking fault sticks, and dragging their nodes."""

from collections.abc import Callable, Mapping

import numpy as np

from seisloom.display.kinds.faults import has_nodes
from seisloom.display.lines import on_cut
from seisloom.model import Fault, Faults
from seisloom_app.tools.faults.base import FaultTool, node_at, vertex_near
from seisloom_app.tools.tool import Spot, Stroke


class StickTool(FaultTool, Stroke):
    """Clicks go to the fault of the last node that was picked or clicked, and to its stick while that is open."""

    name, key, icon, button = "Pick fault sticks", "S", "slash-forward", "Sticks"
    tooltip = "Click down a fault on a few sections"
    hint = "Click down a fault, then step to another slice. Drag a node to move it."

    @property
    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {"Next fault": self.begin}

    def begin(self) -> None:
        super().begin()
        self._nodes: list[list[float]] = []  # of the fault that is being picked
        self._is_open = False

    def _current(self) -> Fault | None:
        """Nodes that undo has taken away are forgotten."""
        faults = self.target.feature if self.target else None
        while self._nodes and not (self.editor.is_busy or self.session.short_jobs.jobs):
            inline, crossline, z = self._nodes[-1]
            if isinstance(faults, Faults) and (found := faults.through([(inline, crossline, z)], 0.01)):
                return next(iter(found))
            self._nodes.pop()
        return None

    def click(self, spot: Spot) -> None:
        current, under = self._current(), self.fault_at(spot)
        under = under if under and has_nodes(under) else None
        if node := node_at(under, spot):
            self._nodes, self._is_open = [*self._nodes * (under is current), node], True
            return
        if under and (stick := _stick_on(under, spot)):
            self.edit("node", stick, spot.point)
        elif not self._nodes:
            self.edit("start", spot.point)
        elif self._is_open and (stick := _stick_on(current, spot) if current else self._last_on(spot)):
            self.edit("node", stick, spot.point)
        else:
            self.edit("stick", self._nodes[-1], spot.point)
        self._nodes, self._is_open = [*self._nodes, spot.point], True

    def _last_on(self, spot: Spot) -> list[float] | None:
        return self._nodes[-1] if len(on_cut(np.array(self._nodes[-1:]), spot.cut)) else None

    def double_click(self, spot: Spot) -> None:
        """On a 2-D line a fault has one stick, so the next click starts another fault."""
        self._nodes, self._is_open = self._nodes * (not spot.cut.survey.is_line), False

    def takes_drag(self, start: Spot) -> bool:
        fault = self.fault_at(start)
        return bool(fault and (node_at(fault, start) or not has_nodes(fault)))

    def show(self, spots: list[Spot]) -> None:
        self.sketch(spots[0], spots[-1], is_arrow=True)

    def stroked(self, spots: list[Spot]) -> None:
        if not (len(spots) > 1 and (fault := self.fault_at(spots[0]))):
            return
        if node := node_at(fault, spots[0]):
            self._nodes = [spots[-1].point if each == node else each for each in self._nodes]
            return self.edit("move", node, spots[-1].point)
        vertex = vertex_near(fault, spots[0])
        self.edit("move", vertex, np.add(vertex, np.subtract(spots[-1].point, spots[0].point)))


def _stick_on(fault: Fault, spot: Spot) -> list[float] | None:
    """The nearest node of a stick that lies wholly on the spot's cut."""
    nodes = [node for stick in fault.sticks if len(on_cut(stick, spot.cut)) == len(stick) for node in stick]
    return (
        min(nodes, key=lambda node: np.square(spot.cut.survey.positions(node) - spot.position).sum()).tolist()
        if nodes
        else None
    )


class RemoveTool(FaultTool):
    name, button = "Delete a node or a fault", "Delete"
    tooltip = "Click a node to delete it. Click a fault elsewhere to delete all of it"

    def click(self, spot: Spot) -> None:
        if not (fault := self.fault_at(spot)):
            return self.warn("There is no fault there. Click on a node, or on a fault's line.")
        node = node_at(fault, spot)
        self.edit("drop" if node else "delete", node or vertex_near(fault, spot))
