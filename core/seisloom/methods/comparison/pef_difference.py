"""How much worse the prediction-error filters A of a volume a do on a volume b (Clapp, equations 4 and 5).

With S a smoothing, the share of a volume u that is not predicted is r(u) = S|A u| / S|u|, and

    e = (r(b) - r(a)) / (r(a) + floor)        weighted: e * S|a| / mean|a|

Clapp's ratio is S|A b| / S|A a| - 1. Dividing each error by its own volume's amplitude takes the gain out of it.
"""

import numpy as np

from seisloom.declaration import Job, Tile, Whole, method, parameter
from seisloom.declaration.patching import patch_size
from seisloom.dsp.patch_filters import filter_senses
from seisloom.dsp.patches import Corners, Operator
from seisloom.dsp.smoothing import smooth, triangle
from seisloom.methods.comparison.cross_filters import cross_filter_patches
from seisloom.methods.comparison.pair import CLAPP, PAIR, Overlap, total
from seisloom.methods.prediction.filters import Prediction
from seisloom.model import Cube, Mask, Quantity, Triple

_FLOOR = 0.05  # on noise-free beds r(a) is next to nothing, and the plain ratio would magnify any trifle


class Comparing(Prediction):
    patch: Triple = patch_size((10, 10, 32))
    smoothing: int = parameter(8, "Vertical radius over which errors are averaged.", unit="samples", low=2, high=50)
    radius: int = parameter(2, "Horizontal radius over which errors are averaged.", unit="traces", low=0, high=20)
    weighted: bool = parameter(True, "Weight by the reference's envelope, so that strong reflectors count for more.")


def survey_pair(job: Job, p: Comparing) -> tuple[Overlap, float]:
    """The traces to compare, and the reference's mean absolute amplitude in the unit of the tiles."""
    overlap, seismic = Overlap.of(job.inputs, job.progress), job.volume
    traces = seismic.sample_traces(8).astype(np.float64) / seismic.magnitude
    swings = np.abs(traces - traces.mean(axis=1, keepdims=True))
    return overlap, float(swings.mean()) if swings.any() else 1.0


@method(
    "pef-difference",
    summary="Where two volumes differ in dip, frequency or noise, whatever their gain.",
    citation=f"{CLAPP}, equations 4 and 5",
    inputs=PAIR,
    outputs=[Quantity("difference", "signed")],
    shape=Whole(passes=survey_pair, reach=lambda p: p.reach((1 + p.radius, 1 + p.radius, p.half)), work_arrays=9),
    totals=total,
)
def pef_difference(tile: Tile, p: Comparing) -> Cube:
    """Filters learn to predict `seismic`, patch by patch. This is how much more of `other` they fail to predict.

    It is 0 for equal volumes, positive where `other` is harder to predict, and negative where it is the cleaner,
    so the order of the inputs matters. It ignores polarity and any gain that varies slowly, though an abrupt step in
    gain shows as an edge. It compares textures: beds that have moved but kept their dip show weakly, and are a job for
    `histogram-difference`. Traces that are dead in either volume are left out, and are 0. `total` is the sum of the
    absolute values, so compare totals only between runs with the same reference.
    """
    overlap, usual_amplitude = tile.found
    live = overlap.under(tile)
    box = tile.wanted.grow((p.radius, p.radius, p.smoothing)) & tile.box
    taps, wanted = (triangle(p.radius), triangle(p.radius), triangle(p.smoothing)), tile.wanted.within(box)

    fields = p.quilt(tile, _cross_filter(tile, live, p), outputs=4, box=box)
    error, amplitude, other_error, other_amplitude = (smooth(np.abs(each, out=each), taps, wanted) for each in fields)
    missed, other_missed = _ratio(error, amplitude), _ratio(other_error, other_amplitude)
    difference: Cube = (other_missed - missed) / (missed + np.float32(_FLOOR))
    if p.weighted:
        present = np.broadcast_to(live[box.within(tile.box).traces][..., np.newaxis], box.shape)
        difference *= _ratio(amplitude, smooth(present.astype(np.float32), taps, wanted)) / np.float32(usual_amplitude)
    difference[~live[tile.core.traces]] = 0
    return difference


def _cross_filter(tile: Tile, live: Mask, p: Comparing) -> Operator:
    """The filter reads the sample above, and the three neighbouring traces that the survey has room for."""
    inlines, crosslines, _ = tile.survey.shape
    columns = [p.column(-i, -j) for i, j in ((0, 1), (1, 0), (1, 1)) if i < inlines and j < crosslines]
    lags = np.array([(0, 0, 0), (0, 0, -1), *(lag for column in columns for lag in column)], np.int64)
    senses, cubes = filter_senses(live, lags), (tile.data, tile.inputs["other"])

    def apply(corners: Corners, pieces: Cube) -> None:
        cross_filter_patches(cubes, senses, lags, p.damping, corners, pieces)

    return apply


def _ratio(above: Cube, below: Cube) -> Cube:
    ratio: Cube = np.divide(above, below, out=np.zeros_like(above), where=below > 0)
    return ratio
