"""Families of faults, and where each voxel lay before they moved it. Lengths are in traces and samples alike."""

from dataclasses import dataclass, replace

import numpy as np
from chance import Array, Chance, ramp

LARGE = 30  # half the height of the smallest fault that counts as large


@dataclass(frozen=True)
class Fault:
    centre: tuple[float, float, float]
    azimuth: float  # of the dip, in radians from the inline's direction
    lean: float  # traces per sample at the centre; 0 is upright
    listric: float  # how much more it leans for each sample of depth
    bend: float  # curvature in the map
    half_length: float
    half_height: float
    throw: float  # at the centre, negative for a reverse fault
    zone: float  # half the width over which the beds bend, where they do not break
    drag: float  # share of the throw that folds near the fault take up, negative for rollover
    ends_at: int | None = None  # the fault in whose hanging wall alone it lies


def random_faults(chance: Chance, wavelength: float) -> list[Fault]:
    faults: list[Fault] = []
    if chance.happens(0.12):
        return faults
    trend = chance.between(0, 2 * np.pi)
    for _ in range(chance.count(1, 5 if chance.is_line else 3)):
        azimuth = trend + chance.between(-0.35, 0.35) if chance.happens(0.65) else chance.between(0, 2 * np.pi)
        master = _master(chance, azimuth + np.pi * chance.happens(0.3), wavelength)
        faults.append(master)
        if chance.happens(0.3):
            faults += _conjugates(chance, master, len(faults) - 1)
        elif chance.happens(0.35):
            faults += _followers(chance, master)
    if chance.happens(0.25):
        faults += _polygonal(chance, wavelength)
    return faults


def _master(chance: Chance, azimuth: float, wavelength: float) -> Fault:
    if chance.is_line:  # a line that runs along a fault does not show it
        azimuth = chance.between(-0.9, 0.9) + np.pi * (np.cos(azimuth) < 0)
    x, y, z = (chance.between(0.05, 0.95) * (length - 1) for length in chance.shape)
    is_blurred = chance.happens(0.3)
    return Fault(
        centre=(x, y, z),
        azimuth=azimuth,
        lean=chance.between(0.03, 0.6) if chance.happens(0.75) else chance.between(0.5, 1.3),
        listric=chance.size(0.002, 0.014) if chance.happens(0.3) else chance.between(-0.002, 0.002),
        bend=chance.between(-1, 1) * chance.size(0.001, 0.012),
        half_length=chance.size(35, 250),
        half_height=chance.size(32, 220),
        throw=wavelength * chance.size(0.22 if is_blurred else 0.09, 3) * (-1 if chance.happens(0.1) else 1),
        zone=chance.size(1, 4) if is_blurred else chance.size(0.2, 0.8),
        drag=chance.between(-0.5, 0.6) if chance.happens(0.5) else 0,
    )


def _moved(fault: Fault, across: float, along: float, down: float) -> tuple[float, float, float]:
    x, y, z = fault.centre
    sine, cosine = float(np.sin(fault.azimuth)), float(np.cos(fault.azimuth))
    return x + across * sine + along * cosine, y + across * cosine - along * sine, z + down


def _conjugates(chance: Chance, master: Fault, number: int) -> list[Fault]:
    """They dip towards the master and end on it, which makes a graben."""
    return [
        replace(
            master,
            centre=_moved(master, chance.between(8, 45), 0, -chance.between(0, 20)),
            azimuth=master.azimuth + np.pi + chance.between(-0.4, 0.4),
            lean=master.lean * chance.between(0.6, 1.2),
            listric=0,
            throw=master.throw * chance.between(0.3, 0.8),
            ends_at=number,
        )
        for _ in range(chance.count(1, 2))
    ]


def _followers(chance: Chance, master: Fault) -> list[Fault]:
    """Parallel to the master, like dominoes, or stepping along it, en echelon."""
    spacing = chance.size(9, 35) * chance.sign()
    step = 0 if chance.is_line or chance.happens(0.5) else chance.between(20, 45)
    return [
        replace(
            master,
            centre=_moved(master, spacing * (n + chance.between(-0.2, 0.2)), step * n, chance.between(-15, 15)),
            azimuth=master.azimuth + chance.between(-0.1, 0.1),
            half_length=step * 1.3 or master.half_length,
            throw=master.throw * chance.between(0.4, 1),
            zone=min(master.zone, abs(spacing) / 8),
        )
        for n in range(1, chance.count(2, 4))
    ]


def _polygonal(chance: Chance, wavelength: float) -> list[Fault]:
    """Small faults of every azimuth, bound to one layer."""
    depth, half_height = chance.between(0.15, 0.85) * chance.shape[2], chance.between(10, 24)
    faults = []
    for _ in range(chance.count(8, 22)):
        fault = _master(chance, chance.between(0, 2 * np.pi), wavelength)
        small = replace(fault, lean=chance.between(0.1, 0.7), zone=chance.size(0.2, 0.9), drag=-0.4, listric=0)
        faults.append(
            replace(
                small,
                centre=(*fault.centre[:2], depth + chance.between(-5, 5)),
                bend=chance.between(-0.03, 0.03),
                half_length=chance.between(10, 28),
                half_height=half_height * chance.between(0.7, 1.2),
                throw=wavelength * chance.size(0.12, 0.5),
            )
        )
    return faults


@dataclass
class Faulted:
    """For each voxel: its depth before the faults moved, and how near it lies to one (1 on it, 0 two traces off)."""

    depth: Array
    large: Array
    every: Array
    damage: Array  # 1 in a fault's zone, where reflections may be weak


def undo(chance: Chance, faults: list[Fault], wavelength: float) -> Faulted:
    x, y, z = np.ogrid[tuple(slice(np.float32(length)) for length in chance.shape)]
    x, y, z = (each.astype(np.float32) for each in (x, y, z))
    depth, large, every, damage = (np.zeros(chance.shape, np.float32) for _ in range(4))
    depth += z
    roughness = chance.field(22, 22) * chance.between(0.1, 1.0)
    sides: dict[int, Array] = {}
    for number, fault in enumerate(faults):
        is_large = fault.half_height >= LARGE
        top = 0 if is_large else max(0, int(fault.centre[2] - fault.half_height))
        part = np.s_[:, :, top : None if is_large else int(fault.centre[2] + fault.half_height) + 1]
        distance, throw = _distance_and_throw(fault, x, y, z[part], roughness[part])
        sides[number] = distance
        seen = ramp(np.abs(throw), 0.035 * wavelength, 0.08 * wavelength)
        if fault.ends_at is not None:
            inside = ramp(sides[fault.ends_at], -0.5, 0.5)
            throw, seen = throw * inside, seen * inside
        far = np.abs(distance)
        broken = np.tanh(distance / np.float32(fault.zone))
        folded = distance / (far + np.float32(9))
        fading = 1 / (1 + (far / np.float32(1.5 * fault.half_height)) ** 2)
        depth[part] -= 0.5 * throw * fading * ((1 - fault.drag) * broken + fault.drag * folded)
        label = seen * ramp(-far, -1.7 - 0.25 * fault.zone, -0.7)
        np.maximum(every[part], label, out=every[part])
        if is_large:
            np.maximum(large, label, out=large)
            np.maximum(damage, seen * ramp(-far, -1.5 - 2 * fault.zone, -0.5 * fault.zone), out=damage)
        if is_large and fault.zone > 1 and chance.complicates(0.6):  # the beds in a broad zone are jumbled
            jumble = chance.field(chance.size(1.5, 5), chance.size(4, 12)) * wavelength * chance.size(0.05, 0.25)
            depth += jumble * seen * ramp(-far, -fault.zone * chance.between(2, 4), 0)
    faulted = Faulted(depth, large, every, damage)
    if chance.complicates(0.35):
        _shatter(chance, faulted, wavelength)
    return faulted


def _shatter(chance: Chance, faulted: Faulted, wavelength: float) -> None:
    """A layer that is broken all over into small, tilted blocks. Its faults are the contours of random hills."""
    middle = chance.between(0.1, 0.9) * chance.shape[2] + 4 * chance.field(40)
    layer = np.maximum(1 - ((faulted.depth - middle) / chance.between(12, 32)) ** 2, 0)
    spacing, largest, zone = chance.size(6, 18), wavelength * chance.size(0.15, 0.7), chance.size(0.3, 1.2)
    for _ in range(2):
        hills = chance.field(spacing, spacing * chance.between(1.8, 4))
        slopes = [np.gradient(hills, axis=axis) for axis in range(chance.is_line, 3)]
        slope = np.sqrt(sum(each**2 for each in slopes) + 1e-4)
        distance, is_steep = hills / slope, ramp(-np.abs(slopes[-1]) / slope, -0.8, -0.5)
        throw = largest * layer * is_steep * np.clip(chance.field(1.5 * spacing, 40), -1, 1)
        faulted.depth -= 0.5 * throw * (np.tanh(distance / zone) - distance / (np.abs(distance) + spacing / 3))
        label = ramp(np.abs(throw), 0.06 * wavelength, 0.14 * wavelength) * ramp(-np.abs(distance), -1.7, -0.7)
        np.maximum(faulted.every, label, out=faulted.every)


def _distance_and_throw(fault: Fault, x: Array, y: Array, z: Array, roughness: Array) -> tuple[Array, Array]:
    """The distance is positive in the hanging wall. The throw dies out towards an ellipse."""
    sine, cosine = float(np.sin(fault.azimuth)), float(np.cos(fault.azimuth))
    x, y, z = x - fault.centre[0], y - fault.centre[1], z - fault.centre[2]
    across, along = x * sine + y * cosine, x * cosine - y * sine
    lean = np.clip(fault.lean + fault.listric * z, 0.02, 1.8)
    offset = np.cumsum(lean, axis=2)
    offset -= offset.flat[np.abs(z).argmin()]
    distance = (across - fault.bend * along**2 / 2 - offset + roughness) / np.sqrt(1 + lean**2)
    inside = np.maximum(1 - (along / fault.half_length) ** 2 - (z / fault.half_height) ** 2, 0)
    return distance, fault.throw * inside
