"""Picking a horizon from seeds."""

from seisloom.model import Horizon
from seisloom_app.tools.picking import PickingTool


class SeedTool(PickingTool):
    name, key, icon = "Pick a horizon", "P", "wave"
    tooltip = "Click seeds, and the horizon is tracked from them"
    kind, step_name, another = Horizon.kind, "horizon", "New horizon"

    @property
    def hint(self) -> str:
        if self.step:
            return f"Click to add a seed to “{self.step.name}”, or click a seed to remove it."
        return "Click a peak or a trough on a section to start a horizon."

    def start_another(self) -> None:
        self.scene.set_marks(picking_in=None)
