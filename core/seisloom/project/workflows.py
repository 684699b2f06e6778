"""Ready-made chains of steps, and the methods that the window puts forward. `workflows.json` names them all."""

import functools
import json
from dataclasses import dataclass
from typing import Any

import seisloom_resources
from seisloom.project.project import Project
from seisloom.project.recipe import Step, owner


@dataclass(frozen=True)
class Workflow:
    """A step reads "input", or an earlier step's output as "method:output"."""

    name: str
    summary: str
    icon: str
    steps: list[dict[str, Any]]

    def add_to(self, project: Project, seismic: str, selected: str | None = None) -> list[Step]:
        """Add the steps that the project does not have yet, and give them all.

        If the selected result is all that the last step needs, it goes on from there.
        """
        ids, added, steps = {"input": seismic}, [], self.steps
        if selected and set(map(owner, steps[-1]["inputs"].values())) == {method := project.recipe.method_of(selected)}:
            ids, steps = {method or "": owner(selected)}, steps[-1:]
        for each in steps:
            parts = {name: reference.partition(":") for name, reference in each["inputs"].items()}
            inputs = {name: ids[giver] + colon + output for name, (giver, colon, output) in parts.items()}
            added.append(project.add_step(each["method"], inputs, each.get("parameters", {}), reuse=True))
            ids[each["method"]] = added[-1].id
        return added


@dataclass(frozen=True)
class Workflows:
    chains: list[Workflow]  # the first is a single step, and the first look at any cube
    forms: dict[str, str]  # by menu entry, the method whose form it opens
    picking: dict[str, str]  # by kind, the method that clicks feed
    conditioning: list[str]  # methods whose amplitudes only serve the steps that follow


@functools.cache
def workflows() -> Workflows:
    data = json.loads(seisloom_resources.read("workflows.json"))
    return Workflows(**data | {"chains": [Workflow(**each) for each in data["chains"]]})
