"""Grows one smooth surface through crest points, cell by cell.

A surface is a height w(u, v) over an upright plane that its seed gives: u counts cells along that, v counts layers
down, and w is in traces across. With one height in each cell, it cannot branch or fold. Each new cell is foretold by a
fit to those that are known, and is kept if crest points lie there.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import inlined, kernel
from seisloom.methods.faults.crests import FREE, LAYER, SIDE, TAKEN, Crests, Table, bricks_near, offset_in_brick
from seisloom.methods.faults.seeds import Seed

CELL = 4  # traces along strike

_STIFF, _SUPPLE = 9, 3  # radii of the fits, in cells
_LEVEL, _FLAT = 0.5, 60.0  # damping of a fit's slopes and of its curvatures
_HALF_WINDOW = 3  # traces along strike in which a cell looks for points; a crossing crest fills little of that
_COVER = 0.65  # the share of a whole crest's points that a cell needs
_WIDEST_GAP = 5.0  # cells
_TO_BEND, _TO_LEAP = (
    0.12,
    0.2,
)  # shares of the stiff fit's window that must be known, or a surface wanders through noise
_STEEPEST = 1.6  # traces across for each trace along: a crest that turns further is left to another surface
_NEXT, _BEYOND, _BENT = 0, 1, 2  # the queues, most urgent first

Plane = tuple[float, float, float]  # w, and its change for each trace along and for each sample down


class Canvas(NamedTuple):
    """Maps of (u, v), and scratch space, which each surface uses in turn. The seed lies at the middle u."""

    height: Table
    value: Table  # the mean of a cell's points; 0 where the surface is not known
    gap: Table  # cells from the known surface; infinite where it has not looked
    reach: NDArray[np.int64]  # for each u, the range of v that holds its known cells
    waiting: NDArray[np.bool_]  # in each queue
    queues: NDArray[np.int64]  # rings of cells
    ends: NDArray[np.int64]  # each queue's head and tail
    equations: Table

    @staticmethod
    def over(crests: Crests) -> "Canvas":
        size = 2 * int(math.hypot(*crests.shape[:2]) / CELL) + 9, crests.spans.shape[2]
        queues = np.zeros((3, *size), bool), np.zeros((3, math.prod(size)), np.int64), np.zeros((3, 2), np.int64)
        reach = np.zeros((size[0], 2), np.int64)
        return Canvas(np.zeros(size), np.zeros(size), np.full(size, np.inf), reach, *queues, np.zeros((6, 7)))


@kernel
def grow(crests: Crests, canvas: Canvas, seed: Seed) -> tuple[int, int, int, int, int]:
    """Fill the canvas. Gives the count of cells, and the ranges of u and v that it touched.

    The surface first goes wherever a stiff fit leads, then looks beyond gaps, and only then bends. So at a crossing it
    has found its own far side before it could turn onto the other fault.
    """
    height, value, gap, reach, waiting, queues, ends, equations = canvas
    middle, layers = len(height) // 2, height.shape[1]
    left, right, top, bottom, count = middle, middle, seed.layer, seed.layer, 0
    span = 4 * (_STIFF + 1) / 3  # the sum of the stiff fit's weights on one axis
    room = min(max(min(crests.shape[0], crests.shape[1]) / CELL, 1.0), span) * min(layers, span)
    for u in range(len(reach)):
        reach[u, 0], reach[u, 1] = layers, 0
    no_claim: int = np.int64(FREE)  # type: ignore[assignment]  # a bare constant would compile _look twice
    gap[middle, seed.layer] = 1
    _push(canvas, _NEXT, middle, seed.layer)
    while True:
        queue = 0
        while queue < 3 and ends[queue, 0] == ends[queue, 1]:
            queue += 1
        if queue == 3:
            return count, left, right + 1, top, bottom + 1
        u, v = divmod(queues[queue, ends[queue, 0] % queues.shape[1]], layers)
        ends[queue, 0] += 1
        waiting[queue, u, v] = False
        if value[u, v] > 0:
            continue
        left, right, top, bottom = min(left, u), max(right, u), min(top, v), max(bottom, v)
        plane, weight = _fit(height, value, reach, u, v, _SUPPLE if queue == _BENT else _STIFF, seed, equations)
        shift, mean, free, covered = _look(crests, seed, u - middle, v, plane, no_claim)
        slack = 1.3 if queue == _BENT else 0.6 + 0.1 * gap[u, v]  # traces
        if free >= _COVER + 0.15 * (gap[u, v] > 1) and abs(shift) <= slack:
            height[u, v], value[u, v] = plane[0] + shift, mean
            reach[u, 0], reach[u, 1] = min(reach[u, 0], v), max(reach[u, 1], v + 1)
            count, further, onward = count + 1, 1.0, _NEXT
        else:
            if queue == _NEXT and weight > _TO_BEND * room:
                _push(canvas, _BENT, u, v)
            # A crest that another surface took is hardly a gap.
            step = 0.4 if covered >= _COVER else 1.0
            further, onward = gap[u, v] + step, _BEYOND
            if queue == _BENT or further > _WIDEST_GAP or weight < _TO_LEAP * step * room:
                continue
        for a, b in ((u - 1, v), (u + 1, v), (u, v - 1), (u, v + 1)):
            if 0 <= a < len(height) and 0 <= b < layers and (onward == _NEXT or further < gap[a, b]):
                gap[a, b] = further
                _push(canvas, onward, a, b)


@kernel
def settle(
    crests: Crests, canvas: Canvas, seed: Seed, cells: NDArray[np.int64], is_stiff: bool, state: int, planes: Table
) -> None:
    """Find the smoothed plane of each of some cells, and raise the points on it to a state."""
    height, value, reach = canvas.height, canvas.value, canvas.reach
    for n in range(len(cells)):
        u, v = cells[n, 0], cells[n, 1]
        plane, _ = _fit(
            height, value, reach, u, v, _STIFF if is_stiff or value[u, v] == 0 else _SUPPLE, seed, canvas.equations
        )
        if state != FREE:
            _look(crests, seed, u - len(height) // 2, v, plane, state)
        planes[n, 0], planes[n, 1], planes[n, 2] = plane


@inlined
def _push(canvas: Canvas, queue: int, u: int, v: int) -> None:
    if not canvas.waiting[queue, u, v]:
        canvas.waiting[queue, u, v] = True
        canvas.queues[queue, canvas.ends[queue, 1] % canvas.queues.shape[1]] = u * canvas.height.shape[1] + v
        canvas.ends[queue, 1] += 1


@kernel
def _fit(
    height: Table, value: Table, reach: NDArray[np.int64], u: int, v: int, radius: int, seed: Seed, equations: Table
) -> tuple[Plane, float]:
    """The tangent plane of the quadric that best fits the known cells around one, and their weight.

    The terms are 1, x, y, xx, xy and yy. Where cells are few, damping holds the fit to the seed's plane.
    """
    # Weighted sums: m21 is that of x x y, and h10 that of the height times x.
    m00 = m01 = m02 = m03 = m04 = m10 = m11 = m12 = m13 = m20 = m21 = m22 = m30 = m31 = m40 = 0.0
    h00 = h01 = h02 = h10 = h11 = h20 = 0.0
    taper = 1 / (radius + 1) ** 2
    for a in range(max(u - radius, 0), min(u + radius + 1, len(height))):
        s0 = s1 = s2 = s3 = s4 = t0 = t1 = t2 = 0.0
        x = float(a - u)
        for b in range(max(v - radius, reach[a, 0]), min(v + radius + 1, reach[a, 1])):
            y = float(b - v)
            weight = (1 - x * x * taper) * (1 - y * y * taper) if value[a, b] > 0 else 0.0
            yy, h = y * y, weight * height[a, b]
            s0, s1, s2 = s0 + weight, s1 + weight * y, s2 + weight * yy
            s3, s4 = s3 + weight * yy * y, s4 + weight * yy * yy
            t0, t1, t2 = t0 + h, t1 + h * y, t2 + h * yy
        if s0 > 0:
            xx = x * x
            m00, m01, m02, m03, m04 = m00 + s0, m01 + s1, m02 + s2, m03 + s3, m04 + s4
            m10, m11, m12, m13 = m10 + x * s0, m11 + x * s1, m12 + x * s2, m13 + x * s3
            m20, m21, m22 = m20 + xx * s0, m21 + xx * s1, m22 + xx * s2
            m30, m31, m40 = m30 + xx * x * s0, m31 + xx * x * s1, m40 + xx * xx * s0
            h00, h01, h02, h10, h11, h20 = h00 + t0, h01 + t1, h02 + t2, h10 + x * t0, h11 + x * t1, h20 + xx * t0
    rows = (
        (m00 + 1e-9, m10, m01, m20, m11, m02, h00),
        (m10, m20 + _LEVEL, m11, m30, m21, m12, h10 + _LEVEL * seed.turn * CELL),
        (m01, m11, m02 + _LEVEL, m21, m12, m03, h01 + _LEVEL * seed.lean * LAYER),
        (m20, m30, m21, m40 + _FLAT, m31, m22, h20),
        (m11, m21, m12, m31, m22 + _FLAT, m13, h11),
        (m02, m12, m03, m22, m13, m04 + _FLAT, h02),
    )
    for row in range(6):
        for column in range(7):
            equations[row, column] = rows[row][column]
    for row in range(6):  # Gaussian elimination on the upper triangle
        for below in range(row + 1, 6):
            factor = equations[row, below] / equations[row, row]
            for column in range(below, 7):
                equations[below, column] -= factor * equations[row, column]
    for row in range(5, -1, -1):
        for column in range(row + 1, 6):
            equations[row, 6] -= equations[row, column] * equations[column, 6]
        equations[row, 6] /= equations[row, row]
    return (equations[0, 6], equations[1, 6] / CELL, equations[2, 6] / LAYER), equations[0, 0]


@kernel
def _look(crests: Crests, seed: Seed, u: int, v: int, plane: Plane, state: int) -> tuple[float, float, float, float]:
    """The crest near a cell's plane: its offset, its mean value, and the cover by points not taken and by all."""
    shape, spans, places, values, states = crests
    (w, turn, tilt), cos, sin = plane, seed.cos, seed.sin
    i, j = seed.inline + u * CELL * cos - w * sin, seed.crossline + u * CELL * sin + w * cos
    di, dj, stretch = cos - turn * sin, sin + turn * cos, math.sqrt(1 + turn * turn)
    if abs(turn) > _STEEPEST or not (-2 < i < shape[0] + 1 and -2 < j < shape[1] + 1):
        return 0.0, 0.0, 0.0, 0.0
    # A thinned crest has one point at each sample of each line that it crosses most squarely.
    lines = 0.0
    for step in range(-_HALF_WINDOW, _HALF_WINDOW):
        if -0.5 <= i + step * di < shape[0] - 0.5 and -0.5 <= j + step * dj < shape[1] - 0.5:
            lines += max(abs(di), abs(dj))
    whole = max(lines, 1.0) * min(LAYER, shape[2] - v * LAYER)
    radius = (_HALF_WINDOW + 2) * stretch + abs(tilt)
    shift, total, free, every = 0.0, 0.0, 0, 0
    for width in (1.7, 1.0):  # find the crest, then keep to it
        moved, total, free, every = 0.0, 0.0, 0, 0
        for a in bricks_near(i, radius, spans.shape[0]):
            for b in bricks_near(j, radius, spans.shape[1]):
                for n in range(spans[a, b, v, 0], spans[a, b, v, 1]):
                    x, y, z = offset_in_brick(places[n])
                    p, q = a * SIDE + x - i, b * SIDE + y - j
                    along = p * cos + q * sin
                    off = q * cos - p * sin - turn * along - tilt * (z - (LAYER - 1) / 2)
                    if -_HALF_WINDOW <= along < _HALF_WINDOW and abs(off - shift) <= width * stretch:
                        every += 1
                        if states[n] != TAKEN:
                            moved, total, free = moved + off, total + values[n], free + 1
                            states[n] = max(states[n], state)
        shift = moved / max(free, 1)
        if free == 0:
            break
    return shift, total / (255 * max(free, 1)), free / whole, every / whole
