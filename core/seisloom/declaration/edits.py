"""Hand work as data: an ordered list of edits, each one line of text, that is replayed to give a feature.

A line is a verb, its options, and its places: `erase radius=3 341,475 341,490`. Three numbers are a point, as inline,
crossline and z. Two are a place on the map.
"""

import functools
import shlex
from collections.abc import Callable, Iterable
from typing import Any, ClassVar, TypeVar, cast

import numpy as np
import pydantic

from seisloom.declaration.parameters import Parameter, Parameters, lines, picks
from seisloom.declaration.work import Job
from seisloom.model import Feature, InputError, Survey
from seisloom.model.fault import Points

F = TypeVar("F", bound=Feature)

MANY = 10**6


class NoEffect(InputError):
    """An edit finds nothing to work on, as when what it was made on has changed since."""


class Edit(Parameters):
    """One kind of edit. Its docstring is the user's description, and its fields are its options."""

    verb: ClassVar[str]
    point_counts: ClassVar[tuple[int, int]] = (0, 0)  # the fewest and the most
    corner_counts: ClassVar[tuple[int, int]] = (0, 0)
    is_slow: ClassVar[bool] = False  # it reads much of a volume

    points: tuple[tuple[float, float, float], ...] = picks("Points in the volume.", "inline", "crossline", "z")
    corners: tuple[tuple[float, float], ...] = picks("Places on the map.", "inline", "crossline")

    @classmethod
    def options(cls) -> dict[str, Parameter]:
        return {name: each for name, each in cls.declared().items() if name not in ("points", "corners")}

    @classmethod
    def description(cls) -> str:
        return " ".join((cls.__doc__ or "").split())

    @classmethod
    def usage(cls) -> str:
        places = []
        for word, (fewest, most) in (("POINT", cls.point_counts), ("PLACE", cls.corner_counts)):
            places += [word] * fewest + [f"[{word}{'...' * (most == MANY)}]"] * (most > fewest)
        return " ".join([cls.line(), *places])

    @classmethod
    def line(cls, *places: Iterable[float], **options: Any) -> str:
        """Every option is spelt out, so that a later change of a default changes no saved edit."""
        given = [
            f"{name}={shlex.quote(each.text(options.get(name, each.default)))}"
            for name, each in cls.options().items()
            if options.get(name) or not each.columns
        ]
        return " ".join([cls.verb, *given, *(",".join(f"{number:.10g}" for number in place) for place in places)])

    def check(self, survey: Survey) -> None:
        if problem := survey.outside(self.points):
            raise InputError(f"{self.verb}: {problem} Give points within the survey.")

    def apply(self, before: Any, stage: "Stage") -> Feature:
        raise NotImplementedError


class Edited(Parameters):
    """The parameters of a method that replays edits of some kinds."""

    kinds: ClassVar[tuple[type[Edit], ...]]

    edits: tuple[str, ...] = lines(
        "In order. A POINT is written as inline,crossline,z and a PLACE as inline,crossline."
    )

    @pydantic.model_validator(mode="after")
    def _read_all(self) -> "Edited":
        for number, line in enumerate(self.edits, 1):
            try:
                read_edit(line, self.kinds)
            except InputError as error:
                raise ValueError(f"edit {number}: {error}") from None
        return self

    @property
    def is_slow(self) -> bool:
        return any(read_edit(line, self.kinds).is_slow for line in self.edits)

    def has(self, kind: type[Edit]) -> bool:
        return any(line.split(None, 1)[0] == kind.verb for line in self.edits)


@functools.lru_cache(50_000)
def read_edit(line: str, kinds: tuple[type[Edit], ...]) -> Edit:
    try:
        verb, *words = shlex.split(line) or [""]
    except ValueError:
        raise InputError(f"{line[:60]!r} has a quote that is not closed. Close it.") from None
    kind = next((each for each in kinds if each.verb == verb), None)
    if kind is None:
        raise InputError(f"{verb[:60]!r} is no edit. Begin with one of {', '.join(each.verb for each in kinds)}.")
    given: dict[str, Any] = dict(word.split("=", 1) for word in words if "=" in word)
    places = [word.split(",") for word in words if "=" not in word]
    if odd := [",".join(each) for each in places if len(each) not in (2, 3)]:
        raise InputError(f"{verb}: {odd[0][:60]!r} is no place. Give inline,crossline or inline,crossline,z.")
    for name, size, (fewest, most) in (("points", 3, kind.point_counts), ("corners", 2, kind.corner_counts)):
        given[name] = [each for each in places if len(each) == size]
        if not fewest <= len(given[name]) <= most:
            wanted = f"{fewest} or more" if most == MANY else str(most) if most == fewest else f"{fewest} to {most}"
            spelling = "inline,crossline" + ",z" * (size == 3)
            raise InputError(f"{verb} has {len(given[name])} places written as {spelling}. Give {wanted}.")
    return kind.parse(verb, given)


class Stage:
    """What an edit may use. `number` counts edits from 1."""

    def __init__(self, job: Job, parameters: Any) -> None:
        self.job, self.survey, self.parameters = job, job.survey, parameters
        self.number, self.progress = 0, job.progress

    def positions(self, edit: Edit) -> Points:
        """Its points, in fractional indices."""
        return self.survey.positions(np.reshape(edit.points, (-1, 3)))


def replay(stage: Stage, start: Callable[[], F]) -> F:
    """Apply the edits one after another, from the latest checkpoint that the job has."""
    job, edits = stage.job, stage.parameters.edits
    done, feature = job.checkpoints.latest(edits) or (0, start().but(warnings=()).rounded())
    for number, line in enumerate(edits[done:], done + 1):
        job.progress.check()
        stage.number, stage.progress = number, job.progress.part(number - done - 1, len(edits) - done)
        edit = read_edit(line, stage.parameters.kinds)
        edit.check(job.survey)
        try:
            feature = edit.apply(feature, stage).rounded()
        except NoEffect as error:
            if job.is_trial and number == len(edits):
                raise
            job.warn(doubt := f"Edit {number} changes nothing. {error}")
            feature = feature.but(warnings=(*feature.warnings, doubt))
        job.checkpoints.keep(edits[:number], feature)
    return cast(F, feature)
