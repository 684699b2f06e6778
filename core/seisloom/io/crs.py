"""Coordinate systems: the one that a file's header states, and the one that a user names."""

import functools
import re
from typing import TYPE_CHECKING

from seisloom.model import InputError

if TYPE_CHECKING:
    from pyproj import CRS

_CODE = re.compile(r"\bEPSG\W{0,4}(?:code\W{0,4})?(\d{4,5})\b", re.IGNORECASE)
_ZONE = re.compile(r"UTM[\W_]*(?:zone[\W_]*)?(\d{1,2})[ _]?([NS])(?:orth|outh)?(?![a-z])", re.IGNORECASE)
_DATUM = re.compile(r"(?<![a-z])(WGS|ED|NAD|ETRS)[ _-]?(?:19)?(84|72|50|27|83|89)(?!\d)", re.IGNORECASE)


def named(text: str) -> "CRS":
    """From an EPSG code, a name such as "ED50 / UTM zone 31N", or WKT."""
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    cure = "Give an EPSG code, such as 23031, or a name such as ED50 / UTM zone 31N."
    text = " ".join(text.replace("\ufeff", " ").split())
    is_wkt = "[" in text
    spelling = text if is_wkt else f"EPSG:{text}" if text.isdigit() else next(iter(_mentions(text)), text)
    try:
        found = CRS.from_user_input(spelling)
    except (CRSError, UnicodeError):
        raise InputError(f"{text[:60]!r} is no known coordinate system. {cure}") from None
    if not (is_wkt or spelling.startswith("EPSG:") or found.name.lower() == spelling.lower()):  # PROJ guesses freely
        raise InputError(f"{text[:60]!r} is not the whole name of a coordinate system. {cure}")
    if not found.is_projected:
        raise InputError(f"{found.name} is no map projection, and a survey's X and Y lie in one. {cure}")
    return found


def _mentions(text: str) -> list[str]:
    """The likeliest first. A zone counts only with its hemisphere and its datum."""
    found = [f"EPSG:{code}" for code in _CODE.findall(text)]
    if (zone := _ZONE.search(text)) and (datum := _DATUM.search(text)):
        name = datum[1].upper() + " " * (datum[1].upper() == "WGS") + datum[2]
        found.append(f"{name} / UTM zone {int(zone[1])}{zone[2].upper()}")
    return found


@functools.lru_cache(256)
def stated_in(header: str) -> str | None:
    """The first map projection that a file's text header names."""
    for mention in _mentions(header):
        try:
            return named(mention).to_string()
        except InputError:  # such as the code of the datum
            continue
    return None
