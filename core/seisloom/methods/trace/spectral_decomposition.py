"""The envelopes of three bands. The band at f0 is a Morlet wavelet's, with gain exp(-(cycles (f / f0 - 1))^2 / 2)."""

from typing import Self

import numpy as np
import pydantic

from seisloom.declaration import Local, Parameters, Tile, method, parameter
from seisloom.methods.trace.spectra import (
    check_nyquist,
    frequency_parameter,
    map_traces,
    modulus,
    sampling_rate,
    whole_traces,
)
from seisloom.model import Cube, Quantity


class Bands(Parameters):
    low: float = frequency_parameter(15.0, "Centre of the band that is drawn red.", low=0.01)
    middle: float = frequency_parameter(30.0, "Centre of the band that is drawn green.", low=0.01)
    high: float = frequency_parameter(45.0, "Centre of the band that is drawn blue.", low=0.01)
    cycles: float = parameter(
        5.0, "Length of each wavelet. More separates the frequencies better, and the beds worse.", low=2, high=30
    )

    @pydantic.model_validator(mode="after")
    def _ascend(self) -> Self:
        if not self.low <= self.middle <= self.high:
            given = f"{self.low:g}, {self.middle:g} and {self.high:g}"
            raise ValueError(f"low, middle and high are {given}. Give them in ascending order.")
        return self


@method(
    "spectral-decomposition",
    summary="The strength of three frequencies, to blend as red, green and blue. Shows channels and bed thickness.",
    citation="Sinha, Routh, Anno and Castagna 2005, Spectral decomposition of seismic data with continuous-wavelet "
    "transform",
    outputs=[Quantity(name, "positive", scales=True) for name in ("low", "middle", "high")],
    shape=Local(whole_traces),
)
def spectral_decomposition(tile: Tile, p: Bands) -> tuple[Cube, ...]:
    """The amplitude of a Morlet wavelet transform at three frequencies.

    A steady wave at a band's centre gives its own amplitude. Thick beds ring at the low frequency and thin ones at
    the high. Each value mixes the beds within about half of `cycles` periods above and below, and traces are
    mirrored at their ends.
    """
    centres = {"low": p.low, "middle": p.middle, "high": p.high}
    check_nyquist("spectral-decomposition", tile.survey, **centres)
    count = tile.survey.shape[2]
    f = np.arange(count) * sampling_rate(tile.survey) / (2 * count)  # the frequencies of a cosine transform
    gains = np.array([np.exp(-((p.cycles * (f / f0 - 1)) ** 2) / 2) * (f > 0) for f0 in centres.values()])
    gains[gains < 1e-9] = 0  # too small to matter, and subnormal numbers are slow
    return map_traces(tile, lambda traces: _envelopes(traces, gains.astype(np.float32)), outputs=3)


def _envelopes(traces: Cube, gains: Cube) -> list[Cube]:
    from scipy import fft

    spectrum = fft.dct(traces)
    # Summing sines in place of the cosines gives the quadrature. The sine transform starts one frequency higher.
    return [modulus(fft.idct(band), fft.idst(np.roll(band, -1, axis=1))) for band in spectrum * gains[:, None]]
