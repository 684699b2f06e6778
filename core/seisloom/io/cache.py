"""What Seisloom keeps on disk only to be quicker: compiled kernels, and indexes and time slices of large files."""

import contextlib
import os
from pathlib import Path

from seisloom.folders import cache_folder
from seisloom.io.atomic import remove

KINDS = ("bricks", "indexes", "kernels")


def cached_files(kind: str) -> dict[Path, int]:
    """With their sizes, those used longest ago first. Files still being written are left out."""
    found: dict[Path, os.stat_result] = {}
    with contextlib.suppress(OSError):
        for path in (cache_folder() / kind).rglob("[!.]*"):
            with contextlib.suppress(OSError):  # another program may remove it meanwhile
                found |= {path: path.stat()} if path.is_file() else {}
    return {path: found[path].st_size for path in sorted(found, key=lambda path: found[path].st_mtime)}


def cache_size() -> int:
    return sum(size for kind in KINDS for size in cached_files(kind).values())


def clear_cache() -> None:
    for kind in KINDS:
        for path in cached_files(kind):
            remove(path)
