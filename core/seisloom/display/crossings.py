"""Where faults meet a cut."""

import math
import weakref
from collections.abc import Sequence

import numpy as np

from seisloom.display.lines import Path, flat_pieces, joined, on_cut
from seisloom.display.map_volume import Along
from seisloom.display.slices import Cut, Plane
from seisloom.model import Fault

_KNOWN = weakref.WeakKeyDictionary[Fault, dict[Cut, Path]]()  # on the last few cuts, as an edit changes few faults


def paths_on(faults: Sequence[Fault], cut: Cut) -> dict[Fault, Path]:
    """For each fault that meets the cut: its mesh's crossing, and its sticks that lie in the cut."""
    near = _within_reach(faults, cut)
    found = {fault: _KNOWN.get(fault, {}).get(cut) for fault in near}
    due = [fault for fault in near if found[fault] is None]
    for fault, path in zip(due, _crossings(due, cut) if due else (), strict=True):
        if math.isnan(fault.confidence) or not len(fault.triangles):
            sticks = [on for stick in fault.sticks if len(on := on_cut(stick, cut)) == len(stick)]
            path = np.concatenate([path, joined(sticks)])
        found[fault], _KNOWN[fault] = path, dict(list(_KNOWN.get(fault, {}).items())[-4:]) | {cut: path}
    return {fault: path for fault, path in found.items() if path is not None and len(path)}


def _within_reach(faults: Sequence[Fault], cut: Cut) -> Sequence[Fault]:
    if not isinstance(cut, Plane):
        return faults
    axis = cut.survey.axes[cut.axis]
    low, high = cut.map.span if isinstance(cut, Along) else (axis.label(cut.index - 0.5), axis.label(cut.index + 0.5))
    return [each for each in faults if each.bounds[0, cut.axis] <= high and low <= each.bounds[1, cut.axis]]


def _crossings(faults: Sequence[Fault], cut: Cut) -> list[Path]:
    """A short line for each triangle that is cut. All faults go at once, which is quicker than one by one."""
    starts = np.cumsum([0, *(len(each.vertices) for each in faults)])
    triangles = np.concatenate([each.triangles + start for each, start in zip(faults, starts, strict=False)])
    pieces, owners = [np.zeros((0, 3, 2))], [np.zeros(0, int)]
    for off, flat, span in flat_pieces(np.concatenate([each.vertices for each in faults]), cut):
        is_above = off > 0
        first, second, third = (is_above[corner] for corner in triangles.T)
        crossed = triangles[(first != second) | (second != third)]
        edges = np.stack([crossed, np.roll(crossed, 1, axis=1)], axis=-1).reshape(-1, 2)
        a, b = edges[is_above[edges[:, 0]] != is_above[edges[:, 1]]].T
        ends = (flat[a] + (off[a] / (off[a] - off[b]))[:, None] * (flat[b] - flat[a])).reshape(-1, 2, 2)
        is_kept = (ends[..., 0].mean(axis=1) >= span[0]) & (ends[..., 0].mean(axis=1) <= span[1])
        pieces.append(np.pad(ends[is_kept], ((0, 0), (0, 1), (0, 0)), constant_values=np.nan))
        owners.append(np.searchsorted(starts, crossed[is_kept, 0], "right") - 1)
    order, counts = (
        np.argsort(np.concatenate(owners), kind="stable"),
        np.bincount(np.concatenate(owners), minlength=len(faults)),
    )
    return [each.reshape(-1, 2) for each in np.split(np.concatenate(pieces)[order], np.cumsum(counts)[:-1])]
