"""Slices through volumes."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.model import Axis, Box, Cube, Mask, Survey, Triple, Volume


@dataclass(frozen=True)
class Slice:
    """Values, and where they exist, as (row, column). Rows are the samples of a section, or the inlines of a map."""

    values: Cube
    shown: Mask


@dataclass(frozen=True)
class Cut(ABC):
    """A surface through a survey, which is read box by box."""

    survey: Survey

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def is_map(self) -> bool: ...

    @property
    @abstractmethod
    def axes(self) -> tuple[Axis, Axis]:
        """The axes that run across and up or down the picture."""

    @property
    @abstractmethod
    def labels(self) -> tuple[str, str]:
        """The names of those axes."""

    @property
    @abstractmethod
    def pixel_size(self) -> tuple[float, float]:
        """The width and height of a pixel in the ground, as `voxel_size` counts them."""

    @abstractmethod
    def position(self, column: int, row: int) -> Triple:
        """The voxel at a pixel of the picture."""

    @abstractmethod
    def pixel(self, position: Triple) -> tuple[int, int] | None:
        """The column and row of a voxel, if it lies on the cut."""

    @abstractmethod
    def boxes(self, traces: int | None = None) -> list[Box]:
        """Boxes of the survey that hold the cut, each about `traces` long."""

    @abstractmethod
    def paste(self, into: Slice, box: Box, values: Cube, live: Mask) -> None:
        """Copy the cut's part of a box into its slice."""

    def path_through(self, points: list[list[float]], across: list[float]) -> list[list[float]]:
        """Points of the cut, at these labels across it, and any more that straight lines need to stay on it."""
        return points

    @property
    def true(self) -> "Cut":
        """The same cut in true time or depth."""
        return self

    @property
    def aspect(self) -> float:
        """At true scale, the length of one vertical label over that of a horizontal one."""
        return self.pixel_size[1] / self.axes[1].step / (self.pixel_size[0] / self.axes[0].step)

    def blank(self) -> Slice:
        shape = self.axes[1].count, self.axes[0].count
        return Slice(np.zeros(shape, np.float32), np.zeros(shape, bool))

    def fill(self, into: Slice, volume: Volume, box: Box, read: Callable[[Box], Cube] | None = None) -> None:
        """Paste one box from a volume that covers this survey, or a part of it."""
        extent = extent_in(self.survey, volume.survey)
        if extent and (common := extent & box).size:
            inside = common.within(extent)
            self.paste(into, common, (read or volume.read)(inside), volume.live_in(inside))

    def read(self, volume: Volume) -> Slice:
        into = self.blank()
        for box in self.boxes():
            self.fill(into, volume, box)
        return into


@dataclass(frozen=True)
class Plane(Cut):
    """The slice at one index on one axis."""

    axis: int
    index: int

    @property
    def title(self) -> str:
        survey = self.survey
        label = f"{survey.axes[self.axis].label(self.index):.10g}"
        if self.axis == 2:
            return f"Sample {label}" if survey.unit == "samples" else f"{survey.domain.title()} {label} {survey.unit}"
        return "2-D line" if survey.is_line and self.axis == 0 else f"{('Inline', 'Crossline')[self.axis]} {label}"

    @property
    def is_map(self) -> bool:
        return self.axis == 2

    @property
    def axes(self) -> tuple[Axis, Axis]:
        across, down = screen_axes(self.axis)
        return self.survey.axes[across], self.survey.axes[down]

    @property
    def labels(self) -> tuple[str, str]:
        across, down = screen_axes(self.axis)
        return axis_label(self.survey, across), axis_label(self.survey, down)

    @property
    def pixel_size(self) -> tuple[float, float]:
        across, down = screen_axes(self.axis)
        return voxel_size(self.survey)[across], voxel_size(self.survey)[down]

    def position(self, column: int, row: int) -> Triple:
        indices = dict(zip((self.axis, *screen_axes(self.axis)), (self.index, column, row), strict=True))
        return indices[0], indices[1], indices[2]

    def pixel(self, position: Triple) -> tuple[int, int] | None:
        across, down = screen_axes(self.axis)
        return (position[across], position[down]) if position[self.axis] == self.index else None

    def offsets(self, positions: NDArray[np.float64]) -> NDArray[np.float64]:
        """How far some fractional indices lie beyond the plane."""
        return positions[:, self.axis] - self.index

    def boxes(self, traces: int | None = None) -> list[Box]:
        box = Box.of(self.survey.shape).along(self.axis, self.index, self.index + 1)
        return list(box.split((traces, traces, box.shape[2]))) if traces else [box]

    def paste(self, into: Slice, box: Box, values: Cube, live: Mask) -> None:
        across, down = screen_axes(self.axis)
        place, order = (box.slices[down], box.slices[across]), (self.axis, down, across)
        into.values[place] = values.transpose(order)[0]
        into.shown[place] = live[..., None].transpose(order)[0]


def extent_in(frame: Survey, survey: Survey) -> Box | None:
    """Where a survey lies in the indices of another, or None if their grids do not line up."""
    corner = []
    for outer, inner in zip(frame.axes, survey.axes, strict=True):
        position = outer.position(inner.first)
        same_step = 1 in (outer.count, inner.count) or math.isclose(outer.step, inner.step, rel_tol=1e-5)
        if frame.unit != survey.unit or not same_step or abs(position - round(position)) > 0.01:
            return None
        corner.append(round(position))
    return Box.of(survey.shape).shift(corner)


def axis_label(survey: Survey, axis: int) -> str:
    if axis < 2:
        return "Trace" if survey.is_line and axis == 1 else ("Inline", "Crossline")[axis]
    return "Sample" if survey.unit == "samples" else f"{survey.domain.title()} ({survey.unit})"


def screen_axes(axis: int) -> tuple[int, int]:
    """The survey axes that run across and down the picture of a slice."""
    return ((1, 2), (0, 2), (1, 0))[axis]


def voxel_size(survey: Survey) -> tuple[float, float, float]:
    """In the map's unit, for drawing to scale. Time counts at 2,000 m/s, and unknown sizes as 25 m and 4 ms."""
    a, b = np.hypot(*survey.bin_vectors.T) if survey.is_placed else (25, 25)
    metres = survey.axes[2].step * {"ms": 1, "m": 1, "ft": 0.3048, "samples": 4}[survey.unit]
    return float(a), float(b), metres / (0.3048 if survey.xy_unit == "ft" else 1)


def is_mirrored(survey: Survey) -> bool:
    """Whether a map with crosslines to the right must have inlines count downward, to be seen from above."""
    return bool(np.linalg.det(survey.bin_vectors) > 0)


def north_on_map(survey: Survey) -> float:
    """In degrees clockwise from the top of a time slice."""
    up, right = np.linalg.solve(survey.bin_vectors.T, (0, 1)) * voxel_size(survey)[:2]
    return math.degrees(math.atan2(right, -up if is_mirrored(survey) else up))


def scale_bar(longest: float, unit: str) -> tuple[float, str]:
    """A round length, and its text."""
    power = 10 ** math.floor(math.log10(longest))
    length = max(power * digit for digit in (1, 2, 5) if power * digit <= longest)
    return length, f"{length / 1000:g} km" if length >= 1000 and unit == "m" else f"{length:g} {unit}"
