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
from seisloom.io.choices import Choices
from seisloom.io.file_volume import FileVolume, Findings, reading
from seisloom.io.labelled import Labelled
from seisloom.io.writer import Writer
from seisloom.model import AMPLITUDE, Box, Cube, InputError, Mask, Quantity, Survey, Volume
from seisloom.model.labelled import coordinates
from seisloom.model.volume import holds_data

VERSION = 1


def is_zarr(path: Path) -> bool:
    return any((path / name).is_file() for name in ("zarr.json", ".zgroup", ".zarray"))


def check_replaceable(path: Path) -> None:
    if path.exists() and not (path.is_dir() and (is_zarr(path) or not any(path.iterdir()))):
        raise InputError(f"{path}: exists, and is not a Zarr store, so it is not replaced. Choose another name.")


class ZarrVolume(FileVolume):
    """Ours, or anyone's with one array of three axes, in any order or direction, and perhaps its coordinates."""

    def __init__(self, path: Path, choices: Choices) -> None:
        import zarr

        findings = Findings(facts={"Format": "Zarr"})
        with reading(path, "Zarr"):
            root: Any = zarr.open(str(path), mode="r")
            arrays = dict(root.arrays()) if isinstance(root, zarr.Group) else {"": root}
            cubes = [array for array in arrays.values() if array.ndim == 3 and array.dtype.kind in "fiu"]
            if len(cubes) != 1:
                raise InputError(f"{path}: holds {len(cubes)} cubes of real numbers. Write one to a Zarr of its own.")
            if (ours := root.attrs.get("seisloom")) and ours["version"] != VERSION:
                raise InputError(f"{path}: has format version {ours['version']}. Update Seisloom to open it.")
            self._cube = cube = Labelled(path, cubes[0], arrays, lambda: findings.may_correct(choices))
            survey, quantity, self._flags = cube.survey(findings), AMPLITUDE, None
            if ours:  # someone may have cut or turned it with xarray, and kept the attributes
                stated = pydantic.TypeAdapter(Survey).validate_python(ours["survey"])
                if stated.difference(survey) is None:
                    survey = stated
                elif cube.has_line_numbers and stated.placement:
                    survey = replace(stated, axes=survey.axes, unit=survey.unit)
                quantity = pydantic.TypeAdapter(Quantity).validate_python(ours["quantity"])
                self._flags = cube.map("live")
        vertical, unit = choices.vertical(survey.axes[2], survey.unit)
        super().__init__(path, replace(survey, axes=(*survey.axes[:2], vertical), unit=unit), findings, quantity)

    def read(self, box: Box) -> Cube:
        with reading(self.path, "Zarr"):
            samples = self._cube.read(box)
        samples[~self.live_in(box)] = 0
        return self._finite(samples)

    def _find_live(self, box: Box) -> Mask:
        if self._flags is not None:
            return np.asarray(self._flags[box.traces], bool)
        live, traces = np.zeros(box.shape[:2], bool), box.along(2, 0, self.shape[2])
        with reading(self.path, "Zarr"):
            for part in traces.split((64, 64, self.shape[2])):
                live[part.within(traces).traces] = holds_data(self._cube.read(part))
        return live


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
