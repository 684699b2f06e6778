"""Drawing the polygon to which work on a horizon keeps."""

from collections.abc import Callable, Mapping

from seisloom.model import InputError, Polygons
from seisloom.model.polygon import traces_inside
from seisloom_app.state.editor import edit_kind
from seisloom_app.tools.horizon.base import HorizonTool
from seisloom_app.tools.tool import Spot, Stroke


class AreaTool(HorizonTool, Stroke):
    name, button = "Draw a polygon", "Polygon"
    tooltip = "On the map, drag a loop, or click corners and double-click the last"

    @property
    def hint(self) -> str:
        if self.scene.area:
            return "Track and the Surface menu now keep to the polygon."
        return "Drag over some traces." if self.scene.survey and self.scene.survey.is_line else f"{self.tooltip}."

    @property
    def buttons(self) -> Mapping[str, Callable[[], object]]:
        return {"Erase inside": self.erase_inside, "Keep polygon": self._keep} if self.scene.area else {}

    def erase_inside(self) -> None:
        if not self.scene.area:
            self.warn("There is no polygon. Choose Polygon, and draw one on the map.")
        elif self.has_target():
            self.edit("clear", *self.scene.area)

    def _keep(self) -> None:
        layer = self.editor.target(Polygons.kind)
        name = f"Polygon {len(layer.feature) + 1 if layer and isinstance(layer.feature, Polygons) else 1}"
        self.editor.apply(Polygons.kind, edit_kind(Polygons.kind, "outline").line(*self._corners, name=name))

    def click(self, spot: Spot) -> None:
        if not (spot.cut.is_map or spot.cut.survey.is_line):
            return self.warn("A polygon is drawn on the map. Click there.")
        self.scene.set_marks(area=())
        self.spots = [*(each for each in self.spots if each.position[:2] != spot.position[:2]), spot]
        self.sketch(*self.spots, is_nodes=len(self.spots) == 1)

    def double_click(self, spot: Spot) -> None:
        if self.spots:
            self.drop(self.spots[-1])

    def stroked(self, spots: list[Spot]) -> None:
        survey, self._corners = spots[0].cut.survey, [each.labels for each in spots]
        if not (spots[0].cut.is_map or survey.is_line):
            return self.warn("A polygon is drawn on the map. Drag there.")
        try:
            traces_inside(survey, area := tuple((inline, crossline) for inline, crossline, _ in self._corners))
        except InputError as error:
            return self.warn(str(error))
        self.session.messages.clear()
        self.scene.set_marks(area=area)
