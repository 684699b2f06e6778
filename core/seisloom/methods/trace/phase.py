"""Instantaneous phase: the angle of u + i H u, where H is the Hilbert transform."""

import numpy as np

from seisloom.declaration import Local, Parameters, Tile, method
from seisloom.methods.trace.spectra import map_traces, quadrature, whole_traces
from seisloom.model import Cube, Quantity


@method(
    "phase",
    summary="Instantaneous phase. Weak beds show as clearly as strong ones, and so do pinch-outs.",
    citation="Taner, Koehler and Sheriff 1979, Complex seismic trace analysis",
    outputs=[Quantity("phase", "cyclic", "degrees", range=(-180, 180))],
    shape=Local(whole_traces),
)
def phase(tile: Tile, p: Parameters) -> tuple[Cube, ...]:
    """The angle of the complex trace: 0 degrees on a peak, 90 on the zero crossing below it, and 180 on a trough.

    It means nothing in a mute, and little within a cycle of the trace's ends. A DC offset holds the phase of weak
    beds near 0 or 180, so run `bandpass` first on data that have one.
    """
    return map_traces(tile, lambda traces: [_degrees(traces)])


def _degrees(traces: Cube) -> Cube:
    return np.clip(np.arctan2(quadrature(traces), traces) * np.float32(180 / np.pi), -180, 180)
