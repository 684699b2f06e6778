"""The errors e = (Ax, Ay, Az) u of three 2-D prediction-error filters, with |e| and (Ax', Ay', Az') . e."""

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import BACKPROJECTION, CROSSLINE, HORIZONTAL, INLINE, MAGNITUDE
from seisloom.methods.prediction.filters import Prediction
from seisloom.model import Cube

# A column on the last inline, and one more tap for beds that strike along the inline, which no column can predict.
_IN_TIME_SLICE = [(-1, -1, 0), (-1, 0, 0), (-1, 1, 0), (0, -1, 0)]


@method(
    "planar-pef-error",
    summary="What three 2-D filters in each patch cannot predict. Together they remove one plane wave and no more.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 5 and 6",
    outputs=[MAGNITUDE, INLINE, CROSSLINE, HORIZONTAL, BACKPROJECTION],
    shape=Local(lambda p: p.reach((2, 2, 2 * p.half)), work_arrays=6),
)
def planar_pef_error(tile: Tile, p: Prediction) -> tuple[Cube, ...]:
    """The errors of predicting each sample from the last `inline`, from the last `crossline`, and within its time
    slice (`horizontal`).

    All are 0 on plane beds. `magnitude` is their length as a vector, and outlines faults up to a patch wide.
    `backprojection` filters each error again, in reverse, and sums them: it changes sign across a fault, and is
    noisy on field data. All grow with the amplitude, so run `agc` first to compare weak and strong beds. On a 2-D line
    `inline` and `horizontal` are 0.
    """
    shapes = [p.column(-1, 0), p.column(0, -1), _IN_TIME_SLICE]
    return p.residuals(tile, p.operator(tile, shapes, backproject=True), outputs=4, components=3)
