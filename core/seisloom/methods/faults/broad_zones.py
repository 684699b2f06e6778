"""On a line: faults that are no single break, but a tall zone of broken beds some tens of traces wide."""

import numpy as np

from seisloom.dsp.smoothing import smooth, triangle
from seisloom.methods.faults.breaks import Breaks
from seisloom.methods.faults.evidence import Witnesses
from seisloom.methods.faults.likelihood import FaultScan
from seisloom.methods.faults.scales import Grid, Read
from seisloom.model import Box, Cube, Mask, Progress, Triple

_PLANES = FaultScan(height=121, min_dip=70)
_BREAK_GAIN, _NETWORK_GAIN = np.float32(0.3), np.float32(0.5)
_EVEN_ODDS = 0.135  # the contrast whose probability is one half
_HALF_WIDTH = 18  # traces
_STEADY = triangle(0), triangle(14), triangle(20)  # takes the corners of the cells out of a zone's middle
_NEAR, _FAR = ((triangle(0), triangle(each // 3), triangle(each)) for each in (30, 150))
_FAINT, _CLEAR = 0.35, 0.72  # probabilities: of a fault at all, and one that the fragments in a zone hardly reach
_NARROW = 8  # traces that a sharp fault fills
_LINE = np.array([0.55, 0.9, 1, 0.9, 0.55], np.float32)  # how a zone's middle is drawn

REACH: Triple = (0, 14 + 50 + 3 * _HALF_WIDTH + 2, 20 + 150)


def zone_contrast(seismic: Grid, suspicion: Read, box: Box, progress: Progress) -> Cube:
    """For a box of the broad grid: tall planes scan its breaks, and what the network suspects on finer grids."""
    witnesses = Witnesses(seismic, box, _PLANES)
    (inline, mixed, crossline), place = witnesses.breaks(progress)
    cells = Grid(suspicion, seismic.extent, (*seismic.steps[:2], 2 * seismic.steps[2])).read(place)
    evidence = Breaks(inline, mixed, _BREAK_GAIN * crossline + _NETWORK_GAIN * cells)
    # A line that is hardly taller than the planes cannot tell a tall zone from a cluster of faults.
    room = min(seismic.box.shape[2] / (1.5 * _PLANES.height), 1)
    return witnesses.contrast(evidence, place, progress) * np.float32(room**2)


def with_zones(probability: Cube, contrast: Cube, recorded: Mask) -> Cube:
    """Where no sharp fault explains a zone, one line down its middle takes the place of the fragments in it."""
    from scipy.ndimage import maximum_filter1d

    def widened(values: Cube) -> Cube:
        return np.asarray(maximum_filter1d(values, 2 * _HALF_WIDTH + 1, axis=1))

    contrast = smooth(contrast, _STEADY)
    odds = np.square(np.square(contrast / np.float32(_EVEN_ODDS)))
    middle = np.where(contrast == widened(contrast), odds / (1 + odds), np.float32(0))
    nearby = widened(probability)
    width = smooth(probability, (triangle(0), np.ones(2 * _HALF_WIDTH + 1, np.float32), triangle(6)))
    is_sharp = (nearby > _CLEAR) | ((nearby > _FAINT) & (width < _NARROW * nearby))
    # The planes run on far past a sharp fault's tips, and into quiet beds; and beside a mute they have only one flank.
    explained = smooth(middle * is_sharp, _FAR) / (smooth(middle, _FAR) + np.float32(1e-9))
    broken = smooth(nearby, _NEAR)
    inside = smooth(recorded.astype(np.float32), (triangle(0), triangle(2 * _HALF_WIDTH), triangle(0)))
    middle *= _ramp(explained, 0.42, 0.27) * _ramp(broken, 0.08, 0.2) * _ramp(inside, 0.8, 0.92)
    fading = 1 - _ramp(widened(middle), 0.15, 0.4) * _ramp(nearby, _CLEAR + 0.1, _CLEAR)
    return np.asarray(
        np.maximum(probability * fading, np.minimum(smooth(middle, (triangle(0), _LINE, triangle(0))), 1))
    )


def _ramp(values: Cube, zero: float, one: float) -> Cube:
    return np.asarray(np.clip((values - np.float32(zero)) / np.float32(one - zero), 0, 1))
