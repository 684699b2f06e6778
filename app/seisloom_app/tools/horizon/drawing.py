"""Drawing a horizon on a section, freely or along an event."""

from seisloom_app.tools.horizon.base import HorizonTool
from seisloom_app.tools.tool import Spot, Stroke


class DrawTool(HorizonTool, Stroke):
    name, button, verb = "Draw a horizon", "Draw", "draw"
    tooltip = "Drag along a section, or click from point to point and double-click the last"

    def begin(self) -> None:
        super().begin()
        self._last: Spot | None = None

    def click(self, spot: Spot) -> None:
        last = self._last
        if self.needs_section(spot):
            return
        if last and last.cut == spot.cut and last.position[:2] != spot.position[:2]:
            self.stroked([last, spot])
        self._last = spot
        self.sketch(spot, is_nodes=True)

    def double_click(self, spot: Spot) -> None:
        self._last = None
        self.scene.set_sketch()

    def stroked(self, spots: list[Spot]) -> None:
        self._last = None
        if not self.needs_section(spots[0]):
            self.edit(
                self.verb, *spots[0].cut.path_through([each.point for each in spots], [each.place[0] for each in spots])
            )


class GuideTool(DrawTool):
    name, button, verb, drags = "Guide a horizon", "Guide", "guide", False
    tooltip = "Click an event, and again further along it. Double-click to end"
