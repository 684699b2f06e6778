"""Importing and exporting features."""

import functools
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from seisloom.display.panel import IMAGES
from seisloom.io.features import LAYOUTS
from seisloom.io.layout import Reading
from seisloom.project import Export, Figure, Source
from seisloom_app.dialogs.questions import choose_file
from seisloom_app.dialogs.surface_dialog import SurfaceDialog
from seisloom_app.state.document import Document
from seisloom_app.state.layer import Layer
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session

PATTERNS = " ".join(f"*{end}" for each in LAYOUTS if each.name != "geotiff" for end in each.extensions)


class Exchange:
    def __init__(self, window: QWidget, session: Session, document: Document, runner: Runner) -> None:
        self._window, self._session, self._document, self._runner = window, session, document, runner

    def import_file(self, path: Path) -> None:
        """Into the survey of the selection."""
        session = self._session
        if not session.recipe.get(session.scene.selected or ""):
            return session.messages.post("error", f"{path}: holds a horizon or faults. Open their survey first.")
        on = session.recipe.root(session.scene.selected or "").id

        self._ask(path, on, {}, functools.partial(self._document.add_features, path, on))

    def reimport(self, source: Source, path: Path) -> None:
        def change(reading: Reading, choices: dict[str, str]) -> None:
            changed = source.but(path=path.resolve(), choices=reading.choices | choices, chosen=tuple(choices))
            self._document.replace_source(changed)

        self._ask(path, source.on or "", source.overrides, change)

    def _ask(
        self, path: Path, on: str, choices: dict[str, str], then: Callable[[Reading, dict[str, str]], None]
    ) -> None:
        layer = self._session.scene.layers.get(on)
        if layer is None or layer.volume is None:
            return self._session.messages.post("error", f"{path}: its survey cannot be read. Locate that first.")
        dialog = SurfaceDialog(path, layer.volume.survey, choices, self._session.short_jobs, self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.chosen.connect(then)
        dialog.open()

    def export(self, layer: Layer, folder: Path) -> None:
        layouts = [each for each in LAYOUTS if each.holds(layer.kind)]
        filters = [f"{each.title} ({' '.join(f'*{end}' for end in each.extensions)})" for each in layouts]
        filters.append(f"Image ({' '.join(f'*{end}' for end in IMAGES)})")

        hidden, title, note = layer.hidden_parts, f"Export {layer.name}", ""
        points = {layer.reference: tuple(sorted(layer.hidden))} if hidden else {}
        if count := len(layer.feature.parts) if hidden and layer.feature is not None else 0:
            note = f", with the {count - len(hidden)} of {count} {layer.kind} that are shown"

        def write(path: Path) -> None:
            figure = Figure(path=path, panels=({layer.reference: layer.style},), hidden=points)
            export = Export(volume=layer.reference, path=path, hidden=points)
            self._runner.write(figure if path.suffix.lower() in IMAGES else export, note)

        stem = "".join(each if each.isalnum() else "_" for each in layer.name)
        choose_file(self._window, title + note, ";;".join(filters), folder, write, stem + layouts[0].extensions[0])
