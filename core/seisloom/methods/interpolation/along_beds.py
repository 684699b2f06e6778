"""Makes traces from their neighbours along the beds, and learns from a survey how best to weigh those."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisloom.methods.interpolation.bed_spline import TAPS, Table, spline_traces
from seisloom.methods.interpolation.scattered_slopes import Offsets, Round, compass, refine_slopes, scattered_reach
from seisloom.methods.interpolation.trace_ends import ORDER, burg_predictor, extend
from seisloom.model import Box, Cube, Mask, Progress, Triple, Volume
from seisloom.model.box import triple

# Low frequencies on the nearest traces are the last to alias, so they come first.
_ROUNDS = (
    Round((8, 8, 15), blur=2, nearness=8),
    Round((8, 8, 15), blur=1, nearness=6),
    Round((5, 5, 12), blur=0, nearness=4, damping=0.1),
    Round((4, 4, 10), blur=0, nearness=3, damping=0.1),
)
_MARGIN = 16  # samples that are predicted beyond each end of a trace
_PAIR, _PAIR_DELAY = 16, 24  # the most traces, and samples, between two traces that are compared
_DELAY = 32  # samples by which a bed is followed up or down, at most
_BATCH = 2**17  # samples that are made between two reports of progress

_STRETCHES = 1.0, 1.15, 1 / 1.15, 1.35, 1 / 1.35  # of distances from inline to inline
_NUGGETS = 0.0, 0.1, 0.5, 3.0, 20.0  # noise, over the signal's own change from trace to trace
_DOUBT = 0.55  # samples per trace, where slopes predict no better than time slices do
_TRIAL: Triple = 24, 24, 96  # the size of the boxes in which those are tried


@dataclass(frozen=True)
class Character:
    """What is true of a survey's traces as a whole, at the scale that tiles have."""

    mean: float
    period: float  # the dominant one, in samples
    predictor: Table

    @staticmethod
    def of(volume: Volume) -> "Character":
        traces = volume.sample_traces(8) / np.float32(volume.magnitude)
        mean = float(traces.mean(dtype=np.float64)) if traces.size else 0.0
        energy, change = (np.sum(each**2, dtype=np.float64) for each in (traces - mean, np.diff(traces)))
        period = np.pi / np.arcsin(min(np.sqrt(change / energy) / 2, 1)) if energy and change else 2
        return Character(mean, float(period), burg_predictor(traces - np.float32(mean)))

    def extend(self, cube: Cube, margin: int) -> Cube:
        return extend(cube, margin, self.predictor, self.mean)


@dataclass(frozen=True)
class Spline:
    covariance: Table
    doubt: float = 0  # samples per trace


@dataclass(frozen=True)
class Beds:
    """Traces and their slopes, both with `margin` more samples at each end."""

    traces: Cube
    live: Mask
    slopes: Cube
    margin: int

    def estimate(
        self, targets: Offsets, samples: slice, radius: int, delay: int, kernels: Table, progress: Progress
    ) -> Cube:
        """Each target from the other live traces within `radius`, as (kernel, target, sample)."""
        count, first, pieces = samples.stop - samples.start, samples.start + self.margin, list[Cube]()
        batches = 1 + len(targets) * (count + 64) // _BATCH
        for part in np.array_split(np.array(targets, order="C"), batches):
            progress.report(len(pieces) / batches)
            pieces.append(np.empty((len(kernels), len(part), count), np.float32))
            spline_traces(self.traces, self.live, self.slopes, part, compass(radius), kernels, first, delay, pieces[-1])
        return np.concatenate(pieces, axis=1)


def covariance(radius: int, stretch: float = 1, nugget: float = 0, spacing: int = 1) -> Table:
    """Matérn's, by inlines and crosslines apart. Nearby it is the thin-plate spline's, and afar it fades."""
    from scipy import special

    i, j = np.indices((2 * radius + 1, 2 * radius + 1))
    distance = np.maximum(np.hypot(i * stretch, j / stretch) / (12 * spacing), 1e-12)
    table: Table = distance**1.1 * special.kv(1.1, distance)
    table[0, 0] += (nugget + 1e-6) * (table[0, 0] - (table[0, spacing] + table[spacing, 0]) / 2)
    return table


def beds_reach(radius: int) -> Triple:
    inline, crossline, sample = scattered_reach(_ROUNDS, _PAIR, _PAIR_DELAY)
    return inline + radius, crossline + radius, max(sample + _DELAY + TAPS, ORDER)


def find_beds(
    cube: Cube, known: Mask, wanted: Box, radius: int, character: Character, doubt: float, progress: Progress
) -> Beds:
    """Right within `radius` of the wanted box. Slopes much gentler than `doubt` are taken to be level."""
    traces = character.extend(cube, _MARGIN)
    live, slopes = np.array(known), np.zeros((2, *traces.shape), np.float32)
    needed = wanted.shift((0, 0, _MARGIN)).grow((radius, radius, _DELAY + 1)) & Box.of(traces.shape)
    refine_slopes(traces, live, slopes, needed, _ROUNDS, (_PAIR, _PAIR_DELAY, _MARGIN), progress)
    for inline in slopes.swapaxes(0, 1):
        squared = inline[0] ** 2 + inline[1] ** 2
        inline *= squared / (squared + np.float32(doubt**2 + 1e-20))
    return Beds(traces, live, slopes, _MARGIN)


def fill_along_beds(
    cube: Cube,
    known: Mask,
    targets: Offsets,
    samples: slice,
    radius: int,
    character: Character,
    spline: Spline,
    progress: Progress,
) -> Cube:
    """Some samples of the target traces, as (target, sample)."""
    around = Box(triple((*targets.min(axis=0), samples.start)), triple((*targets.max(axis=0) + 1, samples.stop)))
    beds = find_beds(cube, known, around, radius, character, spline.doubt, progress.part(0, 2))
    filled: Cube = beds.estimate(targets, samples, radius, _DELAY, spline.covariance[None], progress.part(1, 2))[0]
    return filled


def best_spline(volume: Volume, known: Mask, radius: int, character: Character, progress: Progress) -> Spline:
    """The one that best predicts known traces from their neighbours, in a few boxes across the survey."""
    stretches = _STRETCHES if min(volume.shape[:2]) > 1 else _STRETCHES[:1]
    kernels = np.array([covariance(radius, *each) for each in itertools.product(stretches, _NUGGETS)])
    misfits = []  # logarithms for each box: along the beds, and along the time slices
    for box in _trial_boxes(volume.box, known):
        cube, live = volume.read(box) / np.float32(volume.magnitude), known[box.traces]
        targets, samples = np.argwhere(live)[:: 1 + live.sum() // 150], slice(0, box.shape[2])
        beds = find_beds(cube, live, Box.of(box.shape), radius, character, 0, progress)
        made = np.array([beds.estimate(targets, samples, radius, delay, kernels, progress) for delay in (_DELAY, 0)])
        errors = np.sum((made - cube[targets[:, 0], targets[:, 1]]) ** 2, axis=(2, 3), dtype=np.float64)
        misfits.append(np.log(errors + 1e-30))
    steered, level = np.mean(misfits, axis=0)
    best = np.argmin(steered + 0.004 * (np.arange(len(kernels)) > 0))  # the plain spline yields only to a clear gain
    # Where following the slopes gains little, the gentle ones are mostly error.
    return Spline(kernels[best], _DOUBT * float(np.exp(2 * min(steered[best] - level[best], 0))))


def _trial_boxes(whole: Box, known: Mask) -> Sequence[Box]:
    size = _TRIAL if min(known.shape) > 1 else (128, 128, _TRIAL[2])
    bins, boxes = np.flatnonzero(known), []
    count = min(2 + whole.size // 2**21, 9, len(bins))
    for n in range(count):
        # Steps of the golden ratio spread the boxes evenly, however many there are.
        row = bins[bins // known.shape[1] == bins[(2 * n + 1) * len(bins) // (2 * count)] // known.shape[1]]
        i, j = divmod(row[int((0.25 + 0.618 * n) % 1 * len(row))], known.shape[1])
        centre = i, j, int((0.7 + 0.618 * n) % 1 * whole.shape[2])
        corner = [max(min(c - s // 2, end - s), 0) for c, s, end in zip(centre, size, whole.shape, strict=True)]
        boxes.append(Box.of(size).shift(corner) & whole)
    return boxes
