"""The Project menu: build, verify, clean, burn, report, and the same steps elsewhere."""

from collections.abc import Callable, Container, Iterable
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QWidget

from seisloom.io import FileVolume
from seisloom.model import Progress, SeisloomError
from seisloom.project import Export, Figure, Project, Recipe
from seisloom.project.build import CURE, Standings, build, burn, check_outputs, clean
from seisloom.project.recipe import owner
from seisloom.project.standing import OBJECTIONS, NeedsConsent, remove_output
from seisloom.project.transfer import apply_to
from seisloom_app.dialogs.questions import ask
from seisloom_app.dialogs.resources_dialog import ResourcesDialog, saved_resources
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session
from seisloom_app.window.files import Files


class Rules:
    def __init__(self, window: QWidget, session: Session, runner: Runner, files: Files) -> None:
        self._window, self._session, self._runner, self._files = window, session, runner, files
        runner.resources = saved_resources()

    def build(self) -> None:
        """The user is told first of each file that would be rewritten."""
        files: Standings = {}
        in_the_way: list[Path] = []

        def rule(project: Project, progress: Progress) -> Iterable[str]:
            files.update(check_outputs(project, progress, overwrite=True))
            in_the_way.extend(path for path, (state, _) in files.items() if state not in ("missing", "current"))
            if in_the_way:
                raise NeedsConsent
            return build(project, self._runner.resources, progress, files=files)

        def go_on(leaving: Container[Path]) -> None:
            agreed, resources = {path: files[path] for path in files if path not in leaving}, self._runner.resources
            self._runner.run_rule("Build", lambda project, progress: build(project, resources, progress, files=agreed))

        def failed(error: Exception) -> None:
            if not in_the_way:
                return self._session.messages.fail(error)
            lines = [f"{path.resolve()} {OBJECTIONS.get(files[path][0], 'is out of date')}." for path in in_the_way]
            answers = {"Replace": lambda: go_on(()), "Build the rest": lambda: go_on(in_the_way)}
            ask(self._window, "\n".join(["Build would replace these files:\n", *lines]), answers, is_risky=True)

        self._runner.run_rule("Build", rule, failed)

    def clean(self) -> None:
        self._remove("Clean", clean)

    def burn(self) -> None:
        def go_on() -> None:  # the user has seen each path, so those outside the folder may go too
            self._remove("Remove", lambda project, force: burn(project, force, outside=True))

        paths = [str(record.path.resolve()) for record in self._session.recipe.outputs]
        question = (
            f"Remove every result{', and these files if the project wrote them' * bool(paths)}? Build makes them again."
        )
        ask(self._window, "\n".join([question, "", *paths]).strip(), {"Remove": go_on}, is_risky=True)

    def _remove(self, title: str, rule: Callable[[Project, bool], Iterable[str]], force: bool = False) -> None:
        def failed(error: Exception) -> None:
            if not isinstance(error, NeedsConsent):
                return self._session.messages.fail(error)
            answers = {f"{title} anyway": lambda: self._remove(title, rule, force=True)}
            ask(self._window, str(error).removesuffix(CURE), answers, is_risky=True)

        self._runner.run_rule(title, lambda project, _: rule(project, force), failed)

    def remove_output(self, record: Export | Figure) -> None:
        def detach() -> None:
            self._session.edit(lambda recipe: recipe.without_output(record.path))

        def delete(project: Project, progress: Progress) -> list[str]:
            project.claim()
            return [f"{record.path}: {remove_output(project, record, outside=True)}"] * record.path.exists()

        def detach_and_delete() -> None:
            detach()
            self._runner.run_rule("Delete", delete)

        answers = {"Detach, and keep the file": detach, "Delete the file": detach_and_delete}
        ask(self._window, f"The project will stop writing {record.path.resolve()}.", answers)

    def report(self) -> None:
        session, project, resources = self._session, self._session.project, self._runner.resources

        def write(path: Path) -> None:
            def work(progress: Progress) -> None:
                from seisloom.project.report import write_report

                write_report(project, path, resources, progress)

            def done(_: None) -> None:
                if QApplication.activeModalWidget():  # a click that is meant for that must not land here
                    return session.messages.post("done", f"Wrote {path}.")
                ask(
                    self._window,
                    f"Wrote {path}.",
                    {"Open it": lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(path))},
                    "Close",
                )

            session.jobs.submit(work, done, title="Report")

        self._files.choose("Write the report", "HTML (*.html)", write, f"{self._files.stem}.html")

    def apply_elsewhere(self) -> None:
        """The selected volume's source gives way to another file, in a new project, which is then built."""
        session = self._session
        recipe, source = session.recipe, session.recipe.root(session.scene.selected or "")

        def name_it(volume: FileVolume) -> None:
            def create(path: Path) -> None:
                def work(progress: Progress) -> Project:
                    project = apply_to(recipe, {source.id: volume}, path)
                    project.save(progress=progress)
                    return project

                adopt = self._files.document.adopt
                session.short_jobs.submit(work, lambda project: adopt(project, self.build), title="Applying")

            self._files.choose_project("Save the new project", volume.path.stem, create)

        def pick() -> None:
            title = f"Choose a survey to take the place of {source.name}"
            self._files.choose(title, "All files (*)", lambda path: self._files.import_file(path, {}, name_it))

        self._files.leave(pick)

    def copy(self, as_text: Callable[[Recipe, str], str]) -> None:
        session = self._session
        try:
            QApplication.clipboard().setText(as_text(session.recipe, owner(session.scene.selected or "")))
        except SeisloomError as error:
            return session.messages.fail(error)
        session.messages.post("done", "Copied text that makes this result again, to the bit.")

    def choose_resources(self) -> None:
        dialog = ResourcesDialog(self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.accepted.connect(lambda: setattr(self._runner, "resources", saved_resources()))
        dialog.open()
