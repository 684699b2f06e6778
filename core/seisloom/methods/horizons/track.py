"""Tracks an event outward from seeds, along the slopes and best match first."""

from dataclasses import replace
from typing import Literal

import numpy as np

from seisloom.declaration import SEISMIC, Input, Job, Parameters, feature_method, parameter, picks
from seisloom.methods.dip.slopes import SLOPES
from seisloom.methods.horizons.events import Event
from seisloom.methods.horizons.front import Ground
from seisloom.methods.horizons.tracker import Manner, Seed, Tracker
from seisloom.methods.horizons.walls import NO_WALLS, walls_of
from seisloom.model import Faults, Horizon, InputError
from seisloom.model.horizon import Picking
from seisloom.model.polygon import traces_inside

FAULTS = Input("faults", "Faults that the horizon must not cross.", is_extra=True, kind=Faults.kind)
EVENT_HELP = "What to follow. Rising and falling are zero crossings, going down. Auto takes the first seed's lobe."
CONFIDENCE_HELP = "Tracking stops where the match falls below this. Lower it to cover more; raise it if it strays."


class Tracking(Parameters):
    seeds: tuple[Seed, ...] = picks(
        "Points on the event, as line numbers and a time or depth. Each snaps to it.",
        "inline",
        "crossline",
        "z",
    )
    event: Event = parameter("auto", EVENT_HELP)
    snap: Literal["lobe", "nearest"] = parameter(
        "lobe",
        "Where a seed goes: to the crest of the positive or negative lobe that it lies in, or to the nearest turn of "
        "the trace, however faint.",
        formerly="nearest",
    )
    confidence: float = parameter(0.7, CONFIDENCE_HELP, low=0, high=1)
    tracker: Literal["adaptive", "strict"] = parameter(
        "adaptive",
        "Adaptive follows an event whose shape changes, and closes small gaps. Strict stops there.",
        formerly="strict",
    )
    within: tuple[tuple[float, float], ...] = picks("The corners of a polygon to stay in.", "inline", "crossline")


@feature_method(
    "track-horizon",
    summary="Follows a peak, a trough or a zero crossing from seeds, and stops at faults and where it fades.",
    citation="Chopra and Marfurt 2014, Autotracking horizons in seismic records",
    inputs=(SEISMIC, *SLOPES, FAULTS),
)
def track_horizon(job: Job, p: Tracking) -> Horizon:
    """The horizon grows from all seeds at once, through the best data first, and is picked between samples.

    The slopes say where the event should lie on the next trace. That trace, averaged with its neighbours along the
    beds, is compared over a few cycles with the waveform that the event has had on the way there. Confidence is 1
    where the two are the same. It falls with a change of shape or amplitude, and where the waveform fits better
    higher or lower on the trace, as it does across a fault. Noisy picks are smoothed a little, so they may lie
    slightly off the crest of their own trace.

    The horizon goes round holes and the tips of faults, and steps over up to three dead traces, which stay unpicked.
    It never crosses the `faults` that it is given. A gap of a few traces is closed where the picks around it lie on one
    plane. `confidence` of the result is a map of the match, and is 0 in such a gap.

    To cross a fault, or to mend an area that is wrong, add a seed there: each seed keeps its own pick, and takes the
    ground that it reaches more surely than the others do. Keep seeds some ten traces from faults: one whose window
    a fault cuts takes its waveform from both sides, and may lead onto the wrong event.

    It cannot see a fault whose throw is a whole cycle of beds that repeat, and where an event splits it follows the
    branch that is most like what it has seen. Near the top or base of the volume it has less to compare, and strays
    more easily. On a 2-D line there is no way round a bad patch, so it remembers only the last dozen traces: it
    goes on through a slow change of shape, and may also go through a blurred fault that it was not given.
    """
    if not p.seeds:
        raise InputError("track-horizon needs a seed. Give a point on the event as inline,crossline,z in seeds.")
    survey, faults, is_adaptive = job.survey, job.features.get("faults"), p.tracker == "adaptive"
    inside = traces_inside(survey, p.within) if p.within else np.ones(survey.shape[:2], bool)
    tracker = Tracker(job, list(p.seeds), Manner(p.event, p.confidence, is_adaptive, p.snap == "lobe"))
    if not all(inside[trace] for trace in tracker.starts):
        raise InputError("track-horizon: a seed lies outside the polygon. Move the seed, or widen the polygon.")
    for doubt in (*tracker.replaced, *(f"{problem} It is left out." for problem in tracker.problems)):
        job.warn(doubt)

    walls = walls_of(faults, survey) if isinstance(faults, Faults) else NO_WALLS
    found = tracker.track(Ground(np.where(inside, np.inf, -1), walls), job.progress)
    horizon = Horizon(survey, survey.axes[2].first + survey.axes[2].step * found.sample)
    if horizon.count == len(tracker.starts) < inside.sum():
        job.warn("No trace beside a seed matches it well enough. Seed where the event is clear, or lower confidence.")
    job.progress.report(1)
    confidence = np.where(np.isnan(horizon.z), np.nan, found.confidence).round(3).astype(np.float32)
    return (
        horizon.but(picking=replace(Picking.unknown(inside.shape), confidence=confidence)) if is_adaptive else horizon
    )
