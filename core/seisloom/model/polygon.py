"""Closed outlines on the map, and the traces that outlines and paths cover."""

import itertools
import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from seisloom.model.errors import InputError
from seisloom.model.fault import Points
from seisloom.model.feature import Arrays, Feature, packed, packed_text
from seisloom.model.survey import BIN_SIZE, Survey
from seisloom.model.volume import Mask


@dataclass(frozen=True, eq=False)
class Polygon:
    name: str
    corners: Points  # (inline, crossline, z). The last joins the first

    def area(self, survey: Survey) -> float:
        """In square metres."""
        x, y, _ = survey.in_metres(self.corners, 0, BIN_SIZE).T
        return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2


@dataclass(frozen=True, eq=False, repr=False)
class Polygons(Feature):
    """Fault polygons, or outlines that were drawn, as a sequence."""

    kind, noun = "polygons", "polygons"

    survey: Survey
    polygons: tuple[Polygon, ...]
    name: str = "polygons"
    warnings: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return sum(len(each.corners) for each in self)

    @property
    def summary(self) -> str:
        return f"Holds {len(self)} polygon{'s' * (len(self) != 1)}."

    def listing(self) -> list[tuple[str, str]]:
        return [(each.name, f"{each.area(self.survey) / 1e6:.4g} km2") for each in self]

    def rounded(self) -> Self:
        return replace(self, polygons=tuple(replace(each, corners=each.corners.round(3)) for each in self))

    def pack(self) -> Arrays:
        corners = np.concatenate([np.zeros((0, 3)), *(each.corners for each in self)])
        return {"polygons": packed_text([[each.name, len(each.corners)] for each in self]), "corners": packed(corners)}

    @classmethod
    def unpack(cls, arrays: Arrays, survey: Survey) -> Self:
        listed = json.loads(arrays["polygons"].tobytes())
        parts = np.split(arrays["corners"], np.cumsum([count for _, count in listed], dtype=int))
        return cls(survey, tuple(Polygon(name, part) for (name, _), part in zip(listed, parts, strict=False)))

    def __len__(self) -> int:
        return len(self.polygons)

    def __iter__(self) -> Iterator[Polygon]:
        return iter(self.polygons)

    def __getitem__(self, index: int) -> Polygon:
        return self.polygons[index]

    def __repr__(self) -> str:
        return f"<Polygons {self.name}: {len(self)}>"


def map_positions(survey: Survey, places: ArrayLike) -> NDArray[np.float64]:
    """(inline, crossline) in fractional indices."""
    return survey.positions(np.pad(np.reshape(places, (-1, 2)), ((0, 0), (0, 1))))[:, :2]


def enclosed(corners: NDArray[np.float64], shape: tuple[int, ...]) -> Mask:
    """The nodes of a grid from which a ray along the second axis leaves a polygon an odd number of times."""
    crossings, rows = np.zeros((shape[0], shape[1] + 1), np.uint8), np.arange(shape[0])
    for (i, j), (next_i, next_j) in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        if len(crossed := rows[(rows >= min(i, next_i)) & (rows < max(i, next_i))]):
            at = j + (crossed - i) / (next_i - i) * (next_j - j)
            crossings[crossed, np.clip(np.ceil(at), 0, shape[1]).astype(int)] ^= 1
    return np.bitwise_xor.accumulate(crossings, axis=1)[:, :-1].astype(bool)


def traces_inside(survey: Survey, corners: ArrayLike) -> Mask:
    """With those on the outline. On a 2-D line, the traces from the first corner to the last."""
    at, shape = map_positions(survey, corners), survey.shape[:2]
    if min(shape) == 1:
        inside = np.zeros(shape, bool)
        low, high = np.clip([at.min(axis=0), at.max(axis=0) + 1], 0, shape).round().astype(int)
        inside[low[0] : high[0], low[1] : high[1]] = len(at) > 1
    elif len(at) < 3 or np.linalg.matrix_rank(at - at[0]) < 2:
        raise InputError("The polygon encloses nothing. Give it three corners or more, which are not in one line.")
    else:
        inside = enclosed(at, shape) | traces_near(shape, np.vstack([at, at[:1]]), 0)
    if not inside.any():
        raise InputError("The polygon holds no trace of the survey. Draw it within the survey.")
    return inside


def traces_near(shape: tuple[int, ...], path: NDArray[np.float64], radius: float) -> Mask:
    """Those within some traces of a path of fractional indices, and at least those under it."""
    near, reach = np.zeros(shape, bool), max(radius, 0.5)
    for start, end in itertools.pairwise([path[0], *path]):
        low = np.clip(np.floor(np.minimum(start, end) - reach), 0, shape).astype(int)
        high = np.clip(np.ceil(np.maximum(start, end) + reach) + 1, 0, shape).astype(int)
        (a, b), box = end - start, np.s_[low[0] : high[0], low[1] : high[1]]
        i, j = (indices - first for indices, first in zip(np.ogrid[box], start, strict=True))
        share = np.clip((i * a + j * b) / max(a * a + b * b, 1e-12), 0, 1)
        near[box] |= (i - share * a) ** 2 + (j - share * b) ** 2 <= reach**2
    return near
