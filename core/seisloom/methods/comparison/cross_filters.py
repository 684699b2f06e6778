"""Prediction-error filters that are fitted to one cube, patch by patch, and applied to a second as well."""

import numpy as np

from seisloom.dsp.lanes import WIDTH, fma, get, scratch, splat, store
from seisloom.dsp.patch_filters import Lags, Senses, form_normal, lag_extent, list_equations, patch_mean, solve_filter
from seisloom.dsp.patches import Corners, patch_at
from seisloom.jit import kernel
from seisloom.model import Cube


@kernel
def cross_filter_patches(
    cubes: tuple[Cube, Cube], senses: Senses, lags: Lags, damping: float, corners: Corners, pieces: Cube
) -> None:
    """For each cube in turn, write the error of the first cube's filter, and then the samples that it was to predict.

    Both are without the patch's mean, and are 0 where the filter does not fit.
    """
    size, taps, half = patch_at(corners, pieces, 0)[1], len(lags), lag_extent(lags, 2)
    equations = scratch(taps + 3, size[0] * size[1] * (size[2] + WIDTH - 1) // WIDTH * WIDTH + WIDTH)
    normal, pef = np.empty((taps, taps + 3)), np.empty(taps)
    for n in range(len(corners)):
        corner = patch_at(corners, pieces, n)[0]
        for which in range(2):
            cube = cubes[which]
            level = patch_mean(cube, senses, corner, size)
            count = list_equations(cube, senses, lags, half, corner, size, level, equations)
            if which == 0:
                form_normal(equations, count, normal)
                solve_filter(normal, damping, pef)
            row = 0
            for a in range(size[0]):
                for b in range(size[1]):
                    for t in range(0, size[2], WIDTH):
                        error = splat(0)
                        for tap in range(taps):
                            error = fma(pef[tap], get(equations, (tap, row)), error)
                        store(pieces, (n, 2 * which, a, b, t), error)
                        store(pieces, (n, 2 * which + 1, a, b, t), get(equations, (0, row)))
                        row += WIDTH
