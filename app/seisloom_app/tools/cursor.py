"""The tool in use when no other is."""

from seisloom_app.tools.tool import Spot, Tool


class CursorTool(Tool):
    def click(self, spot: Spot) -> None:
        self.scene.move(dict(enumerate(spot.position)))
