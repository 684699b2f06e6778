"""The 3-D pane, which says why it is empty where there is no OpenGL."""

import functools
import importlib
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QOffscreenSurface, QOpenGLContext, QShowEvent

from seisloom.display import Cut
from seisloom.display.page import CubeView
from seisloom.display.solid.faces import Face, faces_of
from seisloom.display.solid.voxels import default_opacities
from seisloom_app.state.layer import Layer
from seisloom_app.state.session import Session
from seisloom_app.state.slicer import Feed
from seisloom_app.views.pane import Pane
from seisloom_app.widgets.opacity_curve import OpacityCurve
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
    """Each cut that it shows has a feed. It draws a moment after the flat views do, so that it never slows them."""

    def __init__(self, session: Session) -> None:
        super().__init__("3-D")
        self.render_volume = tool("cube-scan", "Render the top layer as a volume", self._toggle_rendering)
        self.show_slices = tool("layers-outline", "Show the slices", self._plan)
        self.cut_open = tool("cube-outline", "Show the whole cube, with a box cut out up to the cursor", self._plan)
        for button in (self.render_volume, self.show_slices, self.cut_open):
            button.setCheckable(True)
        self.show_slices.setChecked(True)
        self.header.insertLayout(2, row(self.show_slices, self.cut_open, self.render_volume, spacing=0))
        self.title.setToolTip("Drag a slice to move it. Drag anything else, or with the right button, to orbit")
        self.opacities = OpacityCurve()
        self.opacities.changed.connect(self._plan)
        self.opacities.hide()
        self._rendering: Rendering | None = None
        self.meshes: FeatureMeshes | None = None
        self._session, self._scene = session, (scene := session.scene)
        self._feeds: list[Feed] = []
        self._faces: list[Face] = []
        self._cuts: list[Cut] = []
        self._rendered_kind = ""
        self.cube: Cube | None = None
        self.notice = label("Starting the 3-D view…", "quiet", wrap=True)
        self.notice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.notice.setMargin(16)
        self.body.addWidget(self.notice, 1)
        self.body.addWidget(self.opacities)
        self._started = False
        self.timer = QTimer(self, singleShot=True)
        self.timer.timeout.connect(self._redraw)
        for signal in (scene.cursor_moved, scene.marks_changed, scene.layers_changed, scene.selection_changed):
            signal.connect(self._plan)
        session.slicer.painter.changed.connect(self._follow_edit)

    @property
    def view(self) -> CubeView | None:
        scene, cube = self._scene, self.cube
        if not (cube and scene.survey):
            return None
        return CubeView(
            azimuth=cube.camera.azimuth,
            elevation=cube.camera.elevation,
            zoom=cube.zoom,
            exaggeration=scene.exaggeration,
            cursor=tuple(scene.survey.labels(scene.cursor).tolist()),
            pinned=scene.pinned,
            fences=tuple(bends for bends in dict.fromkeys([scene.fence, *scene.lines.values()]) if len(bends) > 1),
            has_slices=self.show_slices.isChecked(),
            is_cut_open=self.cut_open.isChecked(),
            opacities=self.opacities.curve if self.render_volume.isChecked() else (),
        )

    @property
    def is_due(self) -> bool:
        """Whether it has yet to draw something."""
        return self.timer.isActive() or bool(self.cube and self.cube.widget.is_due)

    @property
    def _rendered(self) -> Layer | None:
        layers = [each for each in self._scene.shown() if each.reference in self._scene.layers]
        return next((each for each in reversed(layers) if not each.lazy and each.drawn_style), None)

    def _toggle_rendering(self) -> None:
        self.opacities.setVisible(self.render_volume.isChecked())
        self._plan()

    def _plan(self) -> None:
        """Ask for the pictures that the view now needs."""
        view, survey = self.view, self._scene.survey
        self._faces = faces_of(survey, view) if view and survey and self.isVisible() else []
        self._cuts = list(dict.fromkeys(face.cut for face in self._faces))
        while len(self._feeds) < len(self._cuts):
            feed = Feed(self._session.slicer, functools.partial(self._cut, len(self._feeds)), self._scene.shown)
            feed.has_lines = False
            feed.ready.connect(self.redraw_soon)
            self._feeds.append(feed)
        self._session.slicer.refresh()
        self.redraw_soon()

    def _cut(self, number: int) -> Cut | None:
        return self._cuts[number] if number < len(self._cuts) and self.isVisible() else None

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
        self._plan()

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
        self.body.insertWidget(1, self.cube.widget, 1)
        self.cube.turned.connect(self._plan)
        self.cube.menu_requested.connect(self.ask_for_menu)
        self._plan()

    def redraw_soon(self) -> None:
        self.timer.start(0 if self.underMouse() else 140)

    def _follow_edit(self) -> None:
        """Features need not wait for slices, only for the flat views."""
        if self.meshes and self.isVisible() and not self._session.slicer.painter.jobs:
            self.meshes.show()

    def _redraw(self) -> None:
        if not (self.cube and self._rendering and self.meshes and self.isVisible()):
            return
        images = {feed.picture.cut: feed.picture.image for feed in self._feeds if feed.picture}
        is_waiting = any(cut not in images for cut in self._cuts) and not self._session.slicer.is_idle
        is_dark = False
        if (layer := self._rendered) and layer.volume is not None and (style := layer.drawn_style):
            quantity = layer.volume.quantity
            if quantity.kind != self._rendered_kind:
                self._rendered_kind, self.opacities.curve = quantity.kind, default_opacities(quantity)
            self.opacities.show_style(style)
            is_dark = style.colors[round(255 * max(self.opacities.curve, key=lambda node: node[1])[0]), :3].max() < 80
        if not is_waiting:  # else a slice that is being dragged would flicker
            shown = {face: images[face.cut] for face in self._faces if face.cut in images}
            self.cube.show(shown, is_dark and self.render_volume.isChecked())
        self.meshes.show()
        if view := self.view:
            self._rendering.show(layer, view)

    def fit(self) -> None:
        if self.cube:
            self.cube.reset_camera()

    def release(self) -> None:
        self.timer.stop()
        if self.cube:
            self.cube.widget.release()
            self.cube = self._rendering = self.meshes = None
