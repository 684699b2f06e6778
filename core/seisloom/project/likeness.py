"""Whether two results that differ in their bits are the same but for rounding.

They are if, in every brick, the RMS of their difference is within a thousandth of the values' standard deviation.

The earlier result may be gone, so a project keeps a summary of it: sums of each brick's values under random signs.
Two such sums over n values differ by about sqrt(n) times the RMS difference, wherever in the brick that lies.
"""

import functools
import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from blake3 import blake3
from numpy.typing import NDArray

from seisloom.model import Quantity

BRICK = 2**17  # values, at most
SUMS = 6  # of a brick: the count, the plain sum, that of the squares, and three under random signs
_ROW = 128  # values that are added in single precision
_PARTS = 256  # in a summary, at most. A larger volume has several bricks in each
_TOLERANCE, _FLOOR = 1e-3, 1e-5  # of the standard deviation, and of the RMS for values that hardly vary

Summary = list[float]  # the tolerance, the count of values, and three signed sums for each part


def comparable(values: NDArray[Any], quantity: Quantity, magnitude: float) -> NDArray[Any]:
    """Values near 1, without the jump that an angle makes where it comes full circle."""
    if quantity.kind == "cyclic":
        low, high = quantity.range or (0, 360)
        return np.asarray(np.cos(values * np.float32(2 * np.pi / (high - low)) - np.float32(1)))
    return values if magnitude == 1 else values * np.float32(1 / magnitude)


@functools.cache
def _signs() -> NDArray[np.float32]:
    """From a hash, since numpy does not promise the same random numbers for ever."""
    bits = np.unpackbits(np.frombuffer(blake3(b"seisloom").digest(3 * BRICK // 8), np.uint8))
    return (bits.astype(np.float32) * 2 - 1).reshape(3, -1, _ROW)


def sums_of(brick: NDArray[Any]) -> list[float]:
    values = brick.ravel()
    rows = (np.pad(values, (0, -len(values) % _ROW)) if len(values) % _ROW else values).reshape(-1, _ROW)
    signed = np.einsum("sij,ij->si", _signs()[:, : len(rows)], rows)
    by_row = [np.einsum("ij->i", rows), np.einsum("ij,ij->i", rows, rows), *signed]
    return [len(values), *(float(each.sum(dtype=float)) for each in by_row)]


def summarise(bricks: Sequence[Sequence[float]]) -> Summary:
    """From the `sums_of` each brick, in order."""
    sums = np.nan_to_num(np.reshape(bricks, (-1, SUMS)), posinf=0, neginf=0)
    count, total, squares = sums[:, :3].sum(axis=0)
    if not count:
        return [0, 0]
    power = squares / count
    tolerance = max(_TOLERANCE * math.sqrt(max(power - (total / count) ** 2, 0)), _FLOOR * math.sqrt(power))
    parts = [part.sum(axis=0) for part in np.array_split(sums, min(len(sums), _PARTS))]
    signed = [number / math.sqrt(part[0]) for part in parts for number in part[3:]]
    return [float(f"{tolerance:.3g}"), float(count), *(float(f"{number:.7g}") for number in signed)]


def estimated_excess(before: Summary, now: Summary) -> float:
    """About the largest RMS difference of any part, in tolerances."""
    if len(before) != len(now) or before[1] != now[1]:
        return math.inf
    differences = np.subtract(before[2:], now[2:]).reshape(-1, 3)
    return _in_tolerances(math.sqrt(np.square(differences).mean(axis=1).max(initial=0)), min(before[0], now[0]))


def excess(before: Iterable[NDArray[Any]], now: Iterable[NDArray[Any]], tolerance: float) -> float:
    """The largest RMS difference of any two bricks, in tolerances."""
    worst = 0.0
    try:
        for old, new in zip(before, now, strict=True):
            if old.shape != new.shape:
                return math.inf
            worst = max(worst, float(np.square(old - new, dtype=float).mean()))
    except ValueError:  # one has more bricks
        return math.inf
    return _in_tolerances(math.sqrt(worst), tolerance)


def _in_tolerances(difference: float, tolerance: float) -> float:
    return difference / tolerance if tolerance > 0 else math.inf if difference else 0.0
