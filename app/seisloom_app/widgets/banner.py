"""A message under the views, which neither blocks the window nor covers them."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QFrame

from seisloom_app.state.messages import Messages
from seisloom_app.widgets.parts import button, label, row, set_role, tool


class Banner(QFrame):
    def __init__(self, messages: Messages) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setMinimumWidth(100)
        self.copy = button("Copy log", lambda: QApplication.clipboard().setText("\n".join(messages.log)))
        layout = row(self.text, self.copy, tool("close", "Dismiss", self.hide))
        layout.setContentsMargins(14, 5, 6, 5)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self._timer = QTimer(self, singleShot=True, interval=12_000)
        self._timer.timeout.connect(self._fade)
        messages.posted.connect(self._show)
        self.hide()

    def _show(self, level: str, text: str) -> None:
        if not text:
            return self.hide()
        set_role(self, level)
        self.text.setText(text)
        self.copy.setVisible(level != "done")
        self._timer.start() if level == "done" else self._timer.stop()
        self.show()

    def _fade(self) -> None:
        """The views grow when it goes, and must not move under a mouse that is aiming at something."""
        is_aiming = (centre := self.parentWidget()) and centre.underMouse()
        self._timer.start() if is_aiming else self.hide()
