"""A strip over the views, while a mouse tool is in use: its kin, its options, and what a click would do."""

import functools
from collections.abc import Mapping

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QMenu, QPushButton, QToolButton, QWidget

from seisloom.model import Faults, Horizon
from seisloom_app.state.session import Session
from seisloom_app.tools.toolbox import Toolbox
from seisloom_app.widgets.parameter_form import ParameterForm
from seisloom_app.widgets.parts import button, column, combo, eliding_label, refill, row, tip

_NEW = {Horizon.kind: "New horizon", Faults.kind: "New set of faults"}


class ToolStrip(QFrame):
    """Its height stays the same from tool to tool, so that the views hold still."""

    def __init__(self, session: Session, toolbox: Toolbox, menus: Mapping[str, QMenu]) -> None:
        super().__init__()
        self._scene, self._toolbox, self._menus = session.scene, toolbox, menus
        self.setProperty("role", "strip")
        self.target, self.text, self.menu = combo(), eliding_label(), QPushButton()
        self.target.setMinimumContentsLength(13)
        self.target.setToolTip("What the edits go to")
        self.target.activated.connect(self._retarget)
        self.form = ParameterForm({}, {})
        self.kin: dict[str, QToolButton] = {}
        self.buttons: dict[str, QPushButton] = {}
        self.drop_area = button("Drop polygon", lambda: self._scene.set_marks(area=()))
        self.done = button("Done", toolbox.stop, "primary")
        self.done.setToolTip("Clicks move the cursor again (Esc)")
        self._kin, self._extras, self._shown = row(spacing=0), row(), object()
        lower = row(self.text, self._extras, self.drop_area)
        lower.setStretch(0, 1)
        lower.addStrut(self.done.sizeHint().height() + 2)
        layout = column(row(self.target, self._kin, None, self.menu, self.done), lower, spacing=2)
        layout.setContentsMargins(10, 4, 6, 4)
        self.setLayout(layout)
        QShortcut(QKeySequence("Esc"), self, toolbox.stop)
        for signal in (self._scene.layers_changed, self._scene.marks_changed, self._scene.selection_changed):
            signal.connect(self._update)
        self._update()

    def _retarget(self) -> None:
        scene, tool, reference = self._scene, self._toolbox.current, self.target.currentData()
        scene.set_marks(editing=scene.editing | {tool.kind: reference})
        tool.begin()
        if reference:
            scene.set_visible({reference: True})
            scene.select(reference)

    def _update(self) -> None:
        tool, scene = self._toolbox.current, self._scene
        self.setVisible(bool(scene.tool))
        self.text.setText(tool.hint)
        self.text.setToolTip(tip(tool.hint))
        self.drop_area.setVisible(bool(scene.area))
        self.target.setVisible(tool.kind in _NEW)
        layers = {
            each.name: each.reference
            for each in scene.layers.values()
            if each.kind == tool.kind and scene.lies_here(each)
        }
        refill(self.target, {_NEW.get(tool.kind, ""): "", **layers}, scene.editing.get(tool.kind))
        if (shown := (tool, list(tool.buttons))) != self._shown:
            self._shown = shown
            self._rebuild()

    def _rebuild(self) -> None:
        tool, survey = self._toolbox.current, self._scene.survey
        self.kin = {}
        for each in self._toolbox.group:
            switch = self.kin[each.button] = QToolButton()
            switch.setText(each.button)
            switch.setToolTip(each.tooltip)
            switch.setCheckable(True)
            switch.setAutoExclusive(True)
            switch.setChecked(each is tool)
            switch.clicked.connect(functools.partial(self._choose, each.name))
        self.buttons = {text: button(text, run) for text, run in tool.buttons.items()}
        self.form = form = ParameterForm(tool.options, tool.values, survey.unit if survey else "", is_row=True)
        form.changed.connect(lambda: tool.values.update(form.values()))
        _refill(self._kin, list(self.kin.values()))
        _refill(self._extras, [form, *self.buttons.values()])
        if "text" in tool.options and (box := form.findChild(QLineEdit)):  # or the typing would fire shortcuts
            box.show()
            box.setFocus()
        self.menu.setVisible(tool.group in self._menus)
        if menu := self._menus.get(tool.group):
            self.menu.setText(menu.title())
            self.menu.setMenu(menu)

    def _choose(self, name: str, *_: object) -> None:
        self._scene.set_marks(tool=name)


def _refill(layout: QHBoxLayout, widgets: list[QWidget]) -> None:
    while (item := layout.takeAt(0)) and (old := item.widget()):
        old.hide()
        old.deleteLater()
    for widget in widgets:
        layout.addWidget(widget)
