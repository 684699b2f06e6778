"""A zero-phase Butterworth band-pass: the gain of the recursive filter run down the trace and back up.

With w = tan(pi f dt), the gain is 1 / (1 + x^(2 order)), where x = (w^2 - w_low w_high) / (w (w_high - w_low)).
"""

from typing import Self

import numpy as np
import pydantic

from seisloom.declaration import Local, Parameters, Tile, method, parameter
from seisloom.methods.trace.spectra import check_nyquist, frequency_parameter, map_traces, sampling_rate, whole_traces
from seisloom.model import Cube, Quantity


class Band(Parameters):
    low: float = frequency_parameter(8.0, "Frequencies below this are cut. 0 cuts none.")
    high: float = frequency_parameter(50.0, "Frequencies above this are cut. The Nyquist frequency cuts none.")
    order: int = parameter(4, "Steepness of the cuts: 12 dB per octave for each. More rings longer.", low=1, high=12)

    @pydantic.model_validator(mode="after")
    def _ascend(self) -> Self:
        if self.low >= self.high:
            raise ValueError(f"low {self.low:g} is not below high {self.high:g}. Lower the one or raise the other.")
        return self


@method(
    "bandpass",
    summary="Keeps a band of frequencies, without moving any event. Also removes a DC offset.",
    citation="Butterworth 1930, On the theory of filter amplifiers",
    outputs=[Quantity("amplitude", "amplitude", scales=True)],
    shape=Local(whole_traces),
)
def bandpass(tile: Tile, p: Band) -> tuple[Cube, ...]:
    """A zero-phase Butterworth filter that halves the amplitude at `low` and at `high`.

    Traces are mirrored at their ends, so nothing wraps round. A narrow band rings, and spreads into mutes.
    """
    from scipy import fft

    check_nyquist("bandpass", tile.survey, low=p.low, high=p.high)
    gain = _gain(p, sampling_rate(tile.survey), tile.survey.shape[2])
    return map_traces(tile, lambda traces: [fft.idct(fft.dct(traces) * gain)])


def _gain(p: Band, rate: float, count: int) -> Cube:
    """At the frequencies of a cosine transform."""
    w = np.tan(np.pi * np.arange(1, count) / (2 * count))
    low, high = np.tan(np.pi * (np.array([p.low, p.high]) / rate))
    with np.errstate(over="ignore", divide="ignore"):
        gain = 1 / (1 + ((w * w - low * high) / (w * (high - low))) ** (2 * p.order))
    return np.array([p.low == 0, *gain], np.float32)
