"""The curvature of the bed z(x, y) through each voxel, from the derivatives of its slopes (Roberts 2001).

most positive, most negative = (zxx + zyy) / 2 +- sqrt(((zxx - zyy) / 2)^2 + zxy^2)
mean = (zxx (1 + zy^2) + zyy (1 + zx^2) - 2 zxy zx zy) / (2 (1 + zx^2 + zy^2)^(3/2))
"""

import numpy as np

from seisloom.declaration import PER_AXIS, SEISMIC, Local, Tile, method, parameter
from seisloom.declaration.physical import Physical
from seisloom.dsp.plane_fit import moment, plane_fit
from seisloom.dsp.smoothing import parabola, smooth
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Box, Cube, Quantity, Triple


class Bending(Physical):
    radius: Triple = parameter(
        (2, 2, 2),
        "Radius of the window in which slopes are differentiated. A larger one shows broader folds.",
        unit=PER_AXIS,
        low=(1, 1, 0),
        high=(30, 30, 50),
    )


@method(
    "curvature",
    summary="How sharply the beds bend: folds, flexures, and faults too small to break a reflector.",
    citation="Roberts 2001, Curvature attributes and their application to 3D interpreted horizons",
    inputs=(SEISMIC, *SLOPES),
    outputs=[Quantity(name, "signed", "1/km") for name in ("most_positive", "most_negative", "mean")],
    shape=Local(lambda p: (p.radius[0], p.radius[1], p.radius[2] + 1), work_arrays=2),
)
def curvature(tile: Tile, p: Bending) -> tuple[Cube, ...]:
    """Positive on anticlines and domes, and negative in synclines and bowls. 1 is a radius of one kilometre.

    A fault shows as a ridge of most positive curvature on its upthrown side, beside a trough of most negative.
    Detail is limited by the slopes: for small flexures, give slopes from pwd-dip with a smaller radius, or from
    tensor-dip. Acquisition footprint shows as stripes. A 2-D line is taken to run across cylindrical folds.

    Time becomes depth at one constant velocity. In a survey with no coordinates, traces are `bin_size` apart, and a
    sample with no unit is as tall as a bin is wide.
    """
    window = [parabola(radius) for radius in p.radius]
    fit = plane_fit(tile.live, window[0], window[1])[1]
    slopes = [tile.inputs[each.name] * tile.live[..., None] for each in SLOPES]
    to_map = p.traces_per_metre(tile.survey).astype(np.float32)
    height = np.float32(p.sample_height(tile.survey))
    outputs = tile.empty(), tile.empty(), tile.empty()
    for box in tile.core.split((4, 64, 512)):  # small enough to stay in cache
        tile.progress.check()
        (pp, pi, pj, pk), (qq, qi, qj, qk) = (_derivatives(slope, fit, window, box) for slope in slopes)
        # A step along a bed also goes down by the slope.
        zii, zjj, zij = pi + pp * pk, qj + qq * qk, 0.5 * (pj + qq * pk + qi + pp * qk)
        zx, zy = (height * a * pp + height * b * qq for a, b in to_map)
        zxx, zyy, zxy = (
            (1000 * height) * (a * c * zii + (a * d + b * c) * zij + b * d * zjj)
            for (a, b), (c, d) in (to_map[[0, 0]], to_map[[1, 1]], to_map)
        )
        middle, spread = 0.5 * (zxx + zyy), np.sqrt(0.25 * (zxx - zyy) ** 2 + zxy**2)
        stretch = 1 + zx**2 + zy**2
        mean = (zxx * (1 + zy**2) + zyy * (1 + zx**2) - 2 * zxy * zx * zy) / (2 * stretch * np.sqrt(stretch))
        for out, values in zip(outputs, (middle + spread, middle - spread, mean), strict=True):
            out[box.within(tile.core).slices] = values
    return outputs


def _derivatives(slope: Cube, fit: Cube, window: list[Cube], box: Box) -> list[Cube]:
    """The smoothed slope, and its derivatives across inlines, across crosslines and down the trace."""
    tall = box.grow((0, 0, 1)) & Box.of(slope.shape)
    inline, crossline, sample = window
    windows = window, (moment(inline), crossline, sample), (inline, moment(crossline), sample)
    ends = smooth(np.ones((1, 1, slope.shape[2]), np.float32), (parabola(0), parabola(0), sample))[..., tall.slices[2]]
    s, si, sj = (smooth(slope, taps, tall) / ends for taps in windows)
    matrix = np.moveaxis(fit[box.traces], (2, 3), (0, 1))[..., None]
    level = matrix[0, 0] * s
    down = np.gradient(level, axis=2) if tall.shape[2] > 1 else np.zeros_like(level)
    across = (row[0] * s + row[1] * si + row[2] * sj for row in matrix[1:])
    return [each[box.within(tall).slices] for each in (level, *across, down)]
