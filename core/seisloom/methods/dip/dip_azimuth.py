"""Dip and its direction, from the gradient of a bed's depth on the map."""

import numpy as np

from seisloom.declaration import SEISMIC, Local, Tile, method
from seisloom.declaration.physical import Physical
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Cube, Quantity


@method(
    "dip-azimuth",
    summary="How steeply the beds dip, and toward where, in degrees.",
    citation="Marfurt 2006, Robust estimates of 3D reflector dip and azimuth",
    inputs=(SEISMIC, *SLOPES),
    outputs=[Quantity("dip", "positive", "degrees", (0, 90)), Quantity("azimuth", "cyclic", "degrees", (0, 360))],
    shape=Local(lambda p: (0, 0, 0), work_arrays=5),
)
def dip_azimuth(tile: Tile, p: Physical) -> tuple[Cube, Cube]:
    """Dip is the angle from horizontal. Azimuth is the direction in which a bed deepens, clockwise from grid north.

    Time becomes depth at one constant velocity, so dip is only as true as that is; azimuth does not depend on it.
    Azimuth is noise where beds are nearly flat, and 0 where they are exactly so. A 2-D line shows only the apparent
    dip along its mean heading.

    In a survey with no coordinates, inline numbers grow to the north and crossline numbers to the east, with traces
    `bin_size` apart. A sample with no unit is as tall as a bin is wide, so a slope of 1 dips at 45 degrees.
    """
    inline, crossline = tile.inputs["inline_slope"], tile.inputs["crossline_slope"]
    to_map = (p.sample_height(tile.survey) * p.traces_per_metre(tile.survey)).astype(np.float32)
    east, north = (a * inline + b * crossline + np.float32(0) for a, b in to_map)  # adding 0 clears a minus zero
    dip = np.degrees(np.arctan(np.sqrt(east * east + north * north)))
    azimuth = np.degrees(np.arctan2(east, north))
    azimuth += np.float32(360) * (azimuth < 0)
    return np.minimum(dip, 90), azimuth
