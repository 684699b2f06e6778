"""Writing files of equal records, tile by tile and in any order."""

import contextlib
import itertools
import os
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO, Protocol

import numpy as np
from numpy.typing import NDArray

from seisloom.io.atomic import replacing
from seisloom.model import Box, Cube, JobError, Mask, Volume

Encoder = Callable[[Box, Cube], NDArray[Any]]

_BATCH_VOXELS = 2**18
_PAGE = 2**16  # bytes: the largest page of memory that a client is likely to have


class Writer(Protocol):
    grain: tuple[int, int]  # the sides of a tile must be multiples of this

    def write(self, box: Box, samples: Cube) -> None:
        """Take a tile of whole traces. Tiles come in any order, from several threads."""


class RecordWriter:
    """`encode` turns a tile into one record for each trace. Bins that are not `kept` get no record."""

    grain = (1, 1)

    def __init__(self, path: Path, first_byte: int, volume: Volume, encode: Encoder, kept: Mask | None) -> None:
        self._path, self._first_byte, self._encode = path, first_byte, encode
        kept = np.ones(volume.shape[:2], bool) if kept is None else kept
        self._numbers = np.where(kept, np.cumsum(kept).reshape(kept.shape) - 1, -1)

    def write(self, box: Box, samples: Cube) -> None:
        _, crosslines, count = box.shape
        for part in box.split((max(_BATCH_VOXELS // (crosslines * count), 1), crosslines, count)):
            numbers = self._numbers[part.traces].ravel()
            records = self._encode(part, samples[part.within(box).slices]).reshape(len(numbers), -1)
            edges = [0, *np.flatnonzero((np.diff(numbers) != 1) | (numbers[:-1] < 0)) + 1, len(numbers)]
            runs = {
                self._first_byte + int(numbers[start]) * records[0].nbytes: np.ascontiguousarray(records[start:stop])
                for start, stop in itertools.pairwise(edges)
                if numbers[start] >= 0
            }
            if runs:
                with self._open(min(runs), max(runs) + runs[max(runs)].nbytes) as file:
                    for offset, run in runs.items():
                        file.seek(offset)
                        file.write(run.data)

    def _open(self, start: int, stop: int) -> contextlib.AbstractContextManager[BinaryIO]:
        """The file, for writing some of the bytes in a range."""
        return self._path.open("r+b")


class SharedRecordWriter(RecordWriter):
    """For a file that other machines write too.

    An NFS client writes back whole pages, so two that each change a part of one would undo each other's bytes.
    Taking a lock makes a client read its pages afresh, and it flushes them before it lets go.
    """

    _alone = threading.Lock()  # a lock belongs to the process, and closing the file in any thread drops them all

    @contextlib.contextmanager
    def _open(self, start: int, stop: int) -> Iterator[BinaryIO]:
        with self._alone, self._path.open("r+b") as file:
            if sys.platform != "win32":  # whose shares keep their clients' caches coherent
                import fcntl

                first = start // _PAGE * _PAGE
                try:
                    fcntl.lockf(file, fcntl.LOCK_EX, -((first - stop) // _PAGE) * _PAGE, first)
                except OSError as error:
                    raise JobError(
                        f"{self._path.parent}: this file system gives no locks ({error.strerror}), so workers cannot "
                        "share a file on it. Mount it with locking, or export to .zarr or without a scheduler."
                    ) from error
            yield file
            file.flush()
            os.fsync(file.fileno())


def little_endian(box: Box, samples: Cube) -> NDArray[Any]:
    return samples.astype("<f4", copy=False)


@dataclass
class RecordFile:
    """A file to be written. Within its `with` block, other processes may `join` in under its temporary name."""

    path: Path
    volume: Volume
    header: bytes
    encode: Encoder = little_endian
    kept: Mask | None = None

    def __enter__(self) -> Writer:
        with contextlib.ExitStack() as stack:
            self.temporary = stack.enter_context(replacing(self.path))
            self.temporary.write_bytes(self.header)
            writer = RecordWriter(self.temporary, len(self.header), self.volume, self.encode, self.kept)
            self._stack = stack.pop_all()
        return writer

    def __exit__(self, *outcome: Any) -> None:
        self._stack.__exit__(*outcome)

    def join(self, temporary: Path) -> Writer:
        return SharedRecordWriter(temporary, len(self.header), self.volume, self.encode, self.kept)
