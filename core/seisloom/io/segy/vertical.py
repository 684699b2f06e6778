"""A SEG-Y file's time or depth axis."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.io.choices import Choices
from seisloom.io.file_volume import Findings
from seisloom.io.segy import text
from seisloom.io.segy.domain import domain_of
from seisloom.io.segy.headers import (
    DELAY,
    DEPTH,
    INTERVAL,
    LAG,
    SU_DEPTH,
    SU_FIRST,
    SU_STEP,
    TIME_SCALAR,
    TRACE_KIND,
    Headers,
    apply_scalar,
)
from seisloom.io.segy.layout import BinaryHeader
from seisloom.model import Axis
from seisloom.model.survey import Unit


def read_vertical(
    count: int, binary: BinaryHeader | None, headers: Headers, choices: Choices, findings: Findings
) -> tuple[Axis, Unit]:
    if binary is None and (own := _unix_axis(count, headers, choices, findings)):
        return choices.vertical(*own)
    interval = choices.interval or _interval(binary, headers, findings)
    if not interval:
        findings.warnings.append("No header gives a sample interval, so the axis counts samples. Set the interval.")
        return choices.vertical(Axis(count), "samples")
    if interval < 0.05 and not choices.interval and not text.is_ours(findings.text):
        findings.warnings.append(
            f"The sample interval reads as only {interval:g}. If {interval * 1000:g} was meant, set that."
        )
    unit = choices.unit or text.stated_unit(findings.text) or _unit(interval, binary, headers, findings)
    start = _start(headers, findings) if choices.start is None else choices.start
    return choices.vertical(Axis(count, start, interval), unit)


def _unit(interval: float, binary: BinaryHeader | None, headers: Headers, findings: Findings) -> Unit:
    domain, is_flagged = domain_of(findings.text, interval), np.isin(headers[TRACE_KIND], (DEPTH, SU_DEPTH)).any()
    unit: Unit = "ms"
    if is_flagged or domain.unit not in (None, "ms"):
        in_feet = domain.unit == "ft" or (domain.unit != "m" and binary is not None and binary.get(3255, "h") == 2)
        unit = "ft" if in_feet else "m"
        evidence = "The traces are flagged as depth" if is_flagged else "The text header speaks of depth"
        findings.guesses.append(f"{evidence}, so the vertical axis is taken to be in {unit}.")
    elif domain.unit is None:
        findings.guesses.append("SEG-Y does not say time or depth. The vertical axis is taken to be time, in ms.")
    if domain.is_in_doubt and not is_flagged:
        findings.warnings.append(
            f"The text header speaks of both time and depth. The axis is read in {unit}; --unit decides."
        )
    return unit


def _unix_axis(count: int, headers: Headers, choices: Choices, findings: Findings) -> tuple[Axis, Unit] | None:
    """Seismic Unix's own d1 and f1, which override the interval and the delay."""
    if not has_unix_axis(headers):
        return None
    step, first = (float(f"{headers[each][0]:.7g}") for each in (SU_STEP, SU_FIRST))
    is_depth = SU_DEPTH in headers[TRACE_KIND]
    unit: Unit = "m" if is_depth or step >= 0.1 else "ms"
    factor = 1000 if step < 0.1 else 1
    if not choices.unit:
        findings.guesses.append(
            f"d1 and f1 give the vertical axis, which is taken to be {step * factor:g} {unit} a sample."
        )
    first = first * factor if first or unit != "ms" else _start(headers, findings)
    return Axis(count, round(first, 6), round(step * factor, 6)), unit


def has_unix_axis(headers: Headers) -> bool:
    """Files that came from SEG-Y have coordinates in those bytes."""
    step = headers[SU_STEP]
    return bool(1e-6 < step[0] < 1e4 and abs(headers[SU_FIRST][0]) < 1e6 and (step == step[0]).all())


def _commonest(values: NDArray[Any]) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    return float(distinct[counts.argmax()]) if len(distinct) else 0.0


def _interval(binary: BinaryHeader | None, headers: Headers, findings: Findings) -> float:
    """In ms, m or ft, which headers hold times 1000. Zero if no header has one."""
    if binary and binary.is_rev2 and math.isfinite(exact := binary.get(3273, "d")) and 1e-3 <= exact <= 1e9:
        return float(exact) / 1000
    in_traces = headers[INTERVAL]
    of_file, of_traces = binary.get(3217, "h") if binary else 0, _commonest(in_traces[in_traces != 0])
    # A negative value is junk beside a positive one, and otherwise an unsigned number above 32,767.
    chosen = next((value for value in (of_file, of_traces) if value > 0), (of_file or of_traces) % 65536)
    if of_file and of_traces and of_file != of_traces:
        findings.warnings.append(
            f"The sample intervals conflict: {of_file / 1000:g} in the binary header and {of_traces / 1000:g} in "
            f"the trace headers. {chosen / 1000:g} is used; set the interval to change that."
        )
    return chosen / 1000


def _start(headers: Headers, findings: Findings) -> float:
    filled = headers[INTERVAL] != 0  # padding traces often have blank headers
    filled = filled if filled.any() else ~filled
    scalars = headers[TIME_SCALAR][filled]
    scalars[~np.isin(np.abs(scalars), (1, 10, 100, 1000, 10000))] = 1  # before rev 1, these bytes were free
    starts = apply_scalar(headers[DELAY][filled], scalars)
    lags = np.abs(apply_scalar(headers[LAG][filled], scalars))
    if not starts.any() and lags.all() and np.ptp(lags) == 0:
        findings.warnings.append(
            f"Byte 109 is zero, so the first sample is put at {lags[0]:g}, from byte 105. Set the start to change that."
        )
        return float(lags[0])
    start = _commonest(starts)
    if np.ptp(starts):
        findings.warnings.append(
            f"Traces start at different times, from {starts.min():g} to {starts.max():g}. All are put at {start:g}."
        )
    return start
