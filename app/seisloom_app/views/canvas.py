"""Draws one feed's pictures against labelled axes, and turns the mouse into places in the survey."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QShowEvent

from seisloom.display import Cut, Plane
from seisloom.display.flattened import Flattened
from seisloom.display.panel import Panel
from seisloom.display.slices import is_mirrored, screen_axes
from seisloom_app.state.layer import Layer
from seisloom_app.state.scene import Scene
from seisloom_app.state.slicer import Feed, Picture, Slicer
from seisloom_app.tools.tool import Spot
from seisloom_app.views.picture_item import PictureItem, frame_of
from seisloom_app.views.plot import Plot, pen
from seisloom_app.views.pointer import Pointer
from seisloom_app.widgets import theme


class Canvas(Plot):
    drawn = Signal()

    def __init__(
        self, scene: Scene, slicer: Slicer, cut: Callable[[], Cut | None], layers: Callable[[], list[Layer]]
    ) -> None:
        super().__init__()
        self.model, self._slicer = scene, slicer
        self.feed = Feed(slicer, lambda: scene.hung(cut()) if self.isVisible() else None, layers)
        self.pointer = Pointer(self, scene, self.spot_at)
        self._framed: object = None
        self.is_zoomed = False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.getAxis("left").setWidth(52)
        self.image = PictureItem()
        self.box.addItem(self.image)
        self._notice = pg.TextItem("Time slices of this large cube are being prepared.", theme.color("quiet"))
        self._notice.setParentItem(self.box)
        self._notice.hide()
        self.box.disableAutoRange()
        self.box.setDefaultPadding(0)
        self.box.state["wheelScaleFactor"] = -1 / 14
        self.lines = [self._line(angle, pen(theme.color("accent") + "b0"), True) for angle in (90, 0)]
        self._ghosts = [self._line(angle, pen("#e8b04c", style=Qt.PenStyle.DashLine), False) for angle in (90, 0)]
        for line in self.lines:
            line.sigDragged.connect(self._line_dragged)
            line.sigPositionChangeFinished.connect(self._place_lines)
        self.feed.ready.connect(self._draw)
        self.box.sigRangeChangedManually.connect(self._zoomed_by_hand)
        self.box.sigResized.connect(self._keep_fitted)
        scene.cursor_moved.connect(self._place_lines)
        scene.hovered.connect(self._place_lines)
        scene.marks_changed.connect(self._frame)
        scene.marks_changed.connect(self._place_lines)

    @property
    def picture(self) -> Picture | None:
        return self.feed.picture

    def _line(self, angle: int, usual: Any, movable: bool) -> Any:
        line = pg.InfiniteLine(angle=angle, pen=usual, hoverPen=pen(theme.color("accent"), width=2), movable=movable)
        line.setZValue(10)
        line.hide()
        self.box.addItem(line, ignoreBounds=True)
        return line

    def _draw(self) -> None:
        self.image.show_picture(self.picture)
        self._notice.setVisible(self.feed.is_deferred)
        self._frame()
        self._place_lines()
        self.drawn.emit()

    def _frame(self) -> None:
        """Set the axes up anew when the survey, the direction or the exaggeration has changed."""
        if not self.picture:
            return
        cut = self.picture.cut
        framing = cut.axes, cut.labels, None if cut.is_map else self.model.exaggeration
        if framing == self._framed:
            return
        self._framed = framing
        self.name_axes(*cut.labels)
        self.box.invertY(not cut.is_map or is_mirrored(cut.survey))
        self.box.setLimits(
            minXRange=min(8, cut.axes[0].count) * cut.axes[0].step,
            minYRange=min(8, cut.axes[1].count) * cut.axes[1].step,
        )
        stretch = 1 if cut.is_map else self.model.exaggeration
        self.box.setAspectLocked(bool(stretch), 1 / (cut.aspect * (stretch or 1)))
        self.fit()

    def fit(self) -> None:
        self.is_zoomed = False
        if self.picture:
            self.box.setRange(frame_of(self.picture.cut), padding=0)

    def panel(self) -> Panel:
        """What it shows, for a figure."""
        assert self.picture
        across, down = self.box.viewRange()
        return Panel(
            self.picture.image,
            self.picture.layers,
            self.picture.cut,
            (tuple(across), tuple(down)) if self.is_zoomed else None,
            lines=self.picture.linework.lines,
        )

    def _zoomed_by_hand(self) -> None:
        self.is_zoomed = True

    def _keep_fitted(self) -> None:
        if not self.is_zoomed:
            self.fit()

    def _place_lines(self) -> None:
        cut, hover = self.picture.cut if self.picture else None, self.model.hover
        for lines, position in ((self.lines, self.model.cursor), (self._ghosts, None if self.underMouse() else hover)):
            for number, line in enumerate(lines):
                is_shown = False
                if cut and isinstance(plane := cut.true, Plane) and position and not line.moving:
                    axis = screen_axes(plane.axis)[number]
                    line.setValue(cut.survey.axes[axis].label(position[axis]))
                    line.setMovable(lines is self.lines and not self.model.tool)  # a tool's drags must get past it
                    is_shown = (lines is self._ghosts or not cut.survey.is_line) and (cut is plane or axis != 2)
                line.setVisible(is_shown or line.moving)

    def _line_dragged(self, line: Any) -> None:
        if self.picture and isinstance(cut := self.picture.cut.true, Plane):
            axis = screen_axes(cut.axis)[self.lines.index(line)]
            self.model.move({axis: cut.survey.axes[axis].nearest(line.value())})

    def pixel_at(self, point: QPointF) -> tuple[int, int] | None:
        """The picture's column and row at a point in labels."""
        if not self.picture or not frame_of(self.picture.cut).contains(point):
            return None
        across, down = self.picture.cut.axes
        return across.nearest(point.x()), down.nearest(point.y())

    def spot_at(self, place: QPointF) -> Spot | None:
        point = self.box.mapSceneToView(place)
        if not (self.picture and self.box.sceneBoundingRect().contains(place) and (pixel := self.pixel_at(point))):
            return None
        cut, at = self.picture.cut, np.array(point.toTuple())
        at[1] += cut.shift_at(at[0]) if isinstance(cut, Flattened) else 0
        return Spot(cut.true, cut.position(*pixel), at, np.array(self.box.viewPixelSize()))

    def enterEvent(self, event: QEvent) -> None:
        self._slicer.activate(self.feed)
        super().enterEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.model.set_hover(None)
        super().leaveEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self._slicer.refresh()
        super().showEvent(event)
