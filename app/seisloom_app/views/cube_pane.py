"""The 3-D pane, which says why it is empty where there is no OpenGL."""

import importlib
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QImage, QOffscreenSurface, QOpenGLContext, QShowEvent
from PySide6.QtWidgets import QSlider

from seisloom.display.panel import Panel
from seisloom_app.state.session import Session
from seisloom_app.state.slicer import Feed
from seisloom_app.views.pane import Pane
from seisloom_app.widgets.parts import label, row, tool

if TYPE_CHECKING:
    from seisloom_app.views.cube import Cube
    from seisloom_app.views.feature_meshes import FeatureMeshes
    from seisloom_app.views.rendering import Rendering


def why_no_opengl() -> str | None:
    """vispy draws nothing, and says nothing, without OpenGL. So we ask first."""
    if (platform := QGuiApplication.platformName()) in ("offscreen", "minimal"):
        return f"Qt's {platform} platform has no OpenGL"
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return "this display offers no OpenGL"
    context.doneCurrent()
    return None if context.format().majorVersion() >= 2 else "this display's OpenGL is older than version 2"


class CubePane(Pane):
    """It shows the pictures of the three flat views, a moment after they do, so that it never slows them."""

    def __init__(self, session: Session, feeds: list[Feed]) -> None:
        super().__init__("3-D")
        self.render_volume = tool("cube-scan", "Render the top attribute as a volume", self.redraw_soon)
        self.show_slices = tool("layers-outline", "Show the slices", self.redraw_soon)
        self.threshold = QSlider(Qt.Orientation.Horizontal)
        self.threshold.setRange(5, 99)
        self.threshold.setValue(80)
        self.threshold.setToolTip("Threshold: how strong a voxel must be to show")
        self.threshold.valueChanged.connect(self.redraw_soon)
        self.threshold.hide()
        for button in (self.render_volume, self.show_slices):
            button.setCheckable(True)
        self.show_slices.setChecked(True)
        self.render_volume.toggled.connect(self.threshold.setVisible)
        self.header.insertLayout(2, row(self.threshold, self.render_volume, self.show_slices, spacing=0))
        self._rendering: Rendering | None = None
        self.meshes: FeatureMeshes | None = None
        self._session, self._feeds = session, feeds
        self.cube: Cube | None = None
        self.notice = label("Starting the 3-D view…", "quiet", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setMargin(16)
        self.body.addWidget(self.notice, 1)
        self._started = False
        self.timer = QTimer(self, singleShot=True)
        self.timer.timeout.connect(self._redraw)
        for signal in (*(feed.ready for feed in feeds), session.scene.marks_changed, session.scene.layers_changed):
            signal.connect(self.redraw_soon)

    def showEvent(self, event: QShowEvent) -> None:
        if not self._started:
            self._started = True
            if reason := why_no_opengl():
                self.notice.setText(
                    f"No 3-D view: {reason}. The other views work. A graphics driver, or Mesa, would bring it."
                )
            else:
                self._session.background.submit(
                    lambda _: importlib.import_module("seisloom_app.views.rendering"), self._start, subject="keep"
                )
        self.redraw_soon()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "timer" in vars(self):
            self.redraw_soon()

    def _start(self, module: object) -> None:
        from seisloom_app.views.cube import Cube
        from seisloom_app.views.feature_meshes import FeatureMeshes
        from seisloom_app.views.rendering import Rendering

        self.cube = Cube(self._session.scene)
        self.meshes = FeatureMeshes(self._session.scene, self.cube, self._session.background)
        self._rendering = Rendering(self._session.scene, self.cube, self._session.background)
        self.notice.hide()
        self.body.addWidget(self.cube.widget, 1)
        self.redraw_soon()

    def redraw_soon(self) -> None:
        self.timer.start(0 if self.underMouse() else 140)

    def _redraw(self) -> None:
        if self.cube and self._rendering and self.meshes and self.isVisible():
            self.cube.show([feed.picture if self.show_slices.isChecked() else None for feed in self._feeds])
            self.meshes.show()
            if not self._rendering.show(self.render_volume.isChecked(), self.threshold.value() / 100):
                self.render_volume.setChecked(False)
                self._session.messages.post(
                    "warning", "Volume rendering needs a computed attribute. Compute or tick one."
                )

    def fit(self) -> None:
        if self.cube:
            self.cube.reset_camera()

    def panels(self) -> list[Panel]:
        if not (self.cube and (picture := self._feeds[0].picture)):
            return []
        image = self.cube.widget.grab().toImage().convertToFormat(QImage.Format.Format_RGBA8888)
        return [Panel(np.array(image.constBits()).reshape(image.height(), image.width(), 4), picture.layers)]

    def release(self) -> None:
        self.timer.stop()
        if self.cube:
            self.cube.widget.release()
            self.cube = self._rendering = self.meshes = None
