"""Shows a vispy canvas that is drawn off screen.

A window that holds an OpenGL widget is composed through OpenGL at every repaint. In software that costs each flat
view several times its own drawing, so the 3-D view hands over a plain picture instead.
"""

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget
from vispy.scene import SceneCanvas


class GlPicture(QWidget):
    pressed = Signal(object, bool)  # where, and whether with the left button
    dragged = Signal(object)
    hovered = Signal(object)  # where, or None
    released = Signal()
    double_clicked = Signal(object)
    scrolled = Signal(float)  # notches
    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.canvas = SceneCanvas(app="pyside6", size=(300, 200))
        self.canvas.native.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.canvas.native.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self.canvas.native.setUpdatesEnabled(False)
        self.canvas.native.show()
        self._image = QImage()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._render)

    def redraw(self) -> None:
        """Unless the mouse is here, the flat views paint first."""
        self._timer.start(0 if self.underMouse() or QApplication.mouseButtons() else 8)

    @property
    def is_due(self) -> bool:
        return self._timer.isActive()

    def _render(self) -> None:
        self._image = self.canvas.native.grabFramebuffer().convertToFormat(QImage.Format.Format_RGB32)
        self.update()

    def release(self) -> None:
        self._timer.stop()
        self.canvas.close()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawImage(self.rect(), self._image)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.canvas.size = max(self.width(), 1), max(self.height(), 1)
        self.resized.emit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pressed.emit(np.array(event.position().toTuple()), event.button() == Qt.MouseButton.LeftButton)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.double_clicked.emit(np.array(event.position().toTuple()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        (self.dragged if event.buttons() else self.hovered).emit(np.array(event.position().toTuple()))

    def leaveEvent(self, event: QEvent) -> None:
        self.hovered.emit(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.released.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.scrolled.emit(event.angleDelta().y() / 120)
