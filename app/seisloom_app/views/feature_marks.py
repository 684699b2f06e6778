"""Features and contours on a flat view, and what the mouse tool sketches there."""

import itertools
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject

from seisloom.display import Cut
from seisloom.display.flattened import Flattened
from seisloom.display.lines import Lines, Path, joined
from seisloom.display.map_volume import Along
from seisloom_app.state.scene import Scene
from seisloom_app.state.sketch import SKETCH_COLOR
from seisloom_app.state.slicer import Picture
from seisloom_app.views.canvas import Canvas
from seisloom_app.views.line_items import LineItems, Stroke
from seisloom_app.views.plot import pen


def contours_of(
    picture: Picture, move: Callable[[Path], Path] = np.asarray
) -> tuple[list[Stroke], list[tuple[str, Path]]]:
    """The contours as one stroke, and texts for some of them."""
    contours = picture.linework.contours
    is_structure = isinstance(picture.cut, Along) and picture.cut.map.is_structure
    stroke = move(joined(itertools.chain(*contours.values()))), pen("#000000a0" if is_structure else "#0b857780")
    longest = [(f"{level:g}", max(paths, key=len)) for level, paths in contours.items() if paths and is_structure]
    named = longest[:: max(len(longest) // 6, 2)]
    return [stroke], [(text, move(path)[len(path) // 2]) for text, path in named if len(path) > 15]


def sketched_on(scene: Scene, cut: Cut) -> list[Lines]:
    """What is sketched on one map shows on them all."""
    lines = [each.lines for each in scene.sketch if each.cut == cut.true or (each.cut.is_map and cut.is_map)]
    if scene.area and cut.is_map:
        lines.append(Lines(np.array([*scene.area, scene.area[0]], float)[:, ::-1], SKETCH_COLOR, "polygon"))
    elif scene.area and cut.survey.is_line:
        ends, axis = np.array(scene.area)[:, 1], cut.axes[1]
        lines.append(
            Lines(joined(np.array([(x, axis.first), (x, axis.last)]) for x in (ends.min(), ends.max())), SKETCH_COLOR)
        )
    return list(map(cut.carry, lines)) if isinstance(cut, Flattened) else lines


class FeatureMarks(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._scene = canvas, canvas.model
        self._drawn: object = None
        self._is_sketched = False
        self.features, self.sketch = LineItems(canvas, 12), LineItems(canvas, 22)
        canvas.drawn.connect(self._draw)
        for signal in (canvas.drawn, self._scene.sketched, self._scene.marks_changed):
            signal.connect(self._draw_sketch)

    def _draw(self) -> None:
        picture = self._canvas.picture
        if (linework := picture.linework if picture else None) is not self._drawn:
            self._drawn = linework
            self.features.show(picture.linework.lines, *contours_of(picture)) if picture else self.features.show([])

    def _draw_sketch(self) -> None:
        lines = sketched_on(self._scene, picture.cut) if (picture := self._canvas.picture) else []
        if lines or self._is_sketched:
            self._is_sketched = bool(lines)
            self.sketch.show(lines)
