"""A strip over the views that says what clicks do while the user picks."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame

from seisloom_app.state.picking import SEEDS, Picking
from seisloom_app.state.session import Session
from seisloom_app.widgets.parts import button, label, row


class PickingBar(QFrame):
    def __init__(self, session: Session, picking: Picking, show_settings: Callable[[], None]) -> None:
        super().__init__()
        self._scene, self._picking = session.scene, picking
        self.setProperty("role", "strip")
        self.text = label(wrap=True)
        self.another, self.done = button("", picking.start_another), button("Done", picking.stop, "primary")
        self.done.setToolTip("Stop picking (Esc)")
        self.settings = button("Settings", show_settings)
        layout = row(self.text, self.settings, self.another, self.done)
        layout.setContentsMargins(12, 4, 6, 4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        QShortcut(QKeySequence("Esc"), self, picking.stop)
        for signal in (session.changed, self._scene.marks_changed, self._scene.selection_changed):
            signal.connect(self._update)
        self._update()

    def _update(self) -> None:
        self.setVisible(bool(self._scene.picking))
        step = self._picking.step
        if self._scene.picking == SEEDS:
            more = f"Click to add a seed to “{step.name}”, or click a seed to remove it." if step else ""
            self.text.setText(more or "Click a peak or a trough on a section to start a horizon.")
            self.another.setText("New horizon")
        else:
            self.text.setText(
                "Click down a fault; double-click or change slice to end the stick. Click a point to remove it."
            )
            self.another.setText("Next fault")
        self.another.setEnabled(step is not None)
