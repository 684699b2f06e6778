"""Two volumes or two maps, value against value, and the places whose values a lasso holds."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.display.map_volume import MapVolume
from seisloom.display.style import Style
from seisloom.model import Box, Cube, InputError, Mask, Progress, Quantity, Volume
from seisloom.model.polygon import enclosed

HIGHLIGHT = Style(colormap="0.0#ff20e0 1.0#ff20e0", opacity=0.85, blend="threshold", threshold=0.5)
_BINS, _PAIRS = 192, 400_000


@dataclass(frozen=True, eq=False)
class Crossplot:
    """`counts` of pairs, in bins of (y, x) that span the `limits`: the lowest and highest x, and then y."""

    x: Volume
    y: Volume
    counts: NDArray[np.float64]
    limits: NDArray[np.float64]
    correlation: float

    @staticmethod
    def of(x: Volume, y: Volume, progress: Progress) -> "Crossplot":
        if isinstance(x, MapVolume) != isinstance(y, MapVolume):
            raise InputError("A volume cannot be plotted against a map. Choose two volumes, or two maps.")
        if difference := x.survey.difference(y.survey):
            raise InputError(f"{x.name} and {y.name} lie on different grids: {difference}. Choose two of one survey.")
        pairs = _pairs(x, y, progress)
        if not pairs.size:
            raise InputError(f"{x.name} and {y.name} share no trace. Choose two that overlap.")
        limits = np.array(list(map(_limits, pairs)))
        counts = np.histogram2d(pairs[1], pairs[0], _BINS, [_limits(pairs[1]), _limits(pairs[0])])[0]
        correlation = float(np.asarray(np.corrcoef(pairs))[0, 1]) if np.ptp(pairs, axis=1).all() else np.nan
        return Crossplot(x, y, counts, limits, correlation)

    def bins_in(self, lasso: NDArray[np.float64]) -> Mask:
        """`lasso` has rows of (x, y)."""
        return enclosed(
            ((lasso - self.limits[:, 0]) / np.ptp(self.limits, axis=1) * _BINS - 0.5)[:, ::-1], self.counts.shape
        )

    def bin_of(self, values: Cube, axis: int) -> NDArray[np.intp]:
        low, high = self.limits[axis]
        return np.asarray(np.clip((values.astype(float) - low) / (high - low) * _BINS, 0, _BINS - 1), np.intp)


def _limits(values: NDArray[np.float64]) -> tuple[float, float]:
    low, high = np.percentile(values, [0.05, 99.95]).tolist()
    margin = 0.04 * (high - low or abs(low) + 1)
    return low - margin, high + margin


def _pairs(x: Volume, y: Volume, progress: Progress) -> NDArray[np.float64]:
    """Every trace of a map; and of a volume, short runs of traces all over it."""
    if isinstance(x, MapVolume) and isinstance(y, MapVolume):
        return np.array([x.values[x.live & y.live], y.values[x.live & y.live]])
    runs, found = -(-x.shape[1] // 8), []
    count = min(_PAIRS // (8 * x.shape[2]) + 1, x.shape[0] * runs)
    for number in np.sort(np.random.default_rng(0).choice(x.shape[0] * runs, count, replace=False)).tolist():
        progress.check()
        box = Box.of((1, 8, x.shape[2])).shift((number // runs, 8 * (number % runs), 0)) & x.box
        live = x.live_in(box) & y.live_in(box)
        found.append([x.read(box)[live].ravel(), y.read(box)[live].ravel()])
    return np.concatenate(found, axis=1).astype(float)


class Selected(Volume):
    """1 where a crossplot's pair lies in some of its bins. For maps, that is along their horizon, or at any depth."""

    def __init__(self, plot: Crossplot, bins: Mask, hugs_horizon: bool) -> None:
        super().__init__(plot.x.survey, "selected", Quantity("selected", "positive"))
        self._plot, self._bins, self._hugs_horizon = plot, bins, hugs_horizon

    def read(self, box: Box) -> Cube:
        plot, axis = self._plot, self.survey.axes[2]
        chosen = self._bins[plot.bin_of(plot.y.read(box), 1), plot.bin_of(plot.x.read(box), 0)]
        if self._hugs_horizon and isinstance(plot.x, MapVolume):
            chosen &= np.abs(axis.labels[box.slices[2]] - plot.x.horizon.z[box.traces][..., None]) <= 2.5 * axis.step
        return np.asarray(chosen & self.live_in(box)[..., None], np.float32)

    def _find_live(self, box: Box) -> Mask:
        return self._plot.x.live_in(box) & self._plot.y.live_in(box)
