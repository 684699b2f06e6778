"""The open project: opening, editing, undoing and saving it."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from seisloom.io import FileVolume, open_volume
from seisloom.io.atomic import remove
from seisloom.io.surfaces import Reading
from seisloom.model import Progress
from seisloom.project import SUFFIX, Export, Figure, Project, Recipe, Source, Step
from seisloom.project.recipe import owner
from seisloom.project.verify import reproducibility
from seisloom_app.state.buffers import Buffers
from seisloom_app.state.layer import Layer
from seisloom_app.state.library import Library
from seisloom_app.state.messages import Messages
from seisloom_app.state.outputs import OutputStates
from seisloom_app.state.scene import Scene
from seisloom_app.state.slicer import Slicer
from seisloom_app.state.worker import Worker

WHOLE_PROJECT = "(project)"  # the subject of a job that any change to a step must cancel


class Session(QObject):
    """`jobs` runs long work that the user watches. `errands` runs the rest, so that it never waits behind a job."""

    changed = Signal()  # the recipe, or the state of an item
    travelled = Signal(object)  # by undo or redo, from this recipe
    source_missing = Signal(object)
    opened = Signal(object)  # the path of a file or project that is now in use

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.messages, self.scene = Messages(self), Scene(self)
        self.buffers, self.outputs = Buffers(self.scene, self), OutputStates(self)
        self.outputs.changed.connect(self.changed)
        self.slicer = Slicer(self.scene, self.buffers, self)
        self.jobs, self.errands, self.checks = (Worker(name, self) for name in ("jobs", "errands", "checks"))
        for worker in self.workers:
            worker.failed.connect(self.messages.fail)
        self.jobs.changed.connect(self.changed)
        self._reset(Project())

    @property
    def workers(self) -> list[Worker]:
        return self.findChildren(Worker)

    @property
    def is_idle(self) -> bool:
        return self.slicer.is_idle and not any(worker.jobs for worker in self.workers)

    @property
    def recipe(self) -> Recipe:
        return self.project.recipe

    @property
    def is_modified(self) -> bool:
        """Moving about does not count."""

        restyled = self._saved_looks is not None and self._looks() != self._saved_looks
        if self.project.path is None:
            return bool(self.recipe.steps) or any(source.on for source in self.recipe.sources)
        return restyled or self.recipe.but(view={}) != self._saved.but(view={})

    def _reset(self, project: Project) -> None:
        self.project, self._library, self._saved = project, Library(project), project.recipe
        self._saved_looks: dict[str, Any] | None = None
        self.running: str | None = None  # the step that is being computed
        project.on_step = lambda id: self.jobs.post(lambda: self._set_running(id))
        self.labels: dict[str, str] = {}  # by id, how reproducible a step is
        self.problems: dict[str, str] = {}  # by id, why an item cannot be shown
        self.outcomes: dict[str, tuple[str, str, str]] = {}  # by id: the key that it is about, a word, and details
        self.undone: list[Recipe] = []
        self.done: list[Recipe] = []
        self._after_load: list[Callable[[], None]] = []
        if not self.scene.restore(project.recipe.view):
            self.messages.post("warning", f"{project.path}: its saved view is damaged, so the views start afresh.")
        self.changed.emit()

    def _set_running(self, id: str | None) -> None:
        self.running = id
        self.changed.emit()

    def _leave(self) -> None:
        """Stop all work on the project but jobs marked "keep", and drop the results that its file does not name."""
        for worker in self.workers:
            worker.cancel(lambda job: job.subject != "keep")
        self.messages.clear()
        project = self.project
        self.jobs.submit(lambda progress: _close(project), subject="keep")

    def new(self) -> None:
        self._leave()
        self._reset(Project())
        self.outputs.refresh(self.project)

    def close(self) -> None:
        for worker in self.workers:
            worker.close()
        _close(self.project)

    def open(
        self, path: Path, choices: dict[str, Any] | None = None, failed: Callable[[Exception], None] | None = None
    ) -> None:
        """A project takes the place of this one. A seismic file joins it."""
        title = f"Opening {path.name}"
        if path.suffix.lower() == SUFFIX:
            self.errands.submit(lambda progress: Project.open(path), self.adopt, failed, title)
        else:
            self.errands.submit(lambda progress: open_volume(path, **choices or {}), self.add_source, failed, title)

    def adopt(self, project: Project, then: Callable[[], None] | None = None, is_saved: bool = True) -> None:
        """Put an open project in the place of this one."""
        self._leave()
        self._reset(project)
        self._saved = project.recipe if is_saved else Recipe()

        def arrange() -> None:
            if not project.recipe.view and project.recipe.steps:
                last = {self.scene.layers[ref].gives: owner(ref) for ref in self.scene.layers if ":" in ref}
                for id in sorted(last.values(), key=lambda id: id != last.get("volume")):
                    self.present(id)
            self._saved_looks = self._looks()
            if missing := [
                each for each in project.recipe.sources if each.id in self.problems and not each.path.exists()
            ]:
                self.source_missing.emit(missing[0])
            elif self.problems:
                self.messages.post("error", next(iter(self.problems.values())))
            for source in project.recipe.sources:
                if source.path.exists():
                    self._check(source.id)
            if then:
                then()

        self.reload(arrange)
        if project.path:
            self.opened.emit(project.path)

    def _looks(self) -> dict[str, Any]:
        return {"layers": self.scene.looks(), "fences": self.scene.fences()}

    def _check(self, id: str) -> None:
        project = self.project
        source = next(each for each in project.recipe.sources if each.id == id)

        def compare(digest: str) -> None:
            if source.hash and digest != source.hash:
                self.messages.post(
                    "warning",
                    f"{source.path}: is not the file that this project was made from, so its results are stale.",
                )
                self.reload()

        self.checks.submit(lambda progress: project.hash(source, progress), compare, title=f"Checking {source.name}")

    def add_source(self, volume: FileVolume) -> None:
        self.messages.clear()
        self._before_import(volume.path)
        source = self.project.add_source(volume)
        self.reload(lambda: self.present(source.id))
        if volume.warnings:
            self.messages.post("warning", f"{volume.name}: {' '.join(volume.warnings)}")
        self.opened.emit(volume.path)

    def _before_import(self, path: Path) -> None:
        self.remember()
        if any(each.path == path.absolute() for each in self.recipe.outputs):
            self.messages.post("warning", f"{path.name} is now a source, so the project no longer writes it.")

    def add_surfaces(self, path: Path, on: str, reading: Reading, chosen: Iterable[str]) -> None:
        self._before_import(path)
        added = self.project.add_surfaces(path, on, reading, chosen)
        self.reload(lambda: self.present(added[0].id))
        for source in added:
            self._check(source.id)

    def replace_source(self, source: Source) -> None:
        """Read a source with other choices, or from another place. The same content keeps its results."""
        self.edit(lambda recipe: recipe.with_source(source))
        self._check(source.id)

    def reload(self, then: Callable[[], None] | None = None) -> None:
        """Bring the layers up to date with the project."""

        library, recipe = self._library, self.recipe

        def load(progress: Progress) -> tuple[list[Layer], dict[str, str], dict[str, str]]:
            return *library.load(progress), {step.id: reproducibility(recipe, step) for step in recipe.steps}

        def show(loaded: tuple[list[Layer], dict[str, str], dict[str, str]]) -> None:
            layers, self.problems, self.labels = loaded
            self.scene.set_layers(layers)
            waiting, self._after_load = self._after_load, []
            for call in waiting:
                call()
            self.changed.emit()

        self._after_load += [then] if then else []
        self.errands.cancel(lambda job: job.subject == "load")
        self.errands.submit(load, show, subject="load")
        self.outputs.refresh(self.project)
        self.changed.emit()

    def present(self, id: str) -> None:
        """Select an item, and show it: a volume alone over its seismic, and a surface with whatever is shown."""
        layers = [layer for reference, layer in self.scene.layers.items() if owner(reference) == id]
        if not layers or not self.recipe.get(id):
            return
        self.scene.select(layers[0].reference)
        volumes = {ref: each for ref, each in self.scene.layers.items() if self.scene.fits(each)}  # of this survey
        shown = {layer.reference for layer in (layers if layers[0].channel else layers[:1])}
        root, flattening = self.recipe.root(id).id, self.recipe.flattening(layers[0].reference)
        if layers[0].gives == "volume":
            below = [f"{flattening}:flattened"] if flattening else [root, self.seismic_behind(id)]
            visible = dict.fromkeys(volumes, False) | dict.fromkeys(below, True)
        else:
            visible = {root: True} | {ref: False for ref, each in volumes.items() if each.is_flattened}
        self.scene.set_visible(visible | dict.fromkeys(shown, True))

    def nearest_seismic(self) -> str | None:
        """The selected volume if it holds amplitudes, and else the seismic behind it."""
        layer = self.scene.current
        if not (layer and self.recipe.get(layer.reference)):
            return None
        return layer.reference if layer.is_seismic else self.seismic_behind(layer.reference)

    def seismic_behind(self, reference: str) -> str:
        """The nearest amplitudes among a result's first inputs. Smoothing is passed: it only serves what follows."""
        while inputs := self.recipe[reference].inputs:
            layer = self.scene.layers.get(reference := next(iter(inputs.values())))
            if layer and layer.is_seismic and self.recipe.method_of(reference) != "structure-smooth":
                break
        return reference

    def remember(self) -> None:
        """Mark a point for undo."""
        self.done, self.undone = [*self.done, self.recipe], []

    def edit(self, change: Callable[[Recipe], Recipe]) -> None:
        self.remember()
        self._apply(change)

    def undo(self) -> None:
        self._travel(self.done, self.undone)

    def redo(self) -> None:
        self._travel(self.undone, self.done)

    def _travel(self, source: list[Recipe], target: list[Recipe]) -> None:
        if source:
            self.messages.clear()
            target.append(self.recipe)
            self._apply(lambda recipe: source.pop())
            self.travelled.emit(target[-1])

    def keep_output(self, record: Export | Figure) -> None:
        """A file that was written stays written, whatever is undone."""
        for recipes in (self.done, self.undone):
            recipes[:] = [
                each if any(s.path == record.path for s in each.sources) else each.with_outputs([*each.outputs, record])
                for each in recipes
            ]

    def _apply(self, change: Callable[[Recipe], Recipe]) -> None:
        """Jobs on steps that have changed or gone are cancelled."""
        before = self.recipe
        self.project.edit(change)
        touched = set()
        for item in before.items:
            now = self.recipe.get(item.id)
            if now is None or (isinstance(item, Step) and isinstance(now, Step) and now.work != item.work):
                touched |= {item.id, *(step.id for step in before.dependants(item.id))}
        self.jobs.cancel(lambda job: bool(touched) and job.subject in (*touched, WHOLE_PROJECT))
        self.reload()

    def save(self, path: Path | None = None, then: Callable[[], None] | None = None) -> None:
        project, view, looks = self.project, self.scene.to_view(), self._looks()
        project.edit(lambda recipe: recipe.but(view=view))

        def write(progress: Progress) -> Recipe:
            return project.save(path, progress)

        def saved(recipe: Recipe) -> None:
            if project is self.project:
                self._saved, self._saved_looks = recipe, looks
                self.reload()
            self.opened.emit(project.path)
            if then:
                then()

        # Under a new name the results move too, which must wait for those that are being computed.
        worker = self.errands if path in (None, project.path) else self.jobs
        worker.submit(write, saved, title="Saving the project", subject="keep")


def _close(project: Project) -> None:
    project.close()
    remove(project.scratch)
