"""What the methods that transform whole traces share."""

from collections.abc import Callable, Sequence

import numpy as np

from seisloom.declaration import Parameters, Tile, parameter
from seisloom.model import Cube, InputError, Survey, Triple

_BLOCK = 64  # traces in every transform: a multiple of any vector's width, so that each trace rounds alike


def whole_traces(p: Parameters) -> Triple:
    """A reach longer than any trace."""
    return 0, 0, 2**24


def frequency_parameter(default: float, help: str, low: float = 0) -> float:
    """Declare a frequency, with help that explains its unit."""
    units = "In depth, cycles per 1000 m or ft. Samples of no known interval are taken to be 4 ms apart."
    return parameter(default, f"{help} {units}", unit="Hz", low=low, high=100_000)


def sampling_rate(survey: Survey) -> float:
    """Samples per second, or per 1000 m or ft."""
    return 1000 / (4 if survey.unit == "samples" else survey.axes[2].step)


def check_nyquist(method: str, survey: Survey, **frequencies: float) -> None:
    nyquist = sampling_rate(survey) / 2
    unit = f"cycles per 1000 {survey.unit}" if survey.domain == "depth" else "Hz"
    interval = "taken to be 4 ms" if survey.unit == "samples" else f"{survey.axes[2].step:g} {survey.unit}"
    for name, value in frequencies.items():
        if value > nyquist:
            raise InputError(
                f"{method}: {name} {value:g} is above the Nyquist frequency, {nyquist:g} {unit}, of samples "
                f"{interval} apart. Give a lower frequency."
            )


def map_traces(tile: Tile, function: Callable[[Cube], Sequence[Cube]], outputs: int = 1) -> tuple[Cube, ...]:
    """Apply a function of (trace, sample) arrays to the tile's whole traces, and keep the wanted samples."""
    traces, samples = tile.data.reshape(-1, tile.data.shape[2]), tile.core.slices[2]
    results = tuple(tile.empty() for _ in range(outputs))
    block = np.zeros((_BLOCK, traces.shape[1]), np.float32)
    for first in range(0, len(traces), _BLOCK):
        tile.progress.check()
        count = min(_BLOCK, len(traces) - first)
        block[:count] = traces[first : first + count]
        for result, values in zip(results, function(block), strict=True):
            result.reshape(len(traces), -1)[first : first + count] = values[:count, samples]
    return results


def quadrature(traces: Cube) -> Cube:
    """The Hilbert transform, which turns each cosine into a sine."""
    from scipy import fft

    # The inverse transform drops the imaginary parts at zero and Nyquist, as it should.
    turned: Cube = fft.irfft(fft.rfft(traces) * np.complex64(-1j), traces.shape[1])
    return turned


def modulus(real: Cube, imaginary: Cube) -> Cube:
    return np.sqrt(real * real + imaginary * imaginary)
