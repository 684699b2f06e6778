"""The work of `seisloom compute` that goes through a project."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seisloom.api import open_surface, save_surface
from seisloom.display.panel import IMAGES
from seisloom.engine import Resources, compute_surface
from seisloom.io import FileVolume
from seisloom.io.atomic import check_writable
from seisloom.io.surfaces import find_layout
from seisloom.methods import SurfaceMethod
from seisloom.model import InputError, Progress, Surface
from seisloom.project import Export, Figure, Project, Step
from seisloom.project.outputs import adopt, adopt_horizon, write_output
from seisloom.project.standing import check_consent
from seisloom_app.cli import surfaces
from seisloom_app.cli.terminal import progress_bar, say


def opened_or_new(path: Path) -> contextlib.closing[Project]:
    check_writable(path)
    return contextlib.closing(Project.open(path) if path.exists() else Project(path=path.resolve()))


def record_and_write(
    project: Project,
    step: Step,
    records: Sequence[Export | Figure],
    resources: Resources,
    progress: Progress,
    overwrite: bool,
) -> None:
    agreed = [check_consent(project, record, overwrite)[1] for record in records]
    before = project.recipe
    project.recipe = project.recipe.with_outputs([*project.recipe.outputs, *records])
    project.save()  # if this is killed, `build` goes on from here
    try:
        project.compute(step.id, resources, progress.part(0, 2))
    except InputError:  # no build could ever make it
        project.recipe = before if step.result else before.without(step.id)
        project.save()
        raise
    for number, record in enumerate(records):
        write_output(project, record, resources, progress.part(1, 2).part(number, len(records)), agreed[number])
        project.save()


@dataclass(frozen=True)
class SurfaceRequest:
    """A method that gives a horizon, a map or faults, from file to file."""

    method: SurfaceMethod[Any]
    volumes: dict[str, FileVolume]
    horizons: dict[str, Path]
    choices: dict[str, str]  # for reading the horizons
    parameters: dict[str, Any]
    output: Path
    layout: str | None
    resources: Resources

    @property
    def _is_image(self) -> bool:
        return self.layout is None and self.output.suffix.lower() in IMAGES

    def run(self, project: Path | None, overwrite: bool) -> None:
        check_writable(self.output)
        surfaces.check_output(
            self.output, *self.horizons.values(), *(f for v in self.volumes.values() for f in v.files)
        )
        if not self._is_image:
            find_layout(self.output, self.method.gives, self.layout)
        survey = next((volume.survey for volume in self.volumes.values()), None)
        inputs = self.volumes | {role: open_surface(p, survey, **self.choices) for role, p in self.horizons.items()}
        with progress_bar(self.method.name) as progress:
            if project and self.volumes:
                surface = self._record(project, progress, overwrite)
            else:
                surface = compute_surface(self.method, inputs, self.parameters, self.resources, progress)
                save_surface(surface, self.output, self.layout)
        say(f"Wrote {self.output}")
        surfaces.sum_up(surface)

    def _record(self, path: Path, progress: Progress, overwrite: bool) -> Surface:
        with opened_or_new(path) as project:
            inputs = {role: adopt(project, volume) for role, volume in self.volumes.items()}
            first = next(iter(inputs.values()))
            inputs |= {role: adopt_horizon(project, file, first, self.choices) for role, file in self.horizons.items()}
            step = project.add_step(self.method.name, inputs, self.parameters, reuse=True)
            (reference,), target = project.references(step), self.output.resolve()
            record: Export | Figure = Export(volume=reference, path=target, layout=self.layout)
            if self._is_image:
                record = Figure(path=target, panels=({reference: None},))
            record_and_write(project, step, [record], self.resources, progress, overwrite)
            return project.surface(reference)
