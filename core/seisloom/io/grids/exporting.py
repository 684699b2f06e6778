"""A horizon or a map as a grid: on its own traces where the format can place them, and else resampled."""

import itertools
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from seisloom.io.grids.grid import Grid, turned_steps
from seisloom.model import Feature, Horizon, HorizonMap, InputError, SeisloomWarning

Surface = Horizon | HorizonMap
_SLIP = 0.02  # of a bin: how far a trace may lie from the node that stands for it
_MOST_NODES = 25_000_000


def for_surfaces(write: Callable[[Surface], Any]) -> dict[type[Feature], Callable[[Any], Any]]:
    return {Horizon: write, HorizonMap: write}


def warn(message: str) -> None:
    warnings.warn(message, SeisloomWarning, stacklevel=2)


def on_traces(surface: Surface) -> Grid:
    survey = surface.survey
    if min(survey.shape[:2]) < 2 or abs(np.linalg.det(survey.bin_vectors)) < 1e-12:
        raise InputError(f"{surface.name} lies on one line, and a grid covers an area. Write it as .csv or .xyz.")
    if not survey.is_placed:
        warn(f"{surface.name}: the survey has no coordinates, so the grid's X is the crossline and its Y the inline.")
    origin = np.array(survey.xy(survey.axes[0].first, survey.axes[1].first))
    unit = survey.unit if isinstance(surface, Horizon) and survey.unit != "samples" else None
    return Grid(np.asarray(surface.values, float), origin, survey.bin_vectors, unit=unit)


def rectangular(surface: Surface, may_turn: bool) -> Grid:
    """With rows that run east, or any way if it `may_turn`, and columns a right angle anticlockwise from them."""
    grid = on_traces(surface)
    if exact := squared(grid, may_turn):
        return exact
    step = float(f"{grid.spacing.min():.4g}")
    low, high = np.floor(grid.corners.min(axis=0) / step), np.ceil(grid.corners.max(axis=0) / step)
    columns, rows = (high - low + 1).astype(int).tolist()
    cure = ".tif" if may_turn else ".irap, .gri or .tif"
    if rows * columns > _MOST_NODES:
        raise InputError(f"{surface.name} would need {columns} x {rows} nodes in this layout. Write it as {cure}.")
    upright = Grid(np.empty((rows, columns)), low * step, turned_steps(step, step), unit=grid.unit)
    for start in range(0, rows, 256):  # rows at a time, to bound the memory
        nodes = np.moveaxis(np.mgrid[start : min(start + 256, rows), :columns], 0, -1)
        upright.values[start : start + 256] = grid.at(upright.xy(nodes), support=0.5)
    if np.isnan(upright.values).all():
        raise InputError(f"{surface.name} has too few points to resample for this layout. Write it as {cure}.")
    warn(
        f"{surface.name}: this layout cannot hold the survey's {'skewed' if may_turn else 'rotated'} bins, so it was "
        f"resampled to nodes {step:g} {surface.survey.xy_unit} apart. To keep each trace's value, write {cure}."
    )
    return upright


def squared(grid: Grid, may_turn: bool) -> Grid | None:
    """The same nodes in the order that `rectangular` gives, if there is one."""
    for each in sorted(_orders(grid), key=lambda each: min(each.rotation, 360 - each.rotation)):
        dy, dx = each.spacing
        square = replace(each, steps=turned_steps(dx, dy, each.rotation if may_turn else 0))
        if np.abs(square.corners - each.corners).max() <= _SLIP * min(dx, dy):
            return square
    return None


def _orders(grid: Grid) -> Iterator[Grid]:
    """From each corner, along each side."""
    for corner, (i, j) in zip(grid.corners, itertools.product((1, -1), repeat=2), strict=True):
        flipped = replace(grid, values=grid.values[::i, ::j], origin=corner, steps=grid.steps * [[i], [j]])
        yield flipped
        yield replace(flipped, values=flipped.values.T, steps=flipped.steps[::-1])


def limits(grid: Grid) -> tuple[str, str, str, str]:
    """West, east, south and north, as they are before the grid is turned."""
    (west, south), (height, width) = grid.origin, grid.spacing * (np.array(grid.values.shape) - 1)
    return f"{west:.6f}", f"{west + width:.6f}", f"{south:.6f}", f"{south + height:.6f}"
