"""How the project's exports and figures stand. Files are looked at on a worker."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from seisloom.model import Progress, SeisloomError
from seisloom.project import Project
from seisloom.project.hashing import hash_files
from seisloom.project.ownership import stamp_of
from seisloom.project.standing import OBJECTIONS, standing
from seisloom_app.state.worker import Worker

_WORDS = {
    "missing": ("missing", "Build writes it."),
    "current": ("written", "It is up to date."),
    "stale": ("stale", "It is of earlier settings. Build asks before it rewrites it."),
    "foreign": ("changed", f"It {OBJECTIONS['foreign']}. Build asks before it replaces it."),
    "outside": ("stale", f"It {OBJECTIONS['outside']}. Build asks before it replaces it."),
}


class OutputStates(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.states: dict[Path, tuple[str, str]] = {}  # a word, and more for a tooltip
        self._worker = Worker("outputs", self)
        self._digests: dict[tuple[Path, object], str] = {}  # by path and stamp, so that a large file is read once

    def refresh(self, project: Project) -> None:
        def look(progress: Progress) -> dict[Path, tuple[str, str]]:
            states = {}
            for record in project.recipe.outputs:
                try:
                    if (seen := (record.path, stamp_of(record.path)))[1] and seen not in self._digests:
                        self._digests[seen] = hash_files([record.path], progress)
                    states[record.path] = _WORDS[standing(project, record, self._digests.get(seen))]
                except (SeisloomError, OSError, KeyError) as error:  # a step may be deleted meanwhile
                    progress.check()
                    states[record.path] = "unreadable", str(error)
            return states

        self._worker.cancel(lambda job: job.started is None)
        self._worker.submit(look, self._show)

    def _show(self, states: dict[Path, tuple[str, str]]) -> None:
        if states != self.states:
            self.states = states
            self.changed.emit()
