"""How a file's samples are really encoded, whatever its header says. Misread samples jump about."""

from dataclasses import replace

import numpy as np

from seisloom.io.segy.headers import WEIGHT, Headers
from seisloom.io.traces import Numbers, TraceFile
from seisloom.model import Cube

IBM, IEEE = 1, 5


def _probed(traces: TraceFile) -> Numbers:
    return np.unique(np.linspace(0, traces.count - 1, 64).astype(np.int64))


def _probe(traces: TraceFile, encoding: str) -> Cube:
    start = max(traces.sample_count // 2 - 500, 0)
    return replace(traces, encoding=encoding).samples(_probed(traces), start, min(start + 1000, traces.sample_count))


def float_format(traces: TraceFile, labelled: int) -> int:
    """IBM or IEEE, judged by the bits. The label stands unless the evidence against it is plain.

    The first hex digit of an IBM fraction is never zero, while in IEEE data those bits are zero in about one
    sample of twelve.
    """
    as_ieee = _probe(traces, traces.encoding[0] + "f4")
    words = np.unique(as_ieee.view(np.uint32))
    words = words[words & 0xFFFFFF != 0]
    if len(words) < 128 or len(np.unique(words >> 24 & 127)) < 2:
        return labelled
    share, is_one_sided = np.mean(words & 0xF00000 == 0), len(np.unique(words >> 31)) < 2
    if labelled == IEEE:
        return IBM if share == 0 and not is_one_sided else IEEE
    if not (share > 0 if is_one_sided else 0.02 < share < 0.3):
        return IBM
    # Some old writers do leave IBM floats unnormalised, so the smoother reading wins.
    as_ibm = _probe(traces, traces.encoding[0] + "ibm")
    with np.errstate(all="ignore"):
        ieee, ibm = (np.abs(np.diff(u.astype(float))).sum() / np.abs(u.astype(float)).sum() for u in (as_ieee, as_ibm))
    return IEEE if ieee < ibm or (np.isfinite(ieee) and not np.isfinite(ibm)) else IBM


def wildness(traces: TraceFile, order: str) -> float:
    """IEEE floats that are read in the wrong byte order have exponents all over their range."""
    words = _probe(traces, order + "f4").view(np.uint32)
    return float(np.std(words[words != 0] >> 23 & 255)) if words.any() else 0.0


def is_weighted(traces: TraceFile) -> bool:
    """Whether byte 169 holds true weights. If they vary, they must bring the traces' strengths together."""
    powers = Headers.read(traces, _probed(traces), WEIGHT)[WEIGHT]
    if not powers.any() or np.abs(powers).max() > 60:
        return False
    with np.errstate(all="ignore"):
        strengths = np.log2(np.abs(_probe(traces, traces.encoding).astype(float)).mean(axis=1))
    strengths, powers = strengths[np.isfinite(strengths)], powers[np.isfinite(strengths)]
    if len(np.unique(powers)) < 2:
        return not traces.may_overflow  # floats have no need of a weight
    return bool(np.std(strengths - powers) < np.std(strengths))
