"""The selected layer's faults: a table to sort, visit, hide and delete them by, and a rose of their strikes."""

import math

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QKeySequence, QPixmap, QShortcut
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from seisloom.declaration import find_method
from seisloom.display.kinds.faults import fault_color
from seisloom.model import Fault, Faults
from seisloom.project import Step
from seisloom_app.state.layer import Layer
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.widgets.parts import button, column, eliding_label, row, tip
from seisloom_app.widgets.rose import Rose

_COLUMNS = {
    "Fault": "Untick a fault to hide it",
    "km²": "Area. Time counts at the step's velocity",
    "Strike": "Degrees clockwise from grid north, with the fault dipping to the right",
    "Dip": "Degrees from horizontal. Time counts at the step's velocity",
    "Conf.": "Confidence: the mean fault likelihood",
}


class _Row(QTreeWidgetItem):
    def __init__(self, number: int, fault: Fault) -> None:
        self.fault, self.numbers = fault, (number, fault.area / 1e6, fault.strike, fault.dip, fault.confidence)
        texts = (
            f"{n:.{d}f}" * math.isfinite(n)
            for n, d in zip(self.numbers[1:], (3 if fault.area < 1e8 else 0, 0, 0, 2), strict=True)
        )
        super().__init__([fault.name, *(text if fault.area or n == 3 else "" for n, text in enumerate(texts))])
        swatch = QPixmap(4, 12)
        swatch.fill(QColor(fault_color(fault)))
        self.setIcon(0, QIcon(swatch))
        self.setToolTip(0, tip(fault.name))
        for at in range(1, len(_COLUMNS)):
            self.setTextAlignment(at, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def __lt__(self, other: QTreeWidgetItem) -> bool:
        assert isinstance(other, _Row)
        mine, theirs = (each.numbers[self.treeWidget().sortColumn()] for each in (self, other))
        return (math.isfinite(mine), mine) < (math.isfinite(theirs), theirs)


class FaultTable(QWidget):
    """It goes on showing the last faults that were selected while something else is."""

    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__()
        scene = self._scene = session.scene
        self._session, self._runner = session, runner
        self._reference = ""
        self._listed: object = None
        self.rows: list[_Row] = []
        self.title, self.table, self.rose = eliding_label(role="quiet"), QTreeWidget(), Rose()
        table, header = self.table, self.table.header()
        table.setHeaderLabels(list(_COLUMNS))
        for at, text in enumerate(_COLUMNS.values()):
            table.headerItem().setToolTip(at, text)
            table.headerItem().setTextAlignment(at, Qt.AlignmentFlag.AlignRight if at else Qt.AlignmentFlag.AlignLeft)
        table.setRootIsDecorated(False)
        table.setUniformRowHeights(True)
        table.setIconSize(QSize(4, 12))
        table.setTextElideMode(Qt.TextElideMode.ElideLeft)  # the numbers tell faults apart
        table.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        table.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(20)
        for at, widest in enumerate(("00.000", "Strike", "Dip ", "Conf."), 1):
            header.resizeSection(at, self.fontMetrics().horizontalAdvance(widest) + 7)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.alone, self.all = button("Only these", self._show_alone), button("Show all", lambda: self._hide(set()))
        self.delete = button("Delete", self._delete)
        self.delete.setToolTip("Leave the selected faults out of the result and its exports. Undo brings them back")
        self.setLayout(column(self.title, table, self.rose, row(self.alone, self.all, self.delete), margin=8))
        shortcut = QShortcut(QKeySequence("Del"), table, self._delete)
        shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
        table.itemChanged.connect(self._ticked)
        # Not the current row, which Qt also sets when the table merely gets the keyboard back.
        table.itemSelectionChanged.connect(lambda: self._visit(table.currentItem()))
        table.itemClicked.connect(self._visit)
        table.itemSelectionChanged.connect(self._update)
        scene.layers_changed.connect(self._update)
        scene.selection_changed.connect(self._update)

    @property
    def layer(self) -> Layer | None:
        layers = self._scene.layers
        candidates = [self._scene.current, layers.get(self._reference), *reversed(layers.values())]
        return next((each for each in candidates if each and each.kind == Faults.kind), None)

    def _update(self) -> None:
        layer = self.layer
        self._reference = layer.reference if layer else ""
        faults = layer.feature.faults if layer and isinstance(layer.feature, Faults) else ()
        hidden = layer.hidden_parts if layer else frozenset()
        with QSignalBlocker(self.table):
            if faults != self._listed:
                scrolled = self.table.verticalScrollBar().value()
                self.table.setSortingEnabled(False)
                self.table.clear()
                self._listed, self.rows = faults, [_Row(*each) for each in enumerate(faults)]
                self.table.addTopLevelItems(self.rows)
                self.table.setSortingEnabled(True)
                self.table.doItemsLayout()
                self.table.verticalScrollBar().setValue(scrolled)
            for each in self.rows:
                each.setCheckState(0, Qt.CheckState.Unchecked if each.fault in hidden else Qt.CheckState.Checked)
        shown = [each for each in faults if each not in hidden] if layer and layer.visible else []
        count = f"{len(shown)} of {len(faults)} shown" if layer and layer.feature is not None else "not computed"
        self.title.setText(f"{layer.name}: {count}" if layer else "The project has no faults yet.")
        self.rose.show_faults(shown)
        self.rose.setVisible(any(each.area for each in faults))
        self.alone.setEnabled(bool(self._selected()))
        self.all.setEnabled(len(shown) < len(faults))
        self.delete.setEnabled(bool(self._selected() and layer and not layer.is_source))

    def _selected(self) -> list[Fault]:
        return [each.fault for each in self.rows if each.isSelected()]

    def _hide(self, faults: set[Fault]) -> None:
        if layer := self.layer:
            layer.hidden = frozenset(tuple(each.middle.round(3).tolist()) for each in faults)
            self._scene.set_visible({layer.reference: True})

    def _ticked(self) -> None:
        self._hide({each.fault for each in self.rows if each.checkState(0) != Qt.CheckState.Checked})

    def _show_alone(self) -> None:
        self._hide({each.fault for each in self.rows if not each.isSelected()})

    def _visit(self, row: QTreeWidgetItem | None) -> None:
        if isinstance(row, _Row) and row.isSelected() and self._scene.survey:
            self._scene.move(dict(enumerate(round(at) for at in self._scene.survey.positions(row.fault.middle))))
            self._scene.set_marks(chosen_part={self._reference: row.fault.name})

    def _delete(self) -> None:
        step, faults = self._session.recipe.get(self._reference), self._selected()
        if faults and isinstance(step, Step):
            self.table.setFocus()  # or the button, once disabled, hands the keyboard on
            self._runner.retouch(step, find_method(step.method).parse(step.parameters).without(faults))
        elif faults and step:
            self._session.messages.post("warning", f"{step.name} is read from a file. Untick a fault to hide it.")
