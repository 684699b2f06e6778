"""The flat views: inline, crossline, time slice, horizon and arbitrary line."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from seisloom.display import Cut
from seisloom.display.fence import Fence
from seisloom.display.map_volume import Along
from seisloom.display.panel import Panel
from seisloom.display.slices import axis_label
from seisloom_app.state.layer import Layer
from seisloom_app.state.scene import Scene
from seisloom_app.state.slicer import Slicer
from seisloom_app.tools.fence import FenceTool
from seisloom_app.views.canvas import Canvas
from seisloom_app.views.feature_marks import FeatureMarks
from seisloom_app.views.map_marks import MapMarks
from seisloom_app.views.outlines import BoxOutline, FenceOutline
from seisloom_app.views.pane import Pane, Stepper
from seisloom_app.views.wiggles import Wiggles
from seisloom_app.widgets.parts import eliding_label, tool


class FlatPane(Pane):
    def __init__(self, scene: Scene, slicer: Slicer, cut: Callable[[], Cut | None], controls: QWidget | None) -> None:
        super().__init__("", controls)
        self._scene, self.canvas = scene, Canvas(scene, slicer, cut, self._layers)
        self.wiggles, self.features = Wiggles(self.canvas), FeatureMarks(self.canvas)
        self.body.addWidget(self.canvas, 1)

    def _layers(self) -> list[Layer]:
        return self._scene.shown()

    def fit(self) -> None:
        self.canvas.fit()

    def panels(self) -> list[Panel]:
        return [self.canvas.panel()] if self.canvas.picture else []


class SlicePane(FlatPane):
    def __init__(self, scene: Scene, slicer: Slicer, axis: int) -> None:
        stepper = Stepper(scene, axis)
        super().__init__(scene, slicer, lambda: scene.plane(axis), stepper)
        self.stepper, self._axis, self.box = stepper, axis, BoxOutline(self.canvas, axis)
        stepper.bind_keys(self)
        scene.survey_changed.connect(self._name)

    def _name(self) -> None:
        if survey := self._scene.survey:
            self.title.setText("2-D line" if survey.is_line and self._axis == 0 else axis_label(survey, self._axis))


class MapPane(SlicePane):
    def __init__(self, scene: Scene, slicer: Slicer) -> None:
        super().__init__(scene, slicer, 2)
        self.marks, self.fence = MapMarks(self.canvas), FenceOutline(self.canvas)
        self.draw = tool(FenceTool.icon, f"{FenceTool.name} ({FenceTool.key})")
        self.draw.setCheckable(True)
        self.draw.clicked.connect(lambda is_on: scene.set_marks(tool=FenceTool.name if is_on else None))
        scene.marks_changed.connect(lambda: self.draw.setChecked(scene.tool == FenceTool.name))
        self.header.insertWidget(2, self.draw)


class HorizonPane(FlatPane):
    """The selected horizon or map, from above. It stands in for the time slice."""

    def __init__(self, scene: Scene, slicer: Slicer) -> None:
        def cut() -> Cut | None:
            return Along.of(layer.map) if (layer := scene.mapped) and layer.map is not None else None

        self.name = eliding_label(role="quiet")
        self.name.setContentsMargins(8, 0, 0, 0)
        super().__init__(scene, slicer, cut, self.name)
        self.title.setText("Map")
        self.header.setStretch(1, 1)
        self.marks = MapMarks(self.canvas)
        self.back = tool("close", "Back to the time slice", self._leave)
        self.header.addWidget(self.back)
        self.canvas.drawn.connect(self._name)

    def _layers(self) -> list[Layer]:
        layer = self._scene.mapped
        return [replace(layer, volume=layer.map)] if layer else []

    def _name(self) -> None:
        self.name.setText(layer.name if (layer := self._scene.mapped) else "")

    def _leave(self) -> None:
        if layer := self._scene.mapped:
            self._scene.select(layer.base)


class FencePane(FlatPane):
    def __init__(self, scene: Scene, slicer: Slicer) -> None:
        def cut() -> Cut | None:
            return Fence(scene.survey, scene.fence) if scene.survey and len(scene.fence) > 1 else None

        super().__init__(scene, slicer, cut, None)
        self.title.setText("Arbitrary line")
        self.remove = tool("close", "Remove the line", lambda: scene.set_marks(fence=()))
        self.header.addWidget(self.remove)
