"""Values on regular nodes in the world, and their resampling."""

import itertools
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Grid:
    """Node (row, column) lies at `origin` + row * `steps[0]` + column * `steps[1]`, and is NaN if it has no value."""

    values: Numbers
    origin: Numbers
    steps: Numbers
    rounding: float = 0.0  # how far the file's numbers may have moved a node, in the unit of X and Y
    unit: str | None = None  # of the values, if the file gives it
    warnings: tuple[str, ...] = ()

    @property
    def spacing(self) -> Numbers:
        """Between rows, and between columns."""
        return np.asarray(np.hypot(*self.steps.T))

    @property
    def corners(self) -> Numbers:
        return self.xy(np.array([(0, 0), (0, 1), (1, 0), (1, 1)]) * (np.array(self.values.shape) - 1))

    @property
    def rotation(self) -> float:
        """Degrees anticlockwise from east to the rows."""
        return float(np.degrees(np.arctan2(self.steps[1, 1], self.steps[1, 0])) % 360)

    def xy(self, nodes: NDArray[np.int64]) -> Numbers:
        return np.asarray(self.origin + nodes @ self.steps)

    def at(self, xy: Numbers, support: float) -> Numbers:
        """Bilinear, where nodes with values carry at least the share `support` of the weight."""
        shape = np.array(self.values.shape)
        nodes = np.clip((xy - self.origin) @ np.linalg.inv(self.steps), -2, shape + 1)
        # Places that miss the nodes only by rounding take their values unchanged.
        if (np.abs(nodes - np.rint(nodes)) <= np.clip(self.rounding / self.spacing, 2e-3, 0.25)).all():
            nodes = np.rint(nodes)
        first, share = np.floor(nodes).astype(int), nodes % 1
        padded = np.pad(self.values, 3, constant_values=np.nan)
        total, weight = np.zeros(xy.shape[:-1]), np.zeros(xy.shape[:-1])
        for i, j in itertools.product((0, 1), repeat=2):
            value = padded[first[..., 0] + i + 3, first[..., 1] + j + 3]
            part = np.abs(1 - i - share[..., 0]) * np.abs(1 - j - share[..., 1]) * np.isfinite(value)
            total += part * np.nan_to_num(value)
            weight += part
        return np.asarray(total / np.where(weight >= support, weight, np.nan))


def turned_steps(dx: float, dy: float, degrees: float = 0) -> Numbers:
    """The steps of a grid whose columns lie `dx` apart along a direction anticlockwise from east."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.array([(-dy * sin, dy * cos), (dx * cos, dx * sin)])


def between(values: Numbers, west: float, east: float, south: float, north: float) -> Grid:
    """From the limits of the nodes. The first row is the southern one."""
    rows, columns = values.shape
    steps = np.array([(0, (north - south) / (rows - 1)), ((east - west) / (columns - 1), 0)])
    return Grid(values, np.array([west, south]), steps)
