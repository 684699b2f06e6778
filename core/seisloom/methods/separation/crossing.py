"""The slopes of two events that cross, and the blocks in which they are sought.

The goal is C(s1) C(s2) d = 0, where C is the plane-wave destructor (Fomel 2002). With s2 held, C(s2) d is the first
event alone, and the goal is that of a single slope. So the two are fitted in turn. What an error leaves of the other
event sways a fit only by its square, and a few turns are enough.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisloom.declaration import PER_AXIS, Parameters, Tile, parameter
from seisloom.dsp.slope_fitting import STEEPEST, Step, fit_slopes
from seisloom.dsp.smoothing import gaussian, smooth, triangle
from seisloom.estimation import PlaneWaveDestruction
from seisloom.model import Box, Cube, Mask, Progress, Triple

_MOST_TURNS = 8
_SETTLED = 0.1  # a change of slope, as a share of the difference between the two
_ORDER = 2
_MARGIN = _ORDER + 3  # samples at each end of a trace where the destructor may not fit
_NUDGE = 0.23, 0.47  # the mean of two equal events' slopes is a saddle, so the search starts beside it
_TIE = 0.013, 0.031  # moves the signal's slope, so that equal and opposite slopes are ranked alike everywhere
_APART = 0.1  # samples per trace: closer slopes are those of one event
_NEGLIGIBLE = 0.02  # of the energy that one constant slope leaves
_HOPELESS = 2  # times the threshold: what constant slopes may leave, if local ones are to be worth fitting
_FAINT = 1e-3  # of an event's mean energy


class Crossing(Parameters):
    signal_slope: tuple[float, float] = parameter(
        (0.0, 0.0),
        "Of two events, the signal is the one whose slope is nearer to this. With 0,0 it is the flatter one.",
        unit="samples per inline, per crossline",
        low=-STEEPEST,
        high=STEEPEST,
    )
    radius: Triple = parameter(
        (8, 8, 24),
        "Radius of the window over which slopes are fitted. It must hold some of each event.",
        unit=PER_AXIS,
        low=(1, 1, 8),
        high=(30, 30, 100),
    )
    threshold: float = parameter(
        0.5,
        "A block has two events if two slopes leave less than this share of the energy that one leaves. "
        "Raise it to find them in strong random noise.",
        low=0,
        high=100,
    )
    block: Triple = parameter(
        (32, 32, 128),
        "Size of the overlapping blocks that are solved one by one.",
        unit=PER_AXIS,
        low=(8, 8, 32),
        high=(128, 128, 512),
        fits=True,
    )

    @property
    def reach(self) -> Triple:
        return self.block[0] - 1, self.block[1] - 1, self.block[2] - 1


@dataclass(frozen=True)
class Block:
    data: Cube
    live: Mask
    progress: Progress

    @staticmethod
    def of(tile: Tile, box: Box, progress: Progress) -> "Block":
        return Block(np.array(tile.data[box.slices]), tile.live[box.traces], progress)

    @property
    def axes(self) -> list[int]:
        """Those along which a trace has neighbours."""
        return [axis for axis, count in enumerate(self.live.shape) if count > 1]

    def pairs(self, axis: int) -> Mask:
        """The live traces that follow a live one."""
        pairs = self.live & np.roll(self.live, 1, axis)
        pairs.swapaxes(0, axis)[0] = False
        return pairs


def two_slopes(block: Block, p: Crossing) -> list[Cube]:
    """The signal's slopes and the noise's, or only the signal's if no events cross. Each has the axis first."""
    lone = _fit(block, p.radius, centred=True)
    if block.data.shape[2] <= 4 * _MARGIN or max(block.live.shape) < 3 or not block.data.any():
        return [lone]
    mean = _mean(block, lone)
    planes = _two_planes(block, mean, p.radius)
    blurred = replace(block, data=smooth(block.data, [gaussian(0), gaussian(0), gaussian(1)]))  # less random noise
    left_by_plane = _left(blurred, mean)
    if _distance(*planes) < _APART or _left(blurred, *planes) > _HOPELESS * p.threshold * left_by_plane:
        return [lone]

    events = list(planes)
    for last in False, True:
        for this, other in (0, 1), (1, 0):
            rest = _remainder(block, events[other])
            events[this] = _local_slopes(rest, planes[this], planes[other], p.radius, centred=last)
            planes[this] = _mean(rest, events[this])

    # A fold's limbs have two slopes as well. But they do not overlap, and they are not two exact planes.
    floor = _NEGLIGIBLE * left_by_plane
    overlap = _left(blurred, *events) + floor < p.threshold * _left(blurred, lone)
    closeness = min(_distance(*planes).item() / 2, 1) ** 2  # a destructor weakens any event of nearly its slope
    if not (overlap or _left(blurred, *planes) < p.threshold * floor * closeness):
        return [lone]
    first, second = (_distance(plane, _vector(p.signal_slope) + _vector(_TIE)) for plane in planes)
    return events if first <= second else events[::-1]


def _two_planes(block: Block, mean: Cube, radius: Triple) -> list[Cube]:
    """Constant slopes come first, or the two could settle into opposite roles in different parts of the block."""
    planes = [mean, mean + _vector(_NUDGE)]
    for turn in range(_MOST_TURNS):
        this, other = turn % 2, 1 - turn % 2
        rest, before = _remainder(block, planes[other]), planes[this]
        planes[this] = _mean(rest, _fit_inner(rest, radius))
        if turn > 1 and _distance(planes[this], before) < _SETTLED * max(_distance(*planes).item(), _APART):
            break
    return planes


def _local_slopes(event: Block, plane: Cube, other: Cube, radius: Triple, centred: bool) -> Cube:
    """Where the event is absent, the fit finds nothing or the other event, and its plane stands in."""
    local, energy = _fit_inner(event, radius, centred), np.square(event.data)
    energy = smooth(energy, [triangle(each) for each in radius])
    present = (energy > _FAINT * energy.mean()) & (_distance(local, other) > _distance(plane, other) / 3)
    return np.where(present, local, plane)


def _remainder(block: Block, slopes: Cube) -> Block:
    """The other event: what destruction leaves, along the axis on which the two differ most."""
    return max((_destroy(block, slopes, axis) for axis in block.axes), key=_energy)


def _left(block: Block, *slopes: Cube) -> float:
    """The energy that a cascade of destructors leaves."""
    if not slopes:
        return _energy(replace(block, data=block.data[..., 2 * _MARGIN - 2 : 2 - 2 * _MARGIN]))
    return sum(_left(_destroy(block, slopes[0], axis), *slopes[1:]) for axis in block.axes) / len(block.axes)


def _destroy(block: Block, slopes: Cube, axis: int) -> Block:
    block.progress.check()
    destructor, live = (
        PlaneWaveDestruction(np.broadcast_to(slopes[axis], block.data.shape), axis, _ORDER),
        block.pairs(axis),
    )
    return Block(destructor @ block.data * live[..., None], live, block.progress)


def _fit(block: Block, radius: Triple, centred: bool) -> Cube:
    """Adjacent traces alias least. But those of a remainder share noise, so the last fit compares the next but one."""
    steps = [Step(radius, blur=2, centred=False, averaging=0), *[Step(radius, 1, centred, averaging=1)] * (1 + centred)]
    return np.stack(fit_slopes(block.data, block.live, Box.of(block.data.shape), steps, _ORDER, block.progress))


def _fit_inner(rest: Block, radius: Triple, centred: bool = False) -> Cube:
    inner = replace(rest, data=np.ascontiguousarray(rest.data[..., _MARGIN:-_MARGIN]))
    return np.pad(_fit(inner, radius, centred), [(0, 0)] * 3 + [(_MARGIN, _MARGIN)], mode="edge")


def _mean(block: Block, slopes: Cube) -> Cube:
    """Weighted by the energy of the time derivative, which is what fixes a slope."""
    weights = np.square(np.diff(block.data))
    total: Cube = (slopes[..., 1:] * weights).sum(axis=(1, 2, 3), keepdims=True)
    return total / np.float32(weights.sum() or 1)


def _energy(block: Block) -> float:
    return float(np.square(block.data).sum())


def _vector(slope: Sequence[float]) -> Cube:
    return np.array(slope, np.float32).reshape(2, 1, 1, 1)


def _distance(a: Cube, b: Cube) -> Cube:
    distance: Cube = np.sqrt(np.square(a - b).sum(axis=0))
    return distance
