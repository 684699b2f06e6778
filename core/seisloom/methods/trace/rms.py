"""RMS amplitude: sqrt(mean(u^2)) in a window that slides down the trace."""

from seisloom.declaration import Local, Parameters, Tile, method, parameter
from seisloom.dsp.trace_windows import window_rms
from seisloom.model import Cube, Quantity


class ShortWindow(Parameters):
    window: int = parameter(
        11, "Height of the window. About one cycle suits most uses.", unit="samples", low=1, high=2001, odd=True
    )


@method(
    "rms",
    summary="Root-mean-square amplitude in a sliding window. Shows channels, sands and bright spots.",
    citation="Yilmaz 2001, Seismic Data Analysis",
    outputs=[Quantity("rms", "positive", scales=True)],
    shape=Local(lambda p: (0, 0, p.window // 2), work_arrays=1),
)
def rms(tile: Tile, p: ShortWindow) -> Cube:
    """The typical amplitude around each sample, whatever its sign.

    The window shrinks at the ends of the trace. A DC offset counts as amplitude.
    """
    return window_rms(tile.data, p.window, tile.core)
