"""From a table whose columns are known to the features that it holds, with an account of every point."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from seisloom.io.layout import Reading
from seisloom.io.surfaces.assembly import grid, groups, link, points_of
from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.header import Header
from seisloom.io.surfaces.names import distinct, from_cell
from seisloom.io.surfaces.parts import Parts
from seisloom.io.surfaces.placing import Places, extent, locate, own_survey
from seisloom.io.surfaces.table import Numbers, Table
from seisloom.io.surfaces.text import WINDOWS
from seisloom.io.surfaces.vertical import read_z
from seisloom.io.surfaces.world import is_inside
from seisloom.model import Faults, Feature, Horizon, InputError, Polygons, Survey
from seisloom.model.polygon import Polygon
from seisloom.model.survey import Unit

_NO_Z = "Check z_unit and columns. If the file is a map of an attribute, it cannot be read as a horizon."

Rows = NDArray[np.int64]


@dataclass(frozen=True)
class Located:
    """Each row of a table as (inline, crossline, z) in a survey, or NaN; and the rows of each name that is wanted."""

    table: Table
    survey: Survey
    points: Numbers
    title: str
    named: dict[str, Rows]
    choices: dict[str, str]

    @property
    def every(self) -> Rows:
        return np.concatenate(list(self.named.values()))

    def picked(self, rows: Rows) -> Rows:
        return rows.compress(np.isfinite(self.points[rows, 2]))

    def rows(self, kind: str) -> list[tuple[str, str]]:
        """The lines of a description."""
        picked = self.points[self.picked(self.every)]
        inside = is_inside(self.survey, picked[:, :2])
        used = picked[inside | (kind != "horizon"), 2]
        return [
            ("Horizons" if kind == "horizon" else kind.title(), _listed(list(self.named))),
            ("Points read", f"{len(self.every):,}"),
            ("Outside", f"{int((~inside).sum()):,}"),
            ("Null", f"{len(self.every) - len(picked):,}"),
            (self.survey.domain.title(), f"{used.min():.6g} to {used.max():.6g} {self.survey.unit}"),
            *(("Guess", guess) for guess in self.table.guesses),
        ]

    def tally(self, fate: str, rows: Rows | None = None) -> list[str]:
        """Warnings that count the nulls, and the points beside, above and below the survey."""
        rows = self.every if rows is None else rows
        z, inside, axis = self.points[rows, 2], is_inside(self.survey, self.points[rows, :2]), self.survey.axes[2]
        beyond = inside & ((z < axis.first - axis.step) | (z > axis.last + axis.step))
        span, lines = f"{axis.first:.10g} to {axis.last:.10g} {self.survey.unit}", self.table.lines[rows]
        kinds = {
            f"Outside the survey, and {fate}": np.isfinite(z) & ~inside,
            "With a null z, and left out": np.isnan(z),
            f"Above or below the survey's {span}, and kept": beyond,
        }
        return [
            f"{kind}: {int(found.sum()):,} of {points_of(len(rows))}, first on line {lines[found].min()}."
            for kind, found in kinds.items()
            if found.any()
        ] + [_NO_Z] * bool(2 * beyond.sum() > inside.sum())


def build(
    table: Table,
    header: Header,
    roles: list[str],
    parts: Parts,
    survey: Survey | None,
    chosen: SurfaceChoices,
    rows: list[tuple[str, str]],
) -> Reading:
    """`rows` begin the description."""
    found = locate_points(table, header, roles, parts.kind, survey, chosen)
    features: tuple[Feature, ...]
    if parts.kind == "horizon":
        features = _horizons(found)
    else:
        features = ((_faults if parts.kind == "faults" else _polygons)(found, parts.labels),)
    kind = {"kind": parts.kind} if parts.needs_kind else {}
    return Reading(features, kind | found.choices, rows + found.rows(parts.kind))


def locate_points(
    table: Table, header: Header, roles: list[str], kind: str, survey: Survey | None, chosen: SurfaceChoices
) -> Located:
    if kind == "polygons":
        z, unit, decided = _corner_z(table, header, roles, survey, chosen)
    else:
        z, unit, decided = read_z(table, roles.index("z"), header, survey, chosen)
    title = table.path.stem if table.blocks.names else header.name or table.path.stem
    named = _select(table, roles, title, chosen.name)
    if table.encoding == WINDOWS and (foreign := [name for name in named if not name.isascii()]):
        table.warnings.append(f"Read {_listed(foreign)} as {WINDOWS}. If that is misspelt, save the file as UTF-8.")

    picked, is_between_traces = np.isfinite(z), kind != "horizon"
    places = Places.of(table, roles, picked)
    survey = survey or own_survey(table, places, z[picked], unit, is_between_traces)
    points = np.full((len(z), 3), np.nan)
    points[picked] = np.column_stack([locate(table, places, survey, is_between_traces), z[picked]])
    found = Located(table, survey, points, title, named, decided | chosen.given())
    if not picked[found.every].any():
        raise InputError(f"{table.path}: every z of {chosen.name} is null. Choose another name.")
    lines = points[found.picked(found.every), :2]
    # An outline may run all round the survey.
    middle = np.clip(survey.labels(np.array(survey.shape) // 2)[:2], lines.min(axis=0), lines.max(axis=0))
    if not is_inside(survey, middle[None] if kind == "polygons" else lines).any():
        raise InputError(
            f"{table.path}: no point lies in the survey. The points span {places}; the survey spans {extent(survey)}. "
            "Give the volume that they belong to"
            + f", or the columns if they are not {','.join(roles)}" * bool(table.dialect.model)
            + "."
        )
    return found


def _corner_z(
    table: Table, header: Header, roles: list[str], survey: Survey | None, chosen: SurfaceChoices
) -> tuple[Numbers, Unit, dict[str, str]]:
    """An outline on a map needs no z. A corner without one lies at the median of the others, or at the survey's top."""
    given = table.numbers(roles.index("z")) if "z" in roles else np.zeros(1)
    if not given[np.abs(given) < 1e9].any():
        return np.full(len(table.lines), survey.axes[2].first if survey else 0.0), "ms", {}
    z, unit, decided = read_z(table, roles.index("z"), header, survey, chosen)
    return np.where(np.isnan(z), np.nanmedian(z), z), unit, decided


def _select(table: Table, roles: list[str], title: str, wanted: str | None) -> dict[str, Rows]:
    """The rows of each name. An empty cell continues the name above it."""
    columns = [table.cells(n) for n, role in enumerate(roles) if role == "name"]
    columns = columns or [table.blocks.names] * bool(table.blocks.names)
    if not columns:
        return {wanted or title: np.arange(len(table.lines))}
    cells = columns[0] if len(columns) == 1 else [" ".join(words) for words in zip(*columns, strict=True)]
    names = {cell: from_cell(cell) for cell in set(cells)}
    named = groups([title := names[cell] or title for cell in cells])
    if wanted is not None and wanted not in named:
        raise InputError(f"{table.path}: holds nothing named {wanted!r}. Choose from {_listed(list(named))}.")
    return named if wanted is None else {wanted: named[wanted]}


def _horizons(found: Located) -> tuple[Horizon, ...]:
    table, survey, points = found.table, found.survey, found.points
    filled = {name: rows for name, rows in found.named.items() if is_inside(survey, points[rows, :2]).any()}
    if len(filled) > 20 and 2 * len(filled) > len(points):
        raise InputError(
            f"{table.path}: nearly every point has a name of its own. Skip that column with - in the columns option."
        )
    if empty := [name for name in found.named if name not in filled]:
        table.warnings.append(f"Left out {_listed(empty)}, with no point in the survey.")
    horizons = []
    for name, every in filled.items():
        rows = found.picked(every)
        z, warnings = grid(survey, points[rows, :2], points[rows, 2], table.lines[rows])
        horizons.append(Horizon(survey, z, name, (*table.warnings, *found.tally("left out", every), *warnings)))
    return tuple(horizons)


def _labels_of(found: Located, labels: list[str], rows: Rows, part: str) -> list[str]:
    for row in rows:
        if labels[row] in ("", "nan"):
            raise found.table.error(found.table.lines[row], f"has no {part} number. Mend or delete the line.")
    return [labels[row] for row in rows]


def _faults(found: Located, labels: list[str]) -> Faults:
    faults, warnings = [], [*found.table.warnings, *found.tally("kept")]
    for name, every in found.named.items():
        if (rows := found.picked(every)).size:
            linked, notes = link(name, found.points[rows], _labels_of(found, labels, rows, "stick"), found.survey)
            faults += linked
            warnings += notes
    return Faults(found.survey, tuple(faults), found.title, tuple(warnings))


def _polygons(found: Located, labels: list[str]) -> Polygons:
    outlines: list[tuple[int, str, Numbers]] = []
    for name, every in found.named.items():
        for rows in groups(_labels_of(found, labels, every, "polygon")).values():
            corners = found.points[every[rows]]
            is_closed = (corners[0, :2] == corners[-1, :2]).all()
            outlines.append((every[rows[0]], name, corners[:-1] if is_closed else corners))
    # On a 2-D line, two corners give a range of traces.
    least = 2 if found.survey.is_line else 3
    kept = [(name, corners) for _, name, corners in sorted(outlines, key=lambda each: each[0]) if len(corners) >= least]
    if not kept:
        raise InputError(f"{found.table.path}: no polygon has {least} corners. Check the columns and kind options.")
    warnings = [*found.table.warnings]
    if len(kept) < len(outlines):
        warnings.append(f"Left out {len(outlines) - len(kept)} of the polygons, with fewer than {least} corners.")
    names = distinct(name for name, _ in kept)
    polygons = tuple(Polygon(name, corners) for name, (_, corners) in zip(names, kept, strict=True))
    return Polygons(found.survey, polygons, found.title, tuple(warnings))


def _listed(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")
