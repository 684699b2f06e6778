"""Volumes that live in files."""

import contextlib
import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from seisloom.io.choices import Choices
from seisloom.io.traces import TraceFile
from seisloom.model import AMPLITUDE, ArrayVolume, Box, Cube, InputError, Mask, Quantity, SeisloomError, Survey, Volume


@dataclass
class Findings:
    """What opening a file found out, for the user to see and the project to record."""

    choices: dict[str, Any] = field(default_factory=dict)  # given as import options, these open the same volume
    chosen: list[str] = field(default_factory=list)  # those that were given, and not found
    facts: dict[str, str] = field(default_factory=dict)
    guesses: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    text: str = ""

    def may_correct(self, choices: Choices) -> bool:
        """Ask before using a rule that changes what a file with the same other choices once gave."""
        if choices.edition != 1:
            self.choices["edition"] = 2
        return choices.edition != 1


@contextlib.contextmanager
def reading(path: Path, format: str) -> Iterator[None]:
    """Around another library's reader, which may raise an error of any kind at a damaged file."""
    try:
        yield
    except SeisloomError:
        raise
    except Exception as error:
        raise InputError(f"{path}: is not a whole {format} cube ({error}). Copy or export it again.") from error


class FileVolume(Volume):
    path: Path

    def __init__(self, path: Path, survey: Survey, findings: Findings, quantity: Quantity = AMPLITUDE) -> None:
        super().__init__(survey, path.name, quantity)
        self.path, self.findings = path, findings
        self.files = [path]  # all that hold its header or samples
        findings.choices["unit"] = survey.unit
        findings.choices |= {"start": survey.axes[2].first, "interval": survey.axes[2].step}
        for message in findings.warnings:
            self.warn(message)


class TraceVolume(FileVolume):
    """Traces of equal length in a file. `index` holds each bin's trace number, or -1; by default, C order."""

    def __init__(
        self,
        path: Path,
        survey: Survey,
        findings: Findings,
        traces: TraceFile,
        index: NDArray[np.int64] | None = None,
        quantity: Quantity = AMPLITUDE,
    ) -> None:
        super().__init__(path, survey, findings, quantity)
        self.traces = traces
        self.index = np.arange(traces.count).reshape(self.shape[:2]) if index is None else index

    def read(self, box: Box) -> Cube:
        return self._read_into(box, np.empty(box.shape, np.float32))

    def _read_into(self, box: Box, out: Cube) -> Cube:
        numbers = np.where(self.live_in(box), self.index[box.traces], -1).ravel()
        self.traces.samples(numbers, box.start[2], box.stop[2], self._finite, out.reshape(len(numbers), -1))
        return out

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """The whole file, read on several threads."""
        out, threads = np.empty(self.shape, np.float32), min(os.cpu_count() or 1, 8)
        bands = self.box.split((-(-self.shape[0] // threads), *self.shape[1:]))
        with ThreadPoolExecutor(threads, "seisloom-read") as pool:
            list(pool.map(lambda band: self._read_into(band, out[band.slices]), bands))
        return np.asarray(out, dtype)

    def _find_live(self, box: Box) -> Mask:
        numbers = self.index[box.traces]
        return self.traces.hold_data(numbers.ravel()).reshape(numbers.shape)


class StridedVolume(FileVolume):
    """An array whose traces are not contiguous, read through one map of the whole file."""

    def __init__(self, path: Path, survey: Survey, findings: Findings, array: NDArray[Any]) -> None:
        super().__init__(path, survey, findings)
        self._array = ArrayVolume(array, name=path.name)
        self._array.warnings = self.warnings

    def read(self, box: Box) -> Cube:
        return self._array.read(box)

    def _find_live(self, box: Box) -> Mask:
        return self._array.live_in(box)
