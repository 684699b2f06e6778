"""Features, contours and picks on a flat view."""

import itertools
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, QPointF, Qt
from PySide6.QtGui import QFont

from seisloom.display.drawing import DRAWINGS
from seisloom.display.lines import Lines, Path, joined, on_cut
from seisloom.display.map_volume import Along
from seisloom.model.fault import Points
from seisloom_app.state.layer import Layer
from seisloom_app.state.overlays import Linework
from seisloom_app.views.canvas import Canvas
from seisloom_app.views.plot import pen

_REACH = 7  # pixels from a pick, within which a click removes it

Stroke = tuple[Path, Any]  # with its pen


def _strokes(lines: Lines) -> list[Stroke]:
    """A horizon, or the chosen fault, gets a rim, to stand out on any colours."""
    width, style = 3.5 if lines.is_bold else 2, Qt.PenStyle.DotLine if lines.is_dotted else Qt.PenStyle.SolidLine
    rim = pen("#ffffff" if lines.is_bold else "#00000090", width=width + 2, style=style)
    pens = [rim] * bool(lines.is_bold or lines.name) + [pen(lines.color, width=width, style=style)]
    return [(lines.path, each) for each in pens]


class FeatureMarks(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._scene = canvas, canvas.model
        self._drawn: Linework | None = None
        self._curves: list[Any] = []
        self._texts: list[Any] = []
        self.picks = pg.ScatterPlotItem(size=9, pen=pg.mkPen("#101010"))
        self.picks.setZValue(16)
        self.picks.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        canvas.box.addItem(self.picks, ignoreBounds=True)
        canvas.drawn.connect(self._draw)
        canvas.pick_at = self._pick_at
        for signal in (
            canvas.drawn,
            self._scene.layers_changed,
            self._scene.selection_changed,
            self._scene.marks_changed,
        ):
            signal.connect(self._mark_picks)

    def _draw(self) -> None:
        picture = self._canvas.picture
        if (linework := picture.linework if picture else None) is self._drawn:
            return
        self._drawn, strokes, texts = linework, list[Stroke](), dict[str, Path]()
        if picture and linework:
            is_structure = isinstance(picture.cut, Along) and picture.cut.map.is_structure
            contours = joined(itertools.chain(*linework.contours.values()))
            strokes = [(contours, pen("#000000a0" if is_structure else "#0b857780"))]
            strokes += [stroke for each in linework.lines for stroke in _strokes(each)]
            longest = {f"{level:g}": max(paths, key=len) for level, paths in linework.contours.items() if paths}
            texts = dict(list(longest.items())[::2]) if is_structure else {}
        self._stroke([each for each in strokes if np.isfinite(each[0]).all(axis=1).any()])
        while self._texts:
            self._canvas.box.removeItem(self._texts.pop())
        for text, path in texts.items():
            if len(path) > 30:
                self._texts.append(item := pg.TextItem(text, "#101010", anchor=(0.5, 0.5)))
                item.setFont(QFont(self._canvas.font().family(), 7))
                item.setPos(*path[len(path) // 2])
                item.setZValue(14)
                self._canvas.box.addItem(item, ignoreBounds=True)

    def _stroke(self, strokes: list[Stroke]) -> None:
        """Curves are used again, since making one costs more than drawing it."""
        while len(self._curves) < len(strokes):
            self._curves.append(curve := pg.PlotCurveItem())
            curve.setZValue(12)
            self._canvas.box.addItem(curve, ignoreBounds=True)
        for curve, stroke in itertools.zip_longest(self._curves, strokes):
            curve.setVisible(stroke is not None)
            if stroke:
                curve.setData(*stroke[0].T, pen=stroke[1], connect="finite", antialias=True)

    def _marked(self) -> tuple[Layer | None, Points, Path]:
        """The picks that this view shows, and their places in it. Maps show every seed."""
        layer, picture = self._scene.editable, self._canvas.picture
        if not (picture and layer and layer.picks is not None and layer.marks is not None):
            return None, np.zeros((0, 3)), np.zeros((0, 2))
        if picture.cut.is_map and DRAWINGS[layer.kind].shows_all_picks_on_maps:
            return layer, layer.picks, layer.picks[:, 1::-1]
        places = on_cut(layer.marks, picture.cut, keep_others=True)
        is_shown = np.isfinite(places[:, 0])
        return layer, layer.picks[is_shown], places[is_shown]

    def _mark_picks(self) -> None:
        layer, _, places = self._marked()
        if len(places) or len(self.picks.data):
            self.picks.setData(pos=places, brush=(layer and layer.own_color) or "#ffffff")

    def _pick_at(self, place: QPointF) -> list[float] | None:
        _, points, places = self._marked()
        offsets = [(self._canvas.box.mapViewToScene(QPointF(*each)) - place).toTuple() for each in places]
        distances = np.hypot(*np.reshape(offsets, (-1, 2)).T)
        return list(points[distances.argmin()].tolist()) if (distances <= _REACH).any() else None
