"""The form for a method's parameters, made from its declaration."""

import math
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QSizePolicy, QWidget

from seisloom.declaration import PER_AXIS, VERTICAL, Parameter
from seisloom_app.widgets.parts import combo, form, label, row, tip


class Number(QDoubleSpinBox):
    """Shows as many decimals as its value has, and reports a typed value only when it is whole."""

    def __init__(self, low: float, high: float, step: float = 1, decimals: int = 6) -> None:
        super().__init__()
        self.setDecimals(decimals)
        self.setRange(low, high)
        self.setSingleStep(step)
        self.setKeyboardTracking(False)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setMinimumWidth(52)

    def textFromValue(self, value: float) -> str:
        text = f"{value:.{self.decimals()}f}"
        return (text.rstrip("0").rstrip(".") if "." in text else text).replace(".", self.locale().decimalPoint())

    def show_value(self, value: float) -> None:
        """Set the value without a signal."""
        blocked = self.blockSignals(True)
        self.setValue(value)
        self.blockSignals(blocked)


class ParameterForm(QWidget):
    changed = Signal()

    def __init__(self, declared: Mapping[str, Parameter], values: Mapping[str, Any], vertical_unit: str = "") -> None:
        super().__init__()
        self._declared = declared = {name: each for name, each in declared.items() if not each.columns}
        self.fields: dict[str, list[QWidget]] = {}
        layout = form()
        for name, each in declared.items():
            given = each.each(values.get(name, each.default))
            self.fields[name] = fields = [self._field(each, n, value) for n, value in enumerate(given)]
            unit = f" ({each.unit})" if each.unit else ""
            title = label(name.replace("_", " ").capitalize(), "quiet")
            if each.unit and isinstance(fields[0], Number):
                if each.count == 1:
                    fields[0].setSuffix(f" {vertical_unit if each.unit == VERTICAL else each.unit}")
                elif len(each.unit) < 5:
                    title.setText(title.text() + unit)
            for widget in (title, *fields):
                widget.setToolTip(tip(f"{each.help}\nTakes {each.expects}{unit}."))
            for field, axis in zip(fields, PER_AXIS.split(", ") if each.count == 3 else [""], strict=False):
                field.setAccessibleName(f"{name} {axis}".strip())
            layout.addRow(title, row(*fields, spacing=3))
        self.setLayout(layout)

    def _field(self, each: Parameter, index: int, value: Any) -> QWidget:
        if each.choices:
            words = combo({word: word for word in each.choices})
            words.setCurrentText(value)
            words.currentIndexChanged.connect(self.changed)
            return words
        if each.kind is bool:
            switch = QCheckBox()
            switch.setChecked(value)
            switch.toggled.connect(self.changed)
            return switch
        low, high = each.each(each.low)[index], each.each(each.high)[index]
        size = abs(each.each(each.default)[index]) or min(high - low, 10)
        step = 1 + each.odd if each.kind is int else 10 ** math.floor(math.log10(size / 2))
        number = Number(low, high, step, 0 if each.kind is int else 6)
        number.setValue(value)
        number.valueChanged.connect(self.changed)
        return number

    def values(self) -> dict[str, Any]:
        found = {}
        for name, each in self._declared.items():
            parts = tuple(each.kind(_value(field)) for field in self.fields[name])
            found[name] = parts if each.count > 1 else parts[0]
        return found


def _value(field: QWidget) -> Any:
    if isinstance(field, QComboBox):
        return field.currentText()
    if isinstance(field, QCheckBox):
        return field.isChecked()
    assert isinstance(field, Number)
    return field.value()
