"""Chooses the layout in which a feature is read or written."""

import contextlib
import os
from pathlib import Path
from typing import Any

from seisloom.io.atomic import check_writable, replacing
from seisloom.io.layout import Layout, Reading
from seisloom.io.surfaces import is_surface_file, read_surfaces, writers
from seisloom.model import KINDS, Feature, InputError, Survey

LAYOUTS = [*writers.LAYOUTS]


def _signed(path: Path) -> Layout | None:
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                head = file.read(256).removeprefix(b"\xef\xbb\xbf")
            return next((each for each in LAYOUTS if each.signature and head.startswith(each.signature)), None)
    return None


def is_feature_file(path: Path) -> bool:
    return bool(_signed(path)) or is_surface_file(path)


def read_features(path: Path, survey: Survey | None = None, **choices: Any) -> Reading:
    if not ((layout := _signed(path)) and layout.read):
        return read_surfaces(path, survey, **choices)
    feature = layout.read(path, survey)
    return Reading((feature,), {}, [("Layout", layout.title), (feature.name, feature.summary)])


def find_layout(path: str | os.PathLike[str], kind: str, layout: str | None = None) -> Layout:
    """The layout to write, if a feature of this kind may be written there. `layout` beats the extension."""
    path = Path(path)
    check_writable(path)
    able, what = [each for each in LAYOUTS if each.holds(kind)], KINDS[kind].noun
    if layout is None:
        found = [each for each in LAYOUTS if path.suffix.lower() in each.extensions]
        cause, known = f"the extension names no layout for {what}", [each.extensions[0] for each in able]
    else:
        found = [each for each in LAYOUTS if each.name == str(layout).lower()]
        cause, known = f"there is no layout {layout!r}", [each.name for each in able]
    if found and found[0] in able:
        return found[0]
    cause = f"the {found[0].name} layout cannot hold {what}" if found else cause
    raise InputError(f"{path}: {cause}. Use one of {', '.join(known)}.")


def write_feature(feature: Feature, path: str | os.PathLike[str], layout: str | None = None) -> None:
    """Writes UTF-8 with the same line ends on every system, so that the bytes repeat."""
    chosen = find_layout(path, feature.kind, layout)
    if not feature.count:
        raise InputError(f"{path}: {feature.name} has no points to write. Pick or compute some first.")
    with replacing(Path(path)) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(chosen.writers[KINDS[feature.kind]](feature))
