"""Wiggle traces over a section that is zoomed in far enough to read them."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QColor, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from seisloom_app.views.canvas import Canvas
from seisloom_app.views.plot import pen

_PIXELS_PER_TRACE = 9


class Wiggles(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.lines, self._lobes = QGraphicsPathItem(), QGraphicsPathItem()
        self.lines.setPen(pen("#101010"))
        self._lobes.setPen(Qt.PenStyle.NoPen)
        self._lobes.setBrush(QColor(16, 16, 16, 170))
        for item in (self._lobes, self.lines):
            canvas.box.addItem(item, ignoreBounds=True)
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._draw)
        canvas.drawn.connect(self._draw)
        canvas.box.sigRangeChanged.connect(self._draw_soon)
        canvas.model.marks_changed.connect(self._draw_soon)

    def _draw_soon(self) -> None:
        self._timer.start()

    def _draw(self) -> None:
        paths = self._paths() or (QPainterPath(), QPainterPath())
        self.lines.setPath(paths[0])
        self._lobes.setPath(paths[1])

    def _paths(self) -> tuple[QPainterPath, QPainterPath] | None:
        canvas, picture = self._canvas, self._canvas.picture
        if not (picture and canvas.is_zoomed and canvas.model.wiggles) or picture.cut.is_map:
            return None
        layer = next((each for each in reversed(picture.layers) if each.quantity.kind == "amplitude"), None)
        (across, down), (xs, ys) = picture.cut.axes, canvas.box.viewRange()
        if layer is None or canvas.box.width() * across.step < _PIXELS_PER_TRACE * (xs[1] - xs[0]):
            return None
        rows = np.arange(max(down.nearest(ys[0]) - 1, 0), min(down.nearest(ys[1]) + 2, down.count))
        columns = np.arange(across.nearest(xs[0]), across.nearest(xs[1]) + 1)
        if len(rows) > canvas.box.height():
            return None
        place, (low, high) = np.ix_(rows, columns), (layer.style.low, layer.style.high)
        gain = canvas.model.wiggle_gain
        swing = (
            np.clip(
                gain * (2 * layer.slice.values[place] - (low + high)) / (high - low),
                -1.5 * max(gain, 1),
                1.5 * max(gain, 1),
            )
            * layer.slice.shown[place]
        )
        swing = np.pad(swing.T.astype(float), ((0, 0), (1, 1)))  # each trace starts and ends on its axis
        y = np.tile(down.labels[np.pad(rows, 1, "edge")].astype(float), len(columns))
        joined = np.ones(swing.shape, bool)
        joined[:, -1] = False
        line, lobes = ((across.labels[columns, None] + across.step * u).ravel() for u in (swing, np.maximum(swing, 0)))
        return pg.arrayToQPath(line, y, joined.ravel()), pg.arrayToQPath(lobes, y, joined.ravel())
