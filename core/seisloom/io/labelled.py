"""A Zarr array with xarray's labels and packing, seen as (inline, crossline, sample) with rising coordinates."""

import base64
import struct
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from seisloom.io.choices import MAX_SAMPLES
from seisloom.io.file_volume import Findings
from seisloom.io.segy.coordinates import place_cube, place_line
from seisloom.io.units import order_of, unit_of
from seisloom.model import Axis, Box, Cube, InputError, Survey
from seisloom.model.survey import MAX_BINS, Unit

_XY_NAMES = (("x", "y"), ("cdp_x", "cdp_y"), ("cdpx", "cdpy"), ("easting", "northing"), ("X", "Y"))


def _dimensions(array: Any) -> list[str]:
    names = getattr(array.metadata, "dimension_names", None) or array.attrs.get("_ARRAY_DIMENSIONS")
    return [str(each) for each in names] if names and len(names) == array.ndim else [""] * array.ndim


class Labelled:
    """`others` are the arrays beside it. `may_correct` is asked before it is turned or unpacked."""

    def __init__(self, path: Path, array: Any, others: dict[str, Any], may_correct: Callable[[], bool]) -> None:
        self._array, self._others, self._may_correct = array, others, may_correct
        order = order_of(_dimensions(array), (0, 1, 2))
        self._order = order if order == (0, 1, 2) or may_correct() else (0, 1, 2)
        self._names = [_dimensions(array)[axis] for axis in self._order]
        self.shape = [int(array.shape[axis]) for axis in self._order]
        if not (0 < self.shape[0] * self.shape[1] <= MAX_BINS and 0 < self.shape[2] <= MAX_SAMPLES):
            raise InputError(f"{path}: claims a shape of {array.shape}, which no survey has. Write it again.")
        labels = [
            np.asarray(others[name][...]) if name and name in others and others[name].shape == (count,) else np.zeros(0)
            for name, count in zip(self._names, self.shape, strict=True)
        ]
        labels = [each if each.dtype.kind in "fiu" else np.zeros(0) for each in labels]
        self._flips = tuple(
            x for x, each in enumerate(labels) if len(each) > 1 and (each[1:] < each[:-1]).all() and may_correct()
        )
        self._labels = [each[::-1] if axis in self._flips else each for axis, each in enumerate(labels)]
        self.has_line_numbers = all(_axis(each, 1) for each in self._labels[:2])
        self._packing = float(array.attrs.get("scale_factor", 1)), float(array.attrs.get("add_offset", 0))
        self._nulls = _nulls(array)
        if (self._packing != (1, 0) or self._nulls) and not may_correct():
            self._packing, self._nulls = (1, 0), []

    def read(self, box: Box) -> Cube:
        """With zeros where the file marks no value."""
        for axis in self._flips:
            box = box.along(axis, self.shape[axis] - box.stop[axis], self.shape[axis] - box.start[axis])
        stored = np.asarray(self._array[tuple(box.slices[self._order.index(axis)] for axis in range(3))])
        stored = np.flip(stored.transpose(self._order), self._flips)
        with np.errstate(all="ignore"):
            samples = np.array(
                stored if self._packing == (1, 0) else stored * self._packing[0] + self._packing[1],
                np.float32,
                order="C",
            )
        if self._nulls:
            samples[np.isin(stored, self._nulls)] = 0
        return samples

    def map(self, name: str) -> NDArray[Any] | None:
        """Another array of the store, if it has a value for each trace or each line."""
        if name not in self._others or not set(names := _dimensions(self._others[name])) <= set(self._names[:2]) - {""}:
            return None
        values = np.asarray(self._others[name][...])
        values = values.transpose(np.argsort([self._names.index(each) for each in names])) if names else values
        values = values.reshape([self.shape[axis] if self._names[axis] in names else 1 for axis in (0, 1)])
        return np.flip(np.broadcast_to(values, self.shape[:2]), tuple(axis for axis in self._flips if axis < 2))

    def survey(self, findings: Findings) -> Survey:
        axes, vertical = list(Survey.of(self.shape).axes), self._others.get(self._names[2])
        unit: Unit
        unit, factor = unit_of(vertical.attrs.get("units") if vertical is not None else "") or ("samples", 1)
        for number, labels in enumerate(self._labels):
            if axis := _axis(labels, factor if number == 2 else 1):
                axes[number] = axis
            else:
                findings.guesses.append(f"Axis {number + 1} has no evenly rising coordinates, so it is counted.")
                unit = "samples" if number == 2 else unit
        return self._placed(Survey((axes[0], axes[1], axes[2]), unit), findings)

    def _placed(self, survey: Survey, findings: Findings) -> Survey:
        for names in _XY_NAMES:
            x, y = map(self.map, names)
            if x is None or y is None or not self._may_correct():
                continue
            survey = replace(
                survey, xy_unit="ft" if unit_of(self._others[names[0]].attrs.get("units")) == ("ft", 1) else "m"
            )
            steps = [count // 100 + 1 if not survey.is_line else 1 for count in self.shape[:2]]
            i, j = (each.ravel() for each in np.indices(self.shape[:2])[:, :: steps[0], :: steps[1]])
            xy = np.nan_to_num(np.column_stack([x[i, j], y[i, j]]).astype(float), posinf=0, neginf=0)
            if survey.is_line:
                return replace(survey, path=place_line(j, xy, survey.shape[1]))
            return replace(
                survey, placement=place_cube(np.column_stack([survey.inlines[i], survey.crosslines[j]]), xy, findings)
            )
        return survey


def _axis(labels: NDArray[Any], factor: float) -> Axis | None:
    labels = labels.astype(np.int64 if labels.dtype.kind in "iu" else float) * factor
    step = (labels[-1] - labels[0]) / (len(labels) - 1) if len(labels) > 1 else 1
    if not (len(labels) and step > 0 and np.isfinite(labels).all() and np.allclose(np.diff(labels), step, rtol=1e-3)):
        return None
    return Axis(len(labels), labels[0].item(), int(step) if labels.dtype.kind == "i" else round(float(step), 9))


def _nulls(array: Any) -> list[float]:
    """xarray keeps its mark in the attributes, a float as base 64. In Zarr 2 the array's own fill is the mark."""
    marks = [array.attrs.get(name) for name in ("_FillValue", "missing_value")]
    marks += [array.fill_value] if array.metadata.zarr_format == 2 and "_ARRAY_DIMENSIONS" in array.attrs else []
    values = [struct.unpack("<d", base64.b64decode(each))[0] if isinstance(each, str) else each for each in marks]
    is_packed = "add_offset" in array.attrs  # else a zero reads as zero anyway
    return [float(each) for each in values if each is not None and np.isfinite(each) and (each or is_packed)]
