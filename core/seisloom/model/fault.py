"""Faults as sticks and as meshes. A point is (inline, crossline, z) in labels, and may lie between traces."""

import functools
import itertools
import json
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from seisloom.model.feature import Arrays, Feature, Point, packed, packed_text
from seisloom.model.survey import BIN_SIZE, VELOCITY, Survey

_NEAR = 4  # voxels from a point on a fault to its nearest vertex, at most

Points = NDArray[np.float64]  # of (point, 3)
Triangles = NDArray[np.int32]  # of (triangle, 3), as indices of points


@dataclass(frozen=True, eq=False, repr=False)
class Fault:
    """One surface. `area` is in square metres. `strike` and `dip` are in degrees, for the surface as a whole.

    Strike runs clockwise from grid north, with the fault dipping to its right. Sticks that span no surface have no
    area, and NaN for the angles. `confidence` is the mean value of its crest, or NaN for picks. `throws` has one value
    for each vertex, in the survey's vertical unit, if they were measured. They are NaN if the two sides did not match.
    """

    name: str
    sticks: tuple[Points, ...]
    vertices: Points
    triangles: Triangles
    area: float
    strike: float
    dip: float
    confidence: float = np.nan
    length: float = np.nan  # in metres: along strike, or on a 2-D line down the stick
    apparent_dip: float = np.nan  # on a 2-D line
    throws: NDArray[np.float64] | None = None
    color: str = ""  # as #rrggbb, if the user chose one

    @functools.cached_property
    def is_sticks(self) -> bool:
        """Whether it is only its sticks, joined. A found fault in a cube has a finer mesh of its own."""
        return bool(self.sticks) and np.array_equal(np.concatenate(self.sticks), self.vertices)

    @staticmethod
    def of_mesh(
        name: str,
        sticks: Sequence[Points],
        vertices: Points,
        triangles: Triangles,
        survey: Survey,
        velocity: float = VELOCITY,
        bin_size: float = BIN_SIZE,
        confidence: float = np.nan,
    ) -> "Fault":
        measures = _measure(survey.in_metres(vertices, velocity, bin_size)[triangles])
        return Fault(name, tuple(sticks), vertices, triangles, *measures, confidence)

    @staticmethod
    def of_sticks(
        name: str, sticks: Sequence[Points], survey: Survey, velocity: float = VELOCITY, bin_size: float = BIN_SIZE
    ) -> "Fault":
        """The sticks may come in any order, and run up or down."""
        triangles = _span([survey.in_metres(stick, velocity, bin_size) for stick in sticks])
        if min(survey.shape[:2]) == 1:  # sticks on one line span nothing but the section
            triangles = triangles[:0]
        return Fault.of_mesh(name, sticks, np.concatenate(sticks), triangles, survey, velocity, bin_size)

    def with_length(self, survey: Survey, velocity: float, bin_size: float) -> "Fault":
        """And with the mean attitude of its facets, or on a 2-D line with its apparent dip."""
        points = survey.in_metres(self.vertices, velocity, bin_size)
        if self.area:
            strike, dip = _mean_attitude(points[self.triangles])
            fault = replace(self, strike=strike, dip=dip)
            return replace(fault, length=round(float(np.ptp(fault.along_strike(points))), 1))
        east, north, down = np.abs(points[-1] - points[0])
        length, dip = np.linalg.norm(np.diff(points, axis=0), axis=1).sum(), np.arctan2(down, np.hypot(east, north))
        return replace(self, length=round(float(length), 1), apparent_dip=round(float(np.degrees(dip)), 2))

    def along_strike(self, points: Points) -> NDArray[np.float64]:
        """How far each point, in metres east, north and down, lies in the direction of the strike."""
        return np.asarray(
            points[:, 0] * np.sin(np.radians(self.strike)) + points[:, 1] * np.cos(np.radians(self.strike))
        )

    @functools.cached_property
    def throw(self) -> float:
        """The largest, but for the odd vertex; or NaN."""
        known = np.zeros(0) if self.throws is None else self.throws[np.isfinite(self.throws)]
        return round(float(np.percentile(known, 99)), 2) if len(known) else np.nan

    def throw_at(self, point: Points) -> float:
        """At the nearest vertex."""
        nearest = np.square(self.vertices - point).sum(axis=1).argmin()
        return np.nan if self.throws is None else float(self.throws[nearest])

    @functools.cached_property
    def bounds(self) -> Points:
        """The lowest labels, and the highest."""
        return np.array([self.vertices.min(axis=0), self.vertices.max(axis=0)])

    @functools.cached_property
    def middle(self) -> Points:
        """The vertex that is nearest to the mean of all."""
        offsets = (self.vertices - self.vertices.mean(axis=0)) / np.maximum(self.vertices.std(axis=0), 1e-9)
        return np.asarray(self.vertices[np.square(offsets).sum(axis=1).argmin()])

    def __repr__(self) -> str:
        return f"<Fault {self.name}: {self.describe()}>"

    def describe(self, unit: str = "") -> str:
        """Its measures, with throw in the given unit."""
        words = f"{self.area / 1e6:.3f} km2" + f", strike {self.strike:.0f}, dip {self.dip:.0f}" * bool(self.area)
        if np.isfinite(self.apparent_dip):
            words = f"{self.length:.0f} m long, apparent dip {self.apparent_dip:.0f}"
        throw = f", throw {self.throw:.3g} {unit}".rstrip() if np.isfinite(self.throw) else ", sides do not match"
        return words + throw * (self.throws is not None)


@dataclass(frozen=True, eq=False, repr=False)
class Faults(Feature):
    """The faults of one step or one file, as a sequence."""

    kind, noun = "faults", "faults"

    survey: Survey
    faults: tuple[Fault, ...]
    name: str = "faults"
    warnings: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        return f"Holds {len(self)} fault{'s' * (len(self) != 1)}."

    @property
    def count(self) -> int:
        return sum(len(each.vertices) for each in self)

    @property
    def parts(self) -> Sequence[Fault]:
        return self.faults

    def listing(self) -> list[tuple[str, str]]:
        return [(each.name, each.describe(self.survey.unit)) for each in self]

    def pack(self) -> Arrays:
        nothing = np.zeros((0, 3))
        counts = [[each.name, len(each.vertices), len(each.triangles), list(map(len, each.sticks))] for each in self]
        arrays: Arrays = {
            "faults": packed_text(counts),
            "measures": packed(np.reshape([(f.area, f.strike, f.dip, f.confidence) for f in self], (-1, 4))),
            "vertices": packed(np.concatenate([nothing, *(each.vertices for each in self)])),
            "triangles": np.concatenate([nothing, *(each.triangles for each in self)]).astype("<i4"),
            "sticks": packed(np.concatenate([nothing, *(stick for each in self for stick in each.sticks)])),
        }
        # These came later, and are left out where they say nothing, so that earlier results keep their hashes.
        if any(np.isfinite(each.length) for each in self):
            arrays["lengths"] = packed(np.array([(each.length, each.apparent_dip) for each in self]))
        if throws := [each.throws for each in self if each.throws is not None]:
            arrays["throws"] = packed(np.concatenate(throws))
        if 0 < len(throws) < len(self) or any(each.color for each in self):
            arrays["marks"] = packed_text([[each.color, each.throws is not None] for each in self])
        return arrays

    @classmethod
    def unpack(cls, arrays: Arrays, survey: Survey) -> Self:
        def take(name: str, count: int) -> NDArray[Any]:
            taken: NDArray[Any] = arrays[name][:count]
            arrays[name] = arrays[name][count:]
            return taken

        faults, listed = [], json.loads(arrays["faults"].tobytes())
        marks = json.loads(arrays["marks"].tobytes()) if "marks" in arrays else [("", "throws" in arrays)] * len(listed)
        for (name, vertices, triangles, counts), (color, has_throws) in zip(listed, marks, strict=True):
            sticks = tuple(take("sticks", count) for count in counts)
            mesh = take("vertices", vertices), take("triangles", triangles)
            measures = [n for key in ("measures", "lengths") if key in arrays for n in take(key, 1)[0].tolist()]
            fault = Fault(name, sticks, *mesh, *measures)
            faults.append(replace(fault, throws=take("throws", vertices) if has_throws else None, color=color))
        return cls(survey, tuple(faults))

    def through(self, points: Collection[Point], within: float = _NEAR) -> frozenset[Fault]:
        """The faults that pass through some points, or nearly so. Linking anew changes names, not places."""
        if not (points and self.faults):
            return frozenset()
        found, positions = set(), self.survey.positions
        low, high = positions([each.bounds for each in self]).transpose(1, 0, 2)
        for point in positions(list(points)):
            near = np.flatnonzero(((low - _NEAR <= point) & (point <= high + _NEAR)).all(axis=1)).tolist()
            misses = {n: np.linalg.norm(positions(self.faults[n].vertices) - point, axis=1).min() for n in near}
            if misses and min(misses.values()) <= within:
                found.add(self.faults[min(misses, key=misses.__getitem__)])
        return frozenset(found)

    def without(self, points: Collection[Point], within: float | None = None) -> Self:
        gone = self.through(points, within or _NEAR)
        return replace(self, faults=tuple(each for each in self if each not in gone))

    def __len__(self) -> int:
        return len(self.faults)

    def __iter__(self) -> Iterator[Fault]:
        return iter(self.faults)

    @overload
    def __getitem__(self, index: int) -> Fault: ...
    @overload
    def __getitem__(self, index: slice) -> "Faults": ...
    def __getitem__(self, index: int | slice) -> "Fault | Faults":
        return replace(self, faults=self.faults[index]) if isinstance(index, slice) else self.faults[index]

    def __repr__(self) -> str:
        return f"<Faults {self.name}: {len(self)}>"


def _measure(corners: NDArray[np.float64]) -> tuple[float, float, float]:
    """Area, strike and dip of triangles in metres, as (triangle, corner, east | north | down)."""
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1) / 2
    if not (area := float(areas.sum())) > 0:
        return 0.0, np.nan, np.nan
    # The second moment of a triangle is a twelfth of its area times (sum of v v' + (sum of v)(sum of v)').
    offsets = corners - (corners.mean(axis=1) * areas[:, None]).sum(axis=0) / area
    points = np.concatenate([offsets, offsets.sum(axis=1, keepdims=True)], axis=1)
    normal = np.linalg.eigh(np.einsum("t,tpi,tpj->ij", areas, points, points))[1][:, 0]
    return float(f"{area:.6g}"), *_attitude(normal)


def _mean_attitude(corners: NDArray[np.float64]) -> tuple[float, float]:
    """The plane that best fits a low fault with a bend lies nearly flat. Its facets keep the true dip."""
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    across = np.linalg.eigh(normals[:, :2].T @ normals[:, :2])[1][:, 1]
    normals *= np.where(normals[:, :2] @ across < 0, -1, 1)[:, None]
    east, north, down = normals.sum(axis=0)
    unbending = np.hypot(*normals[:, :2].T).sum() / (np.hypot(east, north) or 1)
    return _attitude(np.array([east * unbending, north * unbending, down]))


def _attitude(normal: NDArray[np.float64]) -> tuple[float, float]:
    east, north, down = normal if normal[2] < 0 else -normal  # the upward normal leans the way that the fault dips
    strike, dip = np.degrees(np.arctan2(east, north)) - 90, np.degrees(np.arctan2(np.hypot(east, north), -down))
    return round(float(strike) % 360, 2) % 360, round(float(dip), 2)


def _span(sticks: Sequence[Points]) -> Triangles:
    """A strip of triangles between each two neighbouring sticks."""
    points, ends = np.concatenate(sticks), np.cumsum([len(stick) for stick in sticks])
    chains = [np.arange(end - len(stick), end) for stick, end in zip(sticks, ends, strict=True)]
    spans = np.array([stick[-1] - stick[0] for stick in sticks])
    along = spans[np.square(spans).sum(axis=1).argmax()]
    chains = [chain if span @ along >= 0 else chain[::-1] for chain, span in zip(chains, spans, strict=True)]
    middles = np.array([stick.mean(axis=0) for stick in sticks])
    middles -= np.outer(middles @ along, along) / max(along @ along, 1e-30)

    triangles = []
    for left, right in itertools.pairwise(chains[n] for n in _walk(middles)):
        i = j = 0
        while i + 1 < len(left) or j + 1 < len(right):
            by_left = np.linalg.norm(points[left[i + 1]] - points[right[j]]) if i + 1 < len(left) else np.inf
            by_right = np.linalg.norm(points[left[i]] - points[right[j + 1]]) if j + 1 < len(right) else np.inf
            triangles.append((left[i], right[j], left[i + 1] if by_left <= by_right else right[j + 1]))
            i, j = (i + 1, j) if by_left <= by_right else (i, j + 1)
    return np.array(triangles, np.int32).reshape(-1, 3)


def _walk(places: Points) -> list[int]:
    """An order from one end of a curve to the other, always to the nearest place that is left."""
    order = [int(np.square(places - places.mean(axis=0)).sum(axis=1).argmax())]
    while len(order) < len(places):
        distances = np.square(places - places[order[-1]]).sum(axis=1)
        distances[order] = np.inf
        order.append(int(distances.argmin()))
    return order
