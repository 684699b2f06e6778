"""Instantaneous frequency: the rate of change of the complex trace's phase, over 2 pi."""

import numpy as np

from seisloom.declaration import Local, Parameters, Tile, method
from seisloom.methods.trace.spectra import map_traces, quadrature, sampling_rate, whole_traces
from seisloom.model import Cube, Quantity


@method(
    "frequency",
    summary="Instantaneous frequency. Shows thin beds, and the loss of high frequencies below gas.",
    citation="Taner, Koehler and Sheriff 1979, Complex seismic trace analysis",
    outputs=[Quantity("frequency", "positive", "Hz")],
    shape=Local(whole_traces),
)
def frequency(tile: Tile, p: Parameters) -> tuple[Cube, ...]:
    """How fast the phase turns, in Hz.

    In depth the unit is cycles per 1000 m or ft. Samples of no known interval are taken to be 4 ms apart. Trust it
    where the `envelope` is strong. Where events interfere and the envelope is weak it has spikes, which can be
    negative. Run `bandpass` first on data that have a DC offset.
    """
    rate = np.float32(sampling_rate(tile.survey))
    return map_traces(tile, lambda traces: [rate * _cycles_per_sample(traces)])


def _cycles_per_sample(traces: Cube) -> Cube:
    if traces.shape[1] == 1:
        return np.zeros_like(traces)
    steps = np.diff(np.arctan2(quadrature(traces), traces)) / np.float32(2 * np.pi)
    steps -= np.rint(steps)  # unwrapped: the phase turns by less than half a cycle in one sample
    return np.concatenate([steps[:, :1], (steps[:, :-1] + steps[:, 1:]) / 2, steps[:, -1:]], axis=1)
