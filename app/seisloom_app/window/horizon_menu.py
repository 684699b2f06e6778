"""What can be done to the whole of the horizon that is being picked, or to what lies in the polygon."""

import functools
from collections.abc import Sequence
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from seisloom.declaration import find_method
from seisloom.model import Faults, Horizon, Polygons
from seisloom.project.workflows import workflows
from seisloom_app.dialogs.questions import ask_values
from seisloom_app.state.editor import edit_kind
from seisloom_app.tools.horizon.area import AreaTool
from seisloom_app.tools.horizon.tracking import TrackTool
from seisloom_app.tools.toolbox import Toolbox

# By entry, the verb of its edit and the options that the user is asked for.
_EDITS: dict[str, tuple[str, Sequence[str]]] = {
    "Track on from the picks": ("track", ()),
    "Fill holes": ("fill", ()),
    "Smooth…": ("smooth", ["radius"]),
    "Snap to the event…": ("snap", ["event", "reach"]),
    "Shift…": ("shift", ["by"]),
    "Cut at the faults…": ("cut", ["width"]),
    "Lock": ("lock", ()),
    "Unlock": ("unlock", ()),
}


class HorizonMenu(QMenu):
    def __init__(self, window: QWidget, toolbox: Toolbox) -> None:
        super().__init__("Surface", window)
        tool = toolbox.tools[AreaTool.name]
        assert isinstance(tool, AreaTool)
        self._window, self._tool, self._scene, self._tracking = window, tool, tool.scene, toolbox.tools[TrackTool.name]
        self._remembered: dict[str, dict[str, Any]] = {}
        self.entries = {
            text: self.addAction(text, functools.partial(self._edit, *each)) for text, each in _EDITS.items()
        }
        self.entries["Erase inside the polygon"] = self.addAction("Erase inside the polygon", tool.erase_inside)
        self.addSeparator()
        for text, method in workflows().products.items():
            self.entries[text] = self.addAction(text, functools.partial(self._make, method))
        flatten = self.entries["Flatten the sections on it"] = self.addAction(
            "Flatten the sections on it", self._flatten
        )
        flatten.setCheckable(True)
        self.aboutToShow.connect(lambda: flatten.setChecked(self._scene.flattened_on in self._scene.layers))

    def _edit(self, verb: str, asked: Sequence[str]) -> None:
        kind, survey = edit_kind(Horizon.kind, verb), self._scene.survey

        def apply(options: dict[str, Any]) -> None:
            self._remembered[verb] = options
            self._tool.edit_in_area(verb, **options)

        if not (self._tool.has_target() and survey):
            return
        if not asked:
            return apply(self._tracking.values if verb == self._tracking.verb else {})
        declared, question = {name: kind.options()[name] for name in asked}, kind.description()
        ask_values(self._window, question, declared, self._remembered.get(verb, {}), apply, survey.unit)

    def _make(self, name: str) -> None:
        tool, layers = self._tool, {Horizon.kind: self._tool.target, Faults.kind: self._tool.faults}
        inputs = {each.name: layer.reference for each in find_method(name).inputs if (layer := layers[each.kind])}
        if not tool.has_target():
            return
        if find_method(name).kind == Polygons.kind and self._scene.survey and self._scene.survey.is_line:
            return tool.warn("A 2-D line has no polygons. They need a horizon of a cube.")
        if len(inputs) < len(find_method(name).inputs):
            return tool.warn("No faults are ticked. Click Fault surfaces, or pick some with Sticks.")
        tool.runner.compute(tool.runner.add(name, inputs, {}).id)

    def _flatten(self) -> None:
        if self._scene.flattened_on in self._scene.layers:
            self._scene.set_marks(flattened_on=None)
        elif self._tool.has_target() and (layer := self._tool.target):
            self._scene.set_marks(flattened_on=layer.reference)
