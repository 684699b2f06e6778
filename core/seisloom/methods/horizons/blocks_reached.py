"""The parts of the seismic and its slopes that a growing horizon has reached."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from seisloom.methods.horizons.event_matching import STEEPEST, Matcher, Slopes, stack_along_beds
from seisloom.model import Box, Cube, Mask, Triple, Volume

LONGEST_STEP = 4  # traces, of which all but the last are dead
BUDGET = 256 << 20  # bytes
BLOCK, LINE_BLOCK = (32, 32, 32), 256  # these divide the store's bricks
_FEWEST = 8  # one step may need four blocks at once


class Held(NamedTuple):
    """What a kernel sees. Each slot holds one block, whose seismic has a `halo` of traces and samples."""

    samples: int  # in a trace of the survey
    size: Triple
    halo: Triple
    slots: NDArray[np.int64]  # of each block of the survey, or -1
    used: NDArray[np.int64]  # when each slot was last read
    seismic: Cube  # slot, inline, crossline, sample
    stacked: Mask  # slot, inline, crossline: which of those traces are live
    slopes: Cube  # slot, axis, inline, crossline, sample
    live: Mask  # the survey's map, known within a step of each block that was ever held


class Blocks:
    """Reads blocks when they are asked for, and drops the one longest unused when the budget is spent."""

    def __init__(self, seismic: Volume, slopes: tuple[Volume, Volume], reach: int) -> None:
        """`reach` is how many samples a match reads above and below a pick."""
        self._seismic, self._slopes = seismic, slopes
        self._gain = np.float32(1 / seismic.magnitude)
        inlines, crosslines, samples = seismic.shape
        if inlines == 1:
            size, traces = (1, LINE_BLOCK, BLOCK[2]), (0, 3)
        elif crosslines == 1:
            size, traces = (LINE_BLOCK, 1, BLOCK[2]), (3, 0)
        else:
            size, traces = BLOCK, (1, 1)
        halo = *traces, reach + STEEPEST * sum(traces) + 3
        grid = [-(-count // side) for count, side in zip(seismic.shape, size, strict=True)]
        grown = Box.of(size).grow(halo)
        count = min(max(BUDGET // (4 * (grown.size + 2 * Box.of(size).size)), _FEWEST), int(np.prod(grid)))
        self.held = Held(
            samples,
            size,
            halo,
            np.full(grid, -1),
            np.full(count, -1),
            np.empty((count, *grown.shape), np.float32),
            np.empty((count, *grown.shape[:2]), bool),
            np.empty((count, 2, *size), np.float32),
            np.zeros(seismic.shape[:2], bool),
        )
        self._owners: dict[int, tuple[int, ...]] = {}

    def fetch(self, voxel: Triple, now: int) -> int:
        """The slot of the block that holds a voxel."""
        held = self.held
        block = tuple(at // side for at, side in zip(voxel, held.size, strict=True))
        if (slot := int(held.slots[block])) < 0:
            slot = int(held.used.argmin())
            if slot in self._owners:
                held.slots[self._owners[slot]] = -1
            self._read(Box.of(held.size).shift([n * side for n, side in zip(block, held.size, strict=True)]), slot)
            held.slots[block], self._owners[slot] = slot, block
        held.used[slot] = now
        return slot

    def look(self, i: int, j: int, at: float, sign: int, m: Matcher) -> Slopes:
        """Fill the matcher's strip with the stack around a point, and give the slopes there."""
        held, voxel = self.held, (i, j, int(at))
        slot, halo = self.fetch(voxel, 0), held.halo
        a, b, c = (index % side for index, side in zip(voxel, held.size, strict=True))
        slopes = float(held.slopes[slot, 0, a, b, c]), float(held.slopes[slot, 1, a, b, c])
        trace, centre = (slot, a + halo[0], b + halo[1]), at - int(at) + c + halo[2]
        stack_along_beds(held.seismic, held.stacked, trace, halo[:2], centre, slopes, sign, m)
        return slopes

    def _read(self, box: Box, slot: int) -> None:
        held, whole = self.held, self._seismic.box
        near = box.grow((LONGEST_STEP, LONGEST_STEP, 0)) & whole
        held.live[near.traces] = self._seismic.live_in(near)
        for slope, out in zip(self._slopes, held.slopes[slot], strict=True):
            np.clip(slope.read(box & whole), -STEEPEST, STEEPEST, out=out[(box & whole).within(box).slices])

        grown = box.grow(held.halo)
        inside = grown & whole
        part = inside.within(grown)
        held.stacked[slot] = False
        held.stacked[slot][part.traces] = held.live[inside.traces]
        traces, first, stop = held.seismic[slot][part.traces], part.start[2], part.stop[2]
        samples = self._seismic.read(inside)
        np.multiply(samples, self._gain, out=traces[..., first:stop])
        traces[..., :first], traces[..., stop:] = samples[..., :1] * self._gain, samples[..., -1:] * self._gain
