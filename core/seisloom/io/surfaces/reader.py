"""Reads horizons or fault sticks from columns of text, and says all that it decided on the way."""

import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.io.layout import Reading
from seisloom.io.surfaces.assembly import grid, groups, link, points_of
from seisloom.io.surfaces.choices import SKIP, SurfaceChoices
from seisloom.io.surfaces.columns import find_roles
from seisloom.io.surfaces.dialect import SEPARATORS
from seisloom.io.surfaces.header import check_titles, read_header
from seisloom.io.surfaces.names import from_cell
from seisloom.io.surfaces.placing import Places, extent, locate, own_survey
from seisloom.io.surfaces.table import Numbers, Table, read_table
from seisloom.io.surfaces.text import WINDOWS
from seisloom.io.surfaces.vertical import read_z
from seisloom.io.surfaces.world import is_inside
from seisloom.model import Faults, Horizon, InputError, Survey

_NO_Z = "Check z_unit and columns. If the file is a map of an attribute, it cannot be read as a horizon."

Rows = NDArray[np.int64]


def read_surfaces(path: str | os.PathLike[str], survey: Survey | None = None, **choices: Any) -> Reading:
    """The surfaces of a file, on a survey or else on the grid of their own line numbers. See `SurfaceChoices`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Cannot open {path!r}. Give the name of a file.")
    chosen = SurfaceChoices.parse(str(path), choices)
    table = read_table(Path(path))
    header = read_header(table, "time" if survey is None else survey.domain)
    roles = find_roles(table, header, survey, chosen.columns)
    check_titles(table, header, None if chosen.columns or header.roles or table.marked else roles)
    if roles[-1] != SKIP:
        table.drop_cut_row(is_name=roles[-1] == "name")
    are_faults = "stick" in roles
    z, unit, decided = read_z(table, roles.index("z"), header, survey, chosen)
    title = header.name or table.path.stem
    named = _select(table, roles, title, chosen.name)

    if table.encoding == WINDOWS and (foreign := [name for name in named if not name.isascii()]):
        table.warnings.append(f"Read {_listed(foreign)} as {WINDOWS}. If that is misspelt, save the file as UTF-8.")

    picked = np.isfinite(z)
    places = Places.of(table, roles, picked)
    survey = survey or own_survey(table, places, z[picked], unit, are_faults)
    points = np.full((len(z), 3), np.nan)
    points[picked] = np.column_stack([locate(table, places, survey, are_faults), z[picked]])
    inside = is_inside(survey, points[:, :2])
    every = np.concatenate(list(named.values()))
    if not picked[every].any():
        raise InputError(f"{table.path}: every z of {chosen.name} is null. Choose another name.")
    if not inside[every].any():
        raise InputError(
            f"{table.path}: no point lies in the survey. The points span {places}; the survey spans {extent(survey)}. "
            f"Give the volume that they belong to, or the columns if they are not {','.join(roles)}."
        )

    surfaces = _faults(table, roles, title, named, points, survey) if are_faults else None
    found = surfaces or _horizons(table, named, points, survey)
    used = points[every[(picked if are_faults else inside)[every]], 2]
    rows = [
        ("Layout", _layout(table, are_faults)),
        ("Columns", ", ".join(roles)),
        ("Faults" if are_faults else "Horizons", _listed(list(named))),
        ("Points read", f"{len(every):,}"),
        ("Outside", f"{int((picked & ~inside)[every].sum()):,}"),
        ("Null", f"{int((~picked)[every].sum()):,}"),
        (survey.domain.title(), f"{used.min():.6g} to {used.max():.6g} {survey.unit}"),
        *(("Guess", guess) for guess in table.guesses),
    ]
    return Reading(found, {"columns": ",".join(roles), **decided, **chosen.given()}, rows)


def _select(table: Table, roles: list[str], title: str, wanted: str | None) -> dict[str, Rows]:
    """The rows of each name. An empty cell continues the name above it."""
    columns = [table.cells(n) for n, role in enumerate(roles) if role == "name"]
    if not columns:
        return {wanted or title: np.arange(len(table.lines))}
    cells = columns[0] if len(columns) == 1 else [" ".join(words) for words in zip(*columns, strict=True)]
    names = {cell: from_cell(cell) for cell in set(cells)}
    named = groups([title := names[cell] or title for cell in cells])
    if wanted is not None and wanted not in named:
        raise InputError(f"{table.path}: holds nothing named {wanted!r}. Choose from {_listed(list(named))}.")
    return named if wanted is None else {wanted: named[wanted]}


def _horizons(table: Table, named: dict[str, Rows], points: Numbers, survey: Survey) -> tuple[Horizon, ...]:
    filled = {name: rows for name, rows in named.items() if is_inside(survey, points[rows, :2]).any()}
    if len(filled) > 20 and 2 * len(filled) > len(points):
        raise InputError(
            f"{table.path}: nearly every point has a name of its own. Skip that column with - in the columns option."
        )
    if empty := [name for name in named if name not in filled]:
        table.warnings.append(f"Left out {_listed(empty)}, with no point in the survey.")
    horizons = []
    for name, every in filled.items():
        rows = every[np.isfinite(points[every, 2])]
        z, warnings = grid(survey, points[rows, :2], points[rows, 2], table.lines[rows])
        warnings = [*table.warnings, *_tally(table, every, points, survey, "left out"), *warnings]
        horizons.append(Horizon(survey, z, name, tuple(warnings)))
    return tuple(horizons)


def _faults(
    table: Table, roles: list[str], title: str, named: dict[str, Rows], points: Numbers, survey: Survey
) -> tuple[Faults]:
    sticks = table.numbers(roles.index("stick")) if not table.is_text(roles.index("stick")) else None
    labels = [cell.strip() for cell in table.cells(roles.index("stick"))] if sticks is None else list(map(str, sticks))
    warnings = [*table.warnings, *_tally(table, np.concatenate(list(named.values())), points, survey, "kept")]
    faults = []
    for name, every in named.items():
        rows = every[np.isfinite(points[every, 2])]
        for row in rows:
            if labels[row] in ("", "nan"):
                raise table.error(table.lines[row], "has no stick number. Mend or delete the line.")
        if rows.size:
            linked, notes = link(name, points[rows], [labels[row] for row in rows], survey)
            faults += linked
            warnings += notes
    return (Faults(survey, tuple(faults), title, tuple(warnings)),)


def _tally(table: Table, rows: Rows, points: Numbers, survey: Survey, fate: str) -> list[str]:
    """Warnings that count the nulls, and the points beside, above and below the survey."""
    z, inside, axis = points[rows, 2], is_inside(survey, points[rows, :2]), survey.axes[2]
    beyond = inside & ((z < axis.first - axis.step) | (z > axis.last + axis.step))
    span = f"{axis.first:.10g} to {axis.last:.10g} {survey.unit}"
    kinds = {
        f"Outside the survey, and {fate}": np.isfinite(z) & ~inside,
        "With a null z, and left out": np.isnan(z),
        f"Above or below the survey's {span}, and kept": beyond,
    }
    return [
        f"{kind}: {int(found.sum()):,} of {points_of(len(rows))}, first on line {table.lines[rows][found].min()}."
        for kind, found in kinds.items()
        if found.any()
    ] + [_NO_Z] * bool(2 * beyond.sum() > inside.sum())


def _listed(names: list[str]) -> str:
    return ", ".join(names[:8]) + (f" and {len(names) - 8:,} more" if len(names) > 8 else "")


def _layout(table: Table, are_faults: bool) -> str:
    separator = table.dialect.separator
    family = "Charisma" if table.marked else "CSV" if separator in (",", ";") else "OpendTect or plain"
    details = [f"{family} {'fault sticks' if are_faults else 'horizon'}", f"separated by {SEPARATORS[separator]}"]
    details += ["decimal commas"] * (table.dialect.decimal == ",")
    return ", ".join(details + [table.encoding] * (table.encoding != "utf-8"))
