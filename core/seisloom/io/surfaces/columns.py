"""Which column is which: from the user, from the header, or else from the survey and the points themselves."""

import contextlib

import numpy as np

from seisloom.io.segy.lattice import fit_affine
from seisloom.io.surfaces.choices import LINES, SKIP, XY, SurfaceChoices, has
from seisloom.io.surfaces.header import Header
from seisloom.io.surfaces.sticks import counts_nodes, find_sticks, has_point_types
from seisloom.io.surfaces.table import Table, quote
from seisloom.io.surfaces.vertical import share_within
from seisloom.io.surfaces.world import Pairs, is_inside, to_indices, to_lines, true_lines
from seisloom.model import InputError, Survey

_LARGEST_LINE = 100_000  # whole numbers beyond this are coordinates, if the survey does not say otherwise
_CURE = "Give the columns in order with the columns option, such as x,y,z or inline,crossline,z."


def find_roles(table: Table, header: Header, survey: Survey | None, choices: SurfaceChoices) -> list[str]:
    """The role of each column."""
    roles = _stated(table, header, choices.columns)
    is_guess = roles is None
    roles = roles or _guess(table, survey)
    is_open = not {"stick", "polygon"} & set(roles) and choices.kind != "horizon" and not choices.is_plain
    if is_open and (is_guess or choices.kind or has_point_types(table, roles, survey)):
        find_sticks(table, roles, survey, choices.kind)
    if is_guess:
        if choices.kind != "polygons":
            _check_z(table, roles, survey)
        said = f"No header names the columns, so they were taken for {','.join(roles)}."
        is_swapped = any(has(roles, pair) and roles.index(pair[0]) > roles.index(pair[1]) for pair in (LINES, XY))
        (table.warnings if is_swapped else table.guesses).append(said)
    return roles


def _stated(table: Table, header: Header, chosen: str | None) -> list[str] | None:
    width = len(table.columns)
    if chosen or table.marked:
        roles = chosen.split(",") if chosen else list(table.marked)
        if set(roles[width:]) - {SKIP}:
            raise table.error(table.lines[0], f"has {width} columns, too few for {','.join(roles)}. {_CURE}")
        return (roles + [SKIP] * width)[:width]
    return _from_header(table, header) if header.roles else None


def _label_first_column(table: Table, header: Header) -> None:
    """R leaves the names of its rows out of the header, and OpendTect those of its horizons."""
    cells = [cell.strip() for cell in table.cells(0)]
    is_quoted = table.dialect.model.lstrip().startswith('"')
    are_counted = cells == [str(n + 1) for n in range(len(cells))]
    are_rows = len(set(cells)) == len(cells) > 1 and (is_quoted or are_counted or table.is_text(0))
    if are_rows or (table.is_text(0) and "name" not in header.roles):
        header.labels.insert(0, "")
        header.roles.insert(0, SKIP if are_rows else "name")


def _from_header(table: Table, header: Header) -> list[str]:
    if len(header.roles) == len(table.columns) - 1:
        _label_first_column(table, header)
    roles, width = header.roles.copy(), len(table.columns)
    last = max(n for n, role in enumerate(roles) if role != SKIP)
    # Surplus labels are words of one label, or stand over empty columns. Either is harmless after those that matter.
    is_shifted = table.dialect.separator is None and len(roles) > width and SKIP in roles[:last]
    if len(roles) < width or is_shifted or set(roles[width:]) - {SKIP, "name"}:
        raise table.error(
            header.line,
            f"names {len(roles)} columns, and the points have {width}. Mend the header, or give the columns option.",
        )
    roles = roles[:width]
    if "z" not in roles and "polygon" not in roles:
        spare = [n for n, role in enumerate(roles) if role == SKIP and header.labels[n] and not table.is_text(n)]
        if len(spare) != 1:
            raise table.error(header.line, f"names no column as z, time or depth. {_CURE}")
        roles[spare[0]] = "z"
        table.warnings.append(f"Took the column {quote(header.labels[spare[0]])} for z.")
    return roles


def _guess(table: Table, survey: Survey | None) -> list[str]:
    """With no header: perhaps a name, then one or two pairs that give the position, then z."""
    filled = [n for n in range(len(table.columns)) if not table.is_blank(n)]
    names = [n for n in filled if table.is_text(n)]
    numeric = [n for n in filled if n not in names]
    if len(numeric) < 3:
        raise table.error(table.lines[0], "has no z, and nor have the other points. Export them again with z.")
    roles = [SKIP] * len(table.columns)
    for column in names[:1]:
        roles[column] = "name"

    def pair(at: int) -> Pairs:
        both = np.column_stack([table.numbers(n) for n in numeric[at : at + 2]])
        both = both[(np.abs(both) < 1e9).all(axis=1)]
        return np.asarray(both[:: len(both) // 2000 + 1])

    # A count of the rows, or the number in a name such as "Horizon 2", may come before the position.
    if len(numeric) > 3 and _leads(table, numeric[0], names, pair(0), pair(1), survey):
        lead = numeric.pop(0)
        roles[lead] = "name" if lead - 1 in names[:1] else SKIP
    first = _kind(table, pair(0), survey)
    may_have_two = len(numeric) >= 5 and not counts_nodes(table, *numeric[3:5])
    found = (may_have_two and _partner(table, numeric, first, survey)) or first
    for column, role in zip(numeric, (*found, "z"), strict=False):
        roles[column] = role
    return roles


def _check_z(table: Table, roles: list[str], survey: Survey | None) -> None:
    """Ask, if the column that should be z misses the survey, and a later one lies within it."""
    if survey is None or "stick" in roles or "polygon" in roles:
        return
    at = roles.index("z")
    if (z := table.numbers(at)[np.abs(table.numbers(at)) < 1e9]).size == 0:
        return
    if any(share_within(z * scale, survey) for scale in (1, -1, 1000, -1000)):
        return
    for column in range(at + 1, len(roles)):
        with contextlib.suppress(InputError):  # an attribute's flaws do not matter
            if share_within(table.numbers(column), survey) > 0.95:
                break
    else:
        return
    raise InputError(
        f"{table.path}: z should be column {at + 1}, but only column {column + 1} fits the survey's "
        f"{survey.axes[2]} {survey.unit}. {_CURE}"
    )


def _lines(pairs: Pairs, kind: tuple[str, ...], survey: Survey) -> Pairs:
    """Where two columns of some meaning lie on the survey's axes."""
    pairs = pairs if kind in (LINES, XY) else pairs[:, ::-1]
    return to_lines(survey, pairs) if "x" in kind else true_lines(survey, pairs)


def _shares(pairs: Pairs, survey: Survey | None) -> dict[tuple[str, ...], float]:
    """For each meaning of two columns, the share of the points that it puts in the survey, if it puts any."""
    if survey is None or not len(pairs):
        return {}
    kinds = [LINES, LINES[::-1], *([XY, XY[::-1]] if survey.is_placed else [])]
    return {kind: share for kind in kinds if (share := float(is_inside(survey, _lines(pairs, kind, survey)).mean()))}


def _are_lines(pairs: Pairs) -> bool:
    return bool(len(pairs) and (pairs % 1 == 0).mean() > 0.99 and np.median(np.abs(pairs), 0).max() < _LARGEST_LINE)


def _leads(table: Table, column: int, names: list[int], first: Pairs, second: Pairs, survey: Survey | None) -> bool:
    values = table.numbers(column)
    if (values % 1).any():
        return False
    is_count = len(values) > 2 and values[0] in (0, 1) and (np.diff(values) == 1).all()
    if survey is not None:
        return not _shares(first, survey) and bool(_shares(second, survey)) and (is_count or column - 1 in names)
    return bool(is_count and _are_lines(second) and np.ptp(second, axis=0).all())


def _kind(table: Table, pairs: Pairs, survey: Survey | None) -> tuple[str, ...]:
    shares = _shares(pairs, survey)
    if survey is not None and LINES in shares and XY in shares:
        is_same = np.allclose(to_lines(survey, pairs), true_lines(survey, pairs), 0, 0.01)
        if not _are_lines(pairs):
            return XY
        if not is_same and 0.5 < shares[LINES] / shares[XY] < 2:
            raise InputError(f"{table.path}: the points fit the survey both as line numbers and as XY. {_CURE}")
    straight = [kind for kind in shares if kind in (LINES, XY)]
    if not shares:
        return LINES if _are_lines(pairs) else XY
    best = max(straight or shares, key=shares.__getitem__)
    if shares.get(best[::-1], 0) > 2 * shares[best]:
        raise InputError(f"{table.path}: more points fit the survey with {best[1]} before {best[0]}. {_CURE}")
    return best


def _partner(table: Table, numeric: list[int], first: tuple[str, ...], survey: Survey | None) -> tuple[str, ...] | None:
    """The roles of four columns, if the second pair gives the same places as the first, in the other way."""
    if any(table.is_text(n) for n in numeric[2:4]):
        return None
    four = np.column_stack([table.numbers(n) for n in numeric[:4]])
    four = four[(np.abs(four) < 1e9).all(axis=1)]
    four = four[:: len(four) // 2000 + 1]
    if not len(four):
        return None
    other = XY if "inline" in first else LINES
    if not four[:, 2:].any():  # zeros that only fill the columns
        return (*first, *other)
    if survey is not None and survey.is_placed:
        here = to_indices(survey, _lines(four[:, :2], first, survey))
        for kind in (other, other[::-1]):
            there = to_indices(survey, _lines(four[:, 2:], kind, survey))
            if np.median(np.abs(there - here).max(axis=1)) <= 1:
                return (*first, *kind)
    if other == XY and np.median(np.abs(four[:, 2:]), axis=0).min() >= _LARGEST_LINE:
        return (*first, *other)
    lines, xy = (four[:, :2], four[:, 2:]) if other == XY else (four[:, 2:], four[:, :2])
    if not _are_lines(lines) or not np.ptp(lines, axis=0).any():
        return None
    affine = fit_affine(lines, xy)
    misses, sides = np.hypot(*(affine[0] + lines @ affine[1:] - xy).T), np.hypot(*affine[1:].T)
    if np.ptp(lines, axis=0).all():
        # A grid's axes are at right angles, which those of a z and an attribute hardly are.
        is_grid = abs(affine[1] @ affine[2]) < 0.05 * sides.prod() and np.median(misses) < 0.5 * sides.min()
    else:
        strides = np.hypot(*np.diff(xy, axis=0).T) / np.maximum(np.abs(np.diff(lines, axis=0)).sum(axis=1), 1)
        is_grid = np.median(strides) > 1 and np.ptp(np.percentile(strides, (10, 90))) < 0.2 * np.median(strides)
    return (*first, *other) if is_grid else None
