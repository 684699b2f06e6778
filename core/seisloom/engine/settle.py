"""Computing a volume once, for a method that reads it many times or in small boxes."""

import threading
import weakref
from pathlib import Path
from tempfile import TemporaryFile

import numpy as np

from seisloom.engine.producer import Producer
from seisloom.engine.resources import Resources
from seisloom.engine.run import in_memory, stream
from seisloom.folders import work_folder
from seisloom.io.atomic import write_error
from seisloom.model import Box, Cube, Progress, Volume


def settle(producer: Producer, resources: Resources, progress: Progress, on_disk: bool = False) -> list[Volume]:
    """Each output, in memory if all fit in half the budget, and else in a file that goes when its volume does."""
    if not on_disk and 8 * sum(volume.box.size for volume in producer.outputs) <= resources.memory:
        return in_memory(producer, resources, progress)
    folder = work_folder("spilled")
    try:
        spilled = [_Spilled(volume, folder) for volume in producer.outputs]
        stream(producer, spilled, resources, progress)
    except OSError as error:
        raise write_error(folder, error) from error
    return list(spilled)


class _Spilled(Volume):
    def __init__(self, origin: Volume, folder: Path) -> None:
        super().__init__(origin.survey, origin.name, origin.quantity)
        self.copy_of(origin)
        self._file, self._lock = TemporaryFile(dir=folder), threading.Lock()  # noqa: SIM115
        weakref.finalize(self, self._file.close)

    def _seek(self, inline: int, crossline: int) -> None:
        self._file.seek(4 * self.shape[2] * (inline * self.shape[1] + crossline))

    def write(self, box: Box, samples: Cube) -> None:
        with self._lock:
            for inline, row in enumerate(samples, box.start[0]):
                self._seek(inline, box.start[1])
                self._file.write(np.ascontiguousarray(row).data)

    def read(self, box: Box) -> Cube:
        out, row = np.empty(box.shape, np.float32), np.empty((box.shape[1], self.shape[2]), np.float32)
        with self._lock:
            for inline in range(box.shape[0]):
                self._seek(box.start[0] + inline, box.start[1])
                self._file.readinto(row.data)
                out[inline] = row[:, box.slices[2]]
        return out
