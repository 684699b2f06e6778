"""A working array that goes out of core when it must."""

import itertools
import math
import threading
import weakref
from collections.abc import Iterator
from tempfile import TemporaryFile
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from seisloom.folders import work_folder
from seisloom.io.atomic import write_error
from seisloom.model import Box, Triple

_SLAB = 64  # samples. The file is (slab, inline, crossline, sample), so traces and slices are both quick to reach


class Scratch:
    """It starts as zeros, and lies in a temporary file if it is over `room` bytes. Any thread may use it."""

    def __init__(self, shape: Triple, dtype: DTypeLike, room: int) -> None:
        self.box, self.dtype, self._lock = Box.of(shape), np.dtype(dtype), threading.Lock()
        self._array = np.zeros(shape, dtype) if math.prod(shape) * self.dtype.itemsize <= room else None
        if self._array is None:
            self._file = TemporaryFile(dir=work_folder("spilled"))  # noqa: SIM115
            weakref.finalize(self, self._file.close)

    def read(self, box: Box) -> NDArray[Any]:
        if self._array is not None:
            return self._array[box.slices].copy()
        out = np.empty(box.shape, self.dtype)
        with self._lock:
            for _, row, part in self._rows(box):
                out[part] = row[:, self._within_slab(box, part)]
        return out

    def write(self, box: Box, samples: NDArray[Any]) -> None:
        if self._array is not None:
            self._array[box.slices] = samples
            return
        try:
            with self._lock:
                for offset, row, part in self._rows(box):
                    row[:, self._within_slab(box, part)] = samples[part]
                    self._file.seek(offset)
                    self._file.write(row.data)
                self._file.flush()
        except OSError as error:
            raise write_error(work_folder("spilled"), error) from error

    def _rows(self, box: Box) -> Iterator[tuple[int, NDArray[Any], tuple[int, slice, slice]]]:
        """For each slab and inline of a box: the place in the file, what is there, and the place in the box."""
        (inlines, crosslines, _), (first, left, top) = self.box.shape, box.start
        for slab, i in itertools.product(range(top // _SLAB, -(-box.stop[2] // _SLAB)), range(box.shape[0])):
            row = np.zeros((box.shape[1], _SLAB), self.dtype)
            offset = ((slab * inlines + first + i) * crosslines + left) * _SLAB * self.dtype.itemsize
            self._file.seek(offset)
            self._file.readinto(row.data)
            samples = slice(max(slab * _SLAB - top, 0), min((slab + 1) * _SLAB - top, box.shape[2]))
            yield offset, row, (i, slice(None), samples)

    @staticmethod
    def _within_slab(box: Box, part: tuple[int, slice, slice]) -> slice:
        start = (box.start[2] + part[2].start) % _SLAB
        return slice(start, start + part[2].stop - part[2].start)
