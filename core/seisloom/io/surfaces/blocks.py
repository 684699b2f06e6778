"""The lines between a file's points that name or divide them, and points that only look like such lines."""

import re
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from seisloom.io.surfaces.dialect import COMMENT, Dialect, count_numbers, find_dialect, is_point, is_word, trim

END_ROW = re.compile(r'[\s"]*+(-?999++(?:[.,]0*+)??)(?:[\s,;"]++\1)+[\s,;"]*+$')  # as Irap ends each line of points
_BLANK = re.compile(r'[\s,;|"]*+$')
_NAMING = re.compile(
    r'[\s"]*+(?:#++|!|%|//)?\s*+(?:(?:horizon|fault|surface|polygon)(?: name)?|name)\s*+[:=](.+)', re.I
)
_LABELS = re.compile(r"\b(?:x|il|inline|easting)\b", re.I)
_MARKED = re.compile(r'"?[#!%]\w')
_PAIR = re.compile(r'\s*+[-+\d.,"eE]+?([ \t]++|;|, ?)[-+\d.,"eE]++\s*+$')
_NODE = re.compile(r'((?:"[^"]*+"\s++)?(?:[-+\d.eE]++\s++){3}(\d++\s++\d++))(?:\s++(\S.*+))?\s*+$')


@dataclass
class Blocks:
    """Of each row: the `numbers` of its block, and its name if the file has several headings."""

    numbers: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))
    names: list[str] = field(default_factory=list)
    has_end_rows: bool = False


def _name(line: str) -> str:
    return line.strip(' \t,;"')


def headings(lines: list[str], kept: list[int], dialect: Dialect) -> dict[int, str]:
    """The lines that name the points below them, as "# Name: Top" does, or a bare name above every block."""
    others = sorted({*range(len(lines))} - {n for n in kept if not lines[n].lstrip(' \t"')[:1].isalpha()})
    others = [n for n in others if not _BLANK.match(lines[n]) and not is_point(dialect.cells(lines[n]))]
    if named := {n: _name(found[1]) for n in others if (found := _NAMING.match(lines[n])) and _name(found[1])}:
        return named
    bare = {n: _name(lines[n]) for n in others if not COMMENT.match(lines[n]) and _name(lines[n])[:1].isalpha()}
    is_above_points = all(n + 1 < len(lines) and is_point(dialect.cells(lines[n + 1])) for n in bare)
    are_names = all(len(name.split()) <= 4 and not _LABELS.search(name) for name in bare.values())
    has_own_names = is_word(dialect.cells(dialect.model)[0])
    return bare if bare and min(bare) == kept[0] and is_above_points and are_names and not has_own_names else {}


def find_blocks(lines: list[str], rows: NDArray[np.int64], named: dict[int, str], ends: list[int]) -> Blocks:
    """`rows` are the lines of the points. Where end rows divide them, blank lines do not."""
    gaps = np.flatnonzero(np.diff(rows) > 1)
    blanks = [n for gap in gaps for n in range(rows[gap] + 1, rows[gap + 1]) if _BLANK.match(lines[n])]
    numbers = np.searchsorted(sorted([*(ends or blanks), *named]), rows)
    titles = ["", *named.values()]
    names = [titles[n] for n in np.searchsorted(list(named), rows)] if len(named) > 1 else []
    return Blocks(np.unique(numbers, return_inverse=True)[1], names if len(set(names)) > 1 else [], bool(ends))


def marked_points(lines: list[str], kept: list[int]) -> list[int]:
    """Lines that begin with a name such as #1. A mark before a name that other points have makes a comment."""
    marked = [n for n, line in enumerate(lines) if line[:1] in '"#!%' and _MARKED.match(line) and COMMENT.match(line)]
    if not marked or not (dialect := find_dialect([unmarked(lines[n]) for n in sorted([*kept, *marked])])):
        return []
    rows = {n: cells for n in marked if (cells := dialect.fit(unmarked(lines[n]))) and count_numbers(cells[1:]) >= 3}
    firsts = [point[0] for n in kept if rows and is_point(point := dialect.cells(lines[n]))]
    if not all(map(is_word, names := set(firsts))):
        return []
    return [n for n, cells in rows.items() if cells[0][1:] not in names]


def unmarked(line: str) -> str:
    return re.sub("[#!%]", "_", line, count=1) if _MARKED.match(line) else line


def without_line_names(lines: list[str], kept: list[int]) -> list[str] | None:
    """OpendTect counts sticks and nodes from 0, and adds the 2-D line's name only to sticks that were picked on one.

    None unless some lines have such a name and others lack it.
    """
    if not kept or not (first := _NODE.match(lines[kept[0]])) or first[2].split() != ["0", "0"]:
        return None
    nodes = {n: found for n in kept if (found := _NODE.match(lines[n]))}
    tails = {found[3] for found in nodes.values()}
    if None not in tails or not any(tail and is_word(tail) for tail in tails):
        return None
    return [nodes[n][1] if n in nodes else line for n, line in enumerate(lines)]


def with_zero_z(lines: list[str]) -> list[str]:
    """For corners on a map, which have two numbers each."""
    pairs = (_PAIR.match(line) for line in lines)
    return [
        f"{line.rstrip()}{pair[1]}0" if pair and len(trim(re.split(pair[1], line.strip()))) == 2 else line
        for line, pair in zip(lines, pairs, strict=True)
    ]
