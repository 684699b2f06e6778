"""CPS-3 grids: lines that begin with FS, a title after ->, then the columns from the west, each from the north."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from seisloom.io.grids.exporting import Surface, for_surfaces, limits, rectangular
from seisloom.io.grids.grid import Grid, between
from seisloom.io.grids.importing import reader_of
from seisloom.io.grids.numbers import as_numbers, blanked, header_numbers, shaped, stated_unit, value_lines, words_of
from seisloom.io.layout import Layout
from seisloom.io.surfaces.names import one_line
from seisloom.io.surfaces.text import read_text
from seisloom.model import InputError

_NULL = 1e30


def _parse(path: Path) -> Grid:
    text = read_text(path)[0]
    cards = list(re.finditer(r'^[ \t"]*(FS[A-Z]{4}|->)(.*)', text, re.M))
    said = {card[1]: words_of(card[2]) for card in cards}
    rows, columns = header_numbers(path, said.get("FSNROW", []), 2, "FSNROW, its size")
    edges = header_numbers(path, said.get("FSLIMI", []), 4, "FSLIMI, its limits")
    (null,) = header_numbers(path, said.get("FSASCI", [])[-1:] or [f"{_NULL}"], 1, "the null that ends FSASCI")
    values = blanked(as_numbers(path, words_of(text[cards[-1].end() :])), null)
    grid = between(shaped(path, values, columns, rows).T[::-1], *edges)
    if "FSXINC" in said:
        steps = np.array(header_numbers(path, said["FSXINC"], 2, "FSXINC, its spacing"))[::-1]
        if not np.allclose(steps, grid.spacing, 0.02):
            raise InputError(
                f"{path}: FSXINC does not fit FSLIMI and FSNROW, which gives rows before columns. "
                "Mend the header, or export the grid again."
            )
    return replace(grid, unit=stated_unit(text[: cards[-1].end()]))


def _write(surface: Surface) -> Iterator[str]:
    grid = rectangular(surface, may_turn=False)
    (rows, columns), (dy, dx) = grid.values.shape, grid.spacing
    yield 'FSASCI 0 1 "COMPUTED" 0 0.1E+31\nFSATTR 0 0\n'
    yield f"FSLIMI {' '.join(limits(grid))} {np.nanmin(grid.values):.9g} {np.nanmax(grid.values):.9g}\n"
    yield f"FSNROW {rows} {columns}\nFSXINC {dx:.6f} {dy:.6f}\n"
    yield "->" + f"Z unit: {grid.unit}; " * bool(grid.unit) + one_line(surface.name) + "\n"
    yield from value_lines(grid.values[::-1].T, _NULL, 5)


LAYOUT = Layout(
    "cps3",
    "CPS-3 grid",
    (".cps3", ".cps"),
    for_surfaces(_write),
    pattern=r'^[ \t"]*FS(?:ASCI|NROW)\b',
    read_all=reader_of("CPS-3 grid", _parse),
)
