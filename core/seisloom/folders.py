"""The user's own folders, in which Seisloom keeps what does not belong to a project."""

import functools
import getpass
import os
import tempfile
from pathlib import Path

import platformdirs


def cache_folder() -> Path:
    """For everything that Seisloom can make again. It may be unwritable, and no job may fail for that."""
    return Path(os.environ.get("SEISLOOM_CACHE") or platformdirs.user_cache_dir("seisloom", appauthor=False))


def account_folder() -> Path:
    """For records that only this user may have made. They never travel with a project, and are no cache."""
    return Path(platformdirs.user_state_dir("seisloom", appauthor=False))


def work_folder(name: str) -> Path:
    """A folder that can be written: in the cache, or failing that among the system's temporary files."""
    try:
        (folder := cache_folder() / name).mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(b"a full disk fails here")
    except OSError:
        (folder := _temporary_folder() / name).mkdir(parents=True, exist_ok=True)
    return folder


@functools.cache
def _temporary_folder() -> Path:
    """The same from run to run, so that unsaved work is found again, unless someone else has taken the name."""
    try:
        folder = Path(tempfile.gettempdir()) / f"seisloom-{os.getuid() if os.name == 'posix' else getpass.getuser()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        if os.name != "posix" or (folder.lstat().st_uid == os.getuid() and not folder.is_symlink()):
            return folder
    except OSError:
        pass
    return Path(tempfile.mkdtemp(prefix="seisloom-"))
