"""What two horizons give: one horizon, their thickness, or a statistic of the volume between them."""

from typing import Literal

import numpy as np

from seisloom.declaration import Input, Job, Parameters, feature_method, parameter
from seisloom.methods.horizons.horizon_map import mapped_quantity, samples_on, window_statistic
from seisloom.model import Horizon, HorizonMap, InputError, Quantity

_BOOK = "Brown 2011, Interpretation of Three-Dimensional Seismic Data"
_TOP = Input("horizon", "The upper horizon.", kind=Horizon.kind)
_BASE = Input("base", "The lower horizon.", kind=Horizon.kind)


class Merging(Parameters):
    keep: Literal["first", "second", "upper", "lower", "mean"] = parameter("first", "Where both have a pick.")


class Interval(Parameters):
    statistic: Literal["mean", "rms", "minimum", "maximum", "extreme"] = parameter(
        "rms", "The extreme is the value furthest from zero, with its sign."
    )


def _pair(job: Job) -> tuple[Horizon, Horizon]:
    one, other = job.features.values()
    assert isinstance(one, Horizon) and isinstance(other, Horizon)
    return one, other


def _overlapping(job: Job) -> tuple[Horizon, Horizon]:
    top, base = _pair(job)
    if np.isnan(base.z - top.z).all():
        raise InputError(f"{top.name} and {base.name} share no trace. Give horizons that lie one over the other.")
    if crossed := int((base.z < top.z).sum()):
        job.warn(f"{base.name} lies above {top.name} at {crossed:,} traces.")
    return top, base


@feature_method(
    "merge-horizons",
    summary="One horizon from the picks of two.",
    citation=_BOOK,
    inputs=[Input(name, "A horizon.", kind=Horizon.kind) for name in ("first", "second")],
)
def merge_horizons(job: Job, p: Merging) -> Horizon:
    """It lies on the grid of the first."""
    a, b = (each.z for each in _pair(job))
    both = {"first": a, "second": b, "upper": np.minimum(a, b), "lower": np.maximum(a, b), "mean": (a + b) / 2}[p.keep]
    return Horizon(job.survey, np.where(np.isnan(a), b, np.where(np.isnan(b), a, both)))


@feature_method(
    "isochron", summary="The thickness between two horizons, in time or in depth.", citation=_BOOK, inputs=(_TOP, _BASE)
)
def isochron(job: Job, p: Parameters) -> HorizonMap:
    """It is measured vertically, lies on the upper horizon, and is negative where the two have changed places."""
    top, base = _overlapping(job)
    return HorizonMap(top, base.z - top.z, Quantity("thickness", "elevation", top.quantity.unit))


@feature_method(
    "interval-map",
    summary="A map of the mean, RMS or extreme of any volume between two horizons.",
    citation=_BOOK,
    inputs=(Input("volume", "Amplitudes, or any attribute."), _TOP, _BASE),
)
def interval_map(job: Job, p: Interval) -> HorizonMap:
    """As `horizon-map`, with a window that runs from one horizon to the other, whichever is the upper."""
    top, base = _overlapping(job)
    quantity, one, other = mapped_quantity(job.volume, p.statistic), samples_on(top, job), samples_on(base, job)
    return HorizonMap(top, window_statistic(job, np.minimum(one, other), np.maximum(one, other), p.statistic), quantity)
