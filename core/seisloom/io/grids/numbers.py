"""The numbers of a grid's file, with errors that say what is amiss."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from seisloom.io.grids.grid import Numbers
from seisloom.io.surfaces.header import unit_named
from seisloom.io.surfaces.table import quote
from seisloom.model import InputError

AGAIN = "Copy or export the grid again."


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check its name and permissions.") from error


def words_of(text: str) -> list[str]:
    """A comma is a decimal one if no number has a point, and something else parts the numbers."""
    text = re.sub(r"^[ \t]*[!#].*", "", text, flags=re.M).replace('"', " ").replace(";", " ")
    if "," in text:
        is_decimal = "." not in text and not re.search(r",\S*,|,\s", text)
        text = text.replace(",", "." if is_decimal else " ")
    return text.split()


def as_numbers(path: Path, words: list[str]) -> Numbers:
    try:
        return np.array(words, float)
    except ValueError:
        return np.array([_number(path, word) for word in words])


def _number(path: Path, word: str) -> float:
    try:
        return float(word.upper().replace("D", "E"))  # as Fortran writes an exponent
    except ValueError:
        raise InputError(f"{path}: {quote(word)} in the grid is not a number. {AGAIN}") from None


def header_numbers(path: Path, words: list[str], count: int, what: str) -> list[float]:
    numbers = as_numbers(path, words[:count])
    if len(numbers) < count or not np.isfinite(numbers).all():
        raise InputError(f"{path}: the grid's header lacks {what}. {AGAIN}")
    return [float(each) for each in numbers]


def shaped(path: Path, values: Numbers, slow: float, fast: float) -> Numbers:
    """As so many runs of so many values."""
    if min(slow, fast) < 2 or slow % 1 or fast % 1:
        raise InputError(f"{path}: the header gives {slow:g} x {fast:g} nodes, and a grid needs 2 x 2. {AGAIN}")
    if len(values) != slow * fast:
        raise InputError(f"{path}: has {len(values):,} values for the header's {slow:g} x {fast:g} nodes. {AGAIN}")
    return values.reshape(int(slow), int(fast))


def blanked(values: Numbers, null: float) -> Numbers:
    """A header may give the null with more digits than the values have."""
    return np.where(np.isclose(values, null, 1e-7, 0), np.nan, values)


def stated_unit(header: str) -> str | None:
    found = re.search(r"\b(?:z|vertical|depth|time)[ _]units?\s*[:=]\s*(\w+)", header, re.I)
    return unit_named(found[1]) if found else None


def value_lines(runs: Numbers, null: float, per_line: int) -> Iterator[str]:
    """Each run begins a line. Every field is 20 wide and has a decimal point, which readers in Fortran need."""
    known = np.abs(runs[np.isfinite(runs)])
    field = "%20.7f" if 1 <= known.max() < 1e9 and abs(null) < 1e9 else "%20.9E"
    whole, rest = divmod(runs.shape[1], per_line)
    template = (field * per_line + "\n") * whole + (field * rest + "\n") * bool(rest)
    for run in runs:
        yield template % tuple(np.where(np.isfinite(run), run, null).tolist())
