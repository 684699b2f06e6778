"""A horizon, a map or faults as named arrays: for the store, and for their hash."""

import io
import json
from dataclasses import asdict
from typing import Any

import numpy as np
from blake3 import blake3
from numpy.typing import NDArray

from seisloom.model import Fault, Faults, Horizon, HorizonMap, Quantity, Surface, Survey
from seisloom.project.likeness import BRICK

Arrays = dict[str, NDArray[Any]]


def pack(surface: Surface) -> Arrays:
    if not isinstance(surface, Faults):
        arrays = {"z": _plain(surface.z)}
        if isinstance(surface, HorizonMap):
            arrays |= {"values": _plain(surface.values), "quantity": _text(asdict(surface.quantity))}
        return arrays
    nothing = np.zeros((0, 3))
    counts = [[each.name, len(each.vertices), len(each.triangles), list(map(len, each.sticks))] for each in surface]
    return {
        "faults": _text(counts),
        "measures": _plain(np.reshape([(f.area, f.strike, f.dip, f.confidence) for f in surface], (-1, 4))),
        "vertices": _plain(np.concatenate([nothing, *(each.vertices for each in surface)])),
        "triangles": np.concatenate([nothing, *(each.triangles for each in surface)]).astype("<i4"),
        "sticks": _plain(np.concatenate([nothing, *(stick for each in surface for stick in each.sticks)])),
    }


def unpack(archive: bytes, survey: Survey) -> Surface:
    arrays = dict(np.load(io.BytesIO(archive), allow_pickle=False))
    if "values" in arrays:
        said = json.loads(arrays["quantity"].tobytes())
        quantity = Quantity(**said | {"range": said["range"] and tuple(said["range"])})
        return HorizonMap(Horizon(survey, arrays["z"]), arrays["values"], quantity)
    if "z" in arrays:
        return Horizon(survey, arrays["z"])

    def take(name: str, count: int) -> NDArray[Any]:
        taken: NDArray[Any] = arrays[name][:count]
        arrays[name] = arrays[name][count:]
        return taken

    faults = [
        Fault(
            name,
            tuple(take("sticks", count) for count in sticks),
            take("vertices", vertices),
            take("triangles", triangles),
            *take("measures", 1)[0].tolist(),
        )
        for name, vertices, triangles, sticks in json.loads(arrays["faults"].tobytes())
    ]
    return Faults(survey, tuple(faults))


def archive(arrays: Arrays) -> bytes:
    file = io.BytesIO()
    np.savez(file, **arrays)  # type: ignore[arg-type]
    return file.getvalue()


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


def _plain(array: NDArray[Any]) -> NDArray[Any]:
    """With one NaN and one zero, whatever arithmetic made them."""
    return np.ascontiguousarray(np.where(np.isnan(array), np.nan, array + 0.0), "<f8")


def _text(data: Any) -> NDArray[np.uint8]:
    return np.frombuffer(json.dumps(data).encode(), np.uint8)
