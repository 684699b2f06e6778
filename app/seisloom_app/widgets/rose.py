"""A rose diagram of strikes."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from seisloom.display.fault_diagrams import PETAL, petals
from seisloom.model import Fault
from seisloom_app.widgets import theme


class Rose(QWidget):
    """A petal's area is in proportion to the area of the faults that strike its way, or the opposite way."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(150)
        self.setToolTip("Strikes of the faults that are shown, from grid north. A petal's area follows the faults'.")
        self.areas = petals([])

    def show_faults(self, faults: Sequence[Fault]) -> None:
        self.areas = petals(faults)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        radius = min(self.width(), self.height()) / 2 - 16
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2)
            painter.setFont(QFont(self.font().family(), 8))
            painter.setPen(QColor(theme.color("line")))
            for share in (0.5, 1):
                painter.drawEllipse(QPointF(), share * radius, share * radius)
            for name, x, y in (("N", 0, -1), ("E", 1, 0), ("S", 0, 1), ("W", -1, 0)):
                painter.setPen(QColor(theme.color("line")))
                painter.drawLine(QPointF(), QPointF(x, y) * radius)
                painter.setPen(QColor(theme.color("quiet")))
                place = QRectF(-8, -8, 16, 16).translated(QPointF(x, y) * (radius + 9))
                painter.drawText(place, Qt.AlignmentFlag.AlignCenter, name)
            painter.setPen(QColor(theme.color("window")))
            painter.setBrush(QColor(theme.color("accent")))
            for number, area in enumerate(np.tile(self.areas, 2)):
                if area:
                    length, start = radius * math.sqrt(area / self.areas.max()), 90 - (number + 0.5) * PETAL
                    painter.drawPie(QRectF(-length, -length, 2 * length, 2 * length), round(16 * start), 16 * PETAL)
