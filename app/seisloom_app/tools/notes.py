"""Putting notes on the seismic, and taking them off."""

from seisloom.model import Notes
from seisloom_app.tools.tool import Spot, Stroke, Tool


class NoteTool(Stroke):
    name, key, icon, group, button = "Write a note", "N", "comment-text-outline", "notes", "Write"
    tooltip = "Type the text. Then click where it goes, or drag an arrow from there"
    kind, verb = Notes.kind, "write"

    def show(self, spots: list[Spot]) -> None:
        self.sketch(spots[0], spots[-1], is_arrow=True, text=self.values.get("text", ""))

    def stroked(self, spots: list[Spot]) -> None:
        self.edit(self.verb, spots[0].labels, spots[-1].labels)


class WipeTool(Tool):
    name, group, button, kind = "Remove a note", "notes", "Remove", Notes.kind
    tooltip = "Click where a note begins, or the tip of its arrow"

    def click(self, spot: Spot) -> None:
        self.edit("wipe", spot.labels)
