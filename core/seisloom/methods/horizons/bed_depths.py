"""The depth of every bed under every cell: first from the slopes, and then from matching traces across faults."""

from dataclasses import dataclass, replace

import numpy as np

from seisloom.dsp.smoothing import smooth, triangle
from seisloom.methods.horizons.bed_offsets import BedOffsets, ends, honour
from seisloom.methods.horizons.coarse_grid import CoarseGrid
from seisloom.methods.horizons.trace_matching import match_traces
from seisloom.methods.horizons.warping import SINC, read_at
from seisloom.model import Cube, Mask, Progress

SPACING = 4  # samples between the beds that are solved for
_THINNEST = 0.2  # of its mean thickness, for any layer
_STEPS = 8  # of Gauss-Newton on the slopes
_ITERATIONS = 4  # of conjugate gradients in each step
_SPANS = (2, 5, 11, 23, 47)  # traces between those that are matched: primes, so that no lattice is tied only to itself
_WINDOW = 5  # the radius of a match, in beds
_GAIN_WINDOW = 28  # a radius, in samples
_TOLERANCES = ((np.inf, 1, 0.5), (3, 1, 0.5), (3, 1, 0.5))  # samples of misfit, for each fit after each matching


@dataclass(frozen=True)
class Beds:
    """`depth` is (inline cell, crossline cell, bed), in samples. A bed's geologic time is its mean depth."""

    depth: Cube
    first: int  # the first bed's time

    @property
    def times(self) -> Cube:
        return np.asarray(self.first + SPACING * np.arange(self.depth.shape[2]), np.float32)

    def depth_at(self, numbers: Cube) -> Cube:
        """At fractional bed numbers. Beyond the first and last, beds lie parallel to those."""
        shift = read_at(self.depth - self.times, np.broadcast_to(numbers, (*self.depth.shape[:2], numbers.shape[-1])))
        shift += self.first + SPACING * numbers
        return shift


def find_beds(grid: CoarseGrid, throw: int, progress: Progress) -> Beds:
    """With a `throw` of 0, from the slopes alone."""
    count = grid.seismic.shape[2]
    times = np.arange(0, count + SPACING, SPACING, dtype=np.float32)
    beds = Beds(np.tile(times, (*grid.live.shape, 1)), 0)
    if not grid.live.any():
        return beds
    rounds = _TOLERANCES if throw else ()
    stages = 1 + len(rounds)

    grid = replace(grid, seismic=_balanced(grid.seismic, progress), slopes=_slopes_over_holes(grid))
    trust = {axis: _trust(grid, axis, progress) for axis in (0, 1) if grid.live.shape[axis] > 1}
    beds = _integrate(grid, trust, beds, progress.part(0, stages))
    for stage, tolerances in enumerate(rounds, 1):
        matching, fitting = (progress.part(stage, stages).part(half, 2) for half in (0, 1))
        longest = throw if stage == 1 else max(throw // 2 - 1, 1)  # the first fit takes up most of each throw
        offsets, depth = _slope_offsets(grid, trust, beds) + _matched_offsets(grid, beds, longest, matching), beds.depth
        for step, tolerance in enumerate(tolerances):
            depth = honour(offsets, depth, _ITERATIONS, fitting.part(step, len(tolerances)), tolerance)
        beds = _in_order(replace(beds, depth=depth), grid.live)
        del offsets  # before the next are made
    return beds


def _integrate(grid: CoarseGrid, trust: dict[int, Cube], beds: Beds, progress: Progress) -> Beds:
    """Lomask's fit of each bed's gradient to the slopes, which are read again wherever the bed has moved to."""
    count = grid.seismic.shape[2]
    for step in range(_STEPS):
        depth = honour(_slope_offsets(grid, trust, beds), beds.depth, _ITERATIONS, progress.part(step, _STEPS))
        beds = _in_order(replace(beds, depth=depth), grid.live)
        if step == 1:  # by now the relief shows how many beds dip into the cube from above and below
            relief = beds.depth[grid.live, 0].max(), count - beds.depth[grid.live, -1].min()
            above, below = (int(np.clip(each, 0, count / 2) / SPACING) for each in relief)
            numbers = np.arange(-above, beds.depth.shape[2] + below, dtype=np.float32)
            beds = Beds(beds.depth_at(numbers), -SPACING * above)
    return beds


def _slope_offsets(grid: CoarseGrid, trust: dict[int, Cube], beds: Beds) -> list[BedOffsets]:
    offsets = []
    for axis, weight in trust.items():
        near, far = ends(read_at(grid.slopes[axis], beds.depth), axis, 1)
        offsets.append(BedOffsets(axis, 1, (near + far) / 2, read_at(weight, ends(beds.depth, axis, 1)[0])))
    return offsets


def _trust(grid: CoarseGrid, axis: int, progress: Progress) -> Cube:
    """How well the slopes carry each trace to the next. It is low at faults, in salt and beside dead traces."""
    near, far = ends(grid.seismic, axis, 1)
    progress.check()
    later = np.asarray(np.add(*ends(grid.slopes[axis], axis, 1)) / 2, np.float32)
    far = read_at(far, np.arange(far.shape[2], dtype=np.float32) + later, SINC)
    progress.check()
    window = triangle(1), triangle(1), triangle(8)
    likeness = 2 * smooth(near * far, window) / (smooth(near * near + far * far, window) + np.float32(0.01))
    least = np.float32(0.01)  # so that no part floats free
    trust: Cube = np.square(np.square(np.maximum(likeness, 0))) + least
    return trust


def _matched_offsets(grid: CoarseGrid, beds: Beds, longest: int, progress: Progress) -> list[BedOffsets]:
    """Once beds are nearly flat, what delay is left between two traces is a throw, or an error of the slopes.

    Many more long offsets than short ones cross a fault, so they outvote the false slopes along it.
    """
    numbers = np.arange(beds.depth.shape[2], dtype=np.float32)
    depth = beds.depth_at((np.arange(SPACING * len(numbers), dtype=np.float32) - (SPACING - 1) / 2) / SPACING)
    progress.check()
    flat = read_at(grid.seismic, depth, SINC)
    flat[(depth < 0) | (depth > grid.seismic.shape[2] - 1)] = 0
    progress.check()
    # Past the end of a trace or in a mute, a bed's true partner is missing, and a false one would be found.
    present = (flat != 0).reshape(*beds.depth.shape, SPACING).mean(axis=3, dtype=np.float32)
    cover = np.clip(_down_traces(present, _WINDOW) / 0.3 - 1, 0, 1)

    window = triangle(_WINDOW) / triangle(_WINDOW).max()
    spans = {(axis, max(round(span / grid.cell[axis]), 1)) for axis in (0, 1) for span in _SPANS}
    pairs = sorted((axis, distance) for axis, distance in spans if distance < flat.shape[axis])
    offsets = []
    for done, (axis, distance) in enumerate(pairs):
        progress.report(done / len(pairs))
        delay, likeness = match_traces(*ends(flat, axis, distance), SPACING, window, longest, progress)
        near, far = ends(beds.depth, axis, distance)
        difference = replace(beds, depth=far).depth_at(numbers + delay / np.float32(SPACING)) - near
        weight = np.square(np.maximum(2 * likeness - 1, 0) * np.minimum(*ends(cover, axis, distance)))
        offsets.append(BedOffsets(axis, distance, difference, weight))
    return offsets


def _in_order(beds: Beds, live: Mask) -> Beds:
    """Each bed at its mean depth, and below the one before it. Beds that cross meet half way."""
    shift = beds.depth - beds.times
    shift -= shift[live].mean(axis=0, dtype=np.float64).astype(np.float32)
    slack = shift + (1 - _THINNEST) * beds.times
    lowered, raised = np.maximum.accumulate(slack, axis=2), np.minimum.accumulate(slack[..., ::-1], axis=2)[..., ::-1]
    return replace(beds, depth=(lowered + raised) / 2 + _THINNEST * beds.times)


def _balanced(seismic: Cube, progress: Progress) -> Cube:
    """Without its offset, and with an RMS near 1 everywhere, so that no bright spot decides a match."""
    present = (seismic != 0).astype(np.float32)
    cover = np.maximum(_down_traces(present, _GAIN_WINDOW), 1e-6)
    progress.check()
    signal = (seismic - _down_traces(seismic, _GAIN_WINDOW) / cover) * present
    progress.check()
    quietest = 1e-6 * float(np.mean(seismic * seismic, dtype=np.float64)) + 1e-30  # rounding is not raised to signal
    balanced: Cube = signal / np.sqrt(_down_traces(signal * signal, _GAIN_WINDOW) / cover + quietest)
    return balanced


def _down_traces(cube: Cube, radius: int) -> Cube:
    return smooth(cube, (triangle(0), triangle(0), triangle(radius)))


def _slopes_over_holes(grid: CoarseGrid) -> tuple[Cube, Cube]:
    """Dead cells take the slopes of the nearest live one."""
    if grid.live.all():
        return grid.slopes
    from scipy.ndimage import distance_transform_edt

    nearest = tuple(distance_transform_edt(~grid.live, return_distances=False, return_indices=True))
    return grid.slopes[0][nearest], grid.slopes[1][nearest]
