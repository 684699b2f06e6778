"""Zarr groups that xarray opens with labelled axes."""

import contextlib
import warnings
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pydantic

from seisloom.io.atomic import replacing
from seisloom.io.choices import MAX_SAMPLES, Choices
from seisloom.io.file_volume import FileVolume, Findings, reading
from seisloom.io.writer import Writer
from seisloom.model import AMPLITUDE, Axis, Box, Cube, InputError, Mask, Quantity, Survey, Volume
from seisloom.model.labelled import coordinates
from seisloom.model.survey import MAX_BINS, Unit
from seisloom.model.volume import holds_data

VERSION = 1
_UNITS: dict[str, tuple[Unit, int]] = {"ms": ("ms", 1), "s": ("ms", 1000), "m": ("m", 1), "ft": ("ft", 1)}


def is_zarr(path: Path) -> bool:
    return any((path / name).is_file() for name in ("zarr.json", ".zgroup", ".zarray"))


def check_replaceable(path: Path) -> None:
    if path.exists() and not (path.is_dir() and (is_zarr(path) or not any(path.iterdir()))):
        raise InputError(f"{path}: exists, and is not a Zarr store, so it is not replaced. Choose another name.")


class ZarrVolume(FileVolume):
    """Ours, or anyone's with one array of (inline, crossline, sample) and perhaps its coordinates."""

    def __init__(self, path: Path, choices: Choices) -> None:
        import zarr

        findings = Findings(facts={"Format": "Zarr"})
        with reading(path, "Zarr"):
            root: Any = zarr.open(str(path), mode="r")
            arrays = dict(root.arrays()) if isinstance(root, zarr.Group) else {"": root}
            cubes = {name: array for name, array in arrays.items() if array.ndim == 3 and array.dtype.kind in "fiu"}
            if len(cubes) != 1:
                raise InputError(f"{path}: holds {len(cubes)} cubes of real numbers. Write one to a Zarr of its own.")
            (self._array,) = cubes.values()
            shape, ours = self._array.shape, root.attrs.get("seisloom")
            if not (0 < shape[0] * shape[1] <= MAX_BINS and 0 < shape[2] <= MAX_SAMPLES):
                raise InputError(f"{path}: claims a shape of {shape}, which no survey has. Write it again.")
            if ours and ours["version"] != VERSION:
                raise InputError(f"{path}: has format version {ours['version']}. Update Seisloom to open it.")
            survey = _survey(self._array, arrays, findings)
            quantity, self._flags = AMPLITUDE, None
            # Someone may have cut it with xarray, and kept the attributes.
            if ours:
                stated = pydantic.TypeAdapter(Survey).validate_python(ours["survey"])
                same = stated.shape == shape and all(
                    np.allclose(a.labels, b.labels) for a, b in zip(stated.axes, survey.axes, strict=True)
                )
                survey = replace(stated, axes=stated.axes if same else survey.axes, path=stated.path if same else None)
                quantity, self._flags = (
                    pydantic.TypeAdapter(Quantity).validate_python(ours["quantity"]),
                    arrays.get("live"),
                )
        vertical, unit = choices.vertical(survey.axes[2], survey.unit)
        super().__init__(path, replace(survey, axes=(*survey.axes[:2], vertical), unit=unit), findings, quantity)

    def read(self, box: Box) -> Cube:
        with reading(self.path, "Zarr"):
            samples = np.asarray(self._array[box.slices], np.float32)
        samples[~self.live_in(box)] = 0
        return self._finite(samples)

    def _find_live(self, box: Box) -> Mask:
        with reading(self.path, "Zarr"):
            if self._flags is not None:
                return np.asarray(self._flags[box.traces], bool)
            live = np.zeros(box.shape[:2], bool)
            for part in box.split((64, 64, box.shape[2])):
                live[part.within(box).traces] = holds_data(np.asarray(self._array[part.traces]))
            return live


def _survey(array: Any, arrays: dict[str, Any], findings: Findings) -> Survey:
    names = getattr(array.metadata, "dimension_names", None) or array.attrs.get("_ARRAY_DIMENSIONS") or [None] * 3
    if str(names[0]).lower().startswith(("cross", "xl", "time", "twt", "depth", "sample")):
        raise ValueError(f"its axes are {', '.join(names)}, and must be in the order inline, crossline, sample")
    axes = list(Survey.of(array.shape).axes)
    unit, factor = _UNITS.get(arrays[names[2]].attrs.get("units") if names[2] in arrays else "", ("samples", 1))
    for number, name in enumerate(names):
        labels = np.asarray(arrays[name][...]) * (factor if number == 2 else 1) if name in arrays else np.zeros(0)
        step = (labels[-1] - labels[0]) / (len(labels) - 1) if len(labels) > 1 else 1
        if len(labels) == array.shape[number] and step > 0 and np.allclose(np.diff(labels), step, rtol=1e-3):
            axes[number] = Axis(
                len(labels), labels[0].item(), int(step) if labels.dtype.kind in "iu" else round(float(step), 9)
            )
        else:
            findings.guesses.append(f"Axis {number + 1} has no evenly rising coordinates, so it is counted.")
            unit = "samples" if number == 2 else unit
    return Survey((axes[0], axes[1], axes[2]), unit)


class _ZarrWriter:
    def __init__(self, array: Any) -> None:
        self._array, self.grain = array, array.chunks[:2]

    def write(self, box: Box, samples: Cube) -> None:
        self._array[box.slices] = samples


@contextlib.contextmanager
def write_zarr(path: Path, volume: Volume) -> Iterator[Writer]:
    import zarr

    survey, quantity = volume.survey, volume.quantity
    ours = {"version": VERSION, "survey": asdict(survey), "quantity": asdict(quantity), "recipe": volume.history}
    with replacing(path) as temporary:
        group = zarr.create_group(str(temporary), attributes={"seisloom": ours})
        labels = coordinates(volume.survey, volume.live)
        array = group.create_array(
            quantity.name,
            shape=volume.shape,
            chunks=tuple(map(min, volume.shape, (64, 64, 64) if not survey.is_line else (1, 512, 512))),
            dtype="<f4",
            dimension_names=list(labels)[:3],
            attributes={"units": quantity.unit, "coordinates": " ".join(list(labels)[3:])},
        )
        yield _ZarrWriter(array)
        for name, (dimensions, values, attributes) in labels.items():
            group.create_array(name, data=values, dimension_names=dimensions, attributes=attributes)
        with warnings.catch_warnings(action="ignore"):  # xarray asks for it, and zarr warns that it is not standard yet
            zarr.consolidate_metadata(str(temporary))
