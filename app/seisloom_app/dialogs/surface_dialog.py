"""Importing a horizon, faults or polygons: what was found in the file, and how to overrule it."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QLineEdit, QPlainTextEdit, QWidget

from seisloom.io.features import read_features
from seisloom.io.layout import Reading
from seisloom.io.surfaces import SurfaceChoices
from seisloom.io.surfaces.text import read_text
from seisloom.model import Progress, Survey
from seisloom_app.state.messages import explain
from seisloom_app.state.worker import Worker
from seisloom_app.widgets.parts import button, column, combo, form, label, row, set_role, tip

_TITLES = {
    "kind": "Holds",
    "columns": "Columns",
    "z_unit": "Z unit",
    "z_positive": "Z is positive",
    "null": "Null value",
}
_WORDS = {"kind": ("horizon", "faults", "polygons"), "z_unit": ("ms", "s", "m", "ft"), "z_positive": ("down", "up")}


class SurfaceDialog(QDialog):
    chosen = Signal(object, object)  # the reading, and the choices that the user made

    def __init__(self, path: Path, survey: Survey, choices: dict[str, str], worker: Worker, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self._path, self._survey, self._worker = path, survey, worker
        self._fixed = {name: value for name, value in choices.items() if name not in _TITLES}
        self._reading: Reading | None = None
        self.head = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.head.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.texts = {name: QLineEdit(choices.get(name, "")) for name in _TITLES if name not in _WORDS}
        self.words = {name: combo({"as found": "", **{w: w for w in words}}) for name, words in _WORDS.items()}
        fields = self.texts | self.words
        for name, field in fields.items():
            field.setToolTip(tip(SurfaceChoices.model_fields[name].description or ""))
        for field in self.texts.values():
            field.textEdited.connect(self._read)
        for name, box in self.words.items():
            box.setCurrentIndex(max(box.findData(choices.get(name)), 0))
            box.currentIndexChanged.connect(self._read)
        self.found, self.doubts = label("Reading…", wrap=True), label(role="caution", wrap=True)
        self.accept_button = button("Import", self.accept, "primary")
        self.accept_button.setDefault(True)
        options = form({title: fields[name] for name, title in _TITLES.items()})
        buttons = row(None, button("Cancel", self.reject), self.accept_button)
        self.setLayout(column(self.head, options, self.found, self.doubts, buttons, margin=12, spacing=10))
        self.resize(660, 520)
        self.accepted.connect(lambda: self.chosen.emit(self._reading, self._choices()))
        self.finished.connect(lambda: worker.cancel(lambda job: job.subject in (self, self.head)))
        worker.submit(
            lambda _: "\n".join(read_text(path)[0][:8000].split("\n")[:40]),
            self.head.setPlainText,
            lambda error: None,
            subject=self.head,
        )
        self._read()

    def _choices(self) -> dict[str, str]:
        given = {name: field.text().strip() for name, field in self.texts.items()}
        given |= {name: box.currentData() for name, box in self.words.items()}
        return self._fixed | {name: value for name, value in given.items() if value}

    def _read(self) -> None:
        path, survey, choices = self._path, self._survey, self._choices()

        def read(progress: Progress) -> Reading:
            return read_features(path, survey, **choices)

        self.accept_button.setEnabled(False)
        self._worker.cancel(lambda job: job.subject is self)
        self._worker.submit(read, self._show, self._fail, subject=self)

    def _show(self, reading: Reading) -> None:
        self._reading = reading
        for name, field in self.texts.items():
            field.setPlaceholderText(reading.choices.get(name, ""))
        set_role(self.found, "")
        self.found.setText("\n".join(f"{title}: {text}" for title, text in reading.rows))
        self.doubts.setText("\n".join(dict.fromkeys(doubt for each in reading.features for doubt in each.warnings)))
        self.accept_button.setEnabled(True)

    def _fail(self, error: Exception) -> None:
        set_role(self.found, "error")
        self.found.setText(explain(error))
        self.doubts.setText("")
