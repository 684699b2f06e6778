"""Outlines with handles in the flat views: the box to compute, and the arbitrary line."""

import pyqtgraph as pg
from PySide6.QtCore import QObject, QPointF, Qt

from seisloom.display.slices import screen_axes
from seisloom.project.recipe import WHOLE
from seisloom_app.views.canvas import Canvas
from seisloom_app.views.plot import pen

_COLOR = "#f5c542"


class BoxOutline(QObject):
    """The box's outline on one slice. It can be moved, and resized by any corner."""

    def __init__(self, canvas: Canvas, axis: int) -> None:
        super().__init__(canvas)
        self._scene, self._axes = canvas.model, screen_axes(axis)
        self.outline = pg.ROI((0, 0), pen=pen(_COLOR, width=2), handlePen=pen(_COLOR), rotatable=False)
        for x, y in ((0, 0), (0, 1), (1, 0), (1, 1)):
            self.outline.addScaleHandle((x, y), (1 - x, 1 - y))
        self.outline.setZValue(20)
        canvas.box.addItem(self.outline, ignoreBounds=True)
        self.outline.sigRegionChangeFinished.connect(self._moved)
        self._axis = axis
        self._scene.marks_changed.connect(self._show)
        self._scene.cursor_moved.connect(self._show)
        self._show()

    def _show(self) -> None:
        survey, region = self._scene.survey, self._scene.region
        self.outline.setVisible(region != WHOLE)
        if survey and region != WHOLE:
            (left, right), (top, bottom) = (
                region[x] or (survey.axes[x].first, survey.axes[x].last) for x in self._axes
            )
            level = survey.axes[self._axis].label(self._scene.cursor[self._axis])
            low, high = region[self._axis] or (level, level)
            dashes = Qt.PenStyle.SolidLine if low <= level <= high else Qt.PenStyle.DotLine  # this slice misses the box
            self.outline.setPen(pen(_COLOR, width=2, style=dashes))
            self.outline.setPos(left, top, finish=False)
            self.outline.setSize((max(right - left, 1e-3), max(bottom - top, 1e-3)), finish=False)

    def _moved(self) -> None:
        if survey := self._scene.survey:
            region = list(self._scene.region)
            for x, start, size in zip(self._axes, self.outline.pos(), self.outline.size(), strict=True):
                axis = survey.axes[x]
                region[x] = axis.label(axis.nearest(start)), axis.label(axis.nearest(start + size))
            self._scene.set_marks(region=tuple(region))
            self._show()


class FenceOutline(QObject):
    """The arbitrary line on the map. Its bends can be dragged."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._scene = canvas, canvas.model
        self._path = pg.PlotCurveItem(pen=pen(_COLOR, width=2), antialias=True)
        self._path.setZValue(20)
        canvas.box.addItem(self._path, ignoreBounds=True)
        self.handles: list[pg.TargetItem] = []
        self._scene.marks_changed.connect(self._show)

    def _bend(self, point: QPointF) -> tuple[float, float]:
        assert self._scene.survey
        inlines, crosslines, _ = self._scene.survey.axes
        return inlines.label(inlines.nearest(point.y())), crosslines.label(crosslines.nearest(point.x()))

    def _dragged(self, handle: pg.TargetItem) -> None:
        if handle.moving:
            self._scene.set_marks(fence=tuple(self._bend(each.pos()) for each in self.handles))

    def _show(self) -> None:
        bends = self._scene.fence
        self._path.setData([float(bend[1]) for bend in bends], [float(bend[0]) for bend in bends])
        while len(self.handles) > len(bends):
            self._canvas.box.removeItem(self.handles.pop())
        while len(self.handles) < len(bends):
            handle = pg.TargetItem(size=9, symbol="o", pen="#101010", brush=_COLOR)
            handle.setZValue(21)
            handle.sigPositionChanged.connect(self._dragged)
            self._canvas.box.addItem(handle, ignoreBounds=True)
            self.handles.append(handle)
        for handle, (inline, crossline) in zip(self.handles, bends, strict=True):
            if not handle.moving:
                handle.setPos(crossline, inline)
