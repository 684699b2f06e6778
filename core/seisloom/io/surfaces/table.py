"""A text's points as columns of cells, apart from its titles, comments and blank lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from seisloom.io.surfaces import blocks, charisma
from seisloom.io.surfaces.blocks import Blocks
from seisloom.io.surfaces.dialect import (
    COMMENT,
    NULL_WORDS,
    NUMBER,
    Dialect,
    count_numbers,
    find_dialect,
    is_point,
    is_word,
    spelled,
    trim,
)
from seisloom.io.surfaces.text import read_text
from seisloom.model import InputError

Numbers = NDArray[np.float64]
_CHUNK = 500  # lines that are split at once
_NULL = re.compile(r"-999+(?:[.,]\d*)?|9999+(?:[.,]0*)?|.*[eE]\+?3\d")
_NOT_POINTS = re.compile(rf'{COMMENT.pattern}|[\s,;|"]*$')


@dataclass
class Table:
    """Each column is one string with a cell on each line, so that only those which are needed cost time."""

    path: Path
    encoding: str
    dialect: Dialect
    marked: tuple[str, ...]  # the columns that Charisma's markers imply
    titles: list[tuple[int, str]]  # the lines above the points, with their numbers
    columns: list[str] = field(default_factory=list)
    lines: NDArray[np.int64] = field(default_factory=lambda: np.zeros(0, np.int64))  # of each row, from 1
    is_open_ended: bool = False  # no line end follows the last row
    is_flat: bool = False  # the points have two numbers each, and were given a z of 0
    needs_kind: bool = False  # headings, end rows or marked names were read, which plain columns do not have
    blocks: Blocks = field(default_factory=Blocks)
    warnings: list[str] = field(default_factory=list)
    guesses: list[str] = field(default_factory=list)
    _numbers: dict[int, Numbers] = field(default_factory=dict)

    @staticmethod
    def of(path: Path, encoding: str, rows: Sequence[Sequence[str]], lines: Sequence[int]) -> "Table":
        """For a format that divides its own cells."""
        columns = ["\n".join(cells) for cells in zip(*rows, strict=True)]
        return Table(path, encoding, Dialect(None), (), [], columns, np.array(lines, np.int64))

    def error(self, line: int, message: str) -> InputError:
        return InputError(f"{self.path}, line {line}: {message}")

    def cells(self, column: int) -> list[str]:
        return self.columns[column].split("\n")

    def is_blank(self, column: int) -> bool:
        return not self.columns[column].strip()

    def is_text(self, column: int) -> bool:
        """Whether a column holds names: mostly words, or the only cell in quotes."""
        model, cells = self.dialect.model, self.cells(column)
        if column == 0 and model.lstrip().startswith('"') and model.count('"') == 2 and "," not in cells[0]:
            return True
        probes = cells[:: len(cells) // 200 + 1]
        return 2 * sum(map(is_word, probes)) > len(probes)

    def numbers(self, column: int) -> Numbers:
        """With NaN for an empty cell or a word for null. Any other word is an error."""
        if column not in self._numbers:
            text, has_commas = self.columns[column], self.dialect.decimal == ","
            try:
                if "_" in text or (has_commas and "." in text):
                    raise ValueError
                values = np.array((text.replace(",", ".") if has_commas else text).split("\n"), float)
            except ValueError:
                values = self._spell_out(column)
            self._numbers[column] = np.where(np.isinf(values), np.nan, values)
        return self._numbers[column]

    def _spell_out(self, column: int) -> Numbers:
        decimal, cells = self.dialect.decimal, self.cells(column)
        probes = [cell.strip() for cell in cells[:: len(cells) // 200 + 1]]
        own = spelled(self.dialect, [cell for cell in probes if not is_word(cell)])
        if not own.doubt and 2 * sum(own.decimal in cell for cell in probes) > len(probes):
            decimal = own.decimal  # a spreadsheet respells only the columns that it took for numbers
        other = ".,".replace(decimal, "")
        marks = re.compile(f"[{other} '\u2019]")
        grouped = re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:{marks.pattern}\d{{3}})+(?:[{decimal}]\d*)?")
        # A mark separates thousands only in a column that always does so.
        is_grouped = not re.search(r"^\s*[-+]?\d{4}", self.columns[column], re.M)
        values = np.full(len(cells), np.nan)
        for row, cell in enumerate(map(str.strip, cells)):
            plain = marks.sub("", cell) if is_grouped and grouped.fullmatch(cell) else cell
            try:
                if "_" in plain or (other in plain and not _NULL.fullmatch(plain)):
                    raise ValueError
                values[row] = float(plain.replace(",", ".").replace("D", "e").replace("d", "e"))
            except ValueError:
                if cell.lower() not in NULL_WORDS:
                    kind = f"a number with a decimal {'comma' if decimal == ',' else 'point'}, as on the other lines"
                    message = f"{quote(cell)} in column {column + 1} is not {kind}. Mend or delete the line."
                    raise self.error(self.lines[row], message) from None
        return values

    def drop_cut_row(self, is_name: bool) -> None:
        """Leave out the last row if the file ends in the midst of its last cell."""
        *before, last = (cell.strip() for cell in self.columns[-1].rsplit("\n", 6)[-6:])
        if not self.is_open_ended or len(before) < 2:
            return
        is_stump = last != before[-1] and before[-1].startswith(last) and bool(last)
        if is_stump if is_name else _is_cut(last, before, self.dialect.decimal):
            self.warnings.append(_cut_short(self.lines[-1]))
            self.columns, self.lines = [column.rpartition("\n")[0] for column in self.columns], self.lines[:-1]
            self.blocks.numbers, self.blocks.names = self.blocks.numbers[:-1], self.blocks.names[:-1]
            self._numbers.clear()


def _is_cut(last: str, before: list[str], decimal: str) -> bool:
    """Whether a number lacks digits that those before it have."""
    before = [cell for cell in before if NUMBER.fullmatch(cell) and not _NULL.fullmatch(cell)]
    if len(before) < 2 or last.lower() in NULL_WORDS - {"-"} or _NULL.fullmatch(last):
        return False
    whole, _, decimals = zip(*(cell.partition(decimal) for cell in (*before, last)), strict=True)
    *lengths, length = map(len, decimals)
    *sizes, size = (int(re.sub(r"\D", "", each)[:18] or 0) for each in whole)
    # A spreadsheet drops trailing zeros, so where the decimals vary, one or two fewer mean nothing.
    is_rounded = length < min(lengths) - (0 if len(set(lengths)) == 1 else 2)
    return is_rounded or (last == whole[-1] and len(last) < min(map(len, whole[:-1])) and 4 * size < min(sizes))


def quote(text: str) -> str:
    text = " ".join(text.split())
    return repr(text if len(text) <= 60 else text[:57] + "...")


def read_table(path: Path, is_plain: bool = False) -> Table:
    """If it `is_plain`, headings and marked names are comments, and end rows are points."""
    text, encoding = read_text(path)
    text, marked = charisma.unmark(text)
    lines = text.split("\n")
    kept = [n for n, line in enumerate(lines) if line.lstrip()[:1].isdigit() or not _NOT_POINTS.match(line)]
    shortened = None if is_plain else blocks.without_line_names(lines, kept)
    lines = shortened or lines
    ends = [n for n in kept if "999" in lines[n][:12] and blocks.END_ROW.match(lines[n])]
    named_points = [] if is_plain else blocks.marked_points(lines, kept)
    if not is_plain and (ends or named_points):
        kept = sorted({*kept, *named_points} - {*ends})
    probes = [blocks.unmarked(lines[n]) for n in kept] if named_points else [lines[n] for n in kept]
    if is_flat := (dialect := find_dialect(probes)) is None:
        lines = blocks.with_zero_z(lines)
        dialect = find_dialect([lines[n] for n in kept])
    if dialect is None:
        where = f", line {kept[-1] + 1}: {quote(lines[kept[-1]])} is not a point, nor is any" if kept else ": has no"
        raise InputError(
            f"{path}{where} line with a position and a z. Export the points as columns, such as x, y and z."
        )
    headings = blocks.headings(lines, kept, dialect)
    if len(headings) > 1:
        kept = [n for n in kept if n not in headings]
    first = next((at for at, n in enumerate(kept) if _is_meant_as_point(lines[n], dialect)), 0)
    last = next((at for at in reversed(range(len(kept))) if not _is_footer(lines[kept[at]], dialect)), first)
    titles = [(n + 1, line) for n, line in enumerate(lines[: kept[first]]) if line.strip(' \t,;|"')]
    table = Table(path, encoding, dialect, marked, titles, is_flat=is_flat)
    for n in kept[last + 1 :][:1]:
        if lines[n].strip(" \t,;").upper() not in ("END", "EOD", "EOF"):
            table.warnings.append(f"Skipped the text after the points, from line {n + 1}: {quote(lines[n])}.")
    kept = kept[first : last + 1]
    if kept[-1] == len(lines) - 1 and len(kept) > 1 and len(dialect.cells(lines[-1])) < dialect.width:
        table.warnings.append(_cut_short(kept.pop() + 1))
    table.is_open_ended = kept[-1] == len(lines) - 1
    _fill(table, lines, kept)
    table.blocks = blocks.find_blocks(lines, table.lines - 1, headings, ends)
    _check_blocks(table, lines, is_plain)
    table.needs_kind = not is_plain and bool(ends or named_points or shortened or table.blocks.names)
    if dialect.doubt:
        meaning = "a decimal comma" if dialect.decimal == "," else "a thousands separator"
        table.warnings.append(f"Took the comma in numbers such as {dialect.doubt} for {meaning}.")
    for found in re.finditer(r'\n("?)[#!%](\w.*)', "" if named_points else text):  # a name may begin as a comment does
        if is_point(cells := dialect.fit(found[1] + found[2]) or []):
            line = text.count("\n", 0, found.end()) + 1
            cure = " If its mark begins a name, give kind." * (is_plain and count_numbers(cells[1:]) >= 3)
            table.warnings.append(
                f"Skipped line {line} and any like it as comments, though it looks like a point.{cure}"
            )
            break
    if named_points:
        table.guesses.append(f"The mark that begins line {named_points[0] + 1} is part of a name, and no comment.")
    return table


def _check_blocks(table: Table, lines: list[str], is_plain: bool) -> None:
    if not table.blocks.names:
        return
    if is_plain:
        table.blocks.names = []
        table.warnings.append("Joined the file's named blocks. To keep them apart, give kind as horizon or faults.")
        return
    titles = {line.strip() for _, line in table.titles}
    for number, line in enumerate(lines[table.lines[0] :], table.lines[0] + 1):
        if line[:1] == "#" and re.match(r"#\s*\d+:", line) and line.strip() not in titles:
            raise table.error(number, "gives this block other columns than the first. Save each block by itself.")


def _cut_short(line: int) -> str:
    return f"Left out line {line}, which is cut short. The file may be incomplete: copy or export it again."


def _is_meant_as_point(line: str, dialect: Dialect) -> bool:
    """Whether a line is a point, sound or damaged, rather than a title."""
    cells, model = trim(dialect.cells(line)), dialect.cells(dialect.model)
    numbers, words = count_numbers(cells), sum(map(is_word, cells))
    if line == dialect.model or (is_point(fitted := dialect.fit(line) or []) and not is_word(fitted[0])):
        return True
    if numbers < 2:
        return False
    needed = max(count_numbers(model) - 1, 3)
    if any(count_numbers(cells[start : start + needed]) == needed for start in range(len(cells))):
        return True
    if is_word(model[0]):
        return cells[0] == model[0] or (len(cells) == dialect.width and words < numbers)
    is_spoilt = cells[0].startswith("#") or 2 * sum(map(str.isdigit, cells[0])) >= len(cells[0].strip())
    return numbers > words and is_spoilt


def _is_footer(line: str, dialect: Dialect) -> bool:
    """Whether a line after the points is a remark, and not what is left of a point."""
    cells = trim(dialect.cells(line))
    is_stub = len(cells) <= 2 and cells[:1] == dialect.cells(dialect.model)[:1]
    return bool(re.search(r"[^\W\d_]{3}", line)) and not is_stub and not _is_meant_as_point(line, dialect)


def _fill(table: Table, lines: list[str], kept: list[int]) -> None:
    dialect, titles = table.dialect, {line.strip() for _, line in table.titles}
    if titles:  # files that were joined repeat their header
        kept = [n for n in kept if lines[n].strip() not in titles]
    width, usual = dialect.width, len(dialect.split(dialect.model))
    is_plain = dialect.split(dialect.model) == dialect.cells(dialect.model)
    chunks = []
    for start in range(0, len(kept), _CHUNK):
        numbers = kept[start : start + _CHUNK]
        rows = [dialect.split(lines[n]) for n in numbers]
        for at, row in enumerate(rows):
            if not is_plain or len(row) != usual or (usual > width and "".join(row[width:]).strip()):
                line = lines[numbers[at]]
                if (fitted := dialect.fit(line)) is None:
                    count = len(trim(dialect.cells(line)))
                    raise table.error(
                        numbers[at] + 1,
                        f"{quote(line)} has {count} column{'s' * (count != 1)}, and the other points have {width}. "
                        "Mend or delete the line, or start it with # if it is a comment.",
                    )
                rows[at] = fitted
        chunks.append(["\n".join(cells) for cells in zip(*rows, strict=False)][:width])
    table.columns = ["\n".join(parts) for parts in zip(*chunks, strict=True)]
    table.lines = np.array(kept, np.int64) + 1
