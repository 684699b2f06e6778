"""NumPy's .npy files: bare arrays of (inline, crossline, sample) or (trace, sample)."""

import contextlib
import io
from dataclasses import replace
from pathlib import Path

import numpy as np

from seisloom.io.choices import Choices
from seisloom.io.file_volume import FileVolume, Findings, StridedVolume, TraceVolume, reading
from seisloom.io.traces import TraceFile, stamp
from seisloom.io.writer import RecordFile, Writer
from seisloom.model import Survey, Volume
from seisloom.model.volume import as_cube

MAGIC = b"\x93NUMPY"


def open_npy(path: Path, choices: Choices) -> FileVolume:
    with reading(path, ".npy"):
        mapped = np.load(path, mmap_mode="r", allow_pickle=False)
    cube = as_cube(mapped, str(path))
    bare = Survey.of(cube.shape)
    vertical, unit = choices.vertical(bare.axes[2], "samples")
    survey = replace(bare, axes=(*bare.axes[:2], vertical), unit=unit)
    findings = Findings(facts={"Format": f"NumPy array of {cube.dtype.name}"})
    if unit == "samples":
        findings.guesses.append("An array has no headers: lines count from 1, and the vertical axis is in samples.")
    if not cube.flags.c_contiguous:
        return StridedVolume(path, survey, findings, cube)
    count = cube.shape[0] * cube.shape[1]
    traces = TraceFile(path, stamp(path), mapped.offset, count, 0, cube.shape[2], cube.dtype.str)
    return TraceVolume(path, survey, findings, traces)


def write_npy(path: Path, volume: Volume) -> contextlib.AbstractContextManager[Writer]:
    if volume.survey.is_placed:
        volume.warn(f"{path.name} holds the samples alone, with no coordinates or line numbers. Zarr keeps them.")
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(header, {"descr": "<f4", "fortran_order": False, "shape": volume.shape})
    return RecordFile(path, volume, header.getvalue())
