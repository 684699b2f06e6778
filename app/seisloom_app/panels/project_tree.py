"""The project's sources and results, by survey and kind, and the files that it writes."""

import textwrap

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QColor, QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QLineEdit, QTreeWidget, QTreeWidgetItem

from seisloom.display.drawing import DRAWINGS
from seisloom.project import Export, Figure, Source, Step
from seisloom.project.recipe import owner
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.widgets import theme
from seisloom_app.widgets.parts import tip

_REFERENCE = Qt.ItemDataRole.UserRole
_FILES = "(files)"  # the heading of the exports and figures, and the start of their keys
_GROUP = "(group)"  # the start of the key of a kind's heading
_HEADINGS = {"volume": "Volumes", "horizon": "Horizons", "map": "Maps"}
_DEEPEST = 5  # levels; below that, a chain goes on straight down
_COLORS = {
    "identical": "accent",
    "running": "accent",
    "stale": "warning",
    "different": "warning",
    "missing": "warning",
    "changed": "warning",
    "failed": "error",
    "unreadable": "error",
}


class ProjectTree(QTreeWidget):
    edit_requested = Signal(str)
    removal_requested = Signal(object)  # of an export or a figure

    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__()
        self._session, self._scene, self._runner = session, session.scene, runner
        self.rows: dict[str, QTreeWidgetItem] = {}  # by id for an item with several outputs, and else by reference
        self._outline: list[tuple[str, str | None]] = []
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setViewportMargins(2, 0, 4, 0)
        self.setIndentation(12)
        self.setExpandsOnDoubleClick(False)
        self.search = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.search.textChanged.connect(self._filter)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.Fixed)  # Qt would measure all rows after each
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.commands: dict[str, QAction] = {}
        for text, key, slot in (
            ("Show alone", "", lambda: session.present(self._id())),
            ("Compute", "", lambda: runner.compute(self._id())),
            ("Edit parameters", "", lambda: self.edit_requested.emit(self._id())),
            ("Rename", "F2", self._rename),
            ("Duplicate", "Ctrl+D", self._duplicate),
            ("Delete", "Del", self._delete),
        ):
            action = self.commands[text] = QAction(text, self, shortcut=QKeySequence(key))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(slot)
            self.addAction(action)
        self.detach = QAction("Detach: keep the file, and stop writing it", self, visible=False)
        self.detach.triggered.connect(self._detach)
        self.addAction(self.detach)
        self._scene.selection_changed.connect(self._leave_file)
        self.itemChanged.connect(self._edited, Qt.ConnectionType.DirectConnection)
        self.currentItemChanged.connect(self._chosen)
        self.itemDoubleClicked.connect(lambda: self.commands["Edit parameters"].trigger())
        for signal in (session.changed, self._scene.layers_changed, self._scene.selection_changed):
            signal.connect(self._update)

    def _id(self) -> str:
        return "" if self._file() else owner(self._scene.selected or "")

    def _file(self) -> Export | Figure | None:
        """The export or figure whose row is the current one."""
        key = row.data(0, _REFERENCE) if (row := self.currentItem()) else None
        return next((each for each in self._session.recipe.outputs if key == f"{_FILES}{each.path}"), None)

    def _leave_file(self) -> None:
        if self._scene.selected != self.property("followed") and self._file():
            with QSignalBlocker(self):
                self.setCurrentItem(self.rows.get(self._scene.selected or "") or self.invisibleRootItem())
        self.setProperty("followed", self._scene.selected)

    def _outputs(self, id: str) -> list[str]:
        return [layer.reference for layer in self._scene.layers_of(id)]

    def _update(self) -> None:
        items = [item for item in self._session.recipe.items if self._outputs(item.id)]
        outline = self._outline_of(items)
        files = {f"{_FILES}{record.path}": record for record in self._session.recipe.outputs}
        outline += [(_FILES, None), *((key, _FILES) for key in files)] if files else []
        with QSignalBlocker(self):
            if outline != self._outline:
                self._build(outline)
            for item in items:
                self._describe(item)
            for key, record in files.items():
                self._describe_file(self.rows[key], record)
            if self.search.text():
                self._filter()
            if not self._file() and (row := self.rows.get(self._scene.selected or "")):
                current = self.currentItem()
                if current is None or current.data(0, _REFERENCE) != self._id():
                    self.setAutoScroll(self._scene.selected != self.property("unfolded"))  # else a fold would open
                    self.setCurrentItem(row)
                    self.setProperty("unfolded", self._scene.selected)
                    self.setAutoScroll(True)
        widths = map(self.fontMetrics().horizontalAdvance, {row.text(1) for row in self.rows.values()})
        self.header().resizeSection(1, max(widths, default=0) + 12)
        self.viewport().update()
        chosen = self._session.recipe.get(self._id())
        for text, action in self.commands.items():
            action.setEnabled(isinstance(chosen, Step) if text in ("Compute", "Duplicate") else bool(chosen))
        self.commands["Delete"].setEnabled(bool(chosen or self._file()))
        self.detach.setVisible(bool(self._file()))

    def _outline_of(self, items: list[Source | Step]) -> list[tuple[str, str | None]]:
        """Each row's key, and its parent's. A volume hangs under its input, and a map under its horizon."""
        recipe, outline, headings = self._session.recipe, list[tuple[str, str | None]](), set[str]()
        for item in sorted(items, key=lambda each: not self._session.project.is_volume(each.id)):
            outputs, parent = self._outputs(item.id), next(iter(item.inputs.values()), None)
            layer = self._scene.layers[outputs[0]]
            if recipe.carrier(outputs[0]) != item.id:
                parent = item.inputs["horizon"]
            elif parent and (not layer.is_volume or isinstance(recipe[parent], Source)):
                parent = f"{_GROUP}{recipe.root(item.id).id} {layer.kind}"
                outline += [(parent, recipe.root(item.id).id)] * (parent not in headings)
                headings.add(parent)
            outline += (
                [(outputs[0], parent)]
                if len(outputs) == 1
                else [(item.id, parent), *((each, item.id) for each in outputs)]
            )
        return outline

    def _filter(self) -> None:
        """A row shows if it has the text, or stands above or below one that has."""
        text = self.search.text().strip().casefold()

        def show(row: QTreeWidgetItem, is_below_match: bool) -> bool:
            is_match = is_below_match or text in row.text(0).casefold()
            children = [show(child, is_match) for child in map(row.child, range(row.childCount())) if child]
            row.setHidden(not (is_match or any(children)))
            row.setExpanded(row.isExpanded() or bool(text))
            return not row.isHidden()

        show(self.invisibleRootItem(), False)

    def _build(self, outline: list[tuple[str, str | None]]) -> None:
        folded = {key for key, row in self.rows.items() if row.childCount() and not row.isExpanded()}
        self.clear()
        self._outline, self.rows = outline, {}
        lines: dict[str | None, list[QTreeWidgetItem]] = {None: [self.invisibleRootItem()]}  # the rows above each
        for reference, parent in outline:
            above = lines.get(parent, lines[None])
            above = above if reference.startswith(f"{parent}:") else above[:_DEEPEST]
            row = self.rows[reference] = QTreeWidgetItem(above[-1])
            lines[reference] = [*above, row]
            row.setData(0, _REFERENCE, reference)
            if reference.startswith(_GROUP):
                row.setText(0, _HEADINGS.get(kind := reference.rpartition(" ")[2], kind.capitalize()))
                row.setFlags(Qt.ItemFlag.ItemIsEnabled)
                row.setForeground(0, QColor("#7d8794"))
            elif not reference.startswith(_FILES):
                row.setText(0, reference.partition(":")[2].replace("_", " "))
                row.setFlags(row.flags() | Qt.ItemFlag.ItemIsEditable)
        if heading := self.rows.get(_FILES):
            heading.setText(0, "Exports and figures")
            heading.setFlags(Qt.ItemFlag.ItemIsEnabled)
        for key, row in self.rows.items():
            row.setExpanded(key not in folded)

    def _describe_file(self, row: QTreeWidgetItem, record: Export | Figure) -> None:
        state, details = self._session.outputs.states.get(record.path, ("", ""))
        names = ", ".join(self._session.recipe[reference].name for reference in record.volumes)
        row.setIcon(0, theme.icon("export" if isinstance(record, Export) else "image-outline"))
        self._write(row, record.path.name, state, [str(record.path), f"Of {names}.", details])

    @staticmethod
    def _write(row: QTreeWidgetItem, name: str, state: str, tooltip: list[str]) -> None:
        row.setText(0, name)
        row.setText(1, state)
        row.setForeground(1, QColor(theme.color(_COLORS.get(state, "quiet"))))
        for column in (0, 1):
            row.setToolTip(column, tip("\n".join(tooltip)))

    def _own_row(self, id: str) -> QTreeWidgetItem:
        return self.rows.get(id) or self.rows[self._outputs(id)[0]]

    def _describe(self, item: Source | Step) -> None:
        row, (state, details) = self._own_row(item.id), self._runner.state(item)
        parameters = item.parameters if isinstance(item, Step) else {}
        values = [(name, len(value) if name == "edits" else value) for name, value in parameters.items()]
        recipe = [f"{name} = {textwrap.shorten(str(value), 60, placeholder=' …')}" for name, value in values]
        label = self._session.labels.get(item.id, "").capitalize()
        self._write(row, item.name, state, [item.name, *recipe, *self._runner.remarks(item), details, label])
        layer = self._scene.layers[self._outputs(item.id)[0]]
        if not layer.is_volume:
            row.setIcon(0, theme.icon(DRAWINGS[layer.kind].icon, layer.own_color))
        for reference in self._outputs(item.id):
            visible = self._scene.layers[reference].visible
            self.rows[reference].setCheckState(0, Qt.CheckState.Checked if visible else Qt.CheckState.Unchecked)

    def _chosen(self, row: QTreeWidgetItem | None) -> None:
        if row and row.data(0, _REFERENCE).startswith((_FILES, _GROUP)):
            self._update()
        elif row:
            reference = row.data(0, _REFERENCE)
            self._scene.select(reference if reference in self._scene.layers else self._outputs(reference)[0])

    def _edited(self, row: QTreeWidgetItem) -> None:
        reference, name = row.data(0, _REFERENCE), row.text(0).strip()
        item, layer = self._session.recipe.get(reference), self._scene.layers.get(reference)
        if layer and layer.visible != (row.checkState(0) == Qt.CheckState.Checked):
            self._scene.set_visible({reference: not layer.visible})
            if (layer.visible or layer.volume is not None) and not self._scene.fits(layer):  # of another survey
                self._scene.select(reference)
        elif item and row is self._own_row(item.id) and name and name != item.name:
            self._session.edit(lambda recipe: recipe.with_item(recipe[item.id].but(name=recipe.new_name(name))))
        else:
            self._update()

    def _rename(self) -> None:
        self.editItem(self._own_row(self._id()))

    def _duplicate(self) -> None:
        recipe = self._session.recipe
        step = recipe[self._id()]
        assert isinstance(step, Step)
        copy = step.but(id=recipe.new_id(step.method), name=recipe.new_name(step.name))
        self._session.edit(lambda recipe: recipe.with_item(copy))
        self._session.show(copy.id)

    def _detach(self) -> None:
        if record := self._file():
            self._session.edit(lambda recipe: recipe.without_output(record.path))

    def _delete(self) -> None:
        if record := self._file():
            return self.removal_requested.emit(record)
        item = self._session.recipe[self._id()]
        if others := self._session.recipe.dependants(item.id):
            names = ", ".join(step.name for step in others)
            self._session.messages.post(
                "warning", f"Deleted {item.name}, and what was made from it: {names}. Undo brings them back."
            )
        self._session.edit(lambda recipe: recipe.without(item.id))
