"""A volume on disk as plain little-endian bricks, each with its hash.

Results are hashed brick by brick, so that the hash does not depend on the tiles that made them.
"""

import contextlib
import threading
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from blake3 import blake3

from seisloom.model import Box, Cube, JobError, Progress, Triple, Volume
from seisloom.project.hashing import hash_data
from seisloom.project.likeness import SUMS, comparable, sums_of


class DamagedResult(JobError):
    """Takes the result's folder."""

    def __str__(self) -> str:
        return f"{self.args[0]}: this stored result is damaged. Compute it again."


def brick_shape(shape: Triple) -> Triple:
    return min(shape[0], 32), min(shape[1], 32 if shape[0] > 1 else 512), min(shape[2], 128)


def brick_name(box: Box, shape: Triple) -> str:
    return ".".join(str(start // side) for start, side in zip(box.start, shape, strict=True))


def is_whole(folder: Path, name: str, digest: str) -> bool:
    try:
        return blake3((folder / f"c.{name}").read_bytes()).hexdigest(16) == digest
    except (OSError, ValueError):
        return False


def volume_hash(volume: Volume, bricks: dict[str, str]) -> str:
    return hash_data([volume.shape, blake3(np.packbits(volume.live).tobytes()).hexdigest(), bricks])


class BrickWriter:
    """A sink for tiles of whole bricks. It notes each in a journal of its own, from which a killed job resumes."""

    def __init__(self, volume: Volume, folder: Path) -> None:
        self._folder, self._shape, self._volume = folder, brick_shape(volume.shape), volume
        self._journal, self._lock = folder / f"journal.{uuid.uuid4().hex}", threading.Lock()

    def write(self, box: Box, samples: Cube) -> None:
        lines = ""
        for part in box.split(self._shape):
            brick, name = np.zeros(self._shape, "<f4"), brick_name(part, self._shape)
            brick[Box.of(part.shape).slices] = samples[part.within(box).slices]
            sums = sums_of(comparable(brick[Box.of(part.shape).slices], self._volume.quantity, self._volume.magnitude))
            (self._folder / f"c.{name}").write_bytes(brick.data)
            lines += f"{name} {blake3(brick.data.cast('B')).hexdigest(16)} {' '.join(map(repr, sums))} .\n"
        with self._lock, self._journal.open("a") as journal:
            journal.write(lines)


class Written(NamedTuple):
    digest: str
    sums: list[float]  # for the summary


def read_journals(folder: Path) -> dict[str, Written]:
    """Each brick that was written, by name. A line that a kill cut short is left out."""
    found: dict[str, Written] = {}
    for path in sorted(folder.glob("journal.*"), key=lambda path: path.stat().st_mtime_ns):
        for line in path.read_text(errors="replace").splitlines():
            with contextlib.suppress(ValueError):
                name, digest, *sums, end = line.split()
                found |= {name: Written(digest, list(map(float, sums)))} if (len(sums), end) == (SUMS, ".") else {}
    return found


class StoredVolume(Volume):
    """The stored samples of a computed volume, which supplies all else."""

    def __init__(self, computed: Volume, folder: Path, manifest: dict[str, Any]) -> None:
        super().__init__(computed.survey, computed.name, computed.quantity)
        self.copy_of(computed)
        self.folder, self._bricks = folder, manifest["bricks"]
        self.digest: str = manifest["hash"]
        self.totals, self.warnings = manifest.get("totals", {}), manifest.get("warnings", [])
        self._checked: set[str] = set()

    def read(self, box: Box) -> Cube:
        out, shape = np.empty(box.shape, np.float32), brick_shape(self.shape)
        first = [start - start % side for start, side in zip(box.start, shape, strict=True)]
        for brick in Box((first[0], first[1], first[2]), box.stop).split(shape):
            common = brick & box
            inside = common.within(brick)
            rows = self._rows(brick_name(brick, shape), inside.start[0], inside.stop[0])
            out[common.within(box).slices] = rows[:, inside.slices[1], inside.slices[2]]
        return out

    def comparable_bricks(self, progress: Progress) -> Iterator[Cube]:
        for box in self.box.split(brick_shape(self.shape)):
            progress.check()
            yield comparable(self.read(box), self.quantity, self.magnitude)

    def _rows(self, name: str, start: int, stop: int) -> Cube:
        """Some inlines of a brick. The first time, all of it is read and checked."""
        _, crosslines, samples = brick_shape(self.shape)
        row = 4 * crosslines * samples
        try:
            with (self.folder / f"c.{name}").open("rb", buffering=0) as file:
                if name not in self._checked and blake3(file.readall()).hexdigest(16) != self._bricks.get(name):
                    raise ValueError(name)
                self._checked.add(name)
                file.seek(start * row)
                return np.frombuffer(file.read((stop - start) * row), "<f4").reshape(stop - start, crosslines, samples)
        except (OSError, ValueError) as error:
            raise DamagedResult(self.folder) from error
