"""Keeps unsaved work safe from a crash."""

from PySide6.QtCore import QTimer

from seisloom.project import Recipe
from seisloom.project.recovery import autosave
from seisloom_app.state.document import Document
from seisloom_app.state.session import Session


class Autosave(QTimer):
    def __init__(self, session: Session, document: Document) -> None:
        super().__init__(session, singleShot=True, interval=300)
        self._document = document
        self._session = session
        self._kept: Recipe | None = None
        self.timeout.connect(self._write)
        session.changed.connect(self._soon)
        session.scene.layers_changed.connect(self._soon)

    def _soon(self) -> None:
        if not self.isActive():
            self.start()

    def _write(self) -> None:
        session, project = self._session, self._session.project
        recipe = project.recipe.but(view=session.scene.to_view()) if self._document.is_modified else None
        if recipe != self._kept:
            self._kept = recipe
            session.short_jobs.submit(lambda progress: autosave(project, recipe))
