"""Where a SEG-Y file's traces lie, and how their samples are encoded.

Headers disagree and lie, so each reading of them is tried against the file's size and its trace headers.
"""

import itertools
import re
import struct
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from seisloom.io.choices import MAX_SAMPLES, Choices
from seisloom.io.file_volume import Findings
from seisloom.io.segy import text
from seisloom.io.segy.floats import IBM, IEEE, float_format, is_weighted, wildness
from seisloom.io.traces import TraceFile, sample_size, stamp
from seisloom.model import InputError

ENCODINGS = {
    1: ("ibm", "IBM floats"),
    2: ("i4", "4-byte integers"),
    3: ("i2", "2-byte integers"),
    5: ("f4", "IEEE floats"),
    6: ("f8", "8-byte IEEE floats"),
    7: ("i3", "3-byte integers"),
    8: ("i1", "1-byte integers"),
    9: ("i8", "8-byte integers"),
    10: ("u4", "4-byte unsigned integers"),
    11: ("u2", "2-byte unsigned integers"),
    12: ("u8", "8-byte unsigned integers"),
    15: ("u3", "3-byte unsigned integers"),
    16: ("u1", "1-byte unsigned integers"),
}
ORDERS = {"big": ">", "little": "<"}
_TAPE_LABEL, _LONGEST_TAIL = 128, 32 << 20  # bytes
_MAX_TEXT_HEADERS, _MAX_TRACE_HEADERS = 1000, 100


@dataclass(frozen=True)
class BinaryHeader:
    raw: bytes  # the file's first 3600 bytes
    order: str
    start: int = 0  # where they lie in the file
    swaps_pairs: bool = False  # every two bytes of the binary parts had changed places

    def get(self, byte: int, code: str) -> Any:
        return struct.unpack_from(self.order + code, self.raw, byte - 1)[0]

    @property
    def revision(self) -> tuple[int, int]:
        major, minor = self.raw[3500:3502]
        return (minor, 0) if major == 0 and minor in (1, 2) else (major, minor)  # written as one swapped number

    @property
    def is_rev2(self) -> bool:
        return self.revision[0] == 2


def read_layout(path: Path, choices: Choices, findings: Findings) -> tuple[TraceFile, BinaryHeader]:
    with path.open("rb") as file:
        binary, code = _read_binary(path, file.read(_TAPE_LABEL + 3600), choices, findings)
        traces = _find_traces(path, file, binary, binary.order + ENCODINGS[code][0], choices, findings)
    findings.text = text.decode(binary.raw[: text.SIZE])
    if not text.is_ours(findings.text):
        traces = with_true_samples(traces, choices, findings)
    if choices.sample_format is None and code in (IBM, IEEE) and not text.is_ours(findings.text):
        actual = float_format(traces, code)
        if actual != code:
            findings.warnings.append(
                f"The header says {ENCODINGS[code][1]}, but the samples are {ENCODINGS[actual][1]} and are read "
                f"as such. To insist, set the sample format to {code}."
            )
            code, traces = actual, replace(traces, encoding=traces.encoding[0] + ENCODINGS[actual][0])
    order = "big" if binary.order == ">" else "little"
    findings.choices |= {"byte_order": order, "sample_format": code, "sample_count": traces.sample_count}
    findings.facts["Format"] = "SEG-Y rev {}.{}, ".format(*binary.revision) + f"{order}-endian {ENCODINGS[code][1]}"
    return traces, binary


def with_true_samples(traces: TraceFile, choices: Choices, findings: Findings) -> TraceFile:
    """Allows for samples in the other byte order than their headers, and for weights."""
    other = "<" if traces.order == ">" else ">"
    is_mixed = traces.encoding[1:] == "f4" and wildness(traces, traces.order) > 30 + wildness(traces, other)
    if is_mixed and findings.may_correct(choices):
        findings.warnings.append("The samples are in the other byte order than the headers, and are read as such.")
        traces = replace(traces, encoding=other + "f4", header_order=traces.order)
    if is_weighted(traces) and findings.may_correct(choices):
        findings.guesses.append("Each trace is scaled by its weighting factor, at byte 169.")
        traces = replace(traces, is_weighted=True)
    return traces


def _read_binary(path: Path, raw: bytes, choices: Choices, findings: Findings) -> tuple[BinaryHeader, int]:
    labels = (raw[:_TAPE_LABEL].decode(code_page) for code_page in ("latin-1", "cp037"))
    start = _TAPE_LABEL * any(re.match(r"[ \d]{4}(SY|SD)\d", each) for each in labels)
    raw = raw[start : start + 3600]
    swaps_pairs = raw[3296:3300] == bytes([2, 1, 4, 3]) and findings.may_correct(choices)
    if swaps_pairs:
        raw = raw[: text.SIZE] + np.frombuffer(raw[text.SIZE : len(raw) // 2 * 2], np.uint16).byteswap().tobytes()
    if len(raw) < 3600:
        raise InputError(
            f"{path}: is not SEG-Y: its {len(raw)} bytes cannot hold the 3600 bytes of headers. "
            "Check that it is a seismic file, and was copied whole."
        )
    readings = [
        BinaryHeader(raw, order, start, swaps_pairs)
        for order in ([ORDERS[choices.byte_order]] if choices.byte_order else "><")
    ]
    binary = next((each for each in readings if 1 <= each.get(3225, "H") <= 16), readings[0])
    code = binary.get(3225, "H") if choices.sample_format is None else choices.sample_format
    if code == 4:
        raise InputError(
            f"{path}: uses sample format 4, fixed point with gain, which is obsolete. Export it again as floats."
        )
    if code not in ENCODINGS:
        raise InputError(
            f"{path}: is not SEG-Y, or its binary header is damaged: {code} is not a sample format. "
            "If it is SEG-Y, give --sample-format (1 for IBM, 5 for IEEE)."
        )
    return binary, code


def _find_traces(
    path: Path, file: BinaryIO, binary: BinaryHeader, encoding: str, choices: Choices, findings: Findings
) -> TraceFile:
    size, _ = identity = stamp(path)
    if binary.is_rev2 and 0 < binary.get(3529, "i") * text.SIZE < size - 3600:
        size -= binary.get(3529, "i") * text.SIZE  # trailers
    starts = _first_bytes(file, binary, size)
    if starts and (texts := _text_blocks(file, range(starts[0], size, text.SIZE))) and findings.may_correct(choices):
        findings.guesses.append("More text follows the headers than they declare, and is passed over.")
        starts.insert(0, starts[0] + texts * text.SIZE)
    end = _end_of_content(file, size)
    extras = [binary.get(3507, "I"), binary.get(3507, "H")] if binary.is_rev2 else []
    header_sizes = [240 * (1 + extra) for extra in extras if 0 < extra <= _MAX_TRACE_HEADERS] + [240]
    stated = [binary.get(3269, "I")] * binary.is_rev2 + [binary.get(3221, "H")]

    readings: list[tuple[bool, bool, TraceFile | None]] = []
    for first, header_size in itertools.product(starts, header_sizes):
        counts = [choices.sample_count] if choices.sample_count else [*stated, count_at(file, first, binary)]
        for count in dict.fromkeys(count for count in counts if 0 < count <= MAX_SAMPLES):
            whole, rest = divmod(size - first, record := header_size + count * sample_size(encoding))
            tried = TraceFile(path, identity, first, whole, header_size, count, encoding, "", binary.swaps_pairs)
            if whole <= 0 or (binary.swaps_pairs and record % 2):
                continue
            needed, declared = -((first - end) // record), binary.get(3513, "Q") * binary.is_rev2
            needed = declared if 0 < declared <= whole and binary.get(3529, "i") else needed
            if 0 < needed < whole + bool(rest) and count_at(file, first, binary) == count and choices.edition != 1:
                tried, rest = replace(tried, count=needed), 0
            readings.append((repeats_its_count(file, tried), not rest, tried))
    repeats, exact, traces = max(readings, key=lambda reading: reading[:2], default=(False, False, None))
    if traces is None or not (exact or (repeats and _is_aligned(file, traces, binary))):
        count = choices.sample_count or next((count for count in stated if count), 0)
        cause = "holds headers but no traces" if size == 3600 else f"does not hold equal traces of {count} samples"
        cause = cause if count or size == 3600 else "gives no sample count that fits its size"
        raise InputError(
            f"{path}: {cause}. It may be cut short, have traces of varying length, or not be SEG-Y; "
            "export it again, or give --sample-count."
        )
    rest = size - traces.first_byte - traces.count * traces.record_size
    if exact and rest and findings.may_correct(choices) and not binary.get(3529, "i") * binary.is_rev2:
        findings.warnings.append(f"The {rest:,} bytes after the last trace are only zeros or text, and are left out.")
    if not exact:
        findings.warnings.append(
            f"The last trace is truncated ({rest} of {traces.record_size} bytes), and is left out."
        )
    if not choices.sample_count and traces.sample_count not in stated:
        findings.guesses.append(
            f"The trace headers give {traces.sample_count} samples, which fits the file; "
            f"the binary header says {stated[-1]}."
        )
    return traces


def _text_blocks(file: BinaryIO, starts: range) -> int:
    """How many of the blocks at these places are text, before the first that is not."""
    for count, start in enumerate(starts[:_MAX_TEXT_HEADERS]):
        file.seek(start)
        if not text.is_text(file.read(text.SIZE)):
            return count
    return 0


def _end_of_content(file: BinaryIO, size: int) -> int:
    """Before any text or zeros at the end of the file."""
    end = size - text.SIZE * _text_blocks(file, range(size - text.SIZE, 3600, -text.SIZE))
    for length in (4096, _LONGEST_TAIL):
        file.seek(start := max(end - length, 0))
        if content := file.read(end - start).rstrip(b"\0"):
            return start + len(content)
    return end


def _first_bytes(file: BinaryIO, binary: BinaryHeader, size: int) -> list[int]:
    """Where the first trace may start, likeliest first."""
    extended, usual = binary.get(3505, "h"), binary.start + 3600
    if extended == -1:  # as many as it takes to reach a closing stanza
        file.seek(usual)
        blocks = itertools.takewhile(bool, (file.read(text.SIZE) for _ in range(_MAX_TEXT_HEADERS)))
        closing = (n for n, block in enumerate(blocks, 1) if _closes_text(block))
        extended = next(closing, 0)
    elif extended > 0 and count_at(file, usual, binary) == binary.get(3221, "H") > 0 and not binary.revision[0]:
        extended = 0  # before rev 1 these bytes were free, and a trace stands where the text would
    starts = [binary.start + binary.get(3521, "Q")] * binary.is_rev2 + [usual + text.SIZE * extended, usual]
    return list(dict.fromkeys(start for start in starts if usual <= start < size))


def _closes_text(block: bytes) -> bool:
    return any("SEG:ENDTEXT" in block.decode(code).upper().replace(" ", "") for code in ("latin-1", "cp037"))


def count_at(file: BinaryIO, header: int, like: BinaryHeader | TraceFile) -> int:
    file.seek(header + 114)
    return int.from_bytes(file.read(2), "big" if (like.order == ">") != like.swaps_pairs else "little")


def repeats_its_count(file: BinaryIO, traces: TraceFile) -> bool:
    """Whether headers lie where this layout expects them: bytes 115-116 then hold one value, right or wrong."""
    probes = {*range(min(traces.count, 4)), *np.linspace(0, traces.count - 1, 12).astype(int).tolist()}
    counts = [count_at(file, traces.first_byte + n * traces.record_size, traces) for n in sorted(probes)]
    value, times = Counter(counts).most_common(1)[0]
    if value == 0 or traces.count == 1:
        return set(counts) <= {0, traces.sample_count}
    return times >= 0.7 * len(counts)


def _is_aligned(file: BinaryIO, traces: TraceFile, binary: BinaryHeader) -> bool:
    """Headers that are read a few bytes off repeat one value too. True ones give the count or the interval."""
    count, interval = (count_at(file, traces.first_byte + shift, binary) for shift in (0, 2))
    return count == traces.sample_count or interval == binary.get(3217, "H") > 0 or count == interval == 0
