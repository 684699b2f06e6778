"""A section that is hung from a horizon."""

import functools
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seisloom.display.lines import Lines, Path
from seisloom.display.map_volume import MapVolume
from seisloom.display.slices import Cut, Slice
from seisloom.model import Axis, Box, Cube, Mask, Triple, Volume


@dataclass(frozen=True)
class Flattened(Cut):
    """Each trace of a `section` is moved so that the horizon lies at its median. Gaps in the horizon are bridged."""

    section: Cut
    map: MapVolume

    @functools.cached_property
    def shifts(self) -> NDArray[np.float64]:
        """For each column, in samples: how far the horizon lies below its median."""
        whole, columns = self.map.on(self.survey).z, np.arange(self.axes[0].count)
        z = np.array([whole[self.section.position(column, 0)[:2]] for column in columns.tolist()])
        if not (known := np.isfinite(z)).any():
            return np.zeros(len(columns))
        return np.asarray((np.interp(columns, columns[known], z[known]) - self.map.median) / self.axes[1].step)

    @property
    def title(self) -> str:
        return f"{self.section.title}, flattened on {self.map.name}"

    @property
    def is_map(self) -> bool:
        return False

    @property
    def axes(self) -> tuple[Axis, Axis]:
        return self.section.axes

    @property
    def labels(self) -> tuple[str, str]:
        return self.section.labels[0], f"Flattened {self.section.labels[1].lower()}"

    @property
    def pixel_size(self) -> tuple[float, float]:
        return self.section.pixel_size

    @property
    def true(self) -> Cut:
        return self.section

    def position(self, column: int, row: int) -> Triple:
        return self.section.position(column, min(max(round(row + self.shifts[column]), 0), self.axes[1].count - 1))

    def pixel(self, position: Triple) -> tuple[int, int] | None:
        if not (pixel := self.section.pixel(position)):
            return None
        row = round(pixel[1] - self.shifts[pixel[0]])
        return (pixel[0], row) if 0 <= row < self.axes[1].count else None

    def boxes(self, traces: int | None = None) -> list[Box]:
        return self.section.boxes(traces)

    def paste(self, into: Slice, box: Box, values: Cube, live: Mask) -> None:
        self.section.paste(part := self.blank(), box, values, live)
        part = self._moved(part)
        into.values[part.shown], into.shown[part.shown] = part.values[part.shown], True

    def read(self, volume: Volume) -> Slice:
        return self._moved(self.section.read(volume))

    def _moved(self, true: Slice) -> Slice:
        last, columns = len(true.values) - 1, np.arange(len(self.shifts))
        rows = np.arange(last + 1)[:, None] + self.shifts
        above = np.clip(np.floor(rows).astype(int), 0, last)
        below, share = np.minimum(above + 1, last), (rows % 1).astype(np.float32)
        values = true.values[above, columns] * (1 - share) + true.values[below, columns] * share
        return Slice(values, (rows >= 0) & (rows <= last) & true.shown[above, columns] & true.shown[below, columns])

    def shift_at(self, across: Path) -> Path:
        return np.asarray(np.interp(across, self.axes[0].labels, self.shifts) * self.axes[1].step)

    def carry(self, lines: Lines) -> Lines:
        across, down = lines.path.T
        return replace(lines, path=np.column_stack([across, down - self.shift_at(across)]))
