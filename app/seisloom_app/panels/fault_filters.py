"""Sliders for the least size, throw and confidence of the faults that are shown."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QSlider, QWidget

from seisloom.model import Fault
from seisloom_app.widgets.parts import form, holder, label, row

_NAMES = "Size", "Throw", "Confidence"


def size_of(fault: Fault) -> float:
    """In square kilometres, or on a 2-D line in kilometres."""
    return fault.area / 1e6 or fault.length / 1000


class FaultFilters(QWidget):
    """A slider runs through the faults' own values, so each part of its travel hides as many."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._faults: Sequence[Fault] = ()
        self._measures, self._units = np.zeros((3, 0)), ["", "", ""]
        self.sliders = {name: QSlider(Qt.Orientation.Horizontal) for name in _NAMES}
        self._texts = [label(role="quiet") for _ in _NAMES]
        for (name, slider), text in zip(self.sliders.items(), self._texts, strict=True):
            slider.setMaximum(100)
            text.setFixedWidth(self.fontMetrics().horizontalAdvance("≥ 00.0 samples"))
            slider.setToolTip(f"Hide the faults of less {name.lower()}, in the table, the views and exports")
            slider.valueChanged.connect(self._describe)
            slider.valueChanged.connect(self.changed)
        self._form = form({name: holder(row(self.sliders[name], self._texts[n])) for n, name in enumerate(_NAMES)})
        self._form.setVerticalSpacing(2)
        self.setLayout(self._form)

    def offer(self, faults: Sequence[Fault], unit: str) -> None:
        self._faults, self._units = faults, ["km²" if any(each.area for each in faults) else "km", unit, ""]
        self._measures = np.reshape([(size_of(each), each.throw, each.confidence) for each in faults], (-1, 3)).T
        for number, values in enumerate(self._measures):
            self._form.setRowVisible(number, len(faults) > 1 and bool(np.isfinite(values).any()))
        self.reset()

    def reset(self) -> None:
        for slider in self.sliders.values():
            with QSignalBlocker(slider):
                slider.setValue(0)
        self._describe()

    def _limits(self) -> list[float | None]:
        return [
            float(np.nanpercentile(values, slider.value(), method="higher")) if slider.value() else None
            for values, slider in zip(self._measures, self.sliders.values(), strict=True)
        ]

    def _describe(self) -> None:
        for text, limit, unit in zip(self._texts, self._limits(), self._units, strict=True):
            text.setText("any" if limit is None else f"≥ {limit:.3g} {unit}")

    def failing(self) -> set[Fault]:
        """A fault of unknown throw fails any limit on throw."""
        passes = np.ones(len(self._faults), bool)
        for values, limit in zip(self._measures, self._limits(), strict=True):
            passes &= True if limit is None else values >= limit
        return {fault for fault, is_kept in zip(self._faults, passes, strict=True) if not is_kept}
