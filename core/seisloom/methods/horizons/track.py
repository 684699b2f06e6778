"""Tracks a peak or a trough outward from seeds, along the slopes and best match first."""

from typing import Literal

import numpy as np

from seisloom.declaration import SEISMIC, Job, Parameters, feature_method, parameter, picks
from seisloom.methods.dip.slopes import SLOPES
from seisloom.methods.horizons.blocks_reached import Blocks
from seisloom.methods.horizons.event_matching import STRIP, Matcher
from seisloom.methods.horizons.front import Picks, Start, grow
from seisloom.model import Box, Horizon, InputError, Mask, Volume
from seisloom.model.horizon import Map

Seed = tuple[float, float, float]
Point = tuple[int, int, float]  # a trace's indices, and a fractional sample

_SIGNS = {"auto": 0, "peak": 1, "trough": -1}
_PERIODS = 5, 80  # the shortest and the longest that windows are sized for, in samples
_RIM_MISFIT = 0.4  # the share of the allowed misfit that a pick may have on the rim of a gap
_JITTER = 0.5  # samples: the likely error at which a pick is smoothed half as much as it can be


class Tracking(Parameters):
    seeds: tuple[Seed, ...] = picks(
        "Points on the event, as line numbers and a time or depth. Each snaps to a peak or a trough.",
        "inline",
        "crossline",
        "z",
    )
    event: Literal["auto", "peak", "trough"] = parameter(
        "auto", "What to follow. Auto takes what the first seed snaps to."
    )
    snap: Literal["lobe", "nearest"] = parameter(
        "lobe",
        "Where a seed goes: to the crest of the positive or negative lobe that it lies in, or to the nearest turn of "
        "the trace, however faint.",
        formerly="nearest",
    )
    confidence: float = parameter(
        0.7,
        "Tracking stops where the match falls below this. Lower it to cover more; raise it if the horizon strays.",
        low=0,
        high=1,
    )


@feature_method(
    "track-horizon",
    summary="Follows a peak or a trough from seeds through the volume, and stops at faults and where it fades.",
    citation="Chopra and Marfurt 2014, Autotracking horizons in seismic records",
    inputs=(SEISMIC, *SLOPES),
)
def track_horizon(job: Job, p: Tracking) -> Horizon:
    """The horizon grows from all seeds at once, through the best data first, and is picked between samples.

    The slopes say where the event should lie on the next trace. That trace, averaged with its neighbours along the
    beds, is compared over a few cycles with the waveform that the event has had on the way there. Confidence is 1
    where the two are the same. It falls with a change of shape or amplitude, and where the waveform fits better
    higher or lower on the trace, as it does across a fault. Noisy picks are smoothed a little, so they may lie
    slightly off the crest of their own trace.

    The horizon goes round holes and the tips of faults, and steps over up to three dead traces, which stay unpicked.
    To cross a fault, or to mend an area that is wrong, add a seed there: each seed keeps its own pick, and takes the
    ground that it reaches more surely than the others do. Keep seeds some ten traces from faults: one whose window
    a fault cuts takes its waveform from both sides, and may lead onto the wrong event.

    It cannot see a fault whose throw is a whole cycle of beds that repeat, and where an event splits it follows the
    branch that is most like what it has seen. Near the top or base of the volume it has less to compare, and strays
    more easily. On a 2-D line there is no way round a bad patch, so expect to give more seeds.
    """
    if not p.seeds:
        raise InputError("track-horizon needs a seed. Give a point on the event as inline,crossline,z in seeds.")
    seismic, inline_slope, crossline_slope = job.inputs.values()
    problems: list[str] = []
    points = [(seed, point) for seed in p.seeds if (point := _locate(seed, seismic, problems))]
    period = _period(seismic, points[0][1]) if points else _PERIODS[0]
    matcher = Matcher.of(period)
    blocks = Blocks(seismic, (inline_slope, crossline_slope), matcher.half + matcher.lags)

    sign, starts = _SIGNS[p.event], dict[tuple[int, int], Start]()
    level = _level(seismic) if p.snap == "lobe" and points else None
    for seed, point in points:
        job.progress.check()
        lobe = 0 if level is None else _lobe(seismic, point, level)
        if snapped := _snap(point, sign, lobe, blocks, matcher, seismic.shape[2]):
            sign, start = snapped
            if abs(starts.get(point[:2], start).sample - start.sample) > 1:
                job.warn(f"{_name(seed, seismic)} replaces an earlier one on the same trace.")
            starts[point[:2]] = start
        else:
            event = {0: "peak or trough", 1: "peak", -1: "trough"}[sign]
            problems.append(f"{_name(seed, seismic)} has no {event} near it.")
    if not starts:
        raise InputError(f"{seismic.name}: {problems[0]} Put a seed on an event in the data.")
    for problem in problems:
        job.warn(f"{problem} It is left out.")

    found = grow(list(starts.values()), blocks, sign, matcher, p.confidence, job.progress)
    samples = _steadied(_trimmed(found, blocks.held.live, p.confidence), period)
    if np.isfinite(samples).sum() == len(starts) < blocks.held.live.sum():
        job.warn("No trace beside a seed matches it well enough. Seed where the event is clear, or lower confidence.")
    job.progress.report(1)
    return Horizon(job.survey, job.survey.axes[2].first + job.survey.axes[2].step * samples)


def _name(seed: Seed, seismic: Volume) -> str:
    return f"The seed at inline {seed[0]:.10g}, crossline {seed[1]:.10g}, {seed[2]:g} {seismic.survey.unit}"


def _locate(seed: Seed, seismic: Volume, problems: list[str]) -> Point | None:
    """Where a seed lies in the array. If it is on no live trace, `problems` is told why."""
    survey = seismic.survey
    for name, axis, label in zip(("inlines", "crosslines", "samples"), survey.axes, seed, strict=True):
        if not -0.5 <= axis.position(label) <= axis.count - 0.5:
            problems.append(f"{_name(seed, seismic)} is outside the survey, whose {name} are {axis}.")
            return None
    i, j = survey.axes[0].nearest(seed[0]), survey.axes[1].nearest(seed[1])
    if not seismic.live_in(Box.of((1, 1, 1)).shift((i, j, 0))).all():
        problems.append(f"{_name(seed, seismic)} is on a dead trace.")
        return None
    return i, j, min(max(float(survey.axes[2].position(seed[2])), 0.0), survey.shape[2] - 1.0)


def _period(seismic: Volume, point: Point) -> float:
    """The dominant period around a point, in samples: twice the lag of the autocorrelation's first trough."""
    box = Box.of((1, 1, 1)).shift((*point[:2], int(point[2]))).grow((4, 4, 2 * _PERIODS[1])) & seismic.box
    traces = seismic.read(box)[seismic.live_in(box)].astype(float)
    traces -= traces.mean(axis=1, keepdims=True)
    power = (np.abs(np.fft.rfft(traces, 2 * box.shape[2])) ** 2).sum(axis=0)
    correlation = np.fft.irfft(power)[: box.shape[2]]
    troughs = np.flatnonzero((correlation[:-1] < 0) & (np.diff(correlation) > 0))
    return float(np.clip(2 * troughs[0] if troughs.size else 0, *_PERIODS))


def _level(seismic: Volume) -> float:
    """The value between peaks and troughs, which is not zero in data with an offset. Mutes do not count."""
    samples = seismic.sample_traces(8)
    return float(np.median(samples[samples != 0])) if samples.any() else 0.0


def _lobe(seismic: Volume, point: Point, level: float) -> int:
    """1 if a point lies on the positive side of its trace, -1 on the negative, and 0 on neither."""
    trace = seismic[point[0], point[1]]
    return int(np.sign(np.interp(point[2], np.arange(len(trace)), trace) - level))


def _snap(point: Point, sign: int, lobe: int, blocks: Blocks, m: Matcher, count: int) -> tuple[int, Start] | None:
    """A peak (sign 1), a trough (-1) or either (0), with its sign: the crest of the point's lobe, or the nearest."""
    i, j, clicked = point
    whole = round(clicked)
    blocks.look(i, j, float(whole), 1, m)
    triangle = m.blur + 1.0 - np.abs(np.arange(-m.blur, m.blur + 1))
    trace = np.convolve(m.room[STRIP], triangle, "same")[m.lags :][: 2 * m.half + 1]
    rise, fall = trace[1:-1] - trace[:-2], trace[1:-1] - trace[2:]
    turns = np.flatnonzero((rise != 0) & (rise * fall >= 0))
    samples = whole - m.half + 1 + turns + 0.5 * (rise - fall)[turns] / (rise + fall)[turns]
    is_wanted = (samples > 0) & (samples < count - 1) & (rise[turns] * sign >= 0)
    distance = np.where(is_wanted, np.abs(samples - clicked), np.inf)
    # Peaks and troughs alternate, so the crest of the point's own lobe is the next turn above it or below it.
    beside = [*np.flatnonzero(samples <= clicked)[-1:], *np.flatnonzero(samples > clicked)[:1]]
    if crests := [n for n in beside if np.sign(rise[turns[n]]) == lobe and np.isfinite(distance[n])]:
        distance = np.where(np.isin(np.arange(len(turns)), crests), distance, np.inf)
    if not np.isfinite(distance).any():
        return None
    at, sign = float(samples[distance.argmin()]), int(np.sign(rise[turns[distance.argmin()]]))
    slopes = blocks.look(i, j, at, sign, m)
    return sign, Start(i, j, at, slopes, m.pilots())


def _trimmed(found: Picks, live: Mask, confidence: float) -> Picks:
    """Without the doubtful picks on the rim of a gap. A stack carries an event one trace past its end."""
    stopped = np.pad(np.isnan(found.sample) & live, 1)
    beside = stopped[2:, 1:-1] | stopped[:-2, 1:-1] | stopped[1:-1, 2:] | stopped[1:-1, :-2]
    doubtful = 1 - found.confidence > _RIM_MISFIT * (1 - confidence)
    return found._replace(sample=np.where(beside & doubtful, np.nan, found.sample))


def _steadied(found: Picks, period: float) -> Map:
    """Picks drawn toward the line between their neighbours, as far as noise is likely to have moved them.

    A misfit e, which is about the noise's power over the signal's, moves a crest by sqrt(e) radians.
    """
    samples, variance = found.sample.copy(), (1 - found.confidence) * (period / (2 * np.pi)) ** 2
    share = 0.6 * variance / (variance + _JITTER**2)
    for _ in range(round(period / 3)):
        for z, weight in ((samples, share), (samples.T, share.T)):
            bend = (z[:-2] + z[2:]) / 2 - z[1:-1]
            z[1:-1] += np.where(np.abs(bend) < period / 6, weight[1:-1] * bend, 0)  # more than that is a fault
    return samples
