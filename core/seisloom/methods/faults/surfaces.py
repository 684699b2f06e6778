"""Fault surfaces: the crests of a fault attribute, linked into separate surfaces."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from seisloom.declaration import Input, Job, feature_method, parameter, picks
from seisloom.declaration.passes import boxes_of
from seisloom.declaration.physical import Physical
from seisloom.methods.faults.crests import collect
from seisloom.methods.faults.junctions import Wall, cut_short, joined_on_line
from seisloom.methods.faults.linking import CellSurface, link
from seisloom.methods.faults.meshing import line_stick, mesh
from seisloom.methods.faults.throws import MOST, cell_throws
from seisloom.model import Box, Cube, Fault, Faults, InputError, Progress, Survey, Volume
from seisloom.model.fault import Points

FLOOR = 0.25  # crests of lower likelihood are mostly noise
_NEAR = 2.5  # voxels from a deleted point to its surface, at most
_CURE = "Run fault-likelihood or fault-probability on the seismic, and give its output named thinned."


class Linking(Physical):
    min_size: float = parameter(
        37.0,
        "A fault is kept if it is as large as a square of this side, and as tall, or nearly as tall as the volume.",
        unit="samples",
        low=12,
        high=10_000,
    )
    min_confidence: float = parameter(0.45, "The lowest mean value on the crest of a fault to keep.", low=0, high=1)
    min_throw: float = parameter(
        0.5,
        "Given the seismic, a fault is left out if its sides match with less throw than this.",
        unit="samples",
        low=0,
        high=MOST,
        formerly=0.0,
    )
    mend: bool = parameter(
        True,
        "Close every hole, join sticks on a line, end a fault where it meets a larger one, and measure lengths.",
        formerly=False,
    )
    deleted: tuple[tuple[float, float, float], ...] = picks(
        "A point on each fault to leave out. The others keep their names.", "inline", "crossline", "z", is_optional=True
    )


@feature_method(
    "fault-surfaces",
    summary="Separate faults as meshes and sticks, each with its size, strike, dip and throw.",
    citation="Hale 2013, Methods to compute fault images, extract fault surfaces, and estimate fault throws from 3D "
    "seismic images",
    inputs=(
        Input("thinned", "The thinned output of fault-probability or fault-likelihood.", is_derived=True),
        Input("seismic", "The amplitudes that it was made from. Left out, no throw is measured.", is_extra=True),
    ),
)
def fault_surfaces(job: Job, p: Linking) -> Faults:
    """Grows a smooth surface along each crest, across short gaps and through other faults, and measures its throw.

    Faults come largest first, named `Fault_1`, `Fault_2` and so on. Each has a mesh with cells of about 4 traces by 4
    samples, and a stick about every 8 traces. `area` is in square metres, and `length` in metres along strike. `strike`
    and `dip` are those of the plane that fits best: strike runs clockwise from grid north, with the fault dipping to
    its right, and may flip by 180 degrees on a vertical fault. On time data, area and dip depend on `velocity`.
    `confidence` is the mean value where the surface lies on a crest. On a 2-D line a fault is one stick, with a
    `length` down the stick and an `apparent_dip`, and no area, strike or dip.

    `throws` has the vertical offset of the beds at each vertex, in the survey's unit, and `throw` is the largest. Drag
    within a few traces of the fault counts as throw. A fault whose sides do not match, as at a salt flank or beyond 48
    samples of throw, is kept with a throw of NaN. Beds that repeat evenly can match a whole period off.

    The limits choose among the surfaces, and change a shape only where it ends on one that they leave out. Crests below
    0.25 are not followed. Gaps of up to about 16 traces or samples are crossed, so two faults in line with each other
    may be joined. A fault whose strike turns by more than about 100 degrees, such as a ring, comes in pieces. One that
    has over a fifth of itself beyond another goes through it.

    Whatever the input draws can become a surface: a salt flank, a channel's bank, a seam. For small faults, lower
    `min_size`. Smoothing the seismic first can heal a fault of small throw, which then comes in pieces or not at all.
    """
    survey, progress = job.survey, job.progress
    crests = collect(survey.shape, _thinned_boxes(job.volume, progress.part(0, 4)), FLOOR)
    if problem := survey.outside(p.deleted):
        job.warn(f"{problem} Such a point deletes nothing.")
    points = survey.positions(np.reshape(p.deleted, (-1, 3)))
    kept, claiming, dropped = list[CellSurface](), list[CellSurface](), 0
    surfaces = link(crests, p.min_confidence, p.mend, progress.between(1 / 4, 3 / 4))
    for surface in joined_on_line(list(surfaces)) if p.mend and _is_line(survey) else surfaces:
        is_tall = surface.height >= min(p.min_size, 0.8 * survey.shape[2])  # the volume may cut it short
        is_large = _is_line(survey) or math.sqrt(surface.area) >= p.min_size
        if is_tall and is_large and surface.confidence >= p.min_confidence:
            kept.append(surface)
        else:
            dropped += 1
            claiming += [surface] * bool(surface.may_hold(points).any())

    walls = [Wall(each) for each in kept] if p.mend else []
    made, faults = list[tuple[CellSurface, Fault]](), list[Fault]()
    for number, whole in enumerate(kept):
        progress.between(3 / 4, 1).report(number / len(kept))
        surface, ends_on = cut_short(whole, [each for each in walls if len(each.surface.cells) > len(whole.cells)])
        fault = with_throws(as_fault(surface, ends_on, survey, p), surface, job.inputs.get("seismic"))
        made.append((surface, fault))
        faults += [] if fault.throw < p.min_throw * survey.axes[2].step else [fault]
    if (dropped or kept) and not faults:
        job.warn("Every surface is too small or too faint to keep. Lower min_size, min_confidence or min_throw.")

    # A surface that is not kept still claims its point, which must not pass to a fault that crosses it.
    made += [(surface, as_fault(surface, [], survey, p)) for surface in claiming]
    struck = [_fault_at(point, made, survey) for point in points]
    faults.sort(key=lambda fault: (-fault.area, -(fault.length if p.mend else np.ptp(fault.vertices[:, 2]))))
    ranked = enumerate(faults, 1)
    return Faults(survey, tuple(replace(fault, name=f"Fault_{rank}") for rank, fault in ranked if fault not in struck))


def _is_line(survey: Survey) -> bool:
    return min(survey.shape[:2]) == 1


def as_fault(surface: CellSurface, ends_on: Sequence[Wall], survey: Survey, p: Linking) -> Fault:
    if _is_line(survey):
        vertices = line_stick(surface, survey.shape, ends_on)
        sticks, triangles = [vertices], np.zeros((0, 3), np.int32)
    else:
        sticks, vertices, triangles = mesh(surface, survey.shape, ends_on)
    sticks, vertices = [survey.labels(stick) for stick in sticks], survey.labels(vertices)
    fault = Fault.of_mesh("", sticks, vertices, triangles, survey, p.velocity, p.bin_size, round(surface.confidence, 3))
    return fault.with_length(survey, p.velocity, p.bin_size) if p.mend else fault


def with_throws(fault: Fault, surface: CellSurface, seismic: Volume | None) -> Fault:
    from scipy.spatial import KDTree

    if seismic is None:
        return fault
    if (throws := cell_throws(surface, seismic)) is None:
        return replace(fault, throws=np.full(len(fault.vertices), np.nan))
    cells = KDTree(surface.centres).query(seismic.survey.positions(fault.vertices))[1]
    return replace(fault, throws=throws[cells].round(2) * seismic.survey.axes[2].step)


def _fault_at(point: Points, made: Sequence[tuple[CellSurface, Fault]], survey: Survey) -> Fault | None:
    near = [(_miss(point, s, survey.positions(f.vertices)), f) for s, f in made if s.may_hold(point[None])[0]]
    miss, fault = min(near, key=lambda each: each[0], default=(_NEAR, None))
    return fault if miss < _NEAR else None


def _miss(point: Points, surface: CellSurface, vertices: Points) -> float:
    """In voxels. Where two faults cross, the one that has the point as a vertex is the nearer."""
    return min(float(np.linalg.norm(vertices - point, axis=1).min()), surface.distance(point) + 0.1)


def _thinned_boxes(volume: Volume, progress: Progress) -> Iterator[tuple[Box, Cube]]:
    """The volume by boxes, for as long as it looks like a thinned likelihood."""
    strong = buried = 0
    for box in boxes_of(volume, progress):
        samples = volume.read(box)
        if samples.min() < 0 or samples.max() > 1:
            raise InputError(
                f"fault-surfaces: {volume.name} has values outside 0 to 1, so it is no likelihood. {_CURE}"
            )
        # A crest is one trace wide, so hardly any of its points has others on all sides.
        some = samples[..., ::8]
        inner = some > FLOOR
        strong += int(inner.sum())
        for axis in (0, 1):
            if volume.shape[axis] > 1:
                inner &= (np.roll(some, 1, axis) > 0) & (np.roll(some, -1, axis) > 0)
        buried += int(inner.sum())
        if buried > strong / 2 + 5:
            raise InputError(f"fault-surfaces: {volume.name} is not thinned to crests one trace wide. {_CURE}")
        yield box, samples
