"""Reads horizons, fault sticks or polygons from columns of text, and says all that it decided on the way."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

from seisloom.io.layout import Reading
from seisloom.io.surfaces.building import build
from seisloom.io.surfaces.choices import SKIP, SurfaceChoices
from seisloom.io.surfaces.columns import find_roles
from seisloom.io.surfaces.dialect import SEPARATORS
from seisloom.io.surfaces.header import check_titles, read_header
from seisloom.io.surfaces.parts import find_parts
from seisloom.io.surfaces.table import Table, read_table
from seisloom.model import InputError, Survey


def read_surfaces(path: str | os.PathLike[str], survey: Survey | None = None, **choices: Any) -> Reading:
    """The surfaces of a file, on a survey or else on the grid of their own line numbers. See `SurfaceChoices`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Cannot open {path!r}. Give the name of a file.")
    chosen = SurfaceChoices.parse(str(path), choices)
    table = read_table(Path(path), chosen.is_plain)
    header = read_header(table, "time" if survey is None else survey.domain)
    roles = find_roles(table, header, survey, chosen)
    check_titles(table, header, None if chosen.columns or header.roles or table.marked else roles)
    if roles[-1] != SKIP:
        table.drop_cut_row(is_name=roles[-1] == "name")
    parts = find_parts(table, roles, survey, chosen)
    parts = replace(parts, needs_kind=parts.needs_kind or table.needs_kind or table.is_flat)
    rows = [("Layout", _layout(table, parts.kind)), ("Columns", ", ".join(roles))]
    reading = build(table, header, roles, parts, survey, chosen, rows)
    return replace(reading, choices={"columns": ",".join(roles)} | reading.choices)


def _layout(table: Table, kind: str) -> str:
    separator = table.dialect.separator
    family = "Charisma" if table.marked else "CSV" if separator in (",", ";") else "OpendTect or plain"
    details = [f"{family} {'fault sticks' if kind == 'faults' else kind}", f"separated by {SEPARATORS[separator]}"]
    details += ["decimal commas"] * (table.dialect.decimal == ",")
    return ", ".join(details + [table.encoding] * (table.encoding != "utf-8"))
