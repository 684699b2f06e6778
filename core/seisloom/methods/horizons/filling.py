"""Filling and smoothing a horizon, in fractional samples, with no regard to what lies across a fault."""

from typing import Any

import numpy as np

from seisloom.methods.horizons.walls import Walls, broken_links, spread
from seisloom.model import Mask
from seisloom.model.horizon import Map

_TENSION = 0.15  # of slopes against curvatures. It keeps a wide hole from bulging
_CORRIDOR = 8  # traces. Ground that is narrower is filled only this far from its picks
_LARGEST_SPLINE = 60_000  # traces. More are filled by tension alone, which solves several times faster


def filled(z: Map, holes: Mask, walls: Walls, samples: int) -> Map:
    """A spline in tension through the picks (Smith and Wessel 1990).

    Each side of a fault reaches up to the fault, so the gap of a normal fault stays open.
    """
    from scipy import sparse
    from scipy.sparse.linalg import splu

    guess = spread(z, holes, walls, samples)
    torn = broken_links(walls, guess, samples) & ~broken_links(walls[:0], guess, samples)
    is_sliver = torn[0] | torn[1] | np.roll(torn[0], 1, 0) | np.roll(torn[1], 1, 1)  # it crept along a fault
    guess = np.where(is_sliver, z, guess)
    guess[~_outside_corridors(np.isfinite(guess), np.isfinite(z))] = np.nan
    guess[~_tied_to(np.isfinite(z), ~broken_links(walls, guess, samples))] = np.nan
    unknown = (np.isnan(z) & np.isfinite(guess)).ravel()
    if not unknown.any():
        return guess
    linked, index = ~broken_links(walls, guess, samples), np.arange(z.size).reshape(z.shape)
    goals = []
    for axis, stride in enumerate((z.shape[1], 1)):
        goals.append(_differences(index[linked[axis]], stride, _TENSION * np.array([-1, 1]), unknown))
        if unknown.sum() <= _LARGEST_SPLINE:
            twice = linked[axis] & np.roll(linked[axis], -1, axis)
            goals.append(_differences(index[twice], stride, np.array([1, -2, 1]), unknown))
    roughness = sparse.vstack(goals).tocsc()
    free = roughness[:, unknown]
    normal = (free.T @ free + 1e-9 * sparse.identity(free.shape[1])).tocsc()
    solver = splu(normal, "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    guess.ravel()[unknown] -= solver.solve(free.T @ (roughness @ np.nan_to_num(guess.ravel())))
    return guess


def _outside_corridors(ground: Mask, picked: Mask) -> Mask:
    """Along a strip between two faults, a level that is carried from one end soon means nothing."""
    from scipy.ndimage import binary_dilation, binary_erosion

    wide = binary_erosion(ground, iterations=_CORRIDOR // 2, border_value=1)
    return np.asarray(binary_dilation(wide | picked, iterations=_CORRIDOR, mask=ground))


def _tied_to(picked: Mask, linked: Mask) -> Mask:
    """The traces from which links lead to a pick."""
    from scipy.ndimage import label

    net = np.zeros((2 * picked.shape[0], 2 * picked.shape[1]), bool)
    net[::2, ::2], net[1::2, ::2], net[::2, 1::2] = True, linked[0], linked[1]
    blocks = label(net)[0][::2, ::2]
    return np.isin(blocks, blocks[picked])


def _differences(firsts: Any, stride: int, taps: Any, unknown: Mask) -> Any:
    """A sparse row for each run of traces that holds an unknown one."""
    from scipy import sparse

    columns = firsts[:, None] + stride * np.arange(len(taps))
    columns = columns[unknown[columns].any(axis=1)]
    rows = np.arange(len(columns) + 1) * len(taps)
    return sparse.csr_matrix((np.tile(taps, len(columns)), columns.ravel(), rows), (len(columns), len(unknown)), float)


def smoothed(z: Map, movable: Mask, radius: float, walls: Walls, samples: int) -> Map:
    """Each pick is drawn, again and again, toward the line between its neighbours. A dipping plane stays as it is."""
    linked, z = ~broken_links(walls, z, samples), z.copy()
    sides = [
        (surface, (links[:-2] & links[1:-1] & free[1:-1]) / 4)
        for surface, links, free in ((z, linked[0], movable), (z.T, linked[1].T, movable.T))
    ]
    for _ in range(max(round(radius**2), 1)):
        for surface, share in sides:
            surface[1:-1] += np.nan_to_num(share * (surface[:-2] + surface[2:] - 2 * surface[1:-1]))
    return z


def within_outline(known: Mask) -> Mask:
    """The traces that lie between picks, or between such traces, along an inline or a crossline."""
    inside = known.copy()
    for axis in (0, 1, 0):
        after = np.flip(np.logical_or.accumulate(np.flip(inside, axis), axis), axis)
        inside |= np.logical_or.accumulate(inside, axis) & after
    return inside
