"""Units and axes, as people write them in headers."""

import re
from typing import Literal

from seisloom.model.survey import Unit

Role = Literal["inline", "crossline", "vertical"]

_UNITS: dict[str, tuple[Unit, float]] = {
    r"s|secs?|seconds?": ("ms", 1000),
    r"ms|msecs?|millisec(ond)?s?": ("ms", 1),
    r"[uµμ]s|usecs?|microsec(ond)?s?": ("ms", 0.001),
    r"m|met(er|re)s?": ("m", 1),
    r"km|kilomet(er|re)s?": ("m", 1000),
    r"(us[ _-]?)?(ft|feet|foot)([ _-]?us)?": ("ft", 1),
    r"kft|kilofeet": ("ft", 1000),
    r"samples?": ("samples", 1),
}
_ROLES: dict[Role, str] = {
    "crossline": r"(cross|x)[ _-]?line|crl|xl\b",
    "inline": r"(in|i|sub)[ _-]?line|inl\b|il\b",
    "vertical": r"time|twt|depth|tvd|sample|two[ -]way|[tz]\b",
}


def unit_of(word: object) -> tuple[Unit, float] | None:
    """One of ours, and how many of that the named one holds."""
    return next((unit for pattern, unit in _UNITS.items() if re.fullmatch(pattern, str(word).strip().lower())), None)


def unit_in(label: str) -> tuple[Unit, float] | None:
    """From a label such as "Depth (km)" or "Time, ms"."""
    return next(filter(None, map(unit_of, re.findall(r"[^\W_]+", label)[1:][::-1])), None)


def order_of(labels: list[str], usual: tuple[int, int, int]) -> tuple[int, int, int]:
    """Which of three axes hold the inlines, the crosslines and the samples. Unlabelled ones keep their usual order."""
    roles = [
        next((role for role, words in _ROLES.items() if re.match(words, each.strip().lower())), None) for each in labels
    ]
    known = {role: roles.index(role) for role in _ROLES if roles.count(role) == 1}
    rest = (axis for axis in usual if axis not in known.values())
    wanted: tuple[Role, ...] = "inline", "crossline", "vertical"
    a, b, c = (known[role] if role in known else next(rest) for role in wanted)
    return a, b, c
