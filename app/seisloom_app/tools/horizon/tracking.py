"""Tracking a horizon from seeds, and taking a seed back."""

from seisloom.display.map_volume import Along
from seisloom_app.tools.horizon.base import HorizonTool
from seisloom_app.tools.tool import Spot


class TrackTool(HorizonTool):
    name, key, icon, button, verb = "Pick a horizon", "P", "wave", "Track", "track"
    tooltip = "Click seeds, and the horizon is tracked from them"

    @property
    def hint(self) -> str:
        where = " inside the polygon" if self.scene.area else ""
        return f"Click {'a further seed' if self.target else 'an event'}{where}, on a section."

    def click(self, spot: Spot) -> None:
        if isinstance(spot.cut, Along):  # a map has no event to click on
            return self.scene.move(dict(enumerate(spot.position)))
        self.edit_in_area(self.verb, spot.labels, **self.values)


class UnpickTool(HorizonTool):
    name, button = "Remove a pick", "Unpick"
    tooltip = "Click the horizon to remove the seed or stroke that made it there, with all that came from it"

    def click(self, spot: Spot) -> None:
        if self.has_target():
            self.edit("unpick", spot.labels[:2])
