"""A strip over the views that says what clicks do while a mouse tool is in use."""

from collections.abc import Callable

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame

from seisloom_app.state.session import Session
from seisloom_app.tools.picking import PickingTool
from seisloom_app.tools.toolbox import Toolbox
from seisloom_app.widgets.parts import button, label, row


class ToolHint(QFrame):
    def __init__(self, session: Session, toolbox: Toolbox, show_settings: Callable[[], None]) -> None:
        super().__init__()
        self._scene, self._toolbox = session.scene, toolbox
        self.setProperty("role", "strip")
        self.text, self.settings = label(wrap=True), button("Settings", show_settings)
        self.another = button("", lambda: toolbox.current.start_another())
        self.done = button("Done", toolbox.stop, "primary")
        self.done.setToolTip("Clicks move the cursor again (Esc)")
        layout = row(self.text, self.settings, self.another, self.done)
        layout.setContentsMargins(12, 4, 6, 4)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        QShortcut(QKeySequence("Esc"), self, toolbox.stop)
        for signal in (session.changed, self._scene.marks_changed, self._scene.selection_changed):
            signal.connect(self._update)
        self._update()

    def _update(self) -> None:
        tool = self._toolbox.current
        self.setVisible(bool(self._scene.tool))
        self.text.setText(tool.hint)
        self.settings.setVisible(isinstance(tool, PickingTool))
        self.another.setText(tool.another)
        self.another.setVisible(bool(tool.another))
        self.another.setEnabled(not isinstance(tool, PickingTool) or tool.step is not None)
