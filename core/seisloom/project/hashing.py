"""BLAKE3 digests of files and recipes."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from blake3 import blake3

from seisloom.model import InputError, Progress


def hash_data(data: Any) -> str:
    return blake3(json.dumps(data, sort_keys=True).encode()).hexdigest(16)


def hash_files(paths: Sequence[Path], progress: Progress, with_litter: bool = False) -> str:
    """Of the bytes of some files, and of the files in some folders, one after another."""
    digest, done, block = blake3(), 0, memoryview(bytearray(4 << 20))
    try:
        files = [f for path in paths for f in (sorted(path.rglob("*")) if path.is_dir() else [path]) if not f.is_dir()]
        files = [file for file in files if with_litter or file in paths or not is_litter(file)]
        size = sum(file.stat().st_size for file in files)
        for path in files:
            with path.open("rb", buffering=0) as file:
                while count := file.readinto(block):
                    digest.update(block[:count])
                    done += count
                    progress.report(min(done / max(size, 1), 1))
    except OSError as error:
        raise InputError(f"{error.filename}: cannot be read ({error.strerror}). Check that it is there.") from error
    return digest.hexdigest()


def is_litter(path: Path) -> bool:
    """Whether it is a file that a desktop leaves in any folder that is looked at."""
    return path.name.lower() in (".ds_store", ".directory", "thumbs.db", "desktop.ini") or path.name.startswith("._")
