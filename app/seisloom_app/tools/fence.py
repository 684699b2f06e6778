"""Drawing the arbitrary line."""

from seisloom_app.tools.tool import Spot, Tool


class FenceTool(Tool):
    name, key, icon = "Draw an arbitrary line", "L", "vector-polyline"
    tooltip = "Click each bend of the line, and double-click the last"

    def begin(self) -> None:
        self.scene.set_marks(fence=())

    def click(self, spot: Spot) -> None:
        if (bend := tuple(spot.labels[:2])) not in self.scene.fence[-1:]:
            self.scene.set_marks(fence=(*self.scene.fence, bend))

    def double_click(self, spot: Spot) -> None:
        self.click(spot)
        self.finish()

    def end(self) -> None:
        if len(self.scene.fence) < 2:
            self.scene.set_marks(fence=())
