"""A synthetic example: what acquisition and migration make of faulted beds."""

import numpy as np
from chance import Array, Chance, Shape, ramp
from faulting import random_faults, undo
from scipy import fft
from strata import reflectivity

MARGIN = 8  # voxels that are cut off each side, where the Fourier transform wraps round


def example(shape: Shape, is_hard: bool, *seeds: int) -> tuple[Array, Array]:
    """Amplitudes, and two labels from 0 to 1: of the large faults, and of every fault."""
    margins = [MARGIN * (length > 1) for length in shape]
    inlines, crosslines, samples = (length + 2 * margin for length, margin in zip(shape, margins, strict=True))
    chance = Chance((inlines, crosslines, samples), is_hard, *seeds)
    wavelength = chance.size(4.5, 18)
    faulted = undo(chance, random_faults(chance, wavelength), wavelength)
    image = _migrated(chance, reflectivity(chance, faulted), wavelength)
    if chance.happens(0.3):
        image = _with_footprint(chance, image)
    if chance.happens(0.15):
        limit = np.quantile(np.abs(image[::3, ::3]), chance.between(0.9, 0.99))
        image = np.clip(image, -limit, limit)
    recorded = _recorded(chance)
    kept = tuple(slice(margin, margin + length) for length, margin in zip(shape, margins, strict=True))
    labels = [(each * (recorded > 0))[kept] for each in (faulted.large, faulted.every)]
    return (image * recorded)[kept].astype(np.float32), np.stack(labels)


def _migrated(chance: Chance, beds: Array, wavelength: float) -> Array:
    """A wavelet of any phase, blurred sideways and short of steep dips, with noise of three kinds."""
    kx, ky = (fft.fftfreq(length).astype(np.float32) for length in chance.shape[:2])
    kz = fft.rfftfreq(chance.shape[2]).astype(np.float32) + 1e-6
    stretch = chance.size(0.6, 1.6)  # bins need not be square
    sideways = np.hypot(kx[:, None, None] * stretch, ky[:, None] / stretch)
    frequency = kz * wavelength
    sharpness = chance.between(0.5, 1.5)
    wavelet = (frequency**2 * np.exp(1 - frequency**2)) ** sharpness
    phase = np.complex64(np.exp(1j * chance.between(0, 2 * np.pi)))

    def shaped(values: Array, gain: Array) -> Array:
        result: Array = fft.irfftn(fft.rfftn(values) * (np.where(gain > 1e-6, gain, 0) * phase), chance.shape)
        return result / float(result.std())

    def blur(traces: float) -> Array:
        gain: Array = np.exp(-np.minimum(20 * (sideways * traces) ** 2, 30))
        return gain

    aperture = 1 / (1 + np.minimum(sideways / kz / chance.size(1.2, 5), 30) ** 4)
    image = shaped(beds, wavelet * aperture * blur(chance.size(0.25, 1.5) + chance.complicates(0.15)))
    level = chance.size(0.04, 0.7) * float(np.median(np.abs(image[::3, ::3]))) * 1.5
    patchy = np.exp(chance.between(0, 0.5) * chance.field(40, 30))
    image += level * patchy * shaped(chance.noise(), wavelet**0.7 * blur(chance.size(0.2, 2)))
    if chance.happens(0.4):  # the steep flanks of migration smiles, which cross the beds
        flank = np.minimum(np.abs(sideways / kz - chance.size(0.5, 2.5)) / chance.size(0.15, 0.6), 5)
        bursts = chance.noise() * (chance.noise() > chance.between(1, 3.3))
        image += chance.size(0.08, 0.5) * shaped(bursts + 1e-3 * chance.noise(), wavelet * np.exp(-(flank**2)))
    if chance.happens(0.25):  # multiples, flatter than the beds
        image += chance.size(0.08, 0.4) * shaped(chance.noise(), wavelet * blur(chance.size(5, 20)))
    return image


def _with_footprint(chance: Chance, image: Array) -> Array:
    """Each line has a gain and a small static shift of its own."""
    shape = (chance.shape[0], 1, 1) if chance.happens(0.5) and not chance.is_line else (1, chance.shape[1], 1)
    stripes = chance.noise(*shape)
    if chance.happens(0.5):
        stripes = np.resize(stripes.ravel()[: chance.count(2, 10)], shape)
    shift = chance.size(0.02, 0.25) * chance.noise(*shape)
    result: Array = (image + shift * np.gradient(image, axis=2)) * np.exp(chance.size(0.04, 0.3) * stripes)
    return result


def _recorded(chance: Chance) -> Array:
    """0 in mutes, dead traces and beyond the survey's outline."""
    recorded = np.ones(chance.shape, np.float32)
    depths = np.arange(chance.shape[2], dtype=np.float32)
    if chance.happens(0.2):
        mute = chance.shape[2] * (chance.between(0, 0.4) + chance.size(0.03, 0.5) * chance.field(chance.size(8, 60)))
        if chance.happens(0.4):
            mute = np.round(mute / 12) * 12
        recorded *= ramp(depths - mute, 0, chance.size(1, 15))
    if chance.happens(0.1):
        recorded *= depths < chance.shape[2] * (chance.between(0.7, 0.95) + chance.size(0.001, 0.3) * chance.field(30))
    if chance.happens(0.2):
        recorded *= chance.field(chance.size(8, 90)) < chance.between(0.6, 1.6)
    if chance.happens(0.12):
        recorded *= chance.generator.random((*chance.shape[:2], 1)) > chance.size(0.005, 0.2)
    if chance.happens(0.08):
        first = chance.count(0, chance.shape[1])
        recorded[:, first : first + chance.count(1, 6)] = 0
    return recorded
