"""Tells fault sticks and polygons from a horizon, by the shapes of runs of points."""

import re

import numpy as np
from numpy.typing import NDArray

from seisloom.io.surfaces.choices import LINES, SKIP, XY, has
from seisloom.io.surfaces.table import Numbers, Table
from seisloom.io.surfaces.vertical import LONGEST_TIME
from seisloom.io.surfaces.world import true_lines
from seisloom.model import InputError, Survey
from seisloom.model.survey import BIN_SIZE

_STEEP = 0.3  # ms or m down for each metre along: more than beds dip, and less than faults do
_MOST_NODES = 30  # in a stick that was picked on a time slice


def find_sticks(table: Table, roles: list[str], survey: Survey | None, kind: str | None) -> None:
    """Give the role of stick or polygon to a column that divides the points into runs that are steep, level or closed.

    If the `kind` is known, any runs will do.
    """
    after_name = [n for n, role in enumerate(roles) if role == "name"][1:]
    after_z = [n for n in range(roles.index("z") + 1, len(roles)) if roles[n] == SKIP and not table.is_blank(n)]
    has_nodes = len(after_z) > 1 and counts_nodes(table, *after_z[:2])
    runs = {n: typed.astype(float) for n in after_z if (typed := point_types(table, n, roles, survey)) is not None}
    counts = {n: counted for n in (*after_z[:1], *after_name) if (counted := _counts(table, n)) is not None}
    doubt = None
    for column, sticks in (runs or counts).items():
        within = np.diff(sticks) == 0
        if 3 * within.sum() < len(sticks) or (kind and within.all()):
            continue
        if kind == "polygons" or (not kind and are_rings(table, roles, np.cumsum(np.append(False, ~within)))):
            roles[column] = "polygon"
            return
        is_typed = bool(runs) and are_short_sticks(sticks.astype(np.int64))
        if kind or has_nodes or is_typed or are_sticks(table, roles, survey, within):
            roles[column] = "stick"
            if (lines := names_lines(table, roles)) is not None:
                roles[lines] = SKIP
                table.warnings.append(f"Took column {lines + 1} for 2-D lines. If it names faults, give it as name.")
            how = "divided by the point types in" if runs else "numbered by"
            said = f"Read as fault sticks, {how} column {column + 1}. For a horizon, give kind as horizon."
            table.warnings += [said] * (not kind)
            return
        if column in after_z and not within.all():
            doubt = column
    if doubt is not None:
        table.warnings.append(
            f"Read as a horizon, with column {doubt + 1} as an attribute. For faults, give kind as faults."
        )


def point_types(table: Table, column: int, roles: list[str], survey: Survey | None) -> NDArray[np.int64] | None:
    """Each point's stick, if a column has 1 at every stick's start, 2 within it and 3 at its end, as Landmark's do."""
    if not re.match(r"\s*1(\.0*)?\s+[23]", table.columns[column]) or (types := _counts(table, column)) is None:
        return None
    steps = {*zip(types[:-1].tolist(), types[1:].tolist(), strict=True)}
    if not {(3, 1)} < steps <= {(1, 2), (2, 2), (2, 3), (1, 3), (3, 1)} or types[0] != 1:
        return None
    sticks = np.cumsum(types == 1)
    # 1, 2, 3, 1, 2, 3 may also number three sticks whose points were sorted by depth.
    is_certain = (2, 2) in steps or (1, 3) in steps
    return sticks if is_certain or are_sticks(table, roles, survey, np.diff(sticks) == 0, may_be_level=False) else None


def has_point_types(table: Table, roles: list[str], survey: Survey | None) -> bool:
    return any(point_types(table, n, roles, survey) is not None for n, role in enumerate(roles) if role == SKIP)


def names_lines(table: Table, roles: list[str]) -> int | None:
    """The column of names, if it follows OpendTect's count of sticks and so names the 2-D line of each."""
    if "name" not in roles or "stick" not in roles or (column := roles.index("name")) < (at := roles.index("stick")):
        return None
    sticks = _counts(table, at)
    if sticks is None or sticks[0] != 0 or (np.diff(sticks) < 0).any():  # each fault's would start again
        return None
    has_nodes = column == at + 2 and counts_nodes(table, at, at + 1)
    return column if has_nodes or 1 < len(set(sticks.tolist())) < 1.5 * len(set(table.cells(column))) else None


def are_short_sticks(numbers: NDArray[np.int64]) -> bool:
    """Whether several runs have as many points as a stick has, rather than as a line of a horizon has."""
    sizes = np.unique(numbers, return_counts=True)[1]
    return bool(len(sizes) > 1 and 2 <= np.median(sizes) <= _MOST_NODES)


def are_rings(table: Table, roles: list[str], numbers: NDArray[np.int64]) -> bool:
    """Whether most runs end where they began, and without doubling back as the lines of a horizon do."""
    places = np.nan_to_num(
        np.column_stack([table.numbers(roles.index(role)) for role in (*XY, *LINES) if role in roles])
    )
    starts = np.flatnonzero(np.append(True, np.diff(numbers)))
    ends = np.append(starts[1:], len(places)) - 1
    if 2 * ((ends - starts >= 3) & (places[starts] == places[ends]).all(axis=1)).sum() <= len(starts):
        return False
    if len(starts) > 1 or table.blocks.has_end_rows or table.is_flat:
        return True
    moves = np.diff(np.clip(places, -1e9, 1e9), axis=0)
    lengths = np.linalg.norm(moves, axis=1)
    reversals = (moves[1:] * moves[:-1]).sum(axis=1) < -0.7 * lengths[1:] * lengths[:-1]
    return bool(len(places) <= 5 or not reversals.any())


def counts_nodes(table: Table, stick_column: int, node_column: int) -> bool:
    """Whether two columns count sticks and each stick's nodes from 0, as OpendTect's do."""
    if any(table.columns[n].partition("\n")[0].strip() != "0" for n in (stick_column, node_column)):
        return False
    sticks, nodes = _counts(table, stick_column), _counts(table, node_column)
    if sticks is None or nodes is None or not nodes.any():
        return False
    return bool(((nodes[1:] == 0) | ((np.diff(nodes) == 1) & (np.diff(sticks) == 0))).all() and sticks.any())


def _counts(table: Table, column: int) -> Numbers | None:
    """A column's values, if they are whole and not negative. One that is missing is left for the reader to refuse."""
    try:
        values = table.numbers(column)
    except InputError:
        cells = table.cells(column)
        values = np.array([float(cell) if cell.strip().isdecimal() else np.nan for cell in cells])
    known = values[np.isfinite(values)]
    return values if len(known) > 0.7 * len(values) and known.min() >= 0 and not (known % 1).any() else None


def are_sticks(
    table: Table, roles: list[str], survey: Survey | None, within: NDArray[np.bool_], may_be_level: bool = True
) -> bool:
    """`within` says of each point but the last whether the next has the same number."""
    z = table.numbers(roles.index("z"))
    z = np.where(np.abs(z) < 1e9, z, np.nan)
    if not (within := within & np.isfinite(np.diff(z))).any():
        return False
    drops = np.diff(z) * (1000 if np.nanmedian(np.abs(z)) < LONGEST_TIME else 1)
    is_steep = np.median((np.abs(drops) - _STEEP * _strides(table, roles, survey))[within]) > 0
    turns = (drops[1:] * drops[:-1] < 0)[within[1:] & within[:-1]]
    is_level = not drops[within].any() and drops[~within].any() and len(z) < _MOST_NODES * (1 + (~within).sum())
    return bool((is_steep and turns.sum() <= 0.1 * len(turns)) or (is_level and may_be_level))


def _strides(table: Table, roles: list[str], survey: Survey | None) -> Numbers:
    """How far each point lies from the next, in metres or so."""
    pair = XY if has(roles, XY) else LINES
    moves = np.diff([table.numbers(roles.index(role)) for role in pair], axis=1).T
    if pair == LINES and survey is not None:
        moves = true_lines(survey, moves) / [axis.step for axis in survey.axes[:2]] @ survey.bins_in_metres(BIN_SIZE)
    elif pair == LINES:
        moves = moves * BIN_SIZE
    return np.asarray(np.nan_to_num(np.hypot(*moves.T)))
