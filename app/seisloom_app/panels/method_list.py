"""A searchable list of the methods, by task."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QLineEdit, QTreeWidget, QTreeWidgetItem, QWidget

from seisloom.project.tasks import Entry
from seisloom_app.widgets.parts import column, tip

_NAME = Qt.ItemDataRole.UserRole


class MethodList(QWidget):
    chosen = Signal(str)  # by the user

    def __init__(self) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Search methods", clearButtonEnabled=True)
        self.list = QTreeWidget()
        self.list.setHeaderHidden(True)
        self.list.setIndentation(12)
        self.list.setExpandsOnDoubleClick(False)
        self.list.setMinimumHeight(110)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.items: dict[str, QTreeWidgetItem] = {}
        self.entries: dict[str, Entry] = {}
        self._headings: dict[str, QTreeWidgetItem] = {}
        self.setLayout(column(self.search, self.list))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._choose_best)
        self.list.currentItemChanged.connect(self._choose)
        self.list.itemClicked.connect(self._clicked)

    def fill(self, entries: dict[str, Entry]) -> None:
        self.entries = entries
        for name, entry in entries.items():
            if entry.task not in self._headings:
                heading = self._headings[entry.task] = QTreeWidgetItem(self.list, [entry.task.upper()])
                heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
                heading.setForeground(0, QColor("#7d8794"))
                heading.setFont(0, QFont(self.font().family(), 7, QFont.Weight.DemiBold))
            item = self.items[name] = QTreeWidgetItem(self._headings[entry.task], [entry.title])
            item.setData(0, _NAME, name)
            item.setToolTip(0, tip(f"{entry.method.summary}\nIn commands and Python: {name}"))
        self._filter("")

    def mark(self, name: str) -> None:
        with QSignalBlocker(self.list):
            self.list.setCurrentItem(self.items[name]) if name in self.items else self.list.clearSelection()

    def _clicked(self, item: QTreeWidgetItem) -> None:
        item.setExpanded(not item.isExpanded()) if item.childCount() else self._choose(item)

    def _choose(self, item: QTreeWidgetItem | None) -> None:
        if item and item.data(0, _NAME):
            self.chosen.emit(item.data(0, _NAME))

    def _ranks(self, text: str) -> dict[str, int]:
        return {name: rank for name, entry in self.entries.items() if (rank := entry.rank(text)) is not None}

    def _choose_best(self) -> None:
        if ranks := self._ranks(self.search.text()):
            self.chosen.emit(min(ranks, key=ranks.__getitem__))

    def _filter(self, text: str) -> None:
        found = self._ranks(text)
        with QSignalBlocker(self.list):
            for name, item in self.items.items():
                item.setHidden(name not in found)
            for task, heading in self._headings.items():
                mine = [self.entries[name] for name in found if self.entries[name].task == task]
                heading.setHidden(not mine)
                heading.setExpanded(bool(text.strip()) or not any(each.is_experiment for each in mine))
