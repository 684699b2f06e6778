"""A packed feature in the store: its bytes, its hash, and its numbers to judge likeness by."""

import io
from typing import Any

import numpy as np
from blake3 import blake3
from numpy.typing import NDArray

from seisloom.model.feature import Arrays
from seisloom.project.likeness import BRICK


def archive(arrays: Arrays) -> bytes:
    file = io.BytesIO()
    np.savez(file, **arrays)  # type: ignore[arg-type]
    return file.getvalue()


def from_archive(data: bytes) -> Arrays:
    return dict(np.load(io.BytesIO(data), allow_pickle=False))


def digest(arrays: Arrays) -> str:
    """Of the arrays, since the bytes of their archive depend on the system."""
    total = blake3()
    for name, array in arrays.items():
        total.update(f"{name}{array.shape}".encode() + array.tobytes())
    return total.hexdigest(16)


def fields(arrays: Arrays) -> dict[str, list[NDArray[Any]]]:
    """For judging likeness: each column of numbers in bricks, and apart from it, where it has no value."""
    found = {}
    for name, array in arrays.items():
        columns = array.T if array.ndim == 2 and array.shape[1] <= 4 else [array.ravel()]
        for number, column in enumerate(columns):
            known = np.isfinite(column)
            filled = np.where(known, column, column[known].mean() if known.any() else 0)
            found[f"{name}.{number}"] = filled
            found |= {} if known.all() else {f"{name}.{number}.known": known.astype(float)}
    return {
        name: np.split(values, range(BRICK, len(values), BRICK)) * bool(len(values)) for name, values in found.items()
    }
