"""Surfer grids, as text (DSAA) and in the binary forms of versions 6 (DSBB) and 7 (DSRB): rows from the south."""

import struct
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from seisloom.io.grids.exporting import Surface, for_surfaces, limits, rectangular
from seisloom.io.grids.grid import Grid, between, turned_steps
from seisloom.io.grids.importing import reader_of
from seisloom.io.grids.numbers import (
    AGAIN,
    as_numbers,
    blanked,
    header_numbers,
    read_bytes,
    shaped,
    value_lines,
    words_of,
)
from seisloom.io.layout import Layout
from seisloom.io.surfaces.text import read_text
from seisloom.model import InputError

_NULL = 1.70141e38


def _parse(path: Path) -> Grid:
    raw = read_bytes(path)
    try:
        return {b"DSBB": _version_6, b"DSRB": _version_7}.get(raw[:4], _text)(path, raw)
    except struct.error:
        raise InputError(f"{path}: the grid's header is cut short. {AGAIN}") from None


def _text(path: Path, raw: bytes) -> Grid:
    words = words_of(read_text(path)[0].partition("DSAA")[2])
    columns, rows, *edges = header_numbers(path, words, 6, "its size or limits")
    return between(shaped(path, as_numbers(path, words[8:]), rows, columns), *edges)


def _version_6(path: Path, raw: bytes) -> Grid:
    columns, rows, *edges, _, _ = struct.unpack_from("<2h6d", raw, 4)
    values = np.frombuffer(raw, "<f4", (len(raw) - 56) // 4, 56).astype(float)
    return between(shaped(path, values, rows, columns), *edges)


def _version_7(path: Path, raw: bytes) -> Grid:
    """Sections, each with a tag and a length. Those of faults follow the grid's, and have a DATA of their own."""
    sections: dict[bytes, bytes] = {}
    at = 0
    while b"DATA" not in sections:
        tag, size = struct.unpack_from("<4sI", raw, at)
        sections[tag], at = raw[at + 8 : at + 8 + size], at + 8 + size
    rows, columns, west, south, dx, dy, _, _, _, null = struct.unpack_from("<2i8d", sections.get(b"GRID", b""))
    values = blanked(np.frombuffer(sections[b"DATA"], "<f8", len(sections[b"DATA"]) // 8), null)
    return Grid(shaped(path, values, rows, columns), np.array([west, south]), turned_steps(dx, dy))


def _write(surface: Surface) -> Iterator[str]:
    grid = rectangular(surface, may_turn=False)
    (rows, columns), (west, east, south, north) = grid.values.shape, limits(grid)
    yield f"DSAA\n{columns} {rows}\n{west} {east}\n{south} {north}\n"
    yield f"{np.nanmin(grid.values):.9g} {np.nanmax(grid.values):.9g}\n"
    yield from value_lines(grid.values, _NULL, 10)


LAYOUT = Layout(
    "surfer",
    "Surfer grid",
    (".grd",),
    for_surfaces(_write),
    signature=(b"DSBB", b"DSRB"),
    pattern=r'^[ \t"]*DSAA[ \t",;]*$',
    read_all=reader_of("Surfer grid", _parse),
)
