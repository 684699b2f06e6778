"""The rock above the contour that is clicked."""

from collections.abc import Mapping

import numpy as np

from seisloom.declaration import Parameter, find_method
from seisloom.model import Horizon
from seisloom.project import Step
from seisloom.project.recipe import WHOLE
from seisloom.project.workflows import workflows
from seisloom_app.tools.tool import Spot, Tool


class ClosureTool(Tool):
    name, key, icon, group, button = "Rock volume above a contour", "V", "image-filter-hdr", "measure", "Rock volume"
    tooltip = "Click a horizon where the contact should lie"

    @property
    def options(self) -> Mapping[str, Parameter]:
        velocity = find_method(workflows().closure).parameters.declared()["velocity"]
        return {"velocity": velocity} if self.scene.survey and self.scene.survey.unit == "ms" else {}

    def begin(self) -> None:
        self._made = ""

    def click(self, spot: Spot) -> None:
        layer = self.editor.target(Horizon.kind)
        if not (layer and layer.map is not None):
            return self.warn("There is no horizon to measure under. Pick one, or select one in the project.")
        z = layer.map.on(spot.cut.survey).z[spot.position[:2]] if spot.cut.is_map else spot.point[2]
        if np.isnan(z):
            return self.warn(f"{layer.name} has no pick there. Click on it.")
        inputs, parameters = (
            {"horizon": layer.reference},
            self.values | {"contact": round(z, 1), "near": [spot.labels[:2]]},
        )
        if isinstance(self.session.recipe.get(self._made), Step):  # each further click moves the contact
            self.runner.change(self._made, inputs, parameters, WHOLE)
        else:
            self._made = self.runner.add(workflows().closure, inputs, parameters).id
        self.runner.compute(self._made)
