"""The one fault that passes through a point of a fault map."""

import numpy as np

from seisloom.declaration.physical import Physical
from seisloom.methods.faults import thinning
from seisloom.methods.faults.crests import SIDE, collect
from seisloom.methods.faults.junctions import joined_on_line
from seisloom.methods.faults.linking import link
from seisloom.methods.faults.surfaces import FLOOR, Linking, as_fault, with_throws
from seisloom.model import Box, Cube, Fault, InputError, Progress, Volume
from seisloom.model.box import triple
from seisloom.model.fault import Points

_NEAR = 4  # voxels from the point to the surface, at most
_FIRST_REACH = (48, 48, 0)  # of the box of whole traces that is searched. It grows while the fault runs out of it
_READ = (32, 128, 2**30)


def fault_through(point: Points, attribute: Volume, seismic: Volume, p: Physical, progress: Progress) -> Fault | None:
    """`point` is in fractional indices. The attribute may be thinned or not."""
    whole, is_line = attribute.box, min(attribute.shape[:2]) == 1
    box = Box.of((1, 1, 1)).shift(point.round().astype(int).tolist()).grow(_FIRST_REACH) & whole
    while True:
        box = Box(triple(each - each % SIDE for each in box.start), box.stop).along(2, 0, whole.stop[2])
        parts = ((part, _crests(attribute, part, progress)) for part in box.split(_READ))
        surfaces = list(link(collect(attribute.shape, parts, FLOOR), FLOOR, True, progress.muted()))
        near = [each for each in (joined_on_line(surfaces) if is_line else surfaces) if each.distance(point) <= _NEAR]
        if not near:
            return None
        surface = min(near, key=lambda each: each.distance(point) - np.log(len(each.cells)))
        low, high = surface.centres.min(axis=0), surface.centres.max(axis=0)
        is_cut = ((low < np.array(box.start) + 12) & (np.array(box.start) > 0)) | (
            (high > np.array(box.stop) - 12) & (np.array(box.stop) < whole.stop)
        )
        if not is_cut.any():
            linking = Linking(velocity=p.velocity, bin_size=p.bin_size)
            return with_throws(as_fault(surface, [], attribute.survey, linking), surface, seismic)
        box = box.grow((np.array(box.shape) * is_cut).tolist()) & whole


def _crests(attribute: Volume, box: Box, progress: Progress) -> Cube:
    progress.check()
    held = box.grow(thinning.REACH) & attribute.box
    values = np.array(attribute.read(held))
    if values.min() < 0 or values.max() > 1 or attribute.quantity.kind == "coherence":
        raise InputError(
            f"{attribute.name}: is no fault probability or likelihood. Compute a fault map, and click that."
        )
    if not _has_flanks(values):
        return values[box.within(held).slices]
    thinning.thin(values, box.within(held), crests := np.empty(box.shape, np.float32))
    return crests


def _has_flanks(values: Cube) -> bool:
    """Whether most strong values have others on all sides, as they do until they are thinned."""
    buried = strong = values > FLOOR
    for axis in (0, 1):
        buried = buried & (np.roll(values, 1, axis) > 0) & (np.roll(values, -1, axis) > 0)
    return bool(buried.sum() > strong.sum() / 2)
