"""Continues traces past their ends by linear prediction, for beds that dip out of the volume."""

import numpy as np
from numpy.typing import NDArray

from seisloom.jit import kernel
from seisloom.model import Cube

ORDER = 12


def burg_predictor(traces: Cube) -> NDArray[np.float64]:
    """Weights that predict a sample from the ORDER before it, nearest first. Burg's recursion keeps them stable."""
    error_filter = np.eye(1, ORDER + 1).ravel()
    forward = backward = traces.astype(np.float64)
    floor = 1e-7 * np.sum(forward**2) + 1e-300
    for order in range(1, ORDER + 1):
        forward, backward = forward[:, 1:], backward[:, :-1]
        reflection = 2 * np.sum(forward * backward) / (np.sum(forward**2 + backward**2) + floor)
        forward, backward = forward - reflection * backward, backward - reflection * forward
        error_filter[: order + 1] -= reflection * error_filter[order::-1]
    return np.negative(error_filter[1:], dtype=np.float64)


def extend(cube: Cube, margin: int, predictor: NDArray[np.float64], mean: float) -> Cube:
    """The traces with `margin` more samples at each end, which fade toward the `mean`."""
    longer = np.pad(cube, ((0, 0), (0, 0), (margin, margin)))
    _predict_ends(longer.reshape(-1, longer.shape[2]), margin, predictor, mean)
    return longer


@kernel
def _predict_ends(traces: Cube, margin: int, predictor: NDArray[np.float64], mean: float) -> None:
    count = traces.shape[1]
    for trace in traces:
        for k in range(count - margin, count):
            below = above = mean
            for lag in range(min(len(predictor), k - margin)):
                below += predictor[lag] * (trace[k - 1 - lag] - mean)
                above += predictor[lag] * (trace[count - k + lag] - mean)
            trace[k], trace[count - 1 - k] = below, above
