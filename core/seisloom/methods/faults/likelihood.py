"""Fault likelihood: how much more the beds break on a small plane than beside it, for the best strike and dip."""

import math
from typing import ClassVar

import numpy as np

from seisloom.declaration import SEISMIC, Local, Parameters, Tile, method, parameter
from seisloom.dsp.beds import load_extended
from seisloom.dsp.lanes import WIDTH, Lanes, load, put, scratch, where
from seisloom.dsp.smoothing import smooth
from seisloom.jit import inlined, kernel
from seisloom.methods.dip.slopes import SLOPES
from seisloom.methods.faults.breaks import REACH, measure_breaks
from seisloom.methods.faults.scan import Fan, scan
from seisloom.model import Box, Cube, Quantity, Triple

_EVEN_ODDS = 0.22  # the contrast whose likelihood is one half
_LINE_DISCOUNT = 0.75  # a line has no strike to average along, so chance alone gives it more contrast
_CREST = tuple(np.array(taps, np.float32) for taps in ([0.2, 0.6, 0.2], [0.2, 0.6, 0.2], [1]))  # steadies the thinning
_CONTRAST, _PLANE, _IS_CREST = range(3)  # rows of work space; the last has one for each axis


class FaultScan(Parameters):
    strike_step: ClassVar[float] = 7.5  # degrees
    dip_step: ClassVar[float] = 5.0

    length: int = parameter(
        19,
        "Length of the planes along strike. Longer ones bridge gaps and noise; shorter ones follow tight curves.",
        unit="traces",
        low=3,
        high=61,
        odd=True,
    )
    height: int = parameter(
        37,
        "Height of the planes. Taller ones bridge weak beds; shorter ones keep faults that cut only a few beds.",
        unit="samples",
        low=9,
        high=121,
        odd=True,
    )
    min_dip: float = parameter(
        60.0,
        "The gentlest dip to look for, as drawn with one trace as wide as one sample is tall.",
        unit="degrees",
        low=30,
        high=90,
    )

    def fans(self, is_cube: bool = True, strike: float = 0) -> list[Fan]:
        """The planes to try. A line can tell only the one strike that crosses it."""
        steps = math.ceil((90 - self.min_dip) / self.dip_step)
        leans = sorted(np.linspace(self.min_dip - 90, 90 - self.min_dip, 2 * steps + 1), key=abs)
        dips = tuple(90 + lean for lean in leans)  # the steepest first, so that they win a tie
        strikes = np.arange(0, 180, self.strike_step).tolist() if is_cube else [strike]
        return [Fan(each, dips, self.length // 2 if is_cube else 0, self.height // 4) for each in strikes]

    @property
    def reach(self) -> Triple:
        traces = max(fan.reach for fan in self.fans()) + 2  # thinning looks two traces further
        return traces + REACH[0], traces + REACH[1], self.height // 4 * 2 + 1 + REACH[2]


@method(
    "fault-likelihood",
    summary="Faults as sharp, continuous surfaces, with their strike and dip, from a scan alone.",
    citation="Hale 2013, Methods to compute fault images, extract fault surfaces, and estimate fault throws from 3D "
    "seismic images",
    inputs=(SEISMIC, *SLOPES),
    outputs=[
        Quantity("likelihood", "discontinuity", range=(0, 1)),
        Quantity("thinned", "discontinuity", range=(0, 1)),
        Quantity("strike", "cyclic", "degrees", range=(0, 360)),
        Quantity("dip", "positive", "degrees", range=(0, 90)),
    ],
    shape=Local(lambda p: p.reach, work_arrays=5),
)
def fault_likelihood(tile: Tile, p: FaultScan) -> tuple[Cube, ...]:
    """Tries small planes of every strike and dip, and keeps the one on which the beds break most clearly.

    `likelihood` is near 0 on unbroken beds, and above about 0.5 on a clear fault. It is a score, not a probability.
    Each plane is held against its two sides, so noise, weak beds and chaotic zones score low. `thinned` keeps the
    likelihood on each fault's crest, one trace wide, and is 0 elsewhere.

    `strike` and `dip` are angles on the grid, where an inline, a crossline and a sample are each one step; they are
    not compass bearings or true dips. A fault of strike 0 runs toward higher inlines and goes down toward higher
    crosslines. One of strike 90 runs toward higher crosslines and goes down toward lower inlines. A dip of 90 is
    vertical. On (inline, crossline, sample), the normal is (-sin strike sin dip, cos strike sin dip, -cos dip).
    Strike comes in steps of 7.5 degrees and dip in steps of 5 at most. Both mean nothing where likelihood is low,
    and the strike of a vertical fault may flip by 180. On a 2-D line the strike is square to the line.

    Faults within about four traces of each other merge, and a fault may run on a few traces past its tip. A broad
    zone of broken beds scores low, and so does a throw of just one wave period. Any steep, flat break counts, such
    as a salt flank, a seam between surveys or, faintly, a mute of fewer than 13 samples. For small, curved faults,
    such as polygonal ones, shorten `length` and `height`.
    """
    inlines, crosslines, _ = tile.survey.shape
    is_cube = min(inlines, crosslines) > 1
    fans = p.fans(is_cube, strike=0 if inlines == 1 else 90)

    # Breaks vary slowly down a steep fault, so only the survey's even samples are scanned.
    first = tile.box.start[2] % 2
    slopes = tile.inputs["inline_slope"], tile.inputs["crossline_slope"]
    breaks = measure_breaks(tile.data, slopes, tile.live, first, tile.progress)
    top, bottom = tile.core.start[2] - first, tile.core.stop[2] - first
    scanned = tile.core.grow((2, 2, 0)).along(2, top // 2, bottom // 2 + 1) & Box.of(breaks.inline.shape)
    contrast, plane = scan(breaks, tile.live, fans, scanned, tile.progress)
    if not is_cube:
        contrast *= _LINE_DISCOUNT

    planes = [(fan.strike + 180 * (dip > 90), min(dip, 180 - dip), fan.across) for fan in fans for dip in fan.dips]
    corner = tile.core.start[0] - scanned.start[0], tile.core.start[1] - scanned.start[1], top % 2
    likelihood, thinned, strike, dip = (tile.empty() for _ in range(4))
    _read_out(
        contrast,
        smooth(contrast, _CREST),
        plane,
        np.array(planes, np.float32),
        corner,
        likelihood,
        thinned,
        strike,
        dip,
    )
    return likelihood, thinned, strike, dip


@kernel
def _read_out(
    contrast: Cube,
    crest: Cube,
    plane: Cube,
    planes: Cube,
    corner: Triple,
    likelihood: Cube,
    thinned: Cube,
    strike: Cube,
    dip: Cube,
) -> None:
    """Fill in the odd samples from those above and below, and thin across each voxel's own plane."""
    rows, columns, count = contrast.shape
    width = count // WIDTH * WIDTH + WIDTH
    work = scratch(4, 2 * width)  # the even samples, and then the odd
    for a in range(likelihood.shape[0]):
        for b in range(likelihood.shape[1]):
            i, j = corner[0] + a, corner[1] + b
            for odd in range(2):
                for k in range(0, count, WIDTH):
                    upper, lower = load(contrast, (i, j, k)), load_extended(contrast, i, j, k + odd)
                    best = where(upper >= lower, load(plane, (i, j, k)), load_extended(plane, i, j, k + odd))
                    put(work, (_CONTRAST, odd * width + k), upper + lower)
                    put(work, (_PLANE, odd * width + k), best)
                    here = _both(crest, i, j, k, odd)
                    for axis in range(2):
                        before = _both(crest, max(i - 1 + axis, 0), max(j - axis, 0), k, odd)
                        after = _both(crest, min(i + 1 - axis, rows - 1), min(j + axis, columns - 1), k, odd)
                        put(work, (_IS_CREST + axis, odd * width + k), (here > before) * (here >= after))
            for k in range(likelihood.shape[2]):
                at = (corner[2] + k) % 2 * width + (corner[2] + k) // 2
                odds, number = (work[_CONTRAST, at] * (0.5 / _EVEN_ODDS)) ** 3, int(work[_PLANE, at])
                value, across = odds / (1 + odds), int(planes[number, 2])
                likelihood[a, b, k], thinned[a, b, k] = value, value * work[_IS_CREST + across, at]
                strike[a, b, k], dip[a, b, k] = planes[number, 0], planes[number, 1]


@inlined
def _both(cube: Cube, i: int, j: int, k: int, odd: int) -> Lanes:
    return load(cube, (i, j, k)) + load_extended(cube, i, j, k + odd)
