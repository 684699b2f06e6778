"""Turns clicks into the seeds of a horizon, or into fault sticks. Picks are parameters of a step."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from PySide6.QtCore import QObject

from seisloom.display import Cut
from seisloom.display.lines import on_cut
from seisloom.methods import Method, find_method
from seisloom.model import Fault, Triple
from seisloom.project import Project, Step
from seisloom.project.recipe import owner
from seisloom_app.state.runner import Runner
from seisloom_app.state.session import Session

SEEDS, STICKS = "track-horizon", "fault-sticks"

Rows = list[list[float]]


class Picking(QObject):
    """Clicks go to the selected step of the scene's `picking` method, or else the first one starts a step."""

    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__(session)
        self._session, self._scene, self._runner = session, session.scene, runner
        self._settings: tuple[Mapping[str, str], Mapping[str, Any]] | None = None
        self._starts_fault = self._starts_stick = False
        self._scene.picked.connect(self._click)
        self._scene.selection_changed.connect(self._follow_selection)
        self._scene.survey_changed.connect(self.stop)

    @property
    def step(self) -> Step | None:
        step = self._session.recipe.get(self._scene.picking_in or "")
        return step if isinstance(step, Step) and step.method == self._scene.picking else None

    def start(self, method: str, settings: tuple[Mapping[str, str], Mapping[str, Any]] | None = None) -> None:
        """With inputs and parameters, it starts a new step."""
        self._settings = settings
        self._starts_fault, self._starts_stick = False, True
        self._scene.set_marks(picking=method, picking_in=None if settings else owner(self._scene.selected or ""))

    def adjust(self, method: str, settings: tuple[Mapping[str, str], Mapping[str, Any]]) -> None:
        """Set the inputs and parameters of the step that the next click starts."""
        if method == self._scene.picking:
            self._settings = settings

    def stop(self) -> None:
        self._scene.set_marks(picking=None)

    def start_another(self) -> None:
        """The next click begins a horizon, or a fault."""
        self._starts_fault = True
        if self._scene.picking == SEEDS:
            self._scene.set_marks(picking_in=None)

    def _follow_selection(self) -> None:
        step = self._session.recipe.get(self._scene.selected or "")
        is_news = self._scene.selected != self.property("followed")
        self.setProperty("followed", self._scene.selected)
        if is_news and isinstance(step, Step) and step.method == self._scene.picking:
            self._scene.set_marks(picking_in=step.id)

    def _click(self, cut: Cut, position: Triple, marked: list[float] | None, is_double: bool) -> None:
        """`marked` is the pick under the mouse. A double click's first half has come as a click already."""
        if is_double:
            self._starts_stick = True
            return
        if self._scene.is_flattened:
            return self._session.messages.post(
                "warning", "Picks are made in true time or depth. Hide what is flattened."
            )
        step, name = self.step, "seeds" if self._scene.picking == SEEDS else "points"
        rows: Rows = list(step.parameters.get(name, [])) if step else []
        point = [float(f"{label:.10g}") for label in cut.survey.labels(position)]
        if marked and (kept := [row for row in rows if list(row[-3:]) != marked]) != rows:
            rows = kept
        else:
            rows.append(point if name == "seeds" else [*self._numbers(rows, cut), *point])
        self._session.messages.clear()
        if step is None:
            self._create({name: rows})
        elif rows:
            self._runner.retouch(step, {name: rows})
            self._scene.set_visible(dict.fromkeys(Project.references(step), True))
        elif self._session.recipe.dependants(step.id):
            self._session.messages.post("warning", f"{step.name} feeds other steps, so it must keep one pick.")
        else:
            self._session.edit(lambda recipe: recipe.without(step.id))

    def _numbers(self, rows: Rows, cut: Cut) -> list[float]:
        """The fault and the stick of a new point. A stick goes on for as long as the clicks stay on its slice."""
        starts_fault, starts_stick = self._starts_fault, self._starts_stick
        self._starts_fault = self._starts_stick = False
        if starts_fault or not rows:
            return [max((row[0] for row in rows), default=0) + 1, 1]
        last = np.array([row[2:] for row in rows if row[:2] == rows[-1][:2]])
        if not starts_stick and len(on_cut(last, cut)) == len(last):
            return list(rows[-1][:2])
        return [rows[-1][0], max(row[1] for row in rows if row[0] == rows[-1][0]) + 1]

    def _create(self, picks: dict[str, Rows]) -> None:
        session, method, project = self._session, self._scene.picking, self._session.project
        if not (method and (seismic := session.nearest_seismic())):
            return
        seismic = session.recipe.root(seismic).id if session.recipe.flattening(seismic) else seismic
        inputs, parameters = self._settings or ({"seismic": seismic}, {})
        session.remember()
        if method == SEEDS and len(inputs) == 1:  # the dips are a step, so that each seed does not wait for them
            inputs = {**inputs, **_slopes(project, inputs["seismic"])}
        step = project.add_step(method, inputs, {**parameters, **picks})
        name = session.recipe.new_name("horizon" if method == SEEDS else "picked faults")
        project.edit(lambda recipe: recipe.with_item(step.but(name=name)))
        self._scene.set_marks(picking_in=step.id)
        session.reload(lambda: session.present(step.id))
        self._runner.compute(step.id, present=False)

    def delete_faults(self, id: str, faults: list[Fault]) -> None:
        step = self._session.recipe[id]
        if not isinstance(step, Step):
            return self._session.messages.post(
                "warning", f"{step.name} is read from a file. Untick a fault to hide it."
            )
        if step.method == STICKS:
            numbers = {float(each.name.rpartition("_")[2]) for each in faults}
            return self._runner.retouch(step, {"points": [r for r in step.parameters["points"] if r[0] not in numbers]})
        middles = [each.middle.round(3).tolist() for each in faults]
        self._runner.retouch(step, {"deleted": [*step.parameters.get("deleted", []), *middles]})


def _slopes(project: Project, seismic: str) -> dict[str, str]:
    """The newest whole dips of this seismic or of what it was made from, or else a new step for them."""
    recipe = project.recipe
    kin = {item.id for item in recipe.ancestry(owner(seismic))}
    is_regridded = any(isinstance(each := recipe[id], Step) and _regrids(each) for id in kin)
    for step in reversed(recipe.steps):
        source = step.inputs.get("seismic", "")
        is_kin = source == seismic or (owner(source) in kin and not is_regridded)
        if step.method == "pwd-dip" and is_kin and not any(step.box):
            break
    else:
        step = project.add_step("pwd-dip", {"seismic": seismic}, {})
    return {reference.partition(":")[2]: reference for reference in project.references(step)}


def _regrids(step: Step) -> bool:
    """Whether a step's traces are not those of its input."""
    method = find_method(step.method)
    return any(step.box) or (isinstance(method, Method) and bool(method.regrid or method.revives))
