"""Finds where a surface may start: a place where free crest points lie on one clean plane."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import kernel
from seisloom.methods.faults.crests import FREE, LAYER, SIDE, TAKEN, Crests, bricks_near, offset_in_brick

_RADIUS = 4.3  # traces: short of the nearest fault that the likelihood can tell apart
_SCATTER = 0.3  # square traces about the plane; rounding to the grid alone gives a twelfth


class Seed(NamedTuple):
    """A small plane through the middle of a layer."""

    inline: float
    crossline: float
    layer: int
    cos: float  # with `sin`, a level unit vector that is about along strike
    sin: float
    lean: float  # traces across for each sample down
    turn: float  # traces across for each trace along

    def swung(self, radians: float) -> "Seed":
        """The same plane, measured from a direction that is turned toward `across`. It must have had no turn."""
        heading = math.atan2(self.sin, self.cos) + radians
        lean, turn = self.lean / math.cos(radians), -math.tan(radians)
        return self._replace(cos=math.cos(heading), sin=math.sin(heading), lean=lean, turn=turn)


@kernel
def find_seed(crests: Crests, bricks: NDArray[np.int64], start: int, stop: int) -> tuple[int, Seed]:
    """The first seed in a run of bricks, with its brick's number. That is `stop` if there is none."""
    shape, spans, places, _, states = crests
    for number in range(start, stop):
        row, column, layer = bricks[number, 0], bricks[number, 1], bricks[number, 2]
        centre = (spans[row, column, layer, 0] + spans[row, column, layer, 1]) // 2
        if states[centre] != FREE:
            continue
        x, y, _ = offset_in_brick(places[centre])
        i, j = float(row * SIDE + x), float(column * SIDE + y)
        count = sp = sq = sr = pp = pq = qq = pr = qr = rr = 0.0
        for a in bricks_near(i, _RADIUS, spans.shape[0]):
            for b in bricks_near(j, _RADIUS, spans.shape[1]):
                for c in range(max(layer - 1, 0), min(layer + 2, spans.shape[2])):
                    for n in range(spans[a, b, c, 0], spans[a, b, c, 1]):
                        x, y, z = offset_in_brick(places[n])
                        p, q, r = a * SIDE + x - i, b * SIDE + y - j, (c - layer) * LAYER + z - (LAYER - 1) / 2
                        if p * p + q * q <= _RADIUS * _RADIUS and states[n] != TAKEN:
                            count, sp, sq, sr = count + 1, sp + p, sq + q, sr + r
                            pp, pq, qq = pp + p * p, pq + p * q, qq + q * q
                            pr, qr, rr = pr + p * r, qr + q * r, rr + r * r
        rr -= sr * sr / count
        if rr < 2 * count:  # too few samples tall to show a dip
            continue
        # Take out the drift with depth. What is left spreads along strike, and hardly at all across.
        dp, dq = (pr - sp * sr / count) / rr, (qr - sq * sr / count) / rr
        pp, qq = pp - sp * sp / count - dp * dp * rr, qq - sq * sq / count - dq * dq * rr
        pq -= sp * sq / count + dp * dq * rr
        strike = 0.0 if shape[0] == 1 else math.pi / 2 if shape[1] == 1 else math.atan2(2 * pq, pp - qq) / 2
        cos, sin = math.cos(strike), math.sin(strike)
        if pp * sin * sin - 2 * pq * sin * cos + qq * cos * cos < _SCATTER * count:
            i, j = i + (sp - dp * sr) / count, j + (sq - dq * sr) / count
            return number, Seed(i, j, layer, cos, sin, dq * cos - dp * sin, 0.0)
    return stop, Seed(0.0, 0.0, 0, 1.0, 0.0, 0.0, 0.0)
