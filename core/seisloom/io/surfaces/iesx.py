"""GeoQuest's IESX card images: each horizon or fault is a PROFILE line, then points in fixed columns, then EOD.

A point is x, y, segment, colour, z, shot point, CDP, trace, amplitude, and the line that it was picked on.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from seisloom.io.layout import Layout, Reading
from seisloom.io.surfaces.building import build
from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.dialect import NUMBER, is_word
from seisloom.io.surfaces.header import Header, unit_named
from seisloom.io.surfaces.parts import Parts
from seisloom.io.surfaces.sticks import are_short_sticks, are_sticks
from seisloom.io.surfaces.table import Table, quote
from seisloom.io.surfaces.text import read_text
from seisloom.io.surfaces.world import is_inside, to_lines, true_lines
from seisloom.model import InputError, Survey

_PROFILE = r'PROFILE[ \t,;"]++(.{0,200}?)[ \t,;"]*+TYPE[ \t,;"]++(\d++)(.*)'
_FIELDS = [slice(*ends) for ends in ((0, 16), (16, 32), (32, 35), (35, 38), (38, 47), (47, 57), (57, 67))]
_ROLES = ["x", "y", "-", "z", "name"]
_LINE_3D = re.compile(r"(?:^|\s)([IX])\s*(-?\d+)(?:\s|$)")
_LINE_2D = re.compile(r"\s2\s+(\S.*)")


@dataclass
class _Cards:
    """The points of a file."""

    cells: list[tuple[str, ...]] = field(default_factory=list)  # as `_ROLES`, with the segment third
    numbers: list[int] = field(default_factory=list)  # of their lines in the file
    traces: list[tuple[str, str]] = field(default_factory=list)  # inline and crossline, or a 2-D line's name and CDP
    units: set[str | None] = field(default_factory=set)
    are_faults: set[bool] = field(default_factory=set)
    is_3d: bool = True
    is_ended: bool = False


def _read(path: Path, survey: Survey | None, chosen: SurfaceChoices) -> Reading:
    text, encoding = read_text(path)
    cards = _cards(path, text.split("\n"), chosen.name)
    if (len(cards.units) > 1 and not chosen.z_unit) or len(cards.are_faults) > 1:
        raise InputError(f"{path}: its profiles differ in unit or in kind. Read one at a time, with the option name.")
    table = Table.of(path, encoding, cards.cells, cards.numbers)
    if not cards.is_ended:
        table.warnings.append("No EOD follows the last point. The file may be incomplete: copy or export it again.")
    runs = [(cells[2], cells[4]) for cells in cards.cells]
    segments = np.cumsum([False, *(this != last for this, last in zip(runs[1:], runs, strict=False))])
    kind = chosen.kind or ("faults" if True in cards.are_faults else None)
    if kind is None and are_short_sticks(segments) and are_sticks(table, _ROLES, survey, np.diff(segments) == 0):
        table.warnings.append("Read as fault sticks, by the shape of its segments. Otherwise give kind as horizon.")
        kind = "faults"
    parts = Parts.numbered(kind, segments) if kind else Parts("horizon")
    roles = _ROLES + _add_lines(table, cards, survey)
    header = Header(unit=next(iter(cards.units)))
    return build(table, header, roles, parts, survey, chosen, [("Layout", "IESX card images")])


def _cards(path: Path, lines: list[str], wanted: str | None) -> _Cards:
    cards, names, name = _Cards(), list[str](), None
    for number, line in enumerate(lines, 1):
        if line.lstrip(' "').startswith("EOD"):  # OpendTect may put the next point on the same line
            cards.is_ended, line = True, line.partition("EOD")[2]
        if profile := re.match(_PROFILE, line.lstrip(' \t"')):
            names.append(name := profile[1].strip() or path.stem)
            if wanted in (None, name):
                cards.units.add(unit_named(["", *re.findall(r"\w+", profile[3])][-1]))
                cards.are_faults.add(profile[2] != "1" or bool(re.search(r"(fault|flt)\w*\.ifdf", profile[3], re.I)))
            continue
        if name is None or wanted not in (None, name) or re.match(r'[\s,;"]*+($|[#!]|SNAPPING)', line):
            continue
        cells, rest = _fields(line)
        if line[0] == "\t" and "E+" not in cells[0].upper() and _ends_a_point(lines, number):
            cards.is_ended = True
        elif len(cells) < 5 or not all(map(NUMBER.fullmatch, cells[:3])) or is_word(cells[4]):
            raise InputError(f"{path}, line {number}: {quote(line)} is not an IESX point. Mend or delete the line.")
        else:
            cards.cells.append((*cells[:3], cells[4], name))
            cards.numbers.append(number)
            cards.traces.append(_trace(cards, cells, rest))
            cards.is_ended = False
    if wanted is not None and wanted not in names:
        raise InputError(f"{path}: holds nothing named {wanted!r}. Choose from {', '.join(dict.fromkeys(names))}.")
    if not cards.cells:
        raise InputError(f"{path}: no point follows its PROFILE line. Copy or export it again.")
    return cards


def _ends_a_point(lines: list[str], number: int) -> bool:
    """OpendTect writes a point's attributes on a line of their own, just before an EOD."""
    following = [*lines[number : number + 1], ""][0]
    return following.startswith("EOD") or not following.strip()


def _fields(line: str) -> tuple[list[str], str]:
    """Up to the CDP, and what follows the trace. Fields may touch or be blank, unless a spreadsheet has parted them."""
    if line[12:13] == line[28:29] == "E" and line[44:45] == ".":
        return [line[span].strip() for span in _FIELDS], line[72:]
    is_decimal = ";" in line or "." not in line
    cells = line.replace(",", "." if is_decimal else " ").replace(";", " ").replace('"', " ").split() or [""]
    return cells[:7], " " + " ".join(cells[8:])


def _trace(cards: _Cards, cells: list[str], rest: str) -> tuple[str, str]:
    cdp = cells[6] if len(cells) > 6 and not is_word(cells[6]) else ""
    if line := _LINE_3D.search(rest):
        return (line[2], cdp) if line[1] == "I" else (cdp, line[2])
    cards.is_3d = False
    return (line[1].strip() if (line := _LINE_2D.search(rest)) else "", cdp)


def _add_lines(table: Table, cards: _Cards, survey: Survey | None) -> list[str]:
    """Add columns of line numbers, unless XY place the points. Programs differ in how they number traces."""
    traces, names = cards.traces, list(dict.fromkeys(name for name, _ in cards.traces))
    if not all(cdp for _, cdp in traces):
        return []
    if not cards.is_3d and survey is None and len(names) > 1:
        order = {name: n for n, name in enumerate(names)}
        cdps = [float(cdp) for _, cdp in traces] if all(NUMBER.fullmatch(cdp) for _, cdp in traces) else []
        keys = np.column_stack([[order[name] for name, _ in traces], cdps or np.arange(len(traces))])
        traces = [("1", str(n + 1)) for n in np.unique(keys, axis=0, return_inverse=True)[1].ravel()]
        table.warnings.append(
            f"Its {len(names)} lines were laid end to end. To read one line's picks, give its survey."
        )
    elif not cards.is_3d:
        if survey is not None and (len(names) > 1 or not survey.is_line or survey.is_placed):
            return []
        traces = [("1" if survey is None else str(survey.axes[0].first), cdp) for _, cdp in traces]
    table.columns += ["\n".join(cells) for cells in zip(*traces, strict=True)]
    if survey is not None and survey.is_placed:
        xy, lines = (np.column_stack([table.numbers(n), table.numbers(n + 1)]) for n in (0, len(_ROLES)))
        by_xy = is_inside(survey, to_lines(survey, np.where(np.abs(xy) < 1e9, xy, np.nan))).sum()
        if 2 * by_xy >= is_inside(survey, true_lines(survey, lines)).sum():
            return []
    return ["inline", "crossline"]


LAYOUT = Layout("iesx", "IESX card images", (".iesx",), {}, pattern=rf'^[ \t"]*{_PROFILE}', read_all=_read)
