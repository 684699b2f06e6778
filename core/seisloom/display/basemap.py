"""Surveys, lines and features in true XY."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seisloom.display.lines import Lines, Path
from seisloom.display.page import Bends
from seisloom.io.crs import named
from seisloom.model import Survey

LINE_COLOR, _SURVEY_COLOR = "#e0a000", "#2f8fd8"


@dataclass(frozen=True)
class Site:
    """A survey in the world. `crs` is its coordinate system, if that is known."""

    name: str
    survey: Survey
    crs: str | None

    def xy(self, path: Path) -> Path:
        """Of a path on a time slice, which is (crossline, inline)."""
        return np.column_stack(self.survey.xy(path[:, 1], path[:, 0]))

    @property
    def matrix(self) -> Path:
        """Takes (crossline, inline, 1) to (x, y, 1), in a cube."""
        origin, *ends = self.xy(np.array([(0, 0), (1, 0), (0, 1)], float))
        return np.vstack([np.column_stack([*(end - origin for end in ends), origin]), (0, 0, 1)])

    @property
    def outline(self) -> Path:
        """The rim of a cube, or the path of a 2-D line."""
        a, b, _ = self.survey.axes
        if self.survey.is_line:
            return self.xy(np.column_stack([b.labels, np.full(b.count, a.first)]))
        return self.xy(np.array([(b.first, a.first), (b.last, a.first), (b.last, a.last), (b.first, a.last)] * 2)[:5])

    @property
    def system(self) -> str:
        return _name(self.crs) if self.crs else ""

    def degrees(self, x: float, y: float) -> tuple[float, float] | None:
        """Latitude and longitude, on the system's own datum."""
        return _transformer(self.crs, None).transform(x, y)[::-1] if self.crs else None

    def path_of(self, other: "Site") -> Path:
        """Another survey's outline in this one's XY. Where either system is unknown, they are taken to be the same."""
        if self.crs and other.crs and self.crs != other.crs:
            return np.column_stack(_transformer(other.crs, self.crs).transform(*other.outline.T))
        to_metres = {"m": 1.0, "ft": 0.3048}
        return other.outline * to_metres[other.survey.xy_unit] / to_metres[self.survey.xy_unit]


@functools.lru_cache(32)
def _name(crs: str) -> str:
    return named(crs).name


@functools.lru_cache(32)
def _transformer(start: str, end: str | None) -> Any:
    from pyproj import Transformer

    return Transformer.from_crs(named(start), named(end) if end else named(start).geodetic_crs, always_xy=True)


def basemap_lines(
    here: Site, others: Sequence[Site], on_map: Sequence[Lines], arbitrary: Mapping[str, Bends]
) -> list[Lines]:
    """`on_map` are the lines of a time slice, or of a horizon's map. Surveys with no coordinates are left out."""
    placed = [each for each in others if each.survey.is_placed and here.survey.is_placed]
    paths = [(each.name, here.path_of(each)) for each in (*placed, here)]
    paths = [(name, path) for name, path in paths if np.isfinite(path).all()]
    drawn = [(name, here.xy(np.array(bends, float)[:, ::-1])) for name, bends in arbitrary.items()]
    return [
        *(Lines(path, _SURVEY_COLOR) for _, path in paths),
        *(replace(each, path=here.xy(each.path)) for each in on_map),
        *(Lines(path, LINE_COLOR, text=name) for name, path in drawn),
        *(
            Lines(path[path[:, 1] >= path[:, 1].max() - 1][:2].mean(axis=0)[None], _SURVEY_COLOR, text=name)
            for name, path in paths
        ),
    ]
