"""One layer's colours, between the values at their ends."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from seisloom.display import Painted
from seisloom_app.widgets import theme
from seisloom_app.widgets.parts import tip


class ColorBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumWidth(110)
        self.layer: Painted | None = None

    def show_layer(self, layer: Painted | None) -> None:
        self.layer = layer
        self.setToolTip(tip(layer.quantity.label) if layer else "")
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.layer:
            return
        style, room = self.layer.style, QRectF(self.rect()).adjusted(6, 0, -10, 0)
        low, high = f"{_short(style.low)} ", f" {_short(style.high)} {self.layer.quantity.unit}".rstrip()
        with QPainter(self) as painter:
            painter.setFont(QFont(self.font().family(), 8))
            painter.setPen(QColor(theme.color("quiet")))
            painter.drawText(room, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter, low)
            painter.drawText(room, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, high)
            left, right = map(painter.fontMetrics().horizontalAdvance, (low, high))
            bar = QRectF(room.left() + left, room.center().y() - 5, max(room.width() - left - right, 0), 10)
            colors = style.colors
            painter.drawImage(bar, QImage(colors.data, 256, 1, QImage.Format.Format_RGBA8888))


def _short(value: float) -> str:
    return f"{value:.0f}" if 100 <= abs(value) < 1e6 else f"{value:.3g}"
