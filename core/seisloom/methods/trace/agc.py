"""Automatic gain control: u / sqrt(mean(u^2)), in a window that slides down the trace."""

import numpy as np

from seisloom.declaration import Local, Parameters, Tile, method, parameter
from seisloom.dsp.trace_windows import window_rms
from seisloom.model import Cube, Quantity


class LongWindow(Parameters):
    window: int = parameter(
        125,
        "Height of the window: 125 samples are 500 ms at 4 ms. A shorter one evens out more.",
        unit="samples",
        low=3,
        high=2001,
        odd=True,
    )


@method(
    "agc",
    summary="Automatic gain control. Evens out the amplitudes, so that weak beds can be followed.",
    citation="Yilmaz 2001, Seismic Data Analysis",
    outputs=[Quantity("amplitude", "amplitude")],
    shape=Local(lambda p: (0, 0, p.window // 2), work_arrays=2),
)
def agc(tile: Tile, p: LongWindow) -> Cube:
    """Each sample over the RMS amplitude around it, so that the result's RMS is near 1 everywhere.

    True amplitudes are lost, and a strong event casts a weak shadow half a window above and below itself. Mutes
    stay 0, and the beds beside them come out a little too strong.
    """
    level = window_rms(tile.data, p.window, tile.core)
    return np.divide(tile.crop(tile.data), level, out=level, where=level > 0)
