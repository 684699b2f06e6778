"""The error A u of one 3-D prediction-error filter A in each patch."""

from seisloom.declaration import Local, Tile, method
from seisloom.methods.prediction.filters import Prediction
from seisloom.model import Cube, Quantity


@method(
    "pef-error",
    summary="What one 3-D filter in each patch cannot predict. Fine detail, and much noise.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 5 and 6",
    outputs=[Quantity("error", "signed", scales=True)],
    shape=Local(lambda p: p.reach((1, 1, p.half)), work_arrays=1),
)
def pef_error(tile: Tile, p: Prediction) -> tuple[Cube, ...]:
    """Each sample less its prediction from the sample above it and from three neighbouring traces.

    It is 0 on plane beds, and on some crossing dips too, and swings either way at a sharp fault. The filter predicts
    smooth fault zones as well, so on field data the result is close to white noise. It is 0 where the filter does
    not fit: at the very ends of traces, and on traces with missing neighbours on both sides.
    """
    inlines, crosslines, _ = tile.survey.shape
    shape = [(0, 0, -1)]  # with more of its own trace, the filter would predict that without any neighbour
    for i, j in ((0, 1), (1, 0), (1, 1)):
        if i < inlines and j < crosslines:
            shape += p.column(-i, -j)
    return p.residuals(tile, p.operator(tile, [shape]), outputs=1)
