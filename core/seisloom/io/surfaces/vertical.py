"""A file's z as the survey has it: without nulls, in its unit, and positive downward."""

from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.header import Header
from seisloom.io.surfaces.table import Numbers, Table
from seisloom.model import InputError, Survey
from seisloom.model.survey import Unit

LONGEST_TIME = 20  # seconds
_HUGE = 1e9  # from here on a number is always a null, such as OpendTect's 1e30
_NULLS = [-999, -999.25, -999.99, -9999, -9999.25, -9999.99, -99999, -999999, -9999999, -32767, -32768]
_NULLS += [-99999.99, -999999.99, 9999, 99999, 999999, 9999999, 9999900]
_SIZES: dict[str, tuple[Unit, float]] = {
    "ms": ("ms", 1),
    "s": ("ms", 1000),
    "m": ("m", 1),
    "km": ("m", 1000),
    "ft": ("m", 0.3048),
    "samples": ("samples", 1),
}
_WORDS = {"s": "seconds", "m": "metres", "ft": "feet"}


class Notes(Protocol):
    """A file that is being read, and what its user should be told."""

    path: Path
    warnings: list[str]


def read_z(
    table: Table, column: int, header: Header, survey: Survey | None, choices: SurfaceChoices
) -> tuple[Numbers, Unit, dict[str, str]]:
    """The values with NaN for nulls, their unit, and the choices that give them."""
    z, nulls = without_nulls(table, table.numbers(column), header.null, choices, table.lines)
    if np.isnan(z).all():
        raise InputError(
            f"{table.path}: every z, in column {column + 1}, is null. Check the columns and null options, "
            "or export the file again."
        )
    z, unit, decided = in_survey_unit(table, z, *header.vertical(column), survey, choices)
    return z, unit, decided | {"null": nulls}


def without_nulls(
    notes: Notes, z: Numbers, stated: str | None, choices: SurfaceChoices, lines: NDArray[np.int64] | None = None
) -> tuple[Numbers, str]:
    """The values with NaN for nulls, and the choice of null that gives them."""
    z = np.where(np.abs(z) < _HUGE, z, np.nan)
    if choices.null:
        nulls = [float(word) for word in choices.null.split() if word != "none"]
    else:
        nulls = [float(stated)] if stated else []
        nulls += [null for null in _NULLS if null not in nulls and _is_null(notes, z, null, lines)]
    z[np.isin(z, nulls)] = np.nan
    if not choices.null and 0 < (zeros := int((z == 0).sum())) < np.isfinite(z).sum() and _stands_apart(z, z == 0):
        notes.warnings.append(f"Kept a z of 0 at {zeros:,} of the points. If that means no pick, give null as 0.")
    return z, " ".join(f"{null:.12g}" for null in nulls) or "none"


def in_survey_unit(
    notes: Notes, z: Numbers, meaning: str, stated: str | None, survey: Survey | None, choices: SurfaceChoices
) -> tuple[Numbers, Unit, dict[str, str]]:
    """`meaning` and `stated` are what the file calls z, and the unit that it gives."""
    known = z[np.isfinite(z)]
    unit = choices.z_unit or stated or _guess_unit(notes, known, meaning, survey)
    target = survey.unit if survey is not None else "ft" if unit == "ft" else _SIZES[unit][0]
    if _SIZES[unit][0] != _SIZES[target][0]:
        raise InputError(
            f"{notes.path}: z is in {_WORDS.get(unit, unit)}, and the survey is in {_WORDS.get(target, target)}. "
            "Use a volume of the same domain, or correct the file's z_unit or the volume's unit."
        )
    scale = _SIZES[unit][1] / _SIZES[target][1]
    if scale != 1:
        z, known = np.round(z * scale, 9), known * scale
        cure = "" if choices.z_unit or stated else " If they are not, give z_unit as ms."
        notes.warnings.append(f"Converted z from {_WORDS.get(unit, unit)} to {_WORDS.get(target, target)}.{cure}")
    way = choices.z_positive or ("up" if meaning == "elevation" and known.min() < 0 else _guess_way(known, survey))
    if way == "up":
        z = 0 - z
        cure = "" if choices.z_positive else " If that is wrong, give z_positive as down."
        notes.warnings.append(f"Changed the sign of z, which is negative downward in the file.{cure}")
    decided = {"z_unit": unit, "z_positive": way}
    if unit in ("km", "samples"):  # only a header or the survey can say these, and they will again
        del decided["z_unit"]
    return z, target, decided


def _is_null(notes: Notes, z: Numbers, null: float, lines: NDArray[np.int64] | None) -> bool:
    """A usual null, such as -999, may also be a true elevation. Then the points beside it are much the same."""
    if not (found := z == null).any():
        return False
    if _stands_apart(np.where(np.isin(z, _NULLS) & ~found, np.nan, z), found):
        return True
    where = "" if lines is None else f", first on line {lines[found.argmax()]}"
    notes.warnings.append(
        f"Kept a z of {null:.12g}{where}, since it fits the points beside it. If it means no pick, give it as null."
    )
    return False


def _stands_apart(z: Numbers, suspects: NDArray[np.bool_]) -> bool:
    others = np.flatnonzero(np.isfinite(z) & ~suspects)
    if len(others) < 2:
        return True
    after = np.searchsorted(others, np.flatnonzero(suspects))
    beside = z[others[np.clip([after - 1, after], 0, len(others) - 1)]]
    jumps = np.abs(beside - z[suspects]).min(axis=0)
    return bool(np.median(jumps) > 3 * np.percentile(np.abs(np.diff(z[others])), 75))


def share_within(z: Numbers, survey: Survey) -> float:
    axis = survey.axes[2]
    return float(((z >= axis.first - axis.step) & (z <= axis.last + axis.step)).mean())


def _guess_unit(notes: Notes, z: Numbers, meaning: str, survey: Survey | None) -> str:
    if survey is not None and {"time": "depth", "depth": "time"}.get(meaning) == survey.domain:
        raise InputError(
            f"{notes.path}: the header calls z {meaning}, and the survey is in {survey.domain}. "
            f"Use a volume in {meaning}, or give z_unit as {survey.unit} if the header is wrong."
        )
    is_small = 0 < np.percentile(np.abs(z), 90) < LONGEST_TIME
    if survey is not None and survey.unit != "ms":
        if is_small and survey.axes[2].last > 10 * LONGEST_TIME:
            notes.warnings.append(f"Took z for {survey.unit}, like the survey's, though it is as small as seconds.")
        return survey.unit
    if meaning == "depth":
        notes.warnings.append("Took the depths for metres. If they are feet, give z_unit as ft.")
        return "m"
    if not is_small:
        return "ms"
    if survey is None:
        return "s"
    as_ms, as_seconds = (max(share_within(z * scale, survey), share_within(-z * scale, survey)) for scale in (1, 1000))
    return "s" if as_seconds >= as_ms / 2 else "ms"


def _guess_way(z: Numbers, survey: Survey | None) -> str:
    down, up = (0, 0) if survey is None else (share_within(z, survey), share_within(-z, survey))
    if down > 0.5 or (down and down >= up):
        return "down"
    return "up" if np.median(z) < 0 or up > 0.5 else "down"
