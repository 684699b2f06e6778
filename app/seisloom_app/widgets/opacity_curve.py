"""Opacity against value, as a curve whose nodes are dragged."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from seisloom.display import Style
from seisloom.display.page import Curve
from seisloom_app.widgets import theme

_REACH = 8  # pixels


class OpacityCurve(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(78)
        self.setToolTip("Opacity against value. Drag a node, click to add one, and right-click to remove one")
        self.curve: Curve = ((0, 0), (1, 1))
        self._style = Style()
        self._held: int | None = None

    def show_style(self, style: Style) -> None:
        self._style = style
        self.update()

    @property
    def _frame(self) -> QRectF:
        return QRectF(self.rect()).adjusted(44, 7, -24, -25)

    def point_of(self, share: float, opacity: float) -> QPointF:
        return self._frame.bottomLeft() + QPointF(share * self._frame.width(), -opacity * self._frame.height())

    def _node(self, event: QMouseEvent) -> tuple[float, float]:
        x, y = (event.position() - self._frame.bottomLeft()).toTuple()
        share, opacity = np.clip([x / self._frame.width(), -y / self._frame.height()], 0, 1).round(2).tolist()
        return share, opacity

    def mousePressEvent(self, event: QMouseEvent) -> None:
        misses = [(self.point_of(*node) - event.position()).manhattanLength() for node in self.curve]
        self._held = misses.index(min(misses)) if min(misses) <= _REACH else len(self.curve)
        if event.button() == Qt.MouseButton.LeftButton:
            self.mouseMoveEvent(event)
        elif len(self.curve) > 2:
            self.curve = tuple(node for n, node in enumerate(self.curve) if n != self._held)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None and event.buttons() & Qt.MouseButton.LeftButton:
            self.curve = (*self.curve[: self._held], self._node(event), *self.curve[self._held + 1 :])
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.update()
        self.changed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame, style, colors, centred = self._frame, self._style, self._style.colors, Qt.AlignmentFlag.AlignCenter
        with QPainter(self) as painter:
            bar = QRectF(frame.left(), frame.bottom() + 4, frame.width(), 7)
            painter.drawImage(bar, QImage(colors.data, 256, 1, QImage.Format.Format_RGBA8888))
            painter.setFont(QFont(self.font().family(), 8))
            for share in (0, 0.5, 1):
                painter.setPen(QColor(theme.color("line")))
                painter.drawLine(self.point_of(0, share), self.point_of(1, share))
                painter.setPen(QColor(theme.color("quiet")))
                painter.drawText(QRectF(0, self.point_of(0, share).y() - 7, 40, 14), centred, f"{share:.0%}")
                value = style.low + share * (style.high - style.low)
                painter.drawText(
                    QRectF(self.point_of(share, 0).x() - 35, bar.bottom(), 70, 14), centred, f"{value:.3g}"
                )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.color("accent")), 1.5))
            nodes = sorted(self.curve)
            painter.drawPolyline([self.point_of(*node) for node in ((0, nodes[0][1]), *nodes, (1, nodes[-1][1]))])
            painter.setBrush(QColor(theme.color("accent")))
            for node in nodes:
                painter.drawEllipse(self.point_of(*node), 3, 3)
