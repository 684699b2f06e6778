"""Throw along one fault, beside the colours that stand for it in 3-D."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from seisloom.display.colormaps import color_table
from seisloom.display.fault_diagrams import throw_profile
from seisloom.display.kinds.faults import THROW_COLORS, throw_scale
from seisloom.model import Fault, Faults
from seisloom_app.widgets import theme

Align = Qt.AlignmentFlag


class ThrowPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(150)
        self.places, self.throws, self._top = np.zeros(1), np.zeros(1), 1.0
        self._title = self._label = ""

    def show_fault(self, fault: Fault, faults: Faults) -> None:
        self.places, self.throws, self._label = throw_profile(fault, faults.survey)
        self._title, self._top = f"Throw ({faults.survey.unit})", throw_scale(faults)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = QRectF(self.rect()).adjusted(38, 20, -4, -20)
        colors = np.ascontiguousarray(color_table(THROW_COLORS)[::-1])
        x = frame.left() + frame.width() * (self.places - self.places[0]) / (np.ptp(self.places) or 1)
        y = frame.bottom() - frame.height() * np.clip(self.throws / self._top, 0, 1)
        with QPainter(self) as painter:
            painter.setFont(QFont(self.font().family(), 8))
            bar = QImage(colors.data, 1, len(colors), QImage.Format.Format_RGBA8888)
            painter.drawImage(QRectF(frame.left() - 8, frame.top(), 6, frame.height()), bar)
            painter.setPen(QColor(theme.color("line")))
            painter.drawRect(frame)
            painter.setPen(QColor(theme.color("quiet")))
            left, below = QRectF(0, frame.top(), 27, frame.height()), frame.translated(0, 17)
            for place, align, text in (
                (frame.translated(0, -17), Align.AlignTop, self._title),
                (left, Align.AlignTop | Align.AlignRight, f"{self._top:.0f}"),
                (left, Align.AlignBottom | Align.AlignRight, "0"),
                (below, Align.AlignBottom, f"{self.places[0]:.4g}"),
                (below, Align.AlignBottom | Align.AlignHCenter, self._label),
                (below, Align.AlignBottom | Align.AlignRight, f"{self.places[-1]:.4g}"),
            ):
                painter.drawText(place, align, text)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.color("accent")), 2))
            painter.drawPolyline(QPolygonF([QPointF(*each) for each in zip(x, y, strict=True)]))
