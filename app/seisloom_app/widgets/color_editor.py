"""A colour table, as stops that are added, moved and recoloured."""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from seisloom.display import color_table
from seisloom.display.colormaps import name_of, stops_of
from seisloom_app.widgets import theme

_MARGIN, _BAR, _REACH = 10, 28, 8  # pixels


class ColorEditor(QWidget):
    changed = Signal()
    color_requested = Signal(str)  # for the held stop, which has this one

    def __init__(self, colormap: str) -> None:
        super().__init__()
        self.setMinimumSize(380, _BAR + 22)
        self.stops = stops_of(colormap) or [(n / 4, self._color_at(colormap, n / 4)) for n in range(5)]
        self._held = 0

    @staticmethod
    def _color_at(colormap: str, place: float) -> str:
        return "#" + color_table(colormap)[round(255 * place), :3].tobytes().hex()

    @property
    def colormap(self) -> str:
        return name_of(self.stops)

    def x_of(self, place: float) -> float:
        return _MARGIN + place * (self.width() - 2 * _MARGIN)

    def _place(self, event: QMouseEvent) -> float:
        return min(max((event.position().x() - _MARGIN) / (self.width() - 2 * _MARGIN), 0), 1)

    def set_color(self, color: str) -> None:
        self._set([(place, color if n == self._held else old) for n, (place, old) in enumerate(self.stops)])

    def reverse(self) -> None:
        self._set([(1 - place, color) for place, color in self.stops])

    def _set(self, stops: list[tuple[float, str]]) -> None:
        self.stops = stops
        self.update()
        self.changed.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        misses = [abs(self.x_of(place) - event.position().x()) for place, _ in self.stops]
        self._held = misses.index(min(misses)) if min(misses) <= _REACH else len(self.stops)
        if event.button() == Qt.MouseButton.RightButton and len(self.stops) > 2:
            self._set([each for n, each in enumerate(self.stops) if n != self._held])
        elif event.button() == Qt.MouseButton.LeftButton and self._held == len(self.stops):
            self._set([*self.stops, (self._place(event), self._color_at(self.colormap, self._place(event)))])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._set(
                [(self._place(event) if n == self._held else old, color) for n, (old, color) in enumerate(self.stops)]
            )

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.color_requested.emit(self.stops[self._held][1])

    def paintEvent(self, event: QPaintEvent) -> None:
        table = color_table(self.colormap)
        with QPainter(self) as painter:
            bar = QRectF(_MARGIN, 0, self.width() - 2 * _MARGIN, _BAR)
            painter.drawImage(bar, QImage(table.data, 256, 1, QImage.Format.Format_RGBA8888))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(theme.color("text")), 1.5))
            for place, color in self.stops:
                painter.setBrush(QColor(color))
                painter.drawEllipse(QPointF(self.x_of(place), _BAR + 10), 6, 6)
