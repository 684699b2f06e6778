"""Finds which header fields hold the line numbers, by which of them form a grid."""

import functools
import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from seisloom.io.choices import Choices, FieldType
from seisloom.io.segy.headers import CDP, CHANNEL, CROSSLINE, INLINE, OFFSET, RECORD, Field, Headers, X, Y
from seisloom.io.segy.lattice import Lines, fit_lines, indices_on
from seisloom.io.traces import Numbers
from seisloom.model import Mask
from seisloom.model.survey import MAX_BINS

USUAL_BYTES = (
    (189, 193),
    (9, 21),
    (5, 21),
    (17, 13),
    (221, 21),
    (9, 13),
    (17, 21),
    (17, 25),
    (1, 5),
    (181, 185),
)
_NEVER_LINES = {*range(29, 31), *range(71, 91), *range(109, 111), *range(115, 119), *range(181, 189)}


@dataclass(frozen=True)
class Grid:
    """Traces laid out by two sets of line numbers. `count` is the file's; the numbers may be a sample."""

    inlines: Lines
    crosslines: Lines
    count: int

    @staticmethod
    def of(inlines: Numbers, crosslines: Numbers, count: int, skips_blanks: bool = True) -> "Grid":
        """Padding traces, whose numbers are both zero, get no place."""
        is_blank = are_blank(inlines, crosslines) & skips_blanks
        a, b = (fit_lines(each[~is_blank]) for each in (inlines, crosslines))
        a, b = (
            replace(f, indices=np.where(is_blank, -1, indices_on(f.axis, n)))
            for f, n in ((a, inlines), (b, crosslines))
        )
        return Grid(a, b, count - round(count * float(is_blank.mean())))

    @property
    def size(self) -> int:
        return self.inlines.axis.count * self.crosslines.axis.count

    @functools.cached_property
    def bins(self) -> Numbers:
        """Each trace's flat index in the grid, or -1 for a stray."""
        rows, columns = self.inlines.indices, self.crosslines.indices
        return np.where((rows >= 0) & (columns >= 0), rows * self.crosslines.axis.count + columns, -1)

    @property
    def is_line(self) -> bool:
        return 1 in (self.inlines.axis.count, self.crosslines.axis.count)

    def holds(self, fill: float) -> bool:
        """Whether nearly every trace has a bin of its own, and the traces fill that share of the bins."""
        if self.size > MAX_BINS or self.count < fill * self.size:
            return False
        return self.kept >= 0.8 and self.count <= 1.25 * self.size + 2

    @property
    def kept(self) -> float:
        """The share of the placed traces that are the first in their bin."""
        placed = np.sort(self.bins[self.bins >= 0])
        return (int(np.count_nonzero(np.diff(placed))) + 1) / len(placed) if len(placed) else 0

    @property
    def is_area(self) -> bool:
        """False for a line, or for a path that wanders through a cube's line numbers."""
        traces = len(self.inlines.indices)
        wide = traces > self.inlines.used + self.crosslines.used or self.count > 0.7 * self.size
        return wide and not self.is_line and not self._wanders

    @property
    def _wanders(self) -> bool:
        """Whether the traces step from bin to bin, and hardly any four make a square."""
        steps = np.maximum(*(np.abs(np.diff(each.indices)) for each in (self.inlines, self.crosslines)))
        if np.mean(steps <= 2) < 0.98 or self.count > 0.3 * self.size:
            return False
        width = self.crosslines.axis.count
        return bool(np.isin(self.bins[:, None] + (1, width, width + 1), self.bins).all(axis=1).mean() < 0.05)

    @property
    def is_convincing(self) -> bool:
        """The higher bar for fields that nobody vouches for."""
        complete = len(self.inlines.indices) >= self.count
        dense = all(lines.used >= 0.7 * lines.axis.count for lines in (self.inlines, self.crosslines))
        return self.holds(0.1) and self.is_area and (dense or not complete)


def are_blank(inlines: Numbers, crosslines: Numbers) -> Mask:
    is_blank = (inlines == 0) & (crosslines == 0)
    return np.asarray(is_blank & (1 < is_blank.sum() < 0.9 * len(is_blank)))


def line_numbers(headers: Headers, field: Field) -> Numbers:
    return np.asarray(np.clip(headers[field], -(2**31), 2**31), np.int64)


def readings(headers: Headers, byte: int, only: FieldType | None = None) -> list[Field]:
    """The ways in which a line number may be stored at a byte, likeliest first."""
    if only or byte > 237:
        return [Field(byte, (only or "int16") if byte <= 237 else "int16")]
    floats, longs = headers[Field(byte, "float32")], headers[Field(byte)]
    if floats.any() and (floats == np.rint(floats)).all() and np.abs(floats).max() < 2**24:
        return [Field(byte, "float32")]
    if (
        np.abs(longs).max() > 2**30
        and ((ibm := headers[Field(byte, "ibm")]) == np.rint(ibm)).all()
        and np.abs(ibm).max() < 2**24
    ):
        return [Field(byte, "ibm")]
    if headers.order == ">" and longs.any() and np.abs(longs).max() >= 65536 and not np.ptp(longs % 65536):
        return [Field(byte, "int16")]  # two bytes, followed by two constant ones
    return [Field(byte), Field(byte, "int16")]


def grids_at(
    headers: Headers, count: int, bytes: tuple[int, int], choices: Choices
) -> Iterator[tuple[Field, Field, Grid]]:
    for first, second in itertools.product(*(readings(headers, byte, choices.line_type) for byte in bytes)):
        yield first, second, Grid.of(line_numbers(headers, first), line_numbers(headers, second), count)


def search(
    headers: Headers, count: int, choices: Choices, named: tuple[int, int] | None, is_credible: Callable[[Grid], bool]
) -> tuple[Field, Field] | None:
    """The pair that the text header has `named`, the usual pairs in turn, and then the one that fills its grid best."""
    for pair in (*filter(None, [named]), *USUAL_BYTES[1:]):
        is_xy = pair == (X.byte, Y.byte) and not all(np.abs(headers[f]).max() < 1e5 for f in (X, Y))
        for first, second, grid in () if is_xy else grids_at(headers, count, pair, choices):
            if (
                grid.is_convincing
                and is_credible(grid)
                and (pair != (X.byte, Y.byte) or grid.crosslines.axis.step <= 4)
            ):
                return first, second

    candidates: list[tuple[Field, Lines]] = []
    for byte in sorted(set(range(1, 240, 2)) - _NEVER_LINES, key=lambda byte: (byte % 4 != 1, byte)):
        if np.ptp(headers.raw[:, byte - 1 : byte + 3], axis=0).any():
            for field in readings(headers, byte, choices.line_type):
                lines = fit_lines(line_numbers(headers, field))
                is_new = not any(np.array_equal(lines.indices, other.indices) for _, other in candidates)
                if (
                    1 < lines.used <= len(headers) // 2
                    and lines.axis.count <= count
                    and lines.axis.step < 256
                    and is_new
                ):
                    candidates.append((field, lines))
    found = [
        (grid.size, first, second, grid)
        for (first, a), (second, b) in itertools.combinations(candidates[:24], 2)
        if (grid := Grid(a, b, count)).is_convincing and is_credible(grid)
    ]
    if not found:
        return None
    _, first, second, _ = min(found, key=lambda item: item[0])
    # The inline nearly always comes first, however the traces are sorted. The CDP number is a crossline.
    first, second = sorted((first, second), key=lambda field: (field.byte == CDP.byte, field.byte))
    return first, second


def looks_prestack(headers: Headers) -> bool:
    """Whether offsets vary among traces that share a position."""
    positions = np.column_stack([headers[field] for field in (INLINE, CROSSLINE, CDP, X, Y)])
    return bool(np.ptp(headers[OFFSET])) and len(np.unique(positions, axis=0)) < 0.8 * len(headers)


def looks_like_shots(headers: Headers) -> bool:
    """Whether traces come in field records with channel numbers."""
    records = len(np.unique(headers[RECORD]))
    return bool(1 < records < len(headers) / 2 and np.ptp(headers[CHANNEL]) and not headers[CDP].any())
