"""The scale bar and the north arrow of a map."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPen, QPolygonF

from seisloom.display.slices import north_on_map, scale_bar, voxel_size
from seisloom_app.state.scene import Scene
from seisloom_app.views.plot import Plot
from seisloom_app.widgets import theme


class MapMarks(pg.GraphicsObject):
    """Drawn in pixels, in the lower left corner. A survey without coordinates gets neither."""

    def __init__(self, canvas: Plot, scene: Scene, is_true_xy: bool = False) -> None:
        super().__init__(canvas.box)
        self._canvas, self._model, self._is_true_xy = canvas, scene, is_true_xy
        self.setZValue(100)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        canvas.box.sigResized.connect(self._place)

    def _place(self) -> None:
        self.setPos(6, self._canvas.box.height() - 38)

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, 170, 32)

    def measures(self) -> tuple[str, float, float] | None:
        """The bar's text and its length in pixels, and north in degrees clockwise from the top."""
        if not ((survey := self._model.survey) and survey.is_placed):
            return None
        per_label = 1 if self._is_true_xy else voxel_size(survey)[1] / survey.axes[1].step
        length, text = scale_bar(110 * (per_pixel := per_label * self._canvas.box.viewPixelSize()[0]), survey.xy_unit)
        return text, length / per_pixel, 0 if self._is_true_xy else north_on_map(survey)

    def paint(self, painter: QPainter, *_: Any) -> None:
        if not (measures := self.measures()):
            return
        text, length, north = measures
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        backing = QColor(theme.color("canvas"))
        backing.setAlpha(200)
        painter.setBrush(backing)
        painter.drawRoundedRect(QRectF(0, 0, length + 56, 32), 4, 4)
        painter.setPen(QPen(QColor(theme.color("text")), 1))
        painter.setBrush(QColor(theme.color("text")))
        painter.setFont(QFont(self._canvas.font().family(), 8))
        painter.drawText(QRectF(46, 3, length, 16), Qt.AlignmentFlag.AlignCenter, text)
        painter.drawText(QRectF(26, 0, 12, 32), Qt.AlignmentFlag.AlignCenter, "N")
        painter.drawLines([QLineF(46, 24, 46 + length, 24), *(QLineF(x, 20, x, 24) for x in (46, 46 + length))])
        painter.translate(15, 16)
        painter.rotate(north)
        painter.drawPolygon(QPolygonF([QPointF(0, -10), QPointF(4, 8), QPointF(0, 4), QPointF(-4, 8)]))
