"""What hand work does to one fault's sticks or mesh."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seisloom.declaration.physical import Physical
from seisloom.model import Fault, Survey
from seisloom.model.fault import Points, Triangles

_BEND = 12  # voxels: the deviation of the bell by which a mesh follows a drag


class Shaper:
    """Each result keeps the fault's name and colour, and is measured anew."""

    def __init__(self, survey: Survey, physical: Physical) -> None:
        self._survey, self._scale = survey, (physical.velocity, physical.bin_size)

    def of_sticks(self, name: str, sticks: Sequence[Points], color: str = "") -> Fault:
        fault = Fault.of_sticks(name, sticks, self._survey, *self._scale)
        if min(self._survey.shape[:2]) > 1 and _some_cross([self._survey.positions(each) for each in sticks]):
            fault = replace(fault, triangles=_triangulated(self._survey.positions(fault.vertices)))
        return self._measured(replace(fault, color=color))

    def _measured(self, fault: Fault) -> Fault:
        parts = fault.name, fault.sticks, fault.vertices, fault.triangles
        new = replace(Fault.of_mesh(*parts, self._survey, *self._scale, fault.confidence), throws=fault.throws)
        is_measurable = new.area or (len(new.sticks) == 1 and len(new.vertices) > 1 and self._survey.is_line)
        return replace(new.with_length(self._survey, *self._scale) if is_measurable else new, color=fault.color)

    def node_at(self, fault: Fault, point: Points) -> tuple[int, int]:
        """The nearest node's stick, and its place in that."""
        misses = [
            np.square(self._survey.positions(s) - self._survey.positions(point)).sum(axis=1) for s in fault.sticks
        ]
        stick = min(range(len(misses)), key=lambda number: misses[number].min())
        return stick, int(misses[stick].argmin())

    def with_stick(self, fault: Fault, number: int, stick: Points) -> Fault | None:
        """With one stick replaced, added or, if it is empty, dropped. A fault needs one."""
        sticks = [each for each in (*fault.sticks[:number], stick, *fault.sticks[number + 1 :]) if len(each)]
        return self.of_sticks(fault.name, sticks, fault.color) if sticks else None

    def with_node(self, fault: Fault, number: int, point: Points) -> Fault | None:
        """The node goes where it lengthens the stick least: between two others, or at an end."""
        nodes = self._survey.positions(fault.sticks[number])
        to_nodes = np.linalg.norm(nodes - self._survey.positions(point), axis=1)
        between = to_nodes[:-1] + to_nodes[1:] - np.linalg.norm(np.diff(nodes, axis=0), axis=1)
        place = int(np.argmin([to_nodes[-1], *between[::-1], to_nodes[0]]))
        return self.with_stick(fault, number, np.insert(fault.sticks[number], len(nodes) - place, point, axis=0))

    def bent(self, fault: Fault, start: Points, end: Points) -> Fault:
        def moved(points: Points) -> Points:
            squares = np.square(self._survey.positions(points) - self._survey.positions(start)).sum(axis=1)
            return np.asarray(points + np.outer(np.exp(-squares / (2 * _BEND**2)), end - start).round(4))

        return self._measured(replace(fault, sticks=tuple(map(moved, fault.sticks)), vertices=moved(fault.vertices)))

    def merged(self, faults: Sequence[Fault]) -> Fault:
        """Picked sticks span a new surface. Found surfaces stay as they are, under one name."""
        first, sticks = faults[0], tuple(stick for each in faults for stick in each.sticks)
        if all(each.is_sticks for each in faults):
            return self.of_sticks(first.name, _end_to_end(sticks), first.color)
        starts = np.cumsum([0, *(len(each.vertices) for each in faults)])
        throws = [np.full(len(each.vertices), np.nan) if each.throws is None else each.throws for each in faults]
        triangles = np.concatenate([each.triangles + start for each, start in zip(faults, starts, strict=False)])
        joined = replace(
            first,
            sticks=sticks,
            vertices=np.concatenate([each.vertices for each in faults]),
            triangles=triangles.astype(np.int32),
            throws=np.concatenate(throws) if any(each.throws is not None for each in faults) else None,
        )
        return self._measured(joined)

    def parted(self, fault: Fault, plane: Points) -> list[Fault]:
        """What lies on each side of the plane through three points, the larger first."""
        origin, *others = self._survey.positions(plane)
        normal = np.cross(*(each - origin for each in others))
        parts = [part for side in (normal, -normal) if (part := self._beyond(fault, origin, side))]
        return sorted(parts, key=lambda part: (-part.area, -np.linalg.norm(np.ptp(part.vertices, axis=0))))

    def _beyond(self, fault: Fault, origin: Points, normal: Points) -> Fault | None:
        def heights(points: Points) -> Points:
            return np.asarray((self._survey.positions(points) - origin) @ normal)

        sticks = tuple(part for stick in fault.sticks if len(part := _clipped(stick, heights(stick))))
        if fault.is_sticks:
            if len(edge := _edge(fault, heights(fault.vertices))) and all(
                len(set(heights(s) > 0)) == 1 for s in fault.sticks
            ):
                sticks += (edge,)  # the plane passes between two sticks
            return self.of_sticks(fault.name, sticks, fault.color) if sticks else None
        kept = fault.triangles[heights(fault.vertices)[fault.triangles].sum(axis=1) > 0]
        if not len(kept):
            return None
        used, triangles = np.unique(kept, return_inverse=True)
        vertices, throws = fault.vertices[used], None if fault.throws is None else fault.throws[used]
        rest = replace(fault, vertices=vertices, triangles=triangles.reshape(-1, 3).astype(np.int32), throws=throws)
        return self._measured(replace(rest, sticks=sticks or (vertices[:1],)))


def _clipped(stick: Points, heights: Points) -> Points:
    """The nodes above a plane, and a new one wherever the stick goes through it."""
    nodes = [stick[0]] * bool(heights[0] > 0)
    for (a, b), (one, other) in zip(itertools.pairwise(stick), itertools.pairwise(heights), strict=True):
        nodes += [(a + one / (one - other) * (b - a)).round(4)] if one * other < 0 else []
        nodes += [b] * bool(other > 0)
    return np.reshape(nodes, (-1, 3))


def _edge(fault: Fault, heights: Points) -> Points:
    """Where a plane goes through a mesh, in order along that line."""
    a, b = fault.triangles.ravel(), np.roll(fault.triangles, 1, axis=1).ravel()
    a, b = np.unique(np.sort([a, b], axis=0)[:, heights[a] * heights[b] < 0], axis=1)
    shares = heights[a] / (heights[a] - heights[b])
    points = (fault.vertices[a] + shares[:, None] * (fault.vertices[b] - fault.vertices[a])).round(4)
    return _in_order(points) if len(points) else points


def _in_order(nodes: Points) -> Points:
    """From the top down, or on a time slice from one end to the other."""
    return np.asarray(
        nodes[np.argsort(nodes[:, 2 if np.ptp(nodes[:, 2]) else np.ptp(nodes, axis=0).argmax()], kind="stable")]
    )


def _end_to_end(sticks: Sequence[Points]) -> list[Points]:
    """Sticks that lie on one slice become one."""
    slices: dict[object, list[Points]] = {}
    for number, stick in enumerate(sticks):
        level = np.flatnonzero(np.ptp(stick, axis=0) == 0)
        slices.setdefault((level[0], stick[0, level[0]]) if len(level) else number, []).append(stick)
    return [
        each[0] if len(each) == 1 else _in_order(np.unique(np.concatenate(each), axis=0)) for each in slices.values()
    ]


def _some_cross(sticks: Sequence[Points]) -> bool:
    """Whether some sticks lie on time slices and others on sections, so that no order of them spans a surface."""
    return len({bool(np.ptp(each[:, 2])) for each in sticks if len(each) > 1}) == 2


def _triangulated(nodes: Points) -> Triangles:
    """Delaunay's triangles, as the nodes are seen square to the plane that fits them best."""
    from scipy.spatial import Delaunay, QhullError

    offsets = nodes - nodes.mean(axis=0)
    try:
        return np.asarray(Delaunay(offsets @ np.linalg.eigh(offsets.T @ offsets)[1][:, 1:]).simplices, np.int32)
    except QhullError:  # all in one line
        return np.zeros((0, 3), np.int32)
