"""Text and arrows on the seismic."""

import json
from dataclasses import dataclass
from typing import Self

import numpy as np

from seisloom.model.feature import Arrays, Feature, Point, packed, packed_text
from seisloom.model.survey import Survey


@dataclass(frozen=True)
class Note:
    """Its text stands `at` one point. It has an arrow if that `points_to` another."""

    text: str
    at: Point
    points_to: Point


@dataclass(frozen=True, eq=False)
class Notes(Feature):
    kind, noun = "notes", "notes"

    survey: Survey
    notes: tuple[Note, ...]
    name: str = "notes"
    warnings: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return len(self.notes)

    @property
    def summary(self) -> str:
        return f"Holds {self.count} note{'s' * (self.count != 1)}."

    def pack(self) -> Arrays:
        points = np.reshape([(each.at, each.points_to) for each in self.notes], (-1, 3))
        return {"texts": packed_text([each.text for each in self.notes]), "points": packed(points)}

    @classmethod
    def unpack(cls, arrays: Arrays, survey: Survey) -> Self:
        pairs = zip(json.loads(arrays["texts"].tobytes()), arrays["points"].reshape(-1, 2, 3).tolist(), strict=True)
        return cls(survey, tuple(Note(text, tuple(at), tuple(to)) for text, (at, to) in pairs))
