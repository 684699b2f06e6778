"""Tools whose clicks are the rows of a step's parameter."""

from collections.abc import Mapping
from typing import Any, ClassVar

from seisloom.declaration import NewTraces, VolumeMethod, find_method
from seisloom.project import Project, Step
from seisloom.project.recipe import owner
from seisloom.project.workflows import workflows
from seisloom_app.state.presenting import nearest_seismic
from seisloom_app.tools.tool import Spot, Tool

Rows = list[list[float]]
Settings = tuple[Mapping[str, str], Mapping[str, Any]]  # inputs and parameters


class PickingTool(Tool):
    """Clicks go to the selected step of its method, or else the first one starts a step."""

    kind: ClassVar[str]  # that its method gives
    step_name: ClassVar[str]
    settings: Settings | None = None  # for the next step, if the user has chosen them

    @property
    def method(self) -> str:
        return workflows().picking[self.kind]

    @property
    def step(self) -> Step | None:
        step = self.session.recipe.get(self.scene.picking_in or "")
        return step if isinstance(step, Step) and step.method == self.method else None

    def row(self, rows: Rows, spot: Spot) -> list[float]:
        """What a click adds to the rows."""
        return spot.labels

    def begin(self) -> None:
        self._followed = self.scene.selected
        self.scene.set_marks(picking_in=None if self.settings else owner(self.scene.selected or ""))
        self.scene.selection_changed.connect(self._follow_selection)

    def end(self) -> None:
        self.settings = None
        self.scene.selection_changed.disconnect(self._follow_selection)

    def _follow_selection(self) -> None:
        step, is_news = self.session.recipe.get(self.scene.selected or ""), self.scene.selected != self._followed
        self._followed = self.scene.selected
        if is_news and isinstance(step, Step) and step.method == self.method:
            self.scene.set_marks(picking_in=step.id)

    def click(self, spot: Spot) -> None:
        messages = self.session.messages
        if self.scene.is_flattened:
            return messages.post("warning", "Picks are made in true time or depth. Hide what is flattened.")
        step, name = self.step, find_method(self.method).picked or ""
        before: Rows = list(step.parameters.get(name, [])) if step else []
        rows = [row for row in before if list(row[-3:]) != spot.pick]
        if rows == before:
            rows.append(self.row(rows, spot))
        messages.clear()
        if step is None:
            self._create({name: rows})
        elif rows:
            self.runner.retouch(step, {name: rows})
            self.scene.set_visible(dict.fromkeys(Project.references(step), True))
        elif self.session.recipe.dependants(step.id):
            messages.post("warning", f"{step.name} feeds other steps, so it must keep one pick.")
        else:
            self.session.edit(lambda recipe: recipe.without(step.id))

    def _create(self, picks: dict[str, Rows]) -> None:
        session, project = self.session, self.session.project
        if not (seismic := nearest_seismic(self.scene, session.recipe)):
            return
        seismic = session.recipe.root(seismic).id if session.recipe.flattening(seismic) else seismic
        inputs, parameters = self.settings or ({"seismic": seismic}, {})
        session.remember()
        estimates = {  # the dips are a step, so that each click does not wait for them
            each.name: f"{_estimate(project, each.estimate[0].name, inputs['seismic']).id}:{each.estimate[1]}"
            for each in find_method(self.method).inputs
            if each.estimate and len(inputs) == 1
        }
        step = project.add_step(self.method, {**inputs, **estimates}, {**parameters, **picks})
        project.edit(lambda recipe: recipe.with_item(step.but(name=recipe.new_name(self.step_name))))
        self.scene.set_marks(picking_in=step.id)
        session.show(step.id)
        self.runner.compute(step.id, present=False)


def _estimate(project: Project, method: str, seismic: str) -> Step:
    """The newest whole step of a method on this seismic or on what it was made from, or else a new one."""
    ancestry = project.recipe.ancestry(owner(seismic))
    is_regridded = any(isinstance(each, Step) and _regrids(each) for each in ancestry)
    for step in reversed(project.recipe.steps):
        source = step.inputs.get("seismic", "")
        is_kin = source == seismic or (owner(source) in {each.id for each in ancestry} and not is_regridded)
        if step.method == method and is_kin and not any(step.box):
            return step
    return project.add_step(method, {"seismic": seismic}, {})


def _regrids(step: Step) -> bool:
    """Whether a step's traces are not those of its input."""
    method = find_method(step.method)
    return any(step.box) or (isinstance(method, VolumeMethod) and isinstance(method.shape, NewTraces))
