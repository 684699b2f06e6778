"""Where a project keeps what is not saved yet: its results, and a copy of its recipe against a crash."""

import contextlib
import os
import weakref
from pathlib import Path

from seisloom.folders import work_folder
from seisloom.io.atomic import is_abandoned, remove, scratch_name

AUTOSAVE = "autosave.seisloom"
ORIGIN = "origin"  # holds the path of the project that the autosave belongs to


def scratch_folder(holder: object) -> Path:
    """A folder, not made yet, that lasts as long as its holder. It is on disk, since results may outgrow memory."""
    folder = work_folder("unsaved") / scratch_name("project")
    weakref.finalize(holder, remove, folder)
    return folder


def abandoned_work() -> list[Path]:
    """The scratch folders with an autosave that crashed programs left, newest first. Others of theirs are removed."""
    found = []
    with contextlib.suppress(OSError):
        for folder in filter(is_abandoned, work_folder("unsaved").iterdir()):
            found.append(folder) if (folder / AUTOSAVE).exists() else remove(folder)
    return sorted(found, key=lambda folder: -(folder / AUTOSAVE).stat().st_mtime)


def origin_of(folder: Path) -> Path | None:
    return Path(os.fsdecode((folder / ORIGIN).read_bytes())) if (folder / ORIGIN).exists() else None
