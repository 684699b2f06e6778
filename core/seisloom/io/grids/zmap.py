"""ZMAP+ grids: a header between two lines of @, then the columns from the west, each from the north."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from seisloom.io.grids.exporting import Surface, for_surfaces, limits, rectangular
from seisloom.io.grids.grid import Grid, between
from seisloom.io.grids.importing import reader_of
from seisloom.io.grids.numbers import (
    AGAIN,
    as_numbers,
    blanked,
    header_numbers,
    shaped,
    stated_unit,
    value_lines,
    words_of,
)
from seisloom.io.layout import Layout
from seisloom.io.surfaces.names import one_word
from seisloom.io.surfaces.text import read_text
from seisloom.model import InputError

_OPENING = r'^[ \t"]*@.{0,200}[,;\t][ "]*(?i:GRID)[ "]*[,;\t].*'
_NULL = 1e30
_USUAL_NULL = -99999.0  # exact in 32 bits, in which some readers compare it


def _parse(path: Path) -> Grid:
    text = read_text(path)[0]
    comments, rest = re.split(_OPENING, text, maxsplit=1, flags=re.M)
    header, *data = re.split(r'^[ \t"]*@.*', rest, maxsplit=1, flags=re.M)
    lines = [line.replace('"', "") for line in header.split("\n") if line.strip(' \t,;"') and line.strip()[0] != "!"]
    if not data or len(lines) < 2:
        raise InputError(f"{path}: the grid's header is cut short. {AGAIN}")
    form = [cell.strip() for cell in re.split("[,;]" if re.search("[,;]", lines[0]) else "\t", lines[0])] + [""] * 4
    width, null, decimals = header_numbers(
        path, [form[0], form[1] or form[2] or f"{_NULL}", form[3] or "0"], 3, "the fields' width or the null"
    )
    size = re.sub("[,;]", " ", " ".join(lines[1:])).split()
    rows, columns, *edges = header_numbers(path, size, 6, "its size or limits")
    body = re.sub(r"^\+[ \t]*$", "", data[0], flags=re.M)
    words = words_of(body)
    if len(words) < rows * columns and 1 <= width < 100 and max(map(len, words), default=0) > width:
        words = re.findall(rf".{{1,{int(width)}}}", body)  # values that fill their fields touch
        words = [word for word in words if word.strip()]
    values, doubts = blanked(as_numbers(path, words), null), []
    # A value with no point has the header's decimals implied, though some programs mean a whole number.
    if 0 < decimals < 20 and not any("." in word for word in words) and (np.abs(values) >= 10**decimals).any():
        values = blanked(values / 10**decimals, null)
        doubts.append(f"The values have no decimal point, so they were given the header's {decimals:g} decimals.")
    grid = between(shaped(path, values, columns, rows).T[::-1], *edges)
    return replace(grid, unit=stated_unit(comments), warnings=tuple(doubts))


def _write(surface: Surface) -> Iterator[str]:
    grid = rectangular(surface, may_turn=False)
    rows, columns = grid.values.shape
    null = _USUAL_NULL if np.nanmin(grid.values) > _USUAL_NULL + 1 else _NULL
    yield "! ZMAP+ grid from Seisloom\n" + f"! Z unit: {grid.unit}\n" * bool(grid.unit)
    yield f"@{one_word(surface.name)[:60]} HEADER, GRID, 4\n20, {null:.7E}, , 7, 1\n"
    yield f"{rows}, {columns}, {', '.join(limits(grid))}\n0.0, 0.0, 0.0\n@\n"
    yield from value_lines(grid.values[::-1].T, null, 4)


LAYOUT = Layout(
    "zmap",
    "ZMAP+ grid",
    (".zmap", ".zmp"),
    for_surfaces(_write),
    pattern=_OPENING,
    read_all=reader_of("ZMAP+ grid", _parse),
)
