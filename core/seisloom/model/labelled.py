"""A volume's axes and maps as xarray labels them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.model.survey import Survey

Coordinate = tuple[tuple[str, ...], NDArray[Any], dict[str, Any]]  # dimensions, values and attributes


def coordinates(survey: Survey, live: NDArray[np.bool_]) -> dict[str, Coordinate]:
    """The three axes first, then `live` and, if known, `x` and `y`."""
    lateral = ("inline", "crossline")
    found: dict[str, Coordinate] = {
        "inline": (("inline",), survey.inlines, {}),
        "crossline": (("crossline",), survey.crosslines, {}),
        survey.domain: ((survey.domain,), survey.samples, {"units": survey.unit}),
        "live": (lateral, live, {}),
    }
    if survey.is_placed:
        for name, values in zip("xy", survey.xy(survey.inlines[:, np.newaxis], survey.crosslines), strict=True):
            found[name] = lateral, values, {"units": survey.xy_unit}
    return found
