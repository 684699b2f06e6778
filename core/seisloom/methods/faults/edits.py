"""The edits of faults. A fault is named by a point on it, since linking anew changes names and not places."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pydantic

from seisloom.declaration import parameter
from seisloom.declaration.edits import MANY, Edit, NoEffect, Stage
from seisloom.methods.faults.extraction import fault_through
from seisloom.methods.faults.reshaping import Shaper
from seisloom.model import Fault, Faults, Survey
from seisloom.model.fault import Points
from seisloom.model.feature import Point

Made = Sequence[Fault | None]


class FaultEdit(Edit):
    """What it makes takes the place of the faults that it names."""

    def named(self) -> Sequence[Point]:
        return self.points[:1]

    def check(self, survey: Survey) -> None:
        """A fault may reach beyond the survey, so only a new one must lie within it."""
        if not self.named():
            super().check(survey)

    def apply(self, before: Faults, stage: Stage) -> Faults:
        found = [before.through([point]) for point in self.named()]
        if not all(found):
            raise NoEffect("No fault passes there. Click on a fault.")
        old = list(dict.fromkeys(itertools.chain(*found)))
        made = list(filter(None, self.make(old, before, Shaper(stage.survey, stage.parameters), stage)))
        at, rest = before.faults.index(old[0]) if old else len(before), [each for each in before if each not in old]
        return replace(before, faults=(*rest[:at], *made, *rest[at:]))

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        raise NotImplementedError

    @property
    def last(self) -> Points:
        return np.array(self.points[-1])


def _unused(stem: str, faults: Faults) -> str:
    numbers = [int(found[1]) for each in faults if (found := re.search(r"_(\d{1,9})$", each.name))]
    return f"{stem}_{max(numbers, default=0) + 1}"


def _picked(fault: Fault) -> Fault:
    if not fault.is_sticks:
        raise NoEffect(f"{fault.name} is a found surface, and has no nodes. Drag it to bend it, or trim it.")
    return fault


class Start(FaultEdit):
    """Start a fault, with one stick through some points."""

    verb, point_counts = "start", (1, MANY)

    def named(self) -> Sequence[Point]:
        return ()

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return [shaper.of_sticks(_unused("Pick", faults), [np.array(self.points)])]


class Stick(FaultEdit):
    """Add a stick to the fault at the first point, through the others. A found fault becomes its sticks."""

    verb, point_counts = "stick", (2, MANY)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return [shaper.with_stick(old[0], len(old[0].sticks), np.array(self.points[1:]))]


class Node(FaultEdit):
    """Add the second point to the stick at the first: between two nodes, or at an end."""

    verb, point_counts = "node", (2, 2)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return [shaper.with_node(_picked(old[0]), shaper.node_at(old[0], np.array(self.points[0]))[0], self.last)]


class Move(FaultEdit):
    """Move the node at the first point to the second. A found surface bends, over some 25 traces or samples."""

    verb, point_counts = "move", (2, 2)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        fault, start = old[0], np.array(self.points[0])
        if not (fault.is_sticks and np.isnan(fault.confidence)):
            return [shaper.bent(fault, start, self.last)]
        stick, place = shaper.node_at(fault, start)
        nodes = fault.sticks[stick].copy()
        nodes[place] = self.last
        return [shaper.with_stick(fault, stick, nodes)]


class Drop(FaultEdit):
    """Delete the node at a point."""

    verb, point_counts = "drop", (1, 1)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        stick, place = shaper.node_at(_picked(old[0]), self.last)
        return [shaper.with_stick(old[0], stick, np.delete(old[0].sticks[stick], place, axis=0))]


def _check_color(edit: Any) -> Any:
    if edit.color and not re.fullmatch("#[0-9a-fA-F]{6}", edit.color):
        raise ValueError(f"{edit.color!r} is no colour. Give one such as #ff8800.")
    return edit


class Rename(FaultEdit):
    """Name the fault at a point."""

    verb, point_counts = "rename", (1, 1)

    name: str = parameter("", "The new name.")
    color: str = parameter("", "As #rrggbb. Without one of its own, a fault takes its colour from its name.")
    _check_color = pydantic.model_validator(mode="after")(_check_color)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        name = " ".join(self.name.split())
        if not name or name in (each.name for each in faults):
            raise NoEffect(f"There is a fault named {name} already. Choose another name." if name else "Give a name.")
        return [replace(old[0], name=name, color=old[0].color or self.color.lower())]


class Several(FaultEdit):
    point_counts = (1, MANY)

    def named(self) -> Sequence[Point]:
        return self.points


class Paint(Several):
    """Colour the faults at some points."""

    verb = "paint"

    color: str = parameter("#ffffff", "As #rrggbb.", title="Colour")
    _check_color = pydantic.model_validator(mode="after")(_check_color)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return [replace(each, color=self.color.lower()) for each in old]


class Delete(Several):
    """Delete the faults at some points."""

    verb = "delete"

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return []


class Merge(Several):
    """Make one fault of those at some points, under the first one's name."""

    verb, point_counts = "merge", (2, MANY)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        if len(old) < 2:
            raise NoEffect("That is one fault already. Choose two or more.")
        return [shaper.merged(old)]


class Split(FaultEdit):
    """Part the fault at the first point in two, by the plane through three more."""

    verb, point_counts = "split", (4, 4)

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        if len(parts := shaper.parted(old[0], np.array(self.points[1:]))) < 2:
            raise NoEffect(f"The line leaves all of {old[0].name} on one side. Draw it across the fault.")
        return [parts[0], replace(parts[1], name=_unused(old[0].name.rstrip("_0123456789"), faults), color="")]


class Trim(Split):
    """Like `split`, and the smaller part goes."""

    verb = "trim"

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        return super().make(old, faults, shaper, stage)[:1]


class Extract(Start):
    """Add the fault that the input `attribute` draws through a point, with its throw."""

    verb, point_counts, is_slow = "extract", (1, 1), True

    def make(self, old: list[Fault], faults: Faults, shaper: Shaper, stage: Stage) -> Made:
        if (attribute := stage.job.inputs.get("attribute")) is None:
            raise NoEffect("There is no fault map to extract from. Compute one, and give it as attribute.")
        fault = fault_through(stage.positions(self)[0], attribute, stage.job.volume, stage.parameters, stage.progress)
        if fault is None:
            raise NoEffect(f"{attribute.name} shows no fault there. Click on a dark line.")
        if held := faults.through([tuple(fault.middle)], 1):
            raise NoEffect(f"That is {next(iter(held)).name}, which is there already.")
        return [replace(fault, name=_unused("Fault", faults))]
