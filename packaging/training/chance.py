"""Random numbers of the kinds that geology needs."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Shape = tuple[int, int, int]


class Chance:
    """Everything random about one example of the given shape. A line has one inline."""

    def __init__(self, shape: Shape, is_hard: bool, *seeds: int) -> None:
        self.shape, self._is_hard = shape, is_hard
        self.generator = np.random.default_rng(seeds)

    @property
    def is_line(self) -> bool:
        return self.shape[0] == 1

    def happens(self, probability: float) -> bool:
        return bool(self.generator.random() < probability)

    def complicates(self, probability: float) -> bool:
        """Like `happens`, for what a network is shown only once it has learnt the plain cases."""
        return self._is_hard and self.happens(probability)

    def between(self, low: float, high: float) -> float:
        return float(self.generator.uniform(low, high))

    def size(self, low: float, high: float) -> float:
        """As likely to double as to halve."""
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def count(self, low: int, high: int) -> int:
        return int(self.generator.integers(low, high + 1))

    def sign(self) -> int:
        return 1 if self.happens(0.5) else -1

    def noise(self, *shape: int) -> Array:
        return self.generator.standard_normal(shape or self.shape, np.float32)

    def field(self, across: float, down: float | None = None) -> Array:
        """Smooth noise of unit variance, with hills about this many traces and samples wide. A map without `down`."""
        weights = [self._hills(self.shape[0], across), self._hills(self.shape[1], across)]
        weights.append(self._hills(self.shape[2], down) if down else np.ones((1, 1), np.float32))
        heights = self.noise(*(each.shape[1] for each in weights))
        field: Array = np.einsum("ia,jb,kc,abc->ijk", *weights, heights, optimize=True)
        return np.ascontiguousarray(field)

    def _hills(self, length: int, width: float) -> Array:
        if length == 1:
            return np.ones((1, 1), np.float32)
        tops = np.arange(-1.5, length / width + 2) + self.between(-0.5, 0.5)
        hills = np.exp(-((np.arange(length)[:, None] / width - tops) ** 2))
        hills[hills < 1e-6] = 0  # denormal numbers are slow
        unit: Array = hills / np.linalg.norm(hills, axis=1, keepdims=True)
        return unit.astype(np.float32)


def ramp(values: Array, low: float, high: float) -> Array:
    """0 below `low`, 1 above `high`, and straight between."""
    clipped: Array = np.clip((values - low) / (high - low), 0, 1)
    return clipped
