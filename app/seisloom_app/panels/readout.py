"""The status bar: where the mouse is, and each layer's value there."""

from PySide6.QtWidgets import QStatusBar

from seisloom_app.state.compiling import Compiling
from seisloom_app.state.session import Session
from seisloom_app.widgets.parts import eliding_label, label


class Readout(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._scene, self._slicer, self.compiling = session.scene, session.slicer, Compiling(self, session.background)
        self.text, self.activity = eliding_label(), label(role="quiet")
        self.text.setContentsMargins(6, 0, 0, 0)
        self.addWidget(self.text, 1)
        self.addPermanentWidget(self.activity)
        for signal in (self._scene.hovered, self._scene.survey_changed, self._slicer.painter.changed):
            signal.connect(self._update)
        self.compiling.changed.connect(self._update_activity)
        self._slicer.previewer.changed.connect(self._update_activity)

    def _update_activity(self) -> None:
        previewing = "Previewing…" if self._slicer.previewer.jobs else ""
        self.activity.setText("Compiling for this processor, once only…" if self.compiling.is_busy else previewing)

    def _update(self) -> None:
        survey, position = self._scene.survey, self._scene.hover or self._scene.cursor
        if survey is None:
            return self.text.setText("")
        inline, crossline, level = (axis.label(index) for axis, index in zip(survey.axes, position, strict=True))
        parts = [f"Trace {crossline:.10g}"] if survey.is_line else [f"IL {inline:.10g}", f"XL {crossline:.10g}"]
        parts.append(f"sample {level:.10g}" if survey.unit == "samples" else f"{level:.10g} {survey.unit}")
        if survey.is_placed:
            parts.append("X {:.1f}  Y {:.1f}".format(*survey.xy(inline, crossline)))
        values = {}
        for picture in (feed.picture for feed in self._slicer.feeds):
            if picture and picture.cut.survey == survey and (pixel := picture.cut.pixel(position)):
                for layer in picture.layers:
                    known, value = layer.slice.shown[pixel[::-1]], layer.slice.values[pixel[::-1]]
                    values[layer.name] = f"{value:.4g} {layer.quantity.unit}".strip() if known else "none"
        self.text.setText("     ".join([*parts, *(f"{name}: {value}" for name, value in values.items())]))
