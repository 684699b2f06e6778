"""Who may write a project, and which files it has written."""

import contextlib
import json
import os
from pathlib import Path

import filelock

from seisloom.folders import account_folder
from seisloom.io.atomic import replacing, write_error
from seisloom.io.traces import stamp
from seisloom.model import InputError, SeisloomError
from seisloom.project.hashing import hash_data


def stamp_of(path: Path) -> tuple[int, int] | None:
    return stamp(path) if path.exists() else None


class Claim:
    """A lock of the operating system's, which a crash therefore cannot leave behind."""

    def __init__(self, project: Path, store: Path) -> None:
        self._lock = filelock.FileLock(store / "lock", timeout=0, thread_local=False)
        try:
            store.mkdir(exist_ok=True)
            if (store / "lock").is_symlink():  # locking would empty the file that it leads to
                (store / "lock").unlink()
            self._lock.acquire()
        except filelock.Timeout:
            raise InputError(
                f"{project}: another Seisloom is writing this project. Close that one, or save under another name."
            ) from None
        except OSError as error:
            raise write_error(store, error) from error

    def release(self) -> None:
        self._lock.release()


class Ledger:
    """The hash of each file that a project wrote.

    A project file can be edited to name any file as its export, so it alone never licenses a deletion. The ledger in
    the store does, within the project's folder. It travels with the project too, so a file outside that folder must
    also be on record in this user's account.
    """

    def __init__(self, store: Path, project: Path | None) -> None:
        self._path, self._project = store / "written.json", project

    def is_outside(self, file: Path) -> bool:
        return self._project is None or not file.resolve().is_relative_to(self._project.parent)

    def lists(self, file: Path, digest: str) -> bool:
        """Whether the project says that it wrote a file with this content."""
        return digest in _read(self._path, "files").get(self._name(file), "").split()

    def licenses(self, file: Path, digest: str) -> bool:
        """Whether the project may replace or delete a file with this content, unasked."""
        if not (self._project and self.is_outside(file)):  # an unsaved project's ledger has never left this account
            return self.lists(file, digest)
        writers = [Path(name) for name, each in _read(_account_record(file), "projects").items() if digest in each]
        return self.lists(file, digest) and any(map(self._is_this_project, writers))

    def _is_this_project(self, other: Path) -> bool:
        """It may have been moved, or renamed."""
        assert self._project
        is_akin = other.name == self._project.name or other.parent == self._project.parent
        return other == self._project or (is_akin and not other.exists())

    def set(self, file: Path, *digests: str | None) -> None:
        """While a file is replaced it has two hashes, since a kill may come before the change or after it."""
        entry = " ".join(filter(None, digests))
        _update(self._path, "files", self._name(file), entry)
        if self._project and self.is_outside(file):
            with contextlib.suppress(OSError, SeisloomError):  # without the record, the user is asked next time
                _update(_account_record(file), "projects", str(self._project), entry)

    def take_over(self, other: "Ledger") -> None:
        """Saving under a new name hands on the licences that the project had, and gains none."""
        for name, entry in _read(other._path, "files").items():
            file = Path(os.path.normpath(other._path.parent / name))
            if licensed := [digest for digest in entry.split() if other.licenses(file, digest)]:
                self.set(file, *licensed)

    def _name(self, file: Path) -> str:
        try:
            return Path(os.path.relpath(file.resolve(), self._path.parent)).as_posix()
        except ValueError:  # on another drive
            return file.resolve().as_posix()


def _account_record(file: Path) -> Path:
    return account_folder() / "written" / f"{hash_data(str(file.resolve()))}.json"


def _read(path: Path, table: str) -> dict[str, str]:
    try:
        return {name: each for name, each in json.loads(path.read_bytes())[table].items() if isinstance(each, str)}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def _update(path: Path, table: str, name: str, entry: str) -> None:
    entries = {key: each for key, each in (_read(path, table) | {name: entry}).items() if each}
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path, follow=False) as temporary:
        temporary.write_text(json.dumps({"version": 1, table: entries}, indent=2))
