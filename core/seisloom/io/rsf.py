"""Madagascar's RSF and SEPlib's files: a text header of key=value, and raw samples with axis 1 fastest."""

import contextlib
import json
import math
import os
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.io.choices import MAX_SAMPLES, Choices
from seisloom.io.file_volume import FileVolume, Findings, StridedVolume, TraceVolume
from seisloom.io.traces import TraceFile, sample_size, stamp
from seisloom.io.units import order_of, unit_in, unit_of
from seisloom.io.writer import RecordFile, Writer
from seisloom.model import Axis, Box, Cube, InputError, Survey, Volume
from seisloom.model.survey import MAX_BINS, Point, Unit

_END = b"\x0c\x0c\x04"  # where samples follow the header in one file
_LONGEST_HEADER = 4 << 20
_PAIR = re.compile(r"""(?<!\S)(\w+)=(?:"([^"\n]*)"|'([^'\n]*)'|(\S*))""")
_COMMENT = re.compile(r"""("[^"\n]*"|'[^'\n]*')|(?<!\S)#.*""")
_TYPES = {"float": "f4", "double": "f8", "int": "i4", "short": "i2", "char": "i1", "uchar": "u1", "byte": "u1"}


def _as_text(raw: bytes) -> str:
    encoding = "utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    return raw.decode(encoding, "surrogateescape" if encoding != "utf-16" else "replace")


def is_header(path: Path) -> bool:
    with path.open("rb") as file:
        text = _as_text(file.read(65536).partition(_END)[0])
    return "\0" not in text and bool(re.search(r"(?<!\S)n1=\S", text))


def _pairs(text: str) -> dict[str, str]:
    return {key: "".join(value) for key, *value in _PAIR.findall(text)}


class _Header:
    """A later value of a key overrides an earlier one, since each program appends to its input's header."""

    def __init__(self, path: Path, choices: Choices, findings: Findings) -> None:
        with path.open("rb") as file:
            raw, end, _ = file.read(_LONGEST_HEADER).partition(_END)
        self.path, self.text = path, _as_text(raw)
        self.own_samples = len(raw) + len(end) if end else None
        lines = "\n".join(line for line in self.text.splitlines() if not line.lstrip().startswith("#"))
        self.values, plain = _pairs(lines), _pairs(_COMMENT.sub(r"\1", lines))
        if plain != self.values and findings.may_correct(choices):
            self.values = plain

    def unit(self, axis: int) -> tuple[Unit, float] | None:
        return unit_of(self.values.get(f"unit{axis}", "")) or unit_in(self.values.get(f"label{axis}", ""))

    def number(self, key: str, default: float, whole: bool = False) -> float:
        try:
            value = float(self.values.get(key, default))
        except ValueError:
            value = math.nan
        if not abs(value) < 1e15 or (whole and (value < 1 or value % 1)):
            kind = "a whole number above 0" if whole else "a number with a decimal point"
            raise InputError(f"{self.path}: {key}={self.values.get(key)} is not {kind}. Mend the header.")
        return value

    def count(self, axis: int) -> int:
        return int(self.number(f"n{axis}", 1, whole=True))


def open_rsf(path: Path, choices: Choices) -> FileVolume:
    header = _Header(path, choices, findings := Findings())
    if any(header.count(axis) > 1 for axis in range(4, 10)) or header.count(1) > MAX_SAMPLES:
        raise InputError(f"{path}: has more than three axes, or endless traces. Window or stack it to a cube.")
    findings.text = header.text
    encoding, count = _encoding(header, choices, findings), header.count(2) * header.count(3)
    data, first = _data_file(header, choices, findings)
    needed, held = count * header.count(1) * sample_size(encoding), data.stat().st_size - first
    if held < needed:
        raise InputError(f"{path}: its axes need {needed:,} bytes, and {data.name} holds {held:,}. Copy it again.")
    if held > needed:
        findings.warnings.append(f"{data.name} holds {held - needed:,} bytes more than the axes need. Check n1 to n3.")
    order = order_of([header.values.get(f"label{n}", "") for n in (3, 2, 1)], (0, 1, 2))
    order = order if order == (0, 1, 2) or findings.may_correct(choices) else (0, 1, 2)
    numbers = [3 - axis for axis in order]  # in the header: of the inlines, the crosslines and the samples
    flips = tuple(x for x, n in enumerate(numbers[:2]) if _descends(header, n) and findings.may_correct(choices))
    vertical, unit = choices.vertical(*_vertical(header, numbers[2], findings))
    (inlines, crosslines), placement = _lines(header, numbers[:2], flips, findings)
    if inlines.count * crosslines.count > MAX_BINS:
        raise InputError(f"{path}: claims more traces than any survey has. Check n1 to n3.")
    survey = Survey(
        (inlines, crosslines, vertical), unit, placement, xy_unit="ft" if header.values.get("xy_unit") == "ft" else "m"
    )
    shape = [header.count(n) for n in (3, 2, 1)]
    volume: FileVolume
    if order[2] == 2:
        index = np.flip(np.arange(count).reshape(shape[:2]).transpose(order[:2]), flips)
        volume = TraceVolume(
            path, survey, findings, TraceFile(data, stamp(data), first, count, 0, shape[2], encoding), index
        )
    else:
        volume = StridedVolume(
            path, survey, findings, np.flip(np.memmap(data, encoding, "r", first, tuple(shape)).transpose(order), flips)
        )
    volume.files = list(dict.fromkeys([path, data]))
    return volume


def _encoding(header: _Header, choices: Choices, findings: Findings) -> str:
    size = header.values.get("esize", "4")
    name = header.values.get("data_format") or {"4": "xdr_float", "1": "xdr_byte"}.get(size, f"esize={size}")
    order, _, kind = name.partition("_")
    if order not in ("native", "xdr") or kind not in _TYPES or size not in (_TYPES[kind][1], "4"):
        raise InputError(f"{header.path}: holds {name} data of size {size}. Convert it to real, binary floats.")
    findings.facts["Format"] = f"RSF or SEPlib, {name}"
    is_big = choices.byte_order == "big" if choices.byte_order else order == "xdr"
    findings.choices["byte_order"] = "big" if is_big else "little"
    return (">" if is_big else "<") + _TYPES[kind]


def _data_file(header: _Header, choices: Choices, findings: Findings) -> tuple[Path, int]:
    """The file that the header names, or else one of that name beside it, since folders get moved."""
    named, folder = header.values.get("in", "stdin"), header.path.parent
    if named == "stdin" and header.own_samples:
        return header.path, header.own_samples
    found = [path for path in (folder / named, folder / re.split(r"[/\\]", named)[-1]) if os.path.isfile(path)]  # noqa: PTH113
    if len(found) == 2 and not found[0].samefile(found[1]):
        if named.startswith("/") and not findings.may_correct(choices):
            return found[1], 0
        findings.warnings.append(
            f"The samples are read from in={named}, and not from the {found[1].name} beside the header."
        )
    if found:
        return found[0], 0
    raise InputError(f"{header.path}: its data file, in={named}, is missing. Put it beside the header.")


def _vertical(header: _Header, n: int, findings: Findings) -> tuple[Axis, Unit]:
    first, step = header.number(f"o{n}", 0), header.number(f"d{n}", 1)
    if step < 1e-9:
        raise InputError(f"{header.path}: d{n}={step:g} is not above zero. Mend the header, or reverse the axis.")
    known, is_depth = header.unit(n), "depth" in header.values.get(f"label{n}", "").lower()
    guess: Unit = "m" if is_depth else "ms" if step < 0.1 else "samples"
    unit, factor = known or (guess, 1000 if step < 0.1 else 1)
    if not known:
        findings.guesses.append(
            f"The header gives no known unit{n}. The vertical axis is read as {step * factor:g} {unit} a sample."
        )
    return Axis(header.count(n), round(first * factor, 9), max(round(step * factor, 9), 1e-6)), unit


def _descends(header: _Header, n: int) -> bool:
    """Whether an axis holds line numbers that count down."""
    step = header.number(f"d{n}", 1)
    return step < 0 and step % 1 == header.number(f"o{n}", 0) % 1 == 0 and header.unit(n) is None


def _lines(
    header: _Header, numbers: list[int], flips: tuple[int, ...], findings: Findings
) -> tuple[list[Axis], tuple[Point, Point, Point] | None]:
    """The two axes hold either line numbers or distances. Distances become Y and X."""
    axes, distances = [], []
    for axis, n in enumerate(numbers):
        first, step = header.number(f"o{n}", 1 if header.number(f"d{n}", 1) == 1 else 0), header.number(f"d{n}", 1)
        first, step = (first + step * (header.count(n) - 1), -step) if axis in flips else (first, step)
        unit, factor = header.unit(n) or ("samples", 1)
        is_distance = unit in ("m", "ft") and step != 0
        are_lines = not is_distance and step > 0 and first % 1 == step % 1 == 0
        axes.append(Axis(header.count(n), int(first), int(step)) if are_lines else Axis(header.count(n), 1))
        factor *= 0.3048 if unit == "ft" else 1
        distances.append(((first - step) * factor, step * factor) if is_distance else None)
        if not are_lines:
            findings.guesses.append(f"Axis {n} does not hold line numbers, so its lines count from 1.")
    if "xy_placement" in header.values:
        try:
            origin, a, b = np.array(json.loads(header.values["xy_placement"]), float).reshape(3, 2).tolist()
        except (ValueError, TypeError):
            raise InputError(f"{header.path}: xy_placement is not three XY pairs. Remove it from the header.") from None
        return axes, (tuple(origin), tuple(a), tuple(b))
    y, x = distances[0] or (distances[1] if axes[0].count == 1 else None), distances[1]
    return axes, ((x[0], y[0]), (0, y[1]), (x[1], 0)) if x and y else None


def write_rsf(path: Path, volume: Volume) -> contextlib.AbstractContextManager[Writer]:
    """One file, with the samples after the header, so that it is written whole and can be moved."""
    survey, is_sep = volume.survey, path.suffix.lower() == ".h"
    unit, factor = ("s", 1000) if survey.unit == "ms" else (survey.unit, 1)
    inlines, crosslines, vertical = survey.axes
    lines = [f"# {step.replace('=', ':')}" for step in ("Written by Seisloom", *volume.history)] + [
        f"n1={vertical.count} o1={vertical.first / factor:.12g} d1={vertical.step / factor:.12g}",
        f'label1="{survey.domain.title()}" unit1="{unit}"',
        f'n2={crosslines.count} o2={crosslines.first:.12g} d2={crosslines.step:.12g} label2="Crossline"',
        f'n3={inlines.count} o3={inlines.first:.12g} d3={inlines.step:.12g} label3="Inline"',
        f'data_format="{"xdr" if is_sep else "native"}_float" esize=4 in="stdin"',
    ]
    if survey.placement:
        lines.append(f'xy_placement="{json.dumps(survey.placement, separators=(",", ":"))}" xy_unit="{survey.xy_unit}"')

    def encode(box: Box, samples: Cube) -> NDArray[Any]:
        return samples.astype(">f4" if is_sep else "<f4", copy=False)

    return RecordFile(path, volume, "\n\t".join(lines).encode() + b"\n\n" + _END, encode)
