"""The trace at the cursor, and its amplitude spectrum."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from seisloom.display.slices import axis_label
from seisloom_app.state.scene import Scene
from seisloom_app.state.slicer import Feed, Slicer
from seisloom_app.views.plot import Plot, pen
from seisloom_app.widgets import theme
from seisloom_app.widgets.parts import column, eliding_label, row


class TracePlots(QWidget):
    """Shows the selected layer if it is visible, and else the top one."""

    def __init__(self, scene: Scene, slicer: Slicer) -> None:
        super().__init__()
        self._scene, self._slicer = scene, slicer
        self._feed = Feed(slicer, lambda: scene.plane(0) if self.isVisible() else None, scene.shown)
        self._caption, self._plots = eliding_label(role="quiet"), (Plot("window"), Plot("window"))
        self.trace, self.spectrum = (plot.plot(pen=pen(theme.color("accent")), antialias=False) for plot in self._plots)
        self._level = pg.InfiniteLine(pen=pen("#e8b04c"))
        self._plots[0].addItem(self._level, ignoreBounds=True)
        self._plots[1].setYRange(-60, 0)
        for plot in self._plots:
            plot.setMouseEnabled(False, False)
            plot.setMinimumSize(120, 110)
        self._caption.setContentsMargins(8, 0, 8, 0)
        plots = row(*self._plots)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        self.setLayout(column(self._caption, plots, spacing=0))
        for signal in (self._feed.ready, scene.cursor_moved, scene.selection_changed):
            signal.connect(self._draw)

    def showEvent(self, event: QShowEvent) -> None:
        self._slicer.refresh()

    def _draw(self) -> None:
        picture, (_, j, k), current = self._feed.picture, self._scene.cursor, self._scene.current
        if not (picture and picture.layers and picture.cut.survey == self._scene.survey):
            self.trace.setData([], [])
            self.spectrum.setData([], [])
            return
        layer = next((each for each in picture.layers if current and each.name == current.name), picture.layers[-1])
        survey, shown = picture.cut.survey, layer.slice.shown[:, j]
        values, axis = layer.slice.values[shown, j].astype(float), survey.axes[2]
        place = f"{picture.cut.title}, {picture.cut.labels[0].lower()} {survey.axes[1].label(j):.10g}"
        self._caption.setText(f"{layer.name}: {place}" + ", no data" * (not shown.any()))
        self.trace.setData(axis.labels[shown], values)
        self._level.setValue(axis.label(k))

        unit, per = {"ms": ("Hz", 1000), "samples": ("cycles per sample", 1)}.get(
            survey.unit, (f"cycles per 1000 {survey.unit}", 1000)
        )
        count = max(2 * len(values), 2)
        amplitude = np.abs(np.fft.rfft((values - values.sum() / max(len(values), 1)) * np.hanning(len(values)), count))
        decibels = 20 * np.log10(np.maximum(amplitude / (amplitude.max() or 1), 1e-4))
        self.spectrum.setData(np.fft.rfftfreq(count, axis.step / per), decibels)
        self._plots[0].name_axes(axis_label(survey, 2), layer.quantity.unit)
        self._plots[1].name_axes(f"Frequency ({unit})", "dB")
