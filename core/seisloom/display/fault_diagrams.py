"""A rose of strikes, and throw along a fault: their numbers, and their figures."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seisloom.model import Fault, Survey
from seisloom.model.survey import BIN_SIZE, VELOCITY

PETAL = 10  # degrees
Numbers = NDArray[np.float64]


def petals(faults: Sequence[Fault]) -> Numbers:
    """The area of the faults that strike each way, or the opposite way, from north round to south."""
    known, count = [each for each in faults if each.area > 0], 180 // PETAL
    numbers = np.array([round(each.strike / PETAL) % count for each in known], int)
    return np.bincount(numbers, [each.area for each in known], count).astype(float)


def throw_profile(fault: Fault, survey: Survey) -> tuple[Numbers, Numbers, str]:
    """Places, the largest throw at each, and what the places are: along strike, or on a 2-D line down the stick."""
    assert fault.throws is not None
    if not fault.area:
        return fault.vertices[:, 2], fault.throws, f"{survey.domain.title()} ({survey.unit})"
    along = fault.along_strike(survey.in_metres(fault.vertices, VELOCITY, BIN_SIZE))
    step = 5 * np.hypot(*survey.bins_in_metres(BIN_SIZE).T).max()  # a little more than a cell of the mesh
    places, members = np.unique(((along - along.min()) / step).round(), return_inverse=True)
    largest = np.full(len(places), -np.inf)
    np.maximum.at(largest, members, np.minimum(fault.throws, fault.throw))
    return places * step / 1000, largest, "Along strike (km)"


def plot_rose(faults: Sequence[Fault], title: str, path: Path) -> None:
    from matplotlib.figure import Figure

    from seisloom.display.figure import save_figure

    figure, areas = Figure(figsize=(5, 5.3), layout="constrained"), np.tile(petals(faults), 2)
    axes = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1, yticklabels=[])
    axes.bar(np.radians(np.arange(0, 360, PETAL)), np.sqrt(areas), np.radians(PETAL), edgecolor="white", zorder=2)
    axes.set_title(f"{title}: strikes of {len(faults)} faults, by area", parse_math=False)
    save_figure(figure, path)


def plot_throw(fault: Fault, survey: Survey, path: Path) -> None:
    from matplotlib.figure import Figure

    from seisloom.display.figure import save_figure

    figure, (places, throws, label) = Figure(figsize=(7, 3.5), layout="constrained"), throw_profile(fault, survey)
    axes = figure.add_subplot(xlabel=label, ylabel=f"Throw ({survey.unit})")
    axes.fill_between(places, throws, alpha=0.25)
    axes.plot(places, throws)
    axes.set_title(fault.name, parse_math=False)
    save_figure(figure, path)
