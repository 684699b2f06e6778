"""Fills a block by inversion. Each way starts from a spline of the time slices, and also says whether it converged."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seisloom import estimation as e
from seisloom.estimation.curvelets import curvelets_around
from seisloom.model import Box, Cube, Mask, Progress

PEF_HALF_LENGTH = 3  # samples
_PEF_SIZES = (3, 1, 2 * PEF_HALF_LENGTH + 1), (1, 3, 2 * PEF_HALF_LENGTH + 1)  # three traces destroy two dips
_EQUATIONS = 150  # that a filter's estimate needs
_STEPS = 20  # of conjugate directions in a round. Most blocks need three or four rounds


def fill_by_pefs(guess: Cube, known: Mask, rounds: int, progress: Progress) -> tuple[Cube, bool]:
    """Two stages of least squares (Claerbout with Fomel 2012, Image Estimation by Example).

    First find the filters A from the known traces, 0 = A d. Then find the missing ones from the filters:

        0 = A (guess + m)        0 = epsilon m,  with m = 0 in the known traces
    """
    filters = []
    for size in _PEF_SIZES:
        if min(np.subtract(guess.shape, size)) < 0:
            continue
        whole, depth = sliding_window_view(known, size[:2]).all(axis=(2, 3)), guess.shape[2] - size[2] + 1
        if whole.size * depth >= _EQUATIONS:
            # Where live traces are too seldom side by side, the guess has to teach the filter too.
            teachers = known if whole.sum() * depth >= _EQUATIONS else None
            pef = e.estimate_pef(guess, size, known=teachers, damping=1e-4)
            filters += [pef, e.Filter(pef.coefficients, -pef.lags)]  # reversed, it predicts the first traces
    if not filters:
        return guess, True
    errors = e.Stack(*(e.Convolution(each, guess.shape, "valid") for each in filters))
    found = e.conjugate_directions(
        errors,
        -(errors @ guess),
        known=known,
        regularizer=e.Identity(guess.shape),
        epsilon=0.03,
        iterations=_STEPS * rounds,
        tolerance=0.01,
        progress=progress.report,
    )
    return guess + found.model, found.converged


def fill_by_curvelets(guess: Cube, known: Mask, rounds: int, progress: Progress) -> tuple[Cube, bool]:
    """Curvelet recovery by sparsity-promoting inversion (Herrmann, From seismic data to the composition of rocks).

        d = K C W x,  with |x|_1 least

    K keeps the known traces, and C makes samples of curvelets. W favours those that are strong in the guess, which
    gains about 5 dB over equal weights.
    """
    frame, padding = curvelets_around(guess.shape, 8)
    strength = np.abs(frame.T @ np.pad(guess, padding, mode="edge"))
    strong = np.quantile(strength[::7], 0.995)
    if not strong:
        return guess, True
    curvelets = frame @ e.Weight(np.sqrt(np.minimum(strength / strong, 1)))
    keep = e.Mask(np.pad(np.broadcast_to(known[..., None], guess.shape), padding))
    found = e.sparse_inversion(
        keep @ curvelets,
        keep @ np.pad(guess, padding),
        threshold=1e-4,
        norm=1,
        iterations=rounds,
        tolerance=0.04,
        progress=progress.report,
    )
    inner = Box.of(guess.shape).shift([before for before, _ in padding])
    return (curvelets @ found.model)[inner.slices], found.converged
