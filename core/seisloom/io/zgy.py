"""Petrel's ZGY, through the OpenZGY reader and writer that pyzgy ships."""

import contextlib
import importlib
import io
import threading
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from seisloom.io.atomic import replacing
from seisloom.io.choices import MAX_SAMPLES, Choices
from seisloom.io.file_volume import FileVolume, Findings, reading
from seisloom.io.segy.coordinates import place_cube
from seisloom.io.writer import Writer
from seisloom.model import Axis, Box, Cube, InputError, JobError, Mask, Survey, Volume
from seisloom.model.survey import MAX_BINS, Unit
from seisloom.model.volume import holds_data

MAGIC = b"VBS\0"
_BRICK = 64


def _library(path: Path) -> Any:
    try:
        # On import it talks of cloud storage and compression, which it lacks.
        with warnings.catch_warnings(action="ignore"), contextlib.redirect_stderr(io.StringIO()):
            return importlib.import_module("openzgy.api")
    except ImportError:
        raise InputError(f'{path}: ZGY needs an extra. In Seisloom\'s folder, run: pip install ".[zgy]"') from None


class ZgyVolume(FileVolume):
    def __init__(self, path: Path, choices: Choices) -> None:
        self._open, findings = _library(path).ZgyReader, Findings()
        with reading(path, "ZGY"), self._open(str(path)) as file:
            shape = [int(count) for count in file.size]
            if not (0 < shape[0] * shape[1] <= MAX_BINS and 0 < shape[2] <= MAX_SAMPLES):
                raise ValueError(f"it claims a shape of {shape}")
            findings.facts["Format"] = f"ZGY, {file.datatype.name}"
            # Descending line numbers are turned round, like those of any other file.
            self._flips = tuple(axis for axis in (0, 1) if file.annotinc[axis] < 0)
            inlines, crosslines = map(_line_axis, shape, file.annotstart, file.annotinc)
            lines, xy = np.array(file.annotcorners, float), np.array(file.corners, float)
            placement = (
                place_cube(lines, xy, findings) if min(shape[:2]) > 1 and not np.array_equal(lines, xy) else None
            )
            axis, unit = _vertical(file, shape[2], findings)
            in_feet, factor = file.hunitname.lower() in ("ft", "feet"), file.hunitfactor
            if not (in_feet or factor in (0, 1) or not 1e-3 <= factor <= 1e4) and findings.may_correct(choices):
                in_feet = abs(factor - 0.3048) < 1e-3  # the factor is the unit's length in metres
                if placement and not in_feet:
                    placement = place_cube(lines, xy * factor, Findings())
        vertical, unit = choices.vertical(axis, unit)
        survey = Survey((inlines, crosslines, vertical), unit, placement, xy_unit="ft" if in_feet else "m")
        super().__init__(path, survey, findings)

    def _samples(self, box: Box) -> Cube:
        for axis in self._flips:
            box = box.along(axis, self.shape[axis] - box.stop[axis], self.shape[axis] - box.start[axis])
        samples = np.zeros(box.shape, np.float32)
        with reading(self.path, "ZGY"), self._open(str(self.path)) as file:
            try:
                file.read(box.start, samples)
            except Exception as error:
                if "compression" in str(error).lower():
                    raise InputError(
                        f"{self.path}: this compression is not supported here. Export the cube uncompressed or, for "
                        "ZFP, install the [zgy] extra."
                    ) from error
                raise
        return np.flip(samples, self._flips)

    def read(self, box: Box) -> Cube:
        return self._finite(self._samples(box))

    def _find_live(self, box: Box) -> Mask:
        live, traces = np.zeros(box.shape[:2], bool), box.along(2, 0, self.shape[2])
        for part in traces.split((_BRICK, _BRICK, self.shape[2])):
            live[part.within(traces).traces] = holds_data(self._samples(part))
        return live


def _line_axis(count: int, first: float, step: float) -> Axis:
    first, step = (min(first, first + step * (count - 1)), abs(step)) if step else (1, 1)
    return Axis(count, int(first), int(step)) if first % 1 == step % 1 == 0 else Axis(count, first, step)


def _vertical(file: Any, count: int, findings: Findings) -> tuple[Axis, Unit]:
    if not file.zinc > 0:
        findings.warnings.append("The file gives no sample interval, so the axis counts samples. Set the interval.")
        return Axis(count), "samples"
    name, factor = file.zunitname.lower(), 1.0
    unit: Unit = "samples" if name == "samples" else "ms"
    if file.zunitdim.name == "length":
        unit = "ft" if abs(file.zunitfactor - 0.3048) < 1e-3 else "m"
        factor = 1 if unit == "ft" else file.zunitfactor
    elif file.zunitdim.name == "time":
        factor = 1000 * file.zunitfactor
    elif unit == "ms":
        findings.guesses.append("The file does not say time or depth. The vertical axis is taken to be time, in ms.")
    return Axis(count, float(f"{file.zstart * factor:.7g}"), float(f"{file.zinc * factor:.7g}")), unit


class _ZgyWriter:
    grain = (_BRICK, _BRICK)

    def __init__(self, file: Any) -> None:
        self._file, self._lock = file, threading.Lock()

    def write(self, box: Box, samples: Cube) -> None:
        with self._lock:
            self._file.write(box.start, samples)


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except importlib.import_module("openzgy.exception").ZgyError as error:
        raise JobError(f"{path}: could not be written ({error}). The disk may be full; free some space.") from error


@contextlib.contextmanager
def write_zgy(path: Path, volume: Volume) -> Iterator[Writer]:
    api, survey = _library(path), volume.survey
    inlines, crosslines, vertical = survey.axes
    corners = [(i, j) for j in (crosslines.first, crosslines.last) for i in (inlines.first, inlines.last)]
    dimension, factor = {
        "ms": ("time", 0.001),
        "m": ("length", 1),
        "ft": ("length", 0.3048),
        "samples": ("unknown", 1),
    }[survey.unit]
    with replacing(path) as temporary, _writing(path):
        file = api.ZgyWriter(
            str(temporary),
            size=volume.shape,
            datatype=api.SampleDataType.float,
            zstart=vertical.first,
            zinc=vertical.step,
            zunitdim=api.UnitDimension[dimension],
            zunitname=survey.unit,
            zunitfactor=factor,
            hunitdim=api.UnitDimension.length,
            hunitname=survey.xy_unit,
            hunitfactor=0.3048 if survey.xy_unit == "ft" else 1,
            annotstart=(inlines.first, crosslines.first),
            annotinc=(inlines.step, crosslines.step),
            corners=[tuple(map(float, survey.xy(*corner))) for corner in corners] if survey.is_placed else corners,
        )
        try:
            yield _ZgyWriter(file)
        except BaseException:
            file.errorflag = True  # so that closing does not go on to build the file's coarser levels
            raise
        finally:
            file.close()
