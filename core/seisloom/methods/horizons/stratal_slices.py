"""Any volume, flattened by a geologic time."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import Input, Job, NewAxis, Parameters, Tile, method
from seisloom.methods.horizons.warping import NEAREST, SINC, positions_of, read_at
from seisloom.model import Cube, InputError, Quantity, Survey
from seisloom.model.quantity import FLATTENED, Inherited

_CURE = "Give the geologic_time that flatten makes from this survey."


def same_labels(survey: Survey, p: Parameters) -> Survey:
    """Geologic time is counted as each bed's mean time or depth, so its axis looks like the old one."""
    return survey


def along_beds(tile: Tile, time: Cube, quantity: Quantity) -> Cube:
    """The tile's first input where `time` equals each wanted sample's label."""
    axis = tile.survey.axes[2]
    depth = positions_of(time, axis.labels[tile.core.slices[2]], axis.step)
    if quantity.kind == "amplitude":
        values = read_at(tile.data, depth, SINC)
    elif quantity.kind != "cyclic":
        values = read_at(tile.data, depth)
    elif quantity.range:
        values = _the_short_way(tile.data, depth, *quantity.range)
    else:
        values = read_at(tile.data, depth, NEAREST)
    values[(depth < -0.5) | (depth > axis.count - 0.5)] = quantity.kind == "coherence"  # as on unbroken beds
    return np.clip(values, *quantity.range, out=values) if quantity.range else values


def _the_short_way(angles: Cube, depth: Cube, low: float, high: float) -> Cube:
    """Between two samples an angle turns through the smaller arc."""
    above, period = np.floor(depth), high - low
    start = read_at(angles, above)
    turn = (read_at(angles, above + 1) - start + period / 2) % period - period / 2
    values = start + (depth - above) * turn
    return np.where((values < low) | (values > high), (values - low) % period + low, values)


def _examine(job: Job, p: Parameters) -> Quantity:
    """Refuse what is no geologic time, and say what the volume's values are."""
    volume, time = job.inputs["volume"], job.inputs["geologic_time"]
    axis, unit, traces = time.survey.axes[2], time.survey.unit, time.sample_traces(5)
    rises = np.diff(traces) / axis.step
    if not len(traces) or (rises < 0).any() or (rises.size and not rises.any()):
        raise InputError(f"{time.name}: is no geologic time, as it does not rise down every trace. {_CURE}")
    if (time.quantity.name, time.quantity.unit) != ("geologic_time", unit):
        is_apart = traces.min() > axis.last + axis.step or traces.max() < axis.first - axis.step
        if is_apart or (rises.size and not 0.4 < np.median(rises) < 2.5):
            raise InputError(
                f"{time.name}: runs from {traces.min():.6g} to {traces.max():.6g}, so is no geologic time for an axis "
                f"of {axis} {unit}. {_CURE}"
            )
    quantity = volume.quantity
    if quantity.kind == "cyclic" and quantity.unit == "degrees" and not quantity.range:  # SEG-Y keeps no range
        return replace(quantity, range=(-180, 180) if volume.sample_traces(5).min(initial=0) < 0 else (0, 360))
    return quantity


@method(
    "stratal-slices",
    summary="Any attribute, flattened so that each slice follows one bed.",
    citation="Claerbout 2012, Image Estimation by Example, section 2.5, after Lomask",
    inputs=(
        Input("volume", "The seismic, or any attribute of it."),
        Input("geologic_time", "The second output of flatten, for the same survey.", is_derived=True),
    ),
    outputs=[Inherited(FLATTENED, "amplitude", scales=True)],
    shape=NewAxis(survey=same_labels, passes=_examine, work_arrays=6),
)
def stratal_slices(tile: Tile, p: Parameters) -> Cube:
    """Each sample holds the volume's value where the geologic time equals that sample's own time or depth.

    The result keeps the volume's unit and colours. Compute an attribute first and flatten it after: flattening
    stretches wavelets and closes faults, which changes what an attribute would find.

    Amplitudes are interpolated by a windowed sinc, angles along the shorter arc, and all else along a straight line.
    Where a bed lies above or below the cube, or the geologic time has a dead trace, coherence is 1 and all else is 0.
    """
    time, axis = tile.inputs["geologic_time"], tile.survey.axes[2]
    if (time[..., 1:] < time[..., :-1]).any():
        raise InputError(f"stratal-slices: geologic_time falls down some traces. {_CURE}")
    if axis.count > 1:  # a dead trace's beds all lie above the cube
        time = np.where(time.any(axis=2, keepdims=True), time, np.float32(axis.last + axis.step))
    return along_beds(tile, time, tile.found)
