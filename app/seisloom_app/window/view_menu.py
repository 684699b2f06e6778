"""The menu of a right click in a view."""

import functools
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from seisloom.declaration import VERTICAL, Parameter
from seisloom.display import Plane
from seisloom.display.map_volume import Along
from seisloom.model import Faults, Horizon
from seisloom_app.dialogs.questions import ask_values
from seisloom_app.panels.fault_actions import FaultActions
from seisloom_app.state.editor import Editor, edit_kind
from seisloom_app.state.scene import Scene
from seisloom_app.tools.faults.base import fault_at, node_at
from seisloom_app.tools.tool import Spot
from seisloom_app.views.pane import Pane

_INTERVAL = Parameter(0.0, "Zero finds a round one.", VERTICAL, 0, 10_000)
_GAIN = Parameter(1.0, "At 1, the clip swings one trace.", "", 0.1, 20)


class ViewMenu:
    def __init__(self, window: QWidget, scene: Scene, editor: Editor, surface: QMenu) -> None:
        self._window, self._scene, self._editor, self._surface = window, scene, editor, surface

    def ask_interval(self) -> None:
        scene = self._scene

        def keep(values: dict[str, Any]) -> None:
            scene.set_marks(interval=values["interval"] or None)

        question, unit = (
            "The interval between contours. Zero finds a round one.",
            scene.survey.unit if scene.survey else "",
        )
        ask_values(self._window, question, {"interval": _INTERVAL}, {"interval": scene.interval or 0}, keep, unit)

    def ask_gain(self) -> None:
        def keep(values: dict[str, Any]) -> None:
            self._scene.set_marks(wiggle_gain=values["gain"], wiggles=True)

        question = "The gain of the wiggles, which show once a section is zoomed in."
        ask_values(self._window, question, {"gain": _GAIN}, {"gain": self._scene.wiggle_gain}, keep)

    def show(self, pane: Pane, spot: Spot | None) -> None:
        menu, scene = QMenu(self._window), self._scene
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if spot:
            self._add_features(menu, spot)
            self._add_place(menu, spot)
        if scene.pinned:
            menu.addAction("Unpin all slices", lambda: scene.set_marks(pinned=()))
        for name, bends in scene.lines.items():
            menu.addAction(f"Show {name.replace('&', '&&')}", functools.partial(self._show_line, bends))
        menu.addSeparator()
        menu.addAction("Reset the view", pane.fit)
        menu.addAction("Maximise or restore", pane.maximise.click).setVisible(pane.maximise.isVisible())
        menu.addActions(pane.figure_menu.actions())
        menu.popup(QCursor.pos())

    def _show_line(self, bends: object) -> None:
        self._scene.set_marks(fence=bends)

    def _add_features(self, menu: QMenu, spot: Spot) -> None:
        editor = self._editor
        under = [(layer, fault) for layer in self._scene.features() if (fault := fault_at(layer, spot))]
        if under:
            layer, fault = under[-1]

            def drop_node() -> None:
                editor.choose(layer)
                editor.apply(Faults.kind, edit_kind(Faults.kind, "drop").line(node_at(fault, spot) or ()))

            actions = FaultActions(editor, lambda: (layer, [fault]), self._window)
            actions.setTitle(fault.name.replace("&", "&&"))
            menu.destroyed.connect(actions.deleteLater)
            menu.addMenu(actions)
            menu.addAction("Delete this node", drop_node).setVisible(bool(node_at(fault, spot)))
        if (horizon := editor.target(Horizon.kind)) and horizon.visible:
            menu.addMenu(self._surface)
        menu.addSeparator()

    def _add_place(self, menu: QMenu, spot: Spot) -> None:
        scene, cut = self._scene, spot.cut
        place = [*spot.labels, *cut.survey.xy(*spot.labels[:2])][: 5 if cut.survey.is_placed else 3]
        menu.addAction("Move the slices here", lambda: scene.move(dict(enumerate(spot.position))))
        menu.addAction(
            "Copy this position", lambda: QApplication.clipboard().setText("\t".join(f"{n:.10g}" for n in place))
        )
        if isinstance(cut, Along):
            menu.addAction("Contour interval…", self.ask_interval)
        elif not cut.is_map:
            menu.addAction("Wiggle gain…", self.ask_gain)
        if type(cut) is Plane and not cut.survey.is_line:
            pin = cut.axis, float(cut.survey.axes[cut.axis].label(cut.index))
            pinned = (
                tuple(each for each in scene.pinned if each != pin) if pin in scene.pinned else (*scene.pinned, pin)
            )
            text = "Unpin this slice" if pin in scene.pinned else "Pin this slice in 3-D"
            menu.addAction(text, lambda: scene.set_marks(pinned=pinned))
