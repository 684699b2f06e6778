"""Taking one fault from a fault map."""

from seisloom_app.state.layer import Layer
from seisloom_app.tools.faults.base import FaultTool
from seisloom_app.tools.tool import Spot


class ExtractTool(FaultTool):
    name, button = "Extract a fault", "Extract"
    tooltip = "Click a fault on the fault map, and it becomes a surface"

    def begin(self) -> None:
        super().begin()
        if (attribute := self._fault_map()) and not attribute.visible:
            self.scene.set_visible({attribute.reference: True})

    def click(self, spot: Spot) -> None:
        if not (attribute := self._fault_map()):
            return self.warn("There is no fault map to extract from. Click Fault map first.")
        self.edit("extract", spot.labels, inputs={"attribute": attribute.reference})

    def _fault_map(self) -> Layer | None:
        scene = self.scene
        maps = [
            each for each in scene.layers.values() if scene.fits(each) and not each.lazy and each.volume is not None
        ]
        scores = [
            each
            for each in maps
            if each.volume and (each.volume.quantity.kind, each.volume.quantity.range) == ("discontinuity", (0, 1))
        ]
        # A fault map from a file does not say what it is.
        choices = scores or [each for each in maps if each.visible and each.histogram and each.histogram.values[0] >= 0]
        return max(reversed(choices), key=lambda each: each.visible, default=None)
