"""Hands the mouse on a flat view to the tool in use."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QPointF, Qt, Signal

from seisloom_app.state.scene import Scene
from seisloom_app.tools.tool import Spot
from seisloom_app.views.plot import Plot

_SLIP = 6  # pixels that a click may move


class Pointer(QObject):
    """`spot_at` takes a place in the plot's graphics scene. Drags that the tool does not want pan the view."""

    menu_requested = Signal(object)  # at a Spot, or None

    def __init__(self, plot: Plot, scene: Scene, spot_at: Callable[[QPointF], Spot | None]) -> None:
        super().__init__(plot)
        self._plot, self._scene, self._spot_at = plot, scene, spot_at
        self._pan, plot.box.mouseDragEvent = plot.box.mouseDragEvent, self._dragged
        self._is_taken = False
        self._last: Spot | None = None
        plot.scene().setMoveDistance(_SLIP)
        plot.scene().sigMouseMoved.connect(self._moved)
        plot.scene().sigMouseClicked.connect(self._clicked)
        scene.marks_changed.connect(self._choose_shape)

    def _choose_shape(self) -> None:
        self._plot.viewport().setCursor(Qt.CursorShape.CrossCursor if self._scene.tool else Qt.CursorShape.ArrowCursor)

    def _moved(self, place: QPointF) -> None:
        self._scene.set_hover(spot.position if (spot := self._spot_at(place)) else None)

    def _clicked(self, event: Any) -> None:
        spot = self._spot_at(event.scenePos())
        if event.button() == Qt.MouseButton.LeftButton:
            self._scene.pointed.emit("double_click" if event.double() else "click", spot)
        elif event.button() == Qt.MouseButton.RightButton:
            self.menu_requested.emit(spot)

    def _dragged(self, event: Any, axis: int | None = None) -> None:
        places = [event.buttonDownScenePos()] * event.isStart() + [event.scenePos()]
        spots = list(filter(None, map(self._spot_at, places)))
        if event.isStart():
            is_left = event.button() == Qt.MouseButton.LeftButton and axis is None
            self._is_taken = bool(is_left and spots and self._scene.takes_drag(spots[0]))
        if not self._is_taken:
            self._pan(event, axis)
            return
        event.accept()
        for spot in spots:
            self._last = spot
            self._scene.pointed.emit("drag", spot)
        if event.isFinish():
            self._scene.pointed.emit("drop", self._last)
