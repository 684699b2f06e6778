"""The envelope |u + i H u|, where H is the Hilbert transform."""

from seisloom.declaration import Local, Parameters, Tile, method
from seisloom.methods.trace.spectra import map_traces, modulus, quadrature, whole_traces
from seisloom.model import Cube, Quantity


@method(
    "envelope",
    summary="Reflection strength, whatever the phase. Shows bright spots and strong boundaries.",
    citation="Taner, Koehler and Sheriff 1979, Complex seismic trace analysis",
    outputs=[Quantity("envelope", "positive", scales=True)],
    shape=Local(whole_traces),
)
def envelope(tile: Tile, p: Parameters) -> tuple[Cube, ...]:
    """The amplitude of the complex trace: a smooth curve that touches the peaks and the troughs.

    A strong event that is cut by one end of the trace leaks into the first few samples at both ends. A DC offset
    adds a ripple, which `bandpass` removes if run first.
    """
    return map_traces(tile, lambda traces: [modulus(traces, quadrature(traces))])
