"""Random noise, drawn out along the slopes.

The goal is A m = noise, where A is the steering filter. Dividing by A would reach across the whole survey, so the
recursion is cut short: m <- noise + (I - A) m carries the noise one trace further each time.
"""

import math

import numpy as np

from seisloom.declaration import SEISMIC, Local, Parameters, Tile, method, parameter
from seisloom.dsp.slope_fitting import STEEPEST
from seisloom.dsp.smoothing import gaussian, gaussian_radius, smooth
from seisloom.estimation.steering_filter import RADIUS, prediction
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Box, Cube, Quantity, Triple

_GRAIN = 1.2  # sigma, in samples, of the wavelet that the noise is given


class Streaks(Parameters):
    radius: int = parameter(6, "How far each streak runs to either side.", unit="traces", low=1, high=30)
    seed: int = parameter(0, "Another number gives another pattern.", low=0, high=1_000_000)

    @property
    def reach(self) -> Triple:
        """The noise is known everywhere, so its wavelet adds nothing."""
        return self.radius, self.radius, 2 * self.radius * (STEEPEST + RADIUS) + RADIUS


@method(
    "texture",
    summary="Random streaks that follow the slopes. If they look like the beds, the slopes are right.",
    citation="Fomel 2002, Applications of plane-wave destruction filters",
    inputs=(SEISMIC, *SLOPES),
    outputs=[Quantity("texture", "amplitude")],
    shape=Local(lambda p: p.reach, work_arrays=18),
)
def texture(tile: Tile, p: Streaks) -> Cube:
    """A check of a dip field by eye: show it beside the seismic, or blend the two. Streaks that cut across the beds
    mark wrong slopes. Give your own slopes as inputs to check those.

    The values have an RMS near 1, and owe nothing to the amplitudes. The noise belongs to the place in the survey, so
    two dip fields can be compared streak by streak. Slopes beyond 5 samples per trace are drawn as 5. The streaks
    fade a little at the survey's edges, and lie flat across dead traces.
    """
    streaks = _wavelets(tile.box, p.seed)
    for axis, name in enumerate(("inline_slope", "crossline_slope")):
        if tile.survey.shape[axis] > 1:
            carry = prediction(np.clip(tile.inputs[name], -STEEPEST, STEEPEST), axis, strength=1)
            ahead = behind = streaks
            for _ in range(p.radius):
                tile.progress.check()
                ahead, behind = streaks + carry @ ahead, streaks + carry.T @ behind
            streaks = np.divide(ahead + behind - streaks, math.sqrt(2 * p.radius + 1), dtype=np.float32)
    return tile.crop(streaks)


def _wavelets(box: Box, seed: int) -> Cube:
    """Band-limited noise of unit RMS, which interpolation does not weaken."""
    wavelet = np.convolve(gaussian(_GRAIN), [1, 0, -1])
    padded = box.grow((0, 0, gaussian_radius(_GRAIN) + 1))
    taps = gaussian(0), gaussian(0), wavelet / np.sqrt(np.sum(wavelet**2))
    return smooth(_white_noise(padded, seed), taps, box.within(padded))


def _white_noise(box: Box, seed: int) -> Cube:
    """Uniform, of unit RMS: a hash of each voxel's place, with the mixing steps of SplitMix64."""
    state = np.full((1, 1, 1), seed, np.uint64)
    for index in np.ix_(*map(np.arange, box.start, box.stop)):
        state = state + index.astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
            state ^= state >> np.uint64(shift)
            state *= np.uint64(factor)
    return (((state >> np.uint64(40)) / 2**24 - 0.5) * math.sqrt(12)).astype(np.float32)
