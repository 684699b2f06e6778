"""A searchable list of the methods."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from seisloom.declaration import AnyMethod
from seisloom_app.widgets.parts import column, tip

_NAME = Qt.ItemDataRole.UserRole


class MethodList(QWidget):
    chosen = Signal(str)  # by the user

    def __init__(self) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Search methods", clearButtonEnabled=True)
        self.list = QListWidget()
        self.list.setMinimumHeight(110)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.items: dict[str, QListWidgetItem] = {}
        self._methods: dict[str, AnyMethod] = {}
        self._headings: dict[str, QListWidgetItem] = {}
        self.setLayout(column(self.search, self.list))
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._choose_first)
        self.list.currentItemChanged.connect(self._choose)
        self.list.itemClicked.connect(self._choose)

    def fill(self, methods: dict[str, AnyMethod]) -> None:
        self._methods = methods
        for method in methods.values():
            if method.family not in self._headings:
                heading = self._headings[method.family] = QListWidgetItem(method.family.upper(), self.list)
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                heading.setForeground(QColor("#7d8794"))
                heading.setFont(QFont(self.font().family(), 7, QFont.Weight.DemiBold))
            item = self.items[method.name] = QListWidgetItem(f"  {method.name}", self.list)
            item.setData(_NAME, method.name)
            item.setToolTip(tip(method.summary))

    def mark(self, name: str) -> None:
        self.list.blockSignals(True)
        self.list.setCurrentItem(self.items[name])
        self.list.blockSignals(False)

    def _choose(self, item: QListWidgetItem | None) -> None:
        if item and item.data(_NAME):
            self.chosen.emit(item.data(_NAME))

    def _choose_first(self) -> None:
        shown = [name for name, item in self.items.items() if not item.isHidden()]
        if shown:
            self.chosen.emit(min(shown, key=lambda name: not name.startswith(self.search.text().strip().lower())))

    def _filter(self, text: str) -> None:
        found = {
            name
            for name, each in self._methods.items()
            if all(
                word in f"{name} {each.family} {each.summary} {each.citation}".lower() for word in text.lower().split()
            )
        }
        self.list.blockSignals(True)
        for name, item in self.items.items():
            item.setHidden(name not in found)
        for family, heading in self._headings.items():
            heading.setHidden(not any(self._methods[name].family == family for name in found))
        self.list.blockSignals(False)
