"""Reflectivity: folded beds, and the things in them that break a reflection without being faults."""

import numpy as np
from chance import Array, Chance, ramp
from faulting import Faulted
from scipy import ndimage

FINE = 8  # values of a sequence to one sample
SPAN = 2048  # samples, after which a sequence repeats


def reflectivity(chance: Chance, faulted: Faulted) -> Array:
    """Faults that something hides are rubbed out of `faulted`."""
    age = faulted.depth + _folds(chance)
    if chance.happens(0.2):
        age += _clinoforms(chance, age)
    beds = _beds(chance, age)
    if chance.happens(0.3):
        beds = _with_channels(chance, beds, age)
    if chance.happens(0.35):
        beds = _with_chaos(chance, beds, age)
    if chance.happens(0.5):
        beds *= 1 - chance.between(0.2, 0.9) * faulted.damage
    if chance.complicates(0.3):  # a thick layer of shale, where noise is as loud as the beds
        middle = float(np.quantile(age[::4, ::4, ::4], chance.between(0, 1)))
        beds *= 1 - chance.between(0.6, 0.92) * ramp(chance.size(12, 45) - np.abs(age - middle), -3, 3)
    if chance.happens(0.3):
        beds = _with_unconformity(chance, beds, faulted)
    if chance.happens(0.15):
        beds = _with_salt(chance, beds, faulted)
    return beds


def _depths(chance: Chance) -> Array:
    return np.arange(chance.shape[2], dtype=np.float32)


def _folds(chance: Chance) -> Array:
    x, y = (np.arange(length, dtype=np.float32) for length in chance.shape[:2])
    steepness = chance.size(0.03, 0.9)
    tilt = steepness * (chance.between(-1, 1) * x[:, None, None] + chance.between(-1, 1) * y[:, None])
    width = chance.size(25, 90)
    folds = tilt + chance.field(width, 140) * width * chance.size(0.02, 0.3)
    folds += chance.field(chance.size(5, 14), chance.size(8, 40)) * chance.size(0.05, 0.8)  # uneven beds
    if chance.happens(0.25):  # a pull-up or a sag under something shallow bends all beds alike
        folds += chance.field(chance.size(7, 16)) * chance.size(0.3, 1.6)
    if chance.complicates(0.4):  # the wrinkles that imaging leaves below a rough layer
        wrinkles = chance.field(chance.size(2.5, 7), chance.size(6, 30)) * chance.size(0.1, 0.6)
        folds += wrinkles * np.exp(0.6 * chance.field(40, 30))
    if chance.complicates(0.2):  # steep flanks, as over salt
        folds += chance.between(10, 35) * np.tanh(chance.field(chance.size(30, 60), 150))
    result: Array = folds
    return result


def _clinoforms(chance: Chance, age: Array) -> Array:
    """Beds that lap down onto the base of a layer."""
    base = float(np.quantile(age[::4, ::4, ::4], chance.between(0.3, 0.9)))
    inside = (age < base) & (age > base - chance.between(15, 50))
    y = np.arange(chance.shape[1], dtype=np.float32)[:, None]
    result: Array = inside * (chance.between(-0.5, 0.5) * y + 5 * chance.field(40))
    return result


def _sequence(chance: Chance) -> Array:
    """Reflection coefficients: a few strong ones among many weak, in loud and quiet layers."""
    spikes = chance.noise(SPAN * FINE)
    spikes *= np.abs(spikes) ** chance.between(0, 1.5) * (chance.noise(SPAN * FINE) > chance.between(0.8, 1.9))
    loudness = ndimage.gaussian_filter1d(chance.noise(SPAN), chance.size(5, 25), mode="wrap")
    spikes *= np.repeat(np.exp(chance.between(0.1, 0.9) * loudness / loudness.std()), FINE)
    smooth: Array = ndimage.gaussian_filter1d(spikes, 0.6 * FINE, mode="wrap")
    return smooth / float(smooth.std())


def _beds(chance: Chance, age: Array) -> Array:
    """One sequence everywhere, and two that come and go, as facies do."""
    index = (age * FINE).astype(np.int32) % (SPAN * FINE)
    beds: Array = _sequence(chance)[index]
    for widths in ((25, 70), (5, 20)):
        facies = chance.field(chance.size(*widths), chance.size(5, 20))
        beds += chance.size(0.08, 0.7) * facies * _sequence(chance)[index]
    return beds


def _with_channels(chance: Chance, beds: Array, age: Array) -> Array:
    fill = _beds(chance, age + 300) * chance.size(0.4, 2)
    for _ in range(chance.count(1, 4)):
        top = float(np.quantile(age[::4, ::4, ::4], chance.between(0.05, 0.95)))
        thickness = chance.size(3, 16) * (1 - (chance.field(45) / chance.size(0.12, 0.5)) ** 2)
        inside = ramp(age, top - 0.5, top + 0.5) * ramp(top + thickness - age, -0.5, 0.5)
        beds += inside * (fill - beds)
    return beds


def _with_chaos(chance: Chance, beds: Array, age: Array) -> Array:
    """A slumped layer. Faults go on through it, though little shows of them."""
    middle = float(np.quantile(age[::4, ::4, ::4], chance.between(0, 1)))
    inside = ramp(chance.size(6, 35) + 3 * chance.field(20) - np.abs(age - middle), -2, 2)
    hummocks = chance.field(chance.size(3, 8), chance.size(2.5, 6)) * chance.between(1, 3)
    jumble = _beds(chance, age + hummocks) * chance.size(0.25, 1)
    result: Array = beds + inside * (jumble - beds)
    return result


def _hide(faulted: Faulted, hidden: Array) -> None:
    faulted.large *= 1 - hidden
    faulted.every *= 1 - hidden


def _with_unconformity(chance: Chance, beds: Array, faulted: Faulted) -> Array:
    relief = chance.field(60) * chance.size(1, 14) + chance.field(10) * chance.size(0.1, 1.5)
    below = _depths(chance) - chance.between(0.1, 0.6) * chance.shape[2] - relief
    cover = _beds(chance, _depths(chance) - relief * chance.between(0, 1) + 0.3 * _folds(chance))
    above = ramp(-below, -0.5, 0.5)
    _hide(faulted, above)
    contrast = chance.between(-3, 3) * ramp(-np.abs(below), -1.3, 0)
    result: Array = beds + above * (cover * chance.size(0.5, 2) - beds) + contrast
    return result


def _with_salt(chance: Chance, beds: Array, faulted: Faulted) -> Array:
    top = chance.shape[2] * (chance.between(0.5, 1) + chance.between(0.15, 0.5) * chance.field(45))
    below = _depths(chance) - top + 2 * chance.field(12, 12)
    inside = ramp(below, -1, 1)
    _hide(faulted, inside)
    speckle = chance.field(chance.size(1.5, 5), 1.5) * chance.size(0.15, 0.8)
    result: Array = beds + inside * (speckle - beds) + chance.between(-4, 4) * ramp(-np.abs(below), -1.5, 0)
    return result
