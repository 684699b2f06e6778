"""Irap classic grids, as text and as Fortran records: rows from the south, turned anticlockwise about a point."""

import struct
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from seisloom.io.grids.exporting import Surface, for_surfaces, limits, rectangular, warn
from seisloom.io.grids.grid import Grid, Numbers, turned_steps
from seisloom.io.grids.importing import reader_of
from seisloom.io.grids.numbers import AGAIN, as_numbers, header_numbers, read_bytes, shaped, value_lines, words_of
from seisloom.io.layout import Layout
from seisloom.io.surfaces.text import read_text
from seisloom.model import InputError

_CODE = -996
_TEXT_NULL, _BINARY_NULL = 9999900.0, 1e30
_GAP = r'[\s,;"]++'
# The code, the rows, ten numbers that place the grid, and seven that are not used.
_OPENING = rf'^[ \t"]*-996(?:\.0*)?{_GAP}\d++(?:{_GAP}[-+\d.eE]++(?:,\d++)??){{10}}(?:{_GAP}\d(?:\.0*+)?){{7}}[\s,;"]'
_HEADER = "i 2i6f i  i i3f i  i 7i i"  # three records, each between two counts of its bytes


def _grid(path: Path, header: list[float], values: Numbers) -> Grid:
    _, rows, dx, dy, west, _, south, _, columns, degrees, *centre = header
    corner, pivot, doubts = np.array([west, south]), np.array(centre), []
    if degrees % 360 and pivot.any() and np.abs(pivot - corner).max() > 0.1 * abs(dx):
        corner = pivot + (corner - pivot)[::-1] @ turned_steps(1, 1, degrees)
        doubts.append("The grid was turned about the point in its header. Some programs turn it about its first node.")
    values = np.where(values >= _TEXT_NULL, np.nan, values)
    return Grid(shaped(path, values, rows, columns), corner, turned_steps(dx, dy, degrees), warnings=tuple(doubts))


def _parse_text(path: Path) -> Grid:
    text = read_text(path)[0]
    words = words_of(text[text.index(str(_CODE)) :])
    return _grid(path, header_numbers(path, words, 12, "its size or place"), as_numbers(path, words[19:]))


def _parse_binary(path: Path) -> Grid:
    raw = read_bytes(path)
    order = ">" if raw[0] == 0 else "<"
    records, at = [], 0
    while at + 8 <= len(raw):
        (size,) = struct.unpack_from(f"{order}I", raw, at)
        if size % 4 or raw[at : at + 4] != raw[at + 4 + size : at + 8 + size]:
            raise InputError(f"{path}: the grid is cut short or damaged at byte {at:,}. {AGAIN}")
        records.append(raw[at + 4 : at + 4 + size])
        at += size + 8
    if len(records) < 3 or len(records[1]) != 16:
        raise InputError(f"{path}: the grid's header is cut short. {AGAIN}")
    code, rows, *edges, dx, dy = struct.unpack(f"{order}2i6f", records[0])
    header = [code, rows, dx, dy, *edges, *struct.unpack(f"{order}i3f", records[1])]
    grid = _grid(path, header, np.frombuffer(b"".join(records[3:]), f"{order}f4").astype(float))
    return replace(grid, rounding=float(np.spacing(np.float32(np.abs(grid.origin).max()))))


def _write_text(surface: Surface) -> Iterator[str]:
    grid = rectangular(surface, may_turn=True)
    if (grid.values >= _TEXT_NULL).any():
        raise InputError(f"{surface.name} has values from {_TEXT_NULL:.0f} up, which Irap takes for null. Write .zmap.")
    (rows, columns), (dy, dx), edges = grid.values.shape, grid.spacing, limits(grid)
    yield f"{_CODE} {rows} {dx:.9f} {dy:.9f}\n{' '.join(edges)}\n"
    yield f"{columns} {grid.rotation:.9f} {edges[0]} {edges[2]}\n0 0 0 0 0 0 0\n"
    yield from value_lines(grid.values, _TEXT_NULL, 6)


def _write_binary(surface: Surface) -> Iterator[bytes]:
    grid = rectangular(surface, may_turn=True)
    (rows, columns), (dy, dx) = grid.values.shape, grid.spacing
    if (moved := np.abs(grid.origin.astype(np.float32) - grid.origin).max()) > 0.05 * min(dx, dy):
        warn(f"{surface.name}: Irap binary moves the origin by {moved:.2g} {surface.survey.xy_unit}. Write .irap.")
    first = 32, _CODE, rows, *map(float, limits(grid)), dx, dy, 32
    yield struct.pack(f">{_HEADER}", *first, 16, columns, grid.rotation, *grid.origin, 16, 28, *[0] * 7, 28)
    count = struct.pack(">i", 4 * columns)
    for row in grid.values:
        yield count + np.where(np.isfinite(row), row, _BINARY_NULL).astype(">f4").tobytes() + count


TEXT = Layout(
    "irap",
    "Irap ASCII grid",
    (".irap", ".fgr"),
    for_surfaces(_write_text),
    pattern=_OPENING,
    read_all=reader_of("Irap ASCII grid", _parse_text),
)
BINARY = Layout(
    "irap-binary",
    "Irap binary grid",
    (".gri",),
    for_surfaces(_write_binary),
    signature=tuple(struct.pack(f"{order}2i", 32, _CODE) for order in "><"),
    read_all=reader_of("Irap binary grid", _parse_binary),
)
