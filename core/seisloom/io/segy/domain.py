"""Time or depth, from the words of a text header.

A statement about the axis beats a mere mention. Headers tell their story in order, so of two statements the later wins.
"""

import math
import re
from dataclasses import dataclass

from seisloom.io.units import unit_of

_NEITHER = (
    r"time ?(/|or) ?depth|depth ?(/|or) ?time|date ?(/|and) ?time|time[ -](of day|stamp|zone)"
    r"|(water|source|shot|gun|cable|streamer|receiver|hole|charge|tow|sea ?(bed|floor)|datum)[ -]depth"
)
_AXIS = r"(?:min|max|range|domain|axis|interval|step|inc|sampl|volume|cube)"
_TIME = r"(?:two[ -]way[ -]|travel[ -]?)*(?:time|twtt?)"
_STATEMENTS = {
    "depth": rf"\bdepth[ -]*{_AXIS}|(?:domain|type|axis)\W*(?:depth|tvd)|\b(?:to|in)[ -]depth\b(?![ -]*migr)"
    r"|depth[ -]conver",
    "ms": rf"\b{_TIME}[ -]*{_AXIS}|(?:domain|type|axis)\W*{_TIME}|\b(?:to|in)[ -]{_TIME}\b(?![ -]*migr)",
}
_AXIS_UNIT = r"(?:\bz|vertical)(?: (?:range|units?|axis))?\s*[(:=\[]\s*([a-z]+)"
_INTERVAL = r"(?:sampl\w*\.?|depth|\bz)[ _-]*(?:int\w*|rate|inc\w*|step)\W*?(?:\(([a-z]+)\)\W*?)?(\d+\.?\d*) ?([a-z]+)?"
_MENTIONS = {"depth": r"\bp(re)?sdm\b|\bdepth[ -]*migr|\btvdss\b|\brtm\b", "ms": r"\b(time|twtt?|pstm|\d*ms|msec)\b"}


@dataclass(frozen=True)
class Domain:
    """`unit` is ms, m, ft, or depth with no unit. It is in doubt if the header speaks of the other domain too."""

    unit: str | None
    is_in_doubt: bool = False


def domain_of(header: str, interval: float) -> Domain:
    """A sample interval that is not the file's is that of the recording, and says nothing of the axis."""
    text = re.sub(_NEITHER, " ", header.lower())
    said = [(each.end(), unit) for unit, words in _STATEMENTS.items() for each in re.finditer(words, text)]
    said += [(each.end(), known[0]) for each in re.finditer(_AXIS_UNIT, text) if (known := unit_of(each[1]))]
    for each in re.finditer(_INTERVAL, text):
        if (known := unit_of(each[1] or each[3])) and math.isclose(float(each[2]) * known[1], interval, rel_tol=1e-3):
            said.append((each.end(), known[0]))
    units = [unit for _, unit in sorted(said) if unit != "samples"]
    if not units:
        depth, time = (bool(re.search(words, text)) for words in _MENTIONS.values())
        return Domain("depth" if depth and not time else None, depth and time)
    lengths = [unit for unit in units if unit in ("m", "ft")]
    return Domain(lengths[-1] if units[-1] == "depth" and lengths else units[-1], 0 < units.count("ms") < len(units))
