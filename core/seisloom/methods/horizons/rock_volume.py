"""The rock between a horizon and a level contact."""

import numpy as np

from seisloom.declaration import VERTICAL, Input, Job, Parameters, feature_method, parameter, picks
from seisloom.model import Horizon, HorizonMap, InputError
from seisloom.model.horizon import COLUMN
from seisloom.model.polygon import map_positions
from seisloom.model.survey import BIN_SIZE, VELOCITY


class Closure(Parameters):
    contact: float = parameter(0.0, "The time or depth of the contour.", unit=VERTICAL, low=-100_000, high=100_000)
    velocity: float = parameter(
        VELOCITY, "Of the rock above the contact. Depth data ignore it.", unit="m/s", low=100, high=10_000
    )
    near: tuple[tuple[float, float], ...] = picks(
        "Only the closures nearest to these places count.", "inline", "crossline", is_optional=True
    )


@feature_method(
    "rock-volume",
    summary="The area and the gross rock volume above a contour, with a map of the column's height.",
    citation="Tearpock and Bischke 2003, Applied Subsurface Geological Mapping",
    inputs=[Input("horizon", "The top of the reservoir.", kind=Horizon.kind)],
)
def rock_volume(job: Job, p: Closure) -> HorizonMap:
    """Each trace counts with the area of its bin. Unpicked traces hold no rock, so fill a horizon's holes first.

    The gap of a fault parts two closures.
    """
    from scipy.ndimage import binary_dilation, label

    horizon, survey = job.features["horizon"], job.survey
    assert isinstance(horizon, Horizon)
    if min(survey.shape[:2]) == 1:
        raise InputError(f"{horizon.name}: lies on a 2-D line, which encloses no area. Give a horizon of a cube.")
    if not (above := horizon.z < p.contact).any():
        crest = f", whose crest is at {np.nanmin(horizon.z):g}" if horizon.count else ""
        raise InputError(
            f"{horizon.name}{crest}: has no pick above {p.contact:g} {survey.unit}. Give a deeper contact."
        )
    if p.near:
        closures, traces = label(above)[0], np.argwhere(above)
        nearest = [traces[np.square(traces - each).sum(axis=1).argmin()] for each in map_positions(survey, p.near)]
        above = np.isin(closures, [closures[tuple(each)] for each in nearest])
    if (binary_dilation(np.pad(np.isnan(horizon.z), 1, constant_values=True))[1:-1, 1:-1] & above).any():
        job.warn("The contour does not close: it runs into a gap, or off the survey. Rock beyond is not counted.")
    if not survey.is_placed:
        job.warn(f"The survey has no coordinates, so its bins count as {BIN_SIZE:g} m.")
    metres = survey.sample_height(p.velocity, BIN_SIZE) / survey.axes[2].step
    return HorizonMap(horizon, np.where(above, (p.contact - horizon.z) * metres, np.nan), COLUMN)
