"""Faults picked by hand, as sticks."""

import numpy as np

from seisloom.declaration import SEISMIC, Job, feature_method, picks
from seisloom.declaration.physical import Physical
from seisloom.model import Fault, Faults


class Sticks(Physical):
    points: tuple[tuple[float, float, float, float, float], ...] = picks(
        "The picks, in order along each stick. Each gives the number of its fault and of its stick, and its place.",
        "fault",
        "stick",
        "inline",
        "crossline",
        "z",
    )


def _name(number: float) -> str:
    return f"Pick_{number:.15g}"


@feature_method(
    "fault-sticks",
    summary="Faults picked by hand: a line on each of a few slices, joined into a surface.",
    citation="Fuchs, Kedem and Uselton 1977, Optimal surface reconstruction from planar contours",
    inputs=(SEISMIC,),
    is_instant=True,
)
def fault_sticks(job: Job, p: Sticks) -> Faults:
    """Joins each fault's sticks to their neighbours with triangles, and measures its area, strike and dip.

    Fault number N is named `Pick_N`. Sticks may be picked in any order, upward or downward, on sections or on time
    slices. The surface passes through every pick and is not smoothed. One stick alone has no area, strike or dip, and
    nor has a fault on a 2-D line.

    Keep the sticks of one fault roughly parallel: one that crosses the others, such as a stick on a time slice among
    sticks on inlines, folds the surface.
    """
    if problem := job.survey.outside([row[2:] for row in p.points]):
        job.warn(f"{problem} Check the order: fault, stick, inline, crossline, z.")
    rows: dict[float, dict[float, list[list[float]]]] = {}
    for fault, stick, *point in p.points:
        rows.setdefault(fault, {}).setdefault(stick, []).append(point)
    faults = []
    for number, sticks in sorted(rows.items()):
        lines = [np.array(points) for _, points in sorted(sticks.items())]
        faults.append(Fault.of_sticks(_name(number), lines, job.survey, p.velocity, p.bin_size))
    return Faults(job.survey, tuple(faults))
