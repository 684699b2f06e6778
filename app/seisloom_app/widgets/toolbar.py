"""A toolbar that keeps every button in sight."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar


class Toolbar(QToolBar):
    """Where room is short, buttons lose their text, in the order of `least_needed`."""

    def __init__(self, groups: list[list[QAction]], least_needed: list[QAction]) -> None:
        super().__init__("Toolbar")
        self.setObjectName("toolbar")
        self.setMovable(False)
        self.setIconSize(QSize(18, 18))
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._least_needed = least_needed
        for group in groups:
            if group is not groups[0]:
                self.addSeparator()
            self.addActions(group)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for action in self._least_needed:
            action.setPriority(QAction.Priority.NormalPriority)
        for action in self._least_needed:
            if self.sizeHint().width() > self.width():
                action.setPriority(QAction.Priority.LowPriority)  # an icon without text
        super().resizeEvent(event)
