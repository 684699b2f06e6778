"""The menu that renames, colours, merges and deletes some faults."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from seisloom.display.kinds.faults import fault_color
from seisloom.model import Fault, Faults
from seisloom_app.dialogs.questions import ask_color, ask_text
from seisloom_app.state.editor import Editor, edit_kind
from seisloom_app.state.layer import Layer


class FaultActions(QMenu):
    """`chosen` gives a layer, and the faults of it to act on."""

    def __init__(self, editor: Editor, chosen: Callable[[], tuple[Layer | None, list[Fault]]], parent: QWidget) -> None:
        super().__init__("Fault", parent)
        self._editor, self._chosen, self._window = editor, chosen, parent
        self._rename, self._merge = self.addAction("Rename…", self.rename), self.addAction("Merge", self.merge)
        self.addAction("Colour…", self.paint)
        self.addAction("Delete", self.delete)
        self.aboutToShow.connect(self._enable)

    def _enable(self) -> None:
        count = len(self._chosen()[1])
        for action in self.actions():
            action.setEnabled(count == 1 if action is self._rename else count > (action is self._merge))

    def _edit(self, verb: str) -> Callable[..., None]:
        layer, faults = self._chosen()

        def edit(**options: Any) -> None:
            if layer and faults:
                self._editor.choose(layer)
                self._editor.apply(
                    Faults.kind, edit_kind(Faults.kind, verb).line(*(f.middle for f in faults), **options)
                )

        return edit

    def rename(self) -> None:
        edit, fault = self._edit("rename"), self._chosen()[1][0]
        ask_text(self._window, "The fault's name", fault.name, lambda name: edit(name=name, color=fault_color(fault)))

    def paint(self) -> None:
        edit = self._edit("paint")
        ask_color(self._window, fault_color(self._chosen()[1][0]), lambda color: edit(color=color))

    def merge(self) -> None:
        self._edit("merge")()

    def delete(self) -> None:
        self._edit("delete")()
