"""The local monoplane annihilator: two 2-D prediction-error filters, each of one column."""

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import CROSSLINE, INLINE, MAGNITUDE
from seisloom.methods.prediction.filters import Prediction
from seisloom.model import Cube


@method(
    "lomoplan",
    summary="The change along the beds: what is left when each trace is predicted from its neighbour.",
    citation="Claerbout with Fomel 2012, Image Estimation by Example, ch. 10",
    outputs=[MAGNITUDE, INLINE, CROSSLINE],
    shape=Local(lambda p: p.reach((1, 1, p.half)), work_arrays=4),
)
def lomoplan(tile: Tile, p: Prediction) -> tuple[Cube, ...]:
    """The errors of predicting each trace from the one on the last `inline`, and on the last `crossline`.

    A filter that reads one trace can remove one dip and no more. So the errors are 0 on plane beds, and large at
    faults, unconformities and crossing dips. `magnitude` is their length as a vector. All grow with the amplitude,
    so run `agc` first to compare weak and strong beds. On a 2-D line `inline` is 0.
    """
    shapes = [p.column(-1, 0), p.column(0, -1)]
    return p.residuals(tile, p.operator(tile, shapes), outputs=2, components=2)
