"""The lines of each layout. z is in the survey's unit and positive downward, and traces with no pick have no line."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.io.layout import Layout
from seisloom.io.surfaces.names import as_cell, distinct, in_quotes, one_line, one_word
from seisloom.io.surfaces.world import Pairs, from_indices, is_inside, to_indices, to_xy, true_lines
from seisloom.model import Faults, Horizon, HorizonMap, Polygons, Survey
from seisloom.model.fault import Points

Column = NDArray[Any]
Field = tuple[str, str, Column]  # a label, a format and the values
_CHUNK = 20_000


@dataclass(frozen=True)
class _Points:
    """`lines` are on the survey's axes."""

    survey: Survey
    lines: Pairs
    z: Column

    @staticmethod
    def of_map(surface: Horizon | HorizonMap) -> tuple["_Points", Column]:
        """With each point's value."""
        known = np.isfinite(surface.values) & np.isfinite(surface.z)
        lines = from_indices(surface.survey, np.argwhere(known).astype(float))
        return _Points(surface.survey, lines, surface.z[known]), surface.values[known]

    @staticmethod
    def of_sticks(faults: Faults, spell: Callable[[str], str]) -> tuple["_Points", Column, Column]:
        """With the name of each point's fault, and the number of its stick from 0."""
        sticks = [(f, s, stick) for f, fault in enumerate(faults) for s, stick in enumerate(fault.sticks)]
        owners, numbers = np.repeat([each[:2] for each in sticks], [len(each[2]) for each in sticks], axis=0).T
        points = np.concatenate([each[2] for each in sticks]).astype(float)
        names = np.array(distinct(spell(fault.name) for fault in faults), object)[owners]
        return _Points(faults.survey, points[:, :2], points[:, 2]), names, numbers

    @staticmethod
    def of_rings(polygons: Polygons) -> tuple["_Points", Column]:
        """With the number of each point's polygon from 0."""
        points, counts = np.concatenate(rings(polygons)), [len(each.corners) + 1 for each in polygons]
        return _Points(polygons.survey, points[:, :2], points[:, 2]), np.repeat(np.arange(len(counts)), counts)

    @property
    def xy(self) -> Pairs:
        return to_xy(self.survey, self.lines)

    def fields(self, x: str, y: str, inline: str, crossline: str) -> list[Field]:
        """X and Y, if the survey has them, and the line numbers."""
        numbers, places, xy = true_lines(self.survey, self.lines).round(6) + 0.0, self.xy, xy_format(self.survey)
        coordinates = [(x, xy, places[:, 0]), (y, xy, places[:, 1])] if self.survey.is_placed else []
        return [*coordinates, (inline, "%.12g", numbers[:, 0]), (crossline, "%.12g", numbers[:, 1])]


def rings(polygons: Polygons) -> list[Points]:
    """Each is closed by its first corner."""
    return [np.vstack([each.corners, each.corners[:1]]) for each in polygons]


def _charisma_horizon(horizon: Horizon) -> Iterator[str]:
    (points, _), xy = _Points.of_map(horizon), xy_format(horizon.survey, 14)
    numbers = true_lines(horizon.survey, points.lines)
    return text_lines(f"INLINE : %6.10g XLINE : %6.10g {xy} {xy} %12.5f", *numbers.T, *points.xy.T, points.z)


def _charisma_faults(faults: Faults) -> Iterator[str]:
    (points, names, sticks), survey, xy = (
        _Points.of_sticks(faults, one_word),
        faults.survey,
        xy_format(faults.survey, 14),
    )
    nearest = true_lines(survey, from_indices(survey, np.rint(to_indices(survey, points.lines))))
    return text_lines(
        f"INLINE- %7.10g %7.10g {xy} {xy} %12.5f  %s %5d", *nearest.T, *points.xy.T, points.z, names, sticks + 1
    )


def _opendtect_horizon(horizon: Horizon) -> Iterator[str]:
    points, _ = _Points.of_map(horizon)
    z = f"Z ({horizon.survey.unit})", "%.5f", points.z
    return _opendtect(horizon.name, [*points.fields("X", "Y", "Inline", "Crossline"), z])


def _opendtect_faults(faults: Faults) -> Iterator[str]:
    points, names, sticks = _Points.of_sticks(faults, in_quotes)
    z = f"Z ({faults.survey.unit})", "%.5f", points.z
    fields = [*points.fields("X", "Y", "Inline", "Crossline")[:2], z, ("Stick index", "%d", sticks)]
    if len(faults) == 1:
        return _opendtect(faults[0].name, fields)
    return _opendtect(faults.name, [("Fault name", "%s", names), *fields])


def _opendtect(name: str, fields: list[Field]) -> Iterator[str]:
    labels, formats, values = zip(*fields, strict=True)
    yield f"# Name: {one_line(name)}\n"
    yield from (f"# {n}: {label}\n" for n, label in enumerate(labels, 1))
    yield "# - - - - - - - - - -\n"
    yield from text_lines("\t".join(formats), *values)


def _csv_horizon(horizon: Horizon) -> Iterator[str]:
    (points, _), (name,) = _Points.of_map(horizon), distinct([as_cell(horizon.name)])
    return _csv(points, name, ("name", "%s", np.full(len(points.z), name, object)))


def _csv_map(along: HorizonMap) -> Iterator[str]:
    (points, values), label = _Points.of_map(along), as_cell(along.quantity.label)
    return _csv(points, label, (label, "%.9g", values))


def _csv_faults(faults: Faults) -> Iterator[str]:
    points, names, sticks = _Points.of_sticks(faults, as_cell)
    fields: list[Field] = [("name", "%s", names), ("stick", "%d", sticks + 1)]
    if any(each.throws is not None for each in faults):
        throws = [each.throw_at(point) for each in faults for stick in each.sticks for point in stick]
        cells = np.array([f"{each:.5g}" * bool(np.isfinite(each)) for each in throws], object)
        fields.append((f"throw ({faults.survey.unit})", "%s", cells))
    return _csv(points, "".join(set(names)), *fields)


def _csv_polygons(polygons: Polygons) -> Iterator[str]:
    (points, numbers), names = _Points.of_rings(polygons), np.array([as_cell(each.name) for each in polygons], object)
    return _csv(points, "".join(names), ("name", "%s", names[numbers]), ("polygon", "%d", numbers + 1))


def _xyz_polygons(polygons: Polygons) -> Iterator[str]:
    (points, numbers), xy = _Points.of_rings(polygons), xy_format(polygons.survey, 14)
    yield "# x y z polygon\n"
    yield from text_lines(f"{xy} {xy} %12.5f %6d", *points.xy.T, points.z, numbers + 1)


def _csv(points: _Points, users_text: str, *more: Field) -> Iterator[str]:
    survey = points.survey
    place = points.fields(f"x ({survey.xy_unit})", f"y ({survey.xy_unit})", "inline", "crossline")
    labels, formats, values = zip(
        *place[-2:], *place[:-2], (f"z ({survey.unit})", "%.5f", points.z), *more, strict=True
    )
    # Without a byte-order mark, Excel reads the file in the local code page.
    yield ("" if users_text.isascii() else "\ufeff") + ",".join(labels) + "\n"
    yield from text_lines(",".join(formats), *values)


def _xyz(surface: Horizon | HorizonMap, label: str = "z", template: str = "%.5f") -> Iterator[str]:
    (points, values), survey, xy = _Points.of_map(surface), surface.survey, xy_format(surface.survey)
    places = points.xy
    if not survey.is_placed or is_inside(survey, true_lines(survey, places)).any():  # XY could pass for line numbers
        yield f"# x y {label}\n"
    yield from text_lines(f"{xy} {xy} {template}", *places.T, values)


def xy_format(survey: Survey, width: int = 1) -> str:
    """With decimals for a ten-thousandth of a bin."""
    side = max(float(np.hypot(*survey.bin_vectors.T).min()), 1e-8)
    return f"%{width}.{max(int(np.ceil(4 - np.log10(side))), 2)}f"


def text_lines(template: str, *columns: Column) -> Iterator[str]:
    for start in range(0, len(columns[0]), _CHUNK):
        rows = zip(*(column[start : start + _CHUNK].tolist() for column in columns), strict=True)
        yield "\n".join([template % row for row in rows]) + "\n"


LAYOUTS = (
    Layout(
        "charisma",
        "Charisma, for Petrel",
        (".txt", ".charisma"),
        {Horizon: _charisma_horizon, Faults: _charisma_faults},
    ),
    Layout("opendtect", "OpendTect", (".dat",), {Horizon: _opendtect_horizon, Faults: _opendtect_faults}),
    Layout(
        "csv",
        "CSV",
        (".csv",),
        {Horizon: _csv_horizon, HorizonMap: _csv_map, Faults: _csv_faults, Polygons: _csv_polygons},
    ),
    Layout(
        "xyz",
        "XYZ text",
        (".xyz",),
        {Horizon: _xyz, HorizonMap: lambda along: _xyz(along, "value", "%.9g"), Polygons: _xyz_polygons},
    ),
)
