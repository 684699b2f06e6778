"""What the lines above the points say: the columns, the unit, the null and the name."""

import re
from dataclasses import dataclass, field

from seisloom.io.surfaces.choices import LINES, SKIP, XY, has
from seisloom.io.surfaces.dialect import COMMENT, SEPARATORS, Dialect, count_numbers, trim
from seisloom.io.surfaces.table import Table, quote

_SPELLINGS = {
    "inline": r"(3d)?(inline|iline|inl|il|in)(3d|s)?",
    "crossline": r"(3d)?(crossline|xline|crline|crl|xln|xl|cl)(3d|s)?",
    "x": r"(cdp|utm|world|map|pos|coord)?(x|east|easting)(coord|coordinate|utm|pos|position)?|rechtswert",
    "y": r"(cdp|utm|world|map|pos|coord)?(y|north|northing)(coord|coordinate|utm|pos|position)?|hochwert",
    "time": r"z?(twtt?|t|time|twoway(travel)?time|traveltime|zeit|temps|tiempo)(auto|picked|value)?",
    "depth": r"z?(depth|tvd|tvdss|tiefe|profondeur)",
    "elevation": r"elev|elevation(time|depth)?",
    "z": r"z(value|coord|coordinate)?|samples?",
    "stick": r"(fault)?(stick|segment|seg)",
    "polygon": r"poly(gon)?|ring",
    "name": r"(horizon|fault|surface)(name)?|(polygon)?name",
    "line": r"line",
    "trace": r"trace|cdp|cmp",
}
_MARK = re.compile(r"^\s*(#+|!|%|//|--)\s?")
_VERTICAL = ("z", "time", "depth", "elevation")
_UNITS = {
    "ms": r"ms|msecs?|milliseconds?",
    "s": r"s|secs?|seconds?",
    "m": r"m|met(re|er)s?",
    "ft": r"ft|feet|foot|ftus",
    "km": r"km",
    "samples": r"samples?",
}


@dataclass
class Header:
    """`roles` has one entry for each column, or none if no line names the columns."""

    roles: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    line: int = 0
    unit: str | None = None  # of z, where a line other than the labels gives it
    null: str | None = None
    name: str | None = None
    unread: list[tuple[int, str]] = field(default_factory=list)

    def vertical(self, column: int) -> tuple[str, str | None]:
        """What a column is called (z, time, depth or elevation), and its unit."""
        meaning, unit = _meaning(self.labels[column]) if column < len(self.labels) else (SKIP, None)
        return meaning, unit or self.unit


def read_header(table: Table, domain: str) -> Header:
    """Of several vertical columns, the one in the survey's `domain` is z."""
    header, listed = Header(), list[str]()
    is_listing = False
    for number, line in table.titles:
        text = _MARK.sub("", line)
        bare = text.strip(" \t,;")
        if bare.upper() in ("BEGIN HEADER", "END HEADER"):  # Petrel's points with attributes
            is_listing, header.line = bare.upper() == "BEGIN HEADER", number
        elif is_listing:
            listed.append(bare.rpartition(",")[2])
        elif (found := re.fullmatch(r"(\d+):\s*(.+)", bare)) and int(found[1]) == len(listed) + 1:  # OpendTect's list
            listed.append(found[2].strip(' \t,;"'))
            header.line = header.line or number
        elif found := re.fullmatch(r"name\s*[:=]\s*(.+)", text.strip(), re.I):
            header.name = found[1].rstrip(table.dialect.separator)
        elif found := re.match(r"(?:null|undef|no.?data)[a-z_ ]*[:= ]\s*(-?\d+(?:[.,]\d+)?)$", bare, re.I):
            header.null = found[1].replace(",", ".")
        elif found := re.match(
            r"(?:(?:z|time|depth|vertical).units?|units? in (?:depth|z))\s*[:=]\s*(\w+)", bare, re.I
        ):
            header.unit = unit_named(found[1])
        elif labels := _labels(text, table, is_comment=text != line):
            header.labels, header.line = labels, number
        elif header.labels and (units := _units(text, table.dialect)):
            header.labels = [f"{label} {unit}" for label, unit in zip(header.labels, units, strict=False)] + (
                header.labels[len(units) :]
            )
        elif not re.fullmatch(r"VERSION \d", bare):
            header.unread.append((number, line))
    if _names_position([_meaning(label)[0] for label in listed]):
        header.labels = listed
    header.roles = _roles(header.labels, domain)
    return header


def check_titles(table: Table, header: Header, guessed: list[str] | None) -> None:
    """A skipped line is in doubt if it holds numbers, or may label the columns, whose roles were then `guessed`."""
    doubts = []
    for number, line in header.unread:
        cells = trim(table.dialect.split(_MARK.sub("", line)))
        meanings = [_meaning(cell)[0] for cell in cells]
        fits = guessed is not None and len(cells) == len(guessed)
        for cell, meaning, role in zip(cells, meanings, guessed or [], strict=False):
            is_other = meaning in (*LINES, *XY, "stick") and meaning != role
            if fits and (is_other or (meaning == "z" != role) or (meaning in _VERTICAL and role == SKIP)):
                raise table.error(
                    number,
                    f"labels a column {quote(cell)}, but does not name both columns of the position. "
                    "Call them inline and crossline or x and y, or give the columns option.",
                )
        is_labels = fits and (
            table.dialect.separator is not None or (set(meanings) != {SKIP} and "name" not in meanings)
        )
        is_labels |= guessed is not None and _names_position(meanings) and bool(set(meanings) & set(_VERTICAL))
        has_numbers = count_numbers(re.split(r"[\s,;]+", line)) >= 2 or count_numbers(cells) == len(cells)
        if not COMMENT.match(line) and (is_labels or has_numbers):
            doubts.append(f"Skipped line {number} as a title: {quote(line)}.")
    table.warnings += doubts[:3]


def unit_named(word: str) -> str | None:
    return next((unit for unit, pattern in _UNITS.items() if re.fullmatch(pattern, word.lower())), None)


def _meaning(label: str) -> tuple[str, str | None]:
    """A label such as "TWT [ms]" as its meaning and its unit."""
    words = re.findall(r"[^\W_]+", label.lower())
    unit = next(filter(None, map(unit_named, words[:0:-1])), None)
    bare = re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", label.lower())) or words
    if len(bare) > 1 and unit_named(bare[-1]):
        bare = bare[: -2 if len(bare) > 2 and bare[-2] == "in" else -1]
    for meaning, pattern in _SPELLINGS.items():
        if found := re.fullmatch(rf"(?:{pattern})(?:no|nr|num|number|id|idx|index)?(?P<unit>ms|ft)?", "".join(bare)):
            return meaning, unit or found["unit"]
    return SKIP, unit


def _names_position(meanings: list[str]) -> bool:
    return has(meanings, LINES) or has(meanings, XY) or has(meanings, ("line", "trace"))


def _labels(text: str, table: Table, is_comment: bool) -> list[str]:
    """The labels of the columns, if this line gives them. It need not be separated as the points are."""
    text = re.sub(r"^(columns?|fields?|format)\s*[:=]\s*", "", text, flags=re.I)
    for separator in (table.dialect.separator, *SEPARATORS):
        labels = [label.strip() for label in trim(Dialect(separator).split(text))]
        if separator is None and '"' not in text:
            labels = _join_words(labels, table.dialect.width)
        meanings = [_meaning(label)[0] for label in labels]
        fits = len(labels) == table.dialect.width
        # A sentence may speak of inlines and crosslines too.
        may_be_sentence = (is_comment or separator is None) and not fits and meanings[:1] == [SKIP]
        is_prose = may_be_sentence or count_numbers(labels) >= 2
        if _names_position(meanings) and not is_prose and len(labels) > 2:
            return labels
    return []


def _join_words(words: list[str], width: int) -> list[str]:
    """Labels from words with spaces between, of which "Z (ms)" and "Stick index" are one label each."""
    labels: list[str] = []
    for word in words:
        if labels and (word[0] in "([" or re.search(r"[(\[][^)\]]*$", labels[-1])):
            labels[-1] += f" {word}"
        else:
            labels.append(word)
    for start in range(len(labels)):
        for stop in range(min(start + 4, start + 1 + len(labels) - width, len(labels)), start + 1, -1):
            *leading, last = labels[start:stop]
            if not re.search(r"[(\[]", "".join(leading)) and _meaning(joined := " ".join([*leading, last]))[0] != SKIP:
                labels[start:stop] = [joined]
                break
    return labels


def _units(text: str, dialect: Dialect) -> list[str]:
    """A row of units under the labels."""
    words = [cell.strip(" ()[]") for cell in dialect.split(text)]
    is_units = any(map(unit_named, words)) and all(unit_named(word) or word in ("", "-") for word in words)
    return [f"({word})" for word in words] if is_units and len(words) >= dialect.width else []


def _roles(labels: list[str], domain: str) -> list[str]:
    meanings = [_meaning(label)[0] for label in labels]
    if not has(meanings, LINES) and not has(meanings, XY):
        meanings = [{"line": "inline", "trace": "crossline"}.get(meaning, meaning) for meaning in meanings]
    roles = [SKIP] * len(labels)
    for role in (
        "name",
        "stick" if "stick" in meanings else "polygon",
        *(role for pair in (LINES, XY) if has(meanings, pair) for role in pair),
    ):
        if role in meanings:
            roles[meanings.index(role)] = role
    for meaning in ("z", domain, *_VERTICAL):
        if meaning in meanings:
            roles[meanings.index(meaning)] = "z"
            break
    return roles
