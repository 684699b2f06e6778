"""Whether a file's points make horizons, faults or polygons, and to which stick or polygon each belongs."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from seisloom.io.surfaces.choices import SKIP, SurfaceChoices
from seisloom.io.surfaces.sticks import (
    are_rings,
    are_short_sticks,
    are_sticks,
    has_point_types,
    names_lines,
    point_types,
)
from seisloom.io.surfaces.table import Table
from seisloom.model import InputError, Survey

_WORDS = {"faults": "fault sticks", "polygons": "polygons"}


@dataclass(frozen=True)
class Parts:
    """`labels` has each row's stick or polygon. `needs_kind` if the columns alone would not give these again."""

    kind: str
    labels: list[str] = field(default_factory=list)
    needs_kind: bool = False

    @staticmethod
    def numbered(kind: str, numbers: NDArray[np.int64]) -> "Parts":
        return Parts(kind, list(map(str, numbers.tolist())), needs_kind=True)


def find_parts(table: Table, roles: list[str], survey: Survey | None, chosen: SurfaceChoices) -> Parts:
    """A column of sticks or polygons decides, and else the shape of the blocks. The user's kind beats both."""
    column = next((n for n, role in enumerate(roles) if role in ("stick", "polygon")), None)
    if column is not None and chosen.kind:
        roles[column] = {"horizon": SKIP, "faults": "stick", "polygons": "polygon"}[chosen.kind]
    if "z" not in roles and "polygon" not in roles:
        raise InputError(f"{table.path}: no column is z, so it can hold only polygons. Leave out kind, or name z.")
    if chosen.kind == "horizon":
        parts = Parts("horizon")
    elif column is not None:
        parts = _by_column(table, roles, column, survey, chosen)
    elif chosen.kind:
        parts = Parts.numbered(chosen.kind, table.blocks.numbers)
    else:
        parts = _by_blocks(table, roles, survey, chosen)
    if table.is_flat and parts.kind != "polygons":
        raise table.error(
            table.lines[0], "has no z, and nor have the other points. Export them with z, or give kind as polygons."
        )
    return parts


def _by_column(table: Table, roles: list[str], column: int, survey: Survey | None, chosen: SurfaceChoices) -> Parts:
    if roles[column] == "stick" and (sticks := point_types(table, column, roles, survey)) is not None:
        if not chosen.is_plain:
            return Parts.numbered("faults", sticks)
        table.warnings.append(
            f"Column {column + 1} seems to mark each stick's start, middle and end. If so, give kind as faults."
        )
    if chosen.columns and (lines := names_lines(table, roles)) is not None:
        table.warnings.append(f"Column {lines + 1} seems to name 2-D lines, not faults. If so, skip it with -.")
    cells = table.cells(column)
    labels = [cell.strip() for cell in cells] if table.is_text(column) else list(map(str, table.numbers(column)))
    return Parts("faults" if roles[column] == "stick" else "polygons", labels)


def _by_blocks(table: Table, roles: list[str], survey: Survey | None, chosen: SurfaceChoices) -> Parts:
    numbers, kind = table.blocks.numbers, None
    if "name" in roles:
        names = np.array(table.cells(roles.index("name")))
        numbers = numbers + np.cumsum(np.append(False, names[1:] != names[:-1]))
    is_divided = len(set(table.blocks.numbers.tolist())) > max(len(set(table.blocks.names)), 1)
    z = table.numbers(roles.index("z"))
    if are_rings(table, roles, numbers) or (table.blocks.has_end_rows and (z == z[0]).all()):
        kind = "polygons"
    elif table.blocks.has_end_rows or table.path.suffix.lower() == ".dufault":
        kind = "faults"
    elif is_divided and are_short_sticks(numbers):
        if are_sticks(table, roles, survey, np.diff(numbers) == 0):
            kind = "faults"
        elif numbers[-1] > 1 and not chosen.columns:
            table.warnings.append("Read as a horizon, though blank lines divide it. For sticks, give kind as faults.")
    if chosen.is_plain:
        if has_point_types(table, roles, survey):
            kind = "faults"
        if kind:
            table.warnings.append(f"Read as a horizon, but looks like {_WORDS[kind]}. If so, give kind as {kind}.")
    if kind is None or chosen.is_plain:
        return Parts("horizon")
    others = " or ".join(each for each in ("horizon", "faults", "polygons") if each != kind)
    table.warnings.append(f"Read as {_WORDS[kind]}, by the shape of its blocks. Otherwise give kind as {others}.")
    return Parts.numbered(kind, numbers)
