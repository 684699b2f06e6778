"""The trace at the cursor and its amplitude spectrum, or the means of those in a box."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from seisloom.display import Cut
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
        self._feed = Feed(slicer, self._cut, scene.shown)
        self._feed.has_lines = False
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
        for signal in (self._feed.ready, scene.cursor_moved, scene.selection_changed, scene.marks_changed):
            signal.connect(self._draw)

    def _cut(self) -> Cut | None:
        return None if not self.isVisible() else probe.cut if (probe := self._scene.probe) else self._scene.plane(0)

    def showEvent(self, event: QShowEvent) -> None:
        self._slicer.refresh()

    def _draw(self) -> None:
        picture, (_, j, k), current = self._feed.picture, self._scene.cursor, self._scene.current
        if not (picture and picture.layers and picture.cut == self._cut()):
            self.trace.setData([], [])
            self.spectrum.setData([], [])
            return
        layer = next((each for each in picture.layers if current and each.name == current.name), picture.layers[-1])
        survey, probe = picture.cut.survey, self._scene.probe
        axis, across = survey.axes[2], picture.cut.axes[0]
        box = np.ix_(probe.rows, probe.columns) if probe else np.ix_(range(axis.count), [j])
        shown = layer.slice.shown[box]
        traces = layer.slice.values[box][np.ix_(shown.any(axis=1), shown.any(axis=0))].T.astype(float)
        place = " to ".join(f"{across.label(each):.10g}" for each in np.unique(box[1][0, [0, -1]]))
        caption = f"{layer.name}: {picture.cut.title}, {picture.cut.labels[0].lower()} {place}"
        self.trace.setData(axis.labels[box[0][shown.any(axis=1), 0]], traces.sum(axis=0) / max(len(traces), 1))
        self._level.setVisible(not probe)
        self._level.setValue(axis.label(k))

        unit, per = {"ms": ("Hz", 1000), "samples": ("cycles per sample", 1)}.get(
            survey.unit, (f"cycles per 1000 {survey.unit}", 1000)
        )
        count, traces = max(2 * traces.shape[1], 256), traces if traces.size else np.zeros((1, 1))
        tapered = (traces - traces.mean(axis=1, keepdims=True)) * np.hanning(traces.shape[1])
        amplitude = np.sqrt((np.abs(np.fft.rfft(tapered, count)) ** 2).mean(axis=0))
        frequencies = np.fft.rfftfreq(count, axis.step / per)
        peak = f", strongest at {frequencies[amplitude.argmax()]:.3g} {unit}" if amplitude.any() else ", no data"
        self._caption.setText(caption + peak)
        decibels = 20 * np.log10(np.maximum(amplitude / (amplitude.max() or 1), 1e-4))
        self.spectrum.setData(frequencies, decibels)
        self._plots[0].name_axes(axis_label(survey, 2), layer.quantity.unit)
        self._plots[1].name_axes(f"Frequency ({unit})", "dB")
