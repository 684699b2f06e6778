"""Writes that happen whole or not at all."""

import contextlib
import errno
import os
import re
import shutil
import socket
import uuid
import zlib
from collections.abc import Iterator
from pathlib import Path

import psutil

from seisloom.model import InputError, JobError, SeisloomError

_HOST = f"{zlib.crc32(socket.gethostname().encode()):08x}"


def check_writable(path: Path) -> None:
    """Refuse a target before any work is spent on it."""
    folder = path.absolute().parent
    try:
        if not folder.is_dir():
            raise InputError(f"{path}: the folder {folder} does not exist. Create it, or choose another.")
        if path.is_dir() and path.suffix.lower() != ".zarr":
            raise InputError(f"{path}: is a folder. Give a file name.")
        if path.exists() and not (path.is_file() or path.is_dir()):
            raise InputError(f"{path}: is not a regular file. Give a file name.")
        if not os.access(folder, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
            raise InputError(f"{path}: is not writable. Choose another place, or change its permissions.")
    except OSError as error:
        raise write_error(path, error) from error


def would_overwrite(path: Path, source: Path) -> bool:
    """Whether a target is the source, lies in it, or is a folder that holds it."""
    path, source = path.resolve(), source.resolve()
    nested = path.is_relative_to(source) or source.is_relative_to(path)
    return source.exists() and (nested or (path.exists() and path.samefile(source)))


def write_error(path: Path, error: OSError) -> SeisloomError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return JobError(f"{path}: the disk is full ({error.strerror}). Free some space, or choose another disk.")
    return InputError(f"{path}: cannot be written ({error.strerror or error}). Choose another place or name.")


def scratch_name(stem: str) -> str:
    """A name that says which process owns it, so that `sweep` can tell when it was left behind."""
    return f".{stem[:40]}.{_HOST}-{os.getpid()}-{uuid.uuid4().hex[:8]}.partial"


def is_abandoned(path: Path) -> bool:
    """Whether a path has the scratch name of a process on this machine that is gone."""
    match = re.fullmatch(rf"\..*\.{_HOST}-(\d{{1,9}})-[0-9a-f]{{8}}\.partial", path.name)
    return match is not None and not psutil.pid_exists(int(match[1]))


def sweep(folder: Path) -> None:
    for left in filter(is_abandoned, folder.glob(".*.partial")):
        remove(left)


@contextlib.contextmanager
def replacing(path: Path, follow: bool = True) -> Iterator[Path]:
    """A temporary name for a file or folder, which takes the place of `path` if the block ends well.

    If `path` is a link, what it points to is replaced, or without `follow`, the link itself.
    """
    if not follow and path.is_symlink():
        remove(path)
    check_writable(path)
    target = path.resolve()
    sweep(target.parent)
    temporary = target.with_name(scratch_name(target.name))
    try:
        yield temporary
        if target.is_dir():  # a folder cannot be renamed over another
            old = target.rename(target.with_name(f"{target.name}.{uuid.uuid4().hex[:8]}.old"))
            temporary.rename(target)
            remove(old)
        else:
            if target.exists():  # the old file goes only once the new one would survive a power cut
                with temporary.open("r+b") as file:
                    os.fsync(file.fileno())
                shutil.copymode(target, temporary)
            temporary.replace(target)
    except OSError as error:
        raise write_error(path, error) from error
    finally:
        remove(temporary)


def remove(path: Path) -> None:
    """Delete a file or folder if it can be. A link goes, and what it points to stays."""
    with contextlib.suppress(OSError):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()
