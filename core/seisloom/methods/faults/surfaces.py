"""Fault surfaces: the crests of the fault likelihood, linked into separate surfaces."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seisloom.declaration import Input, Job, feature_method, parameter, picks
from seisloom.declaration.passes import boxes_of
from seisloom.declaration.physical import Physical
from seisloom.methods.faults.crests import collect
from seisloom.methods.faults.linking import CellSurface, link
from seisloom.methods.faults.meshing import line_stick, mesh
from seisloom.model import Box, Cube, Fault, Faults, InputError, Progress, Survey, Volume
from seisloom.model.fault import Points

_FLOOR = 0.25  # crests of lower likelihood are mostly noise
_NEAR = 2.5  # voxels from a deleted point to its surface, at most
_CURE = "Run fault-likelihood on the seismic, and give its output named thinned."


class Linking(Physical):
    min_size: float = parameter(
        37.0,
        "A fault is kept if it is as large as a square of this side, and as tall, or nearly as tall as the volume.",
        unit="samples",
        low=12,
        high=10_000,
    )
    min_confidence: float = parameter(0.45, "The lowest mean likelihood of a fault to keep.", low=0, high=1)
    deleted: tuple[tuple[float, float, float], ...] = picks(
        "A point on each fault to leave out. The others keep their names.", "inline", "crossline", "z", removes=True
    )

    def without(self, parts: Sequence[Fault]) -> dict[str, Any]:
        return {"deleted": [*self.deleted, *(each.middle.round(3).tolist() for each in parts)]}


@feature_method(
    "fault-surfaces",
    summary="Separate faults as meshes and sticks, each with its area, strike and dip.",
    citation="Hale 2013, Methods to compute fault images, extract fault surfaces, and estimate fault throws from 3D "
    "seismic images",
    inputs=(Input("thinned", "The thinned output of fault-likelihood.", is_derived=True),),
)
def fault_surfaces(job: Job, p: Linking) -> Faults:
    """Grows a smooth surface along each crest of the thinned likelihood, across short gaps and through other faults.

    Faults come largest first, named `Fault_1`, `Fault_2` and so on. Each has a mesh with cells of about 4 traces by 4
    samples, and a stick about every 8 traces. `area` is in square metres. `strike` and `dip` are those of the plane
    that fits best: strike runs clockwise from grid north, with the fault dipping to its right, and may flip by 180
    degrees on a vertical fault. On time data, area and dip depend on `velocity`. `confidence` is the mean likelihood
    where the surface lies on a crest. On a 2-D line a fault is one stick, with no area, strike or dip.

    `min_size` and `min_confidence` only choose among the surfaces, and never change their shapes. Crests below 0.25
    are not followed. Small holes are closed, and gaps of up to about 16 traces or samples are crossed, so two faults
    in line with each other may be joined. A fault whose strike turns by more than about 100 degrees, such as a ring,
    comes in pieces.

    Whatever the likelihood draws can become a surface: a salt flank, a channel's bank, a seam. A break in a single bed
    is drawn almost as tall as fault-likelihood's `height`, so keep `min_size` near that, and lower both for small
    faults. Smoothing the seismic first can heal a fault of small throw, which then comes in pieces or not at all.
    """
    survey, progress = job.survey, job.progress
    crests = collect(survey.shape, _thinned_boxes(job.volume, progress.part(0, 4)), _FLOOR)
    if problem := survey.outside(p.deleted):
        job.warn(f"{problem} Such a point deletes nothing.")
    points = survey.positions(np.reshape(p.deleted, (-1, 3)))
    faults, misses, dropped = list[Fault](), np.full(len(points), _NEAR), 0
    struck: list[Fault | None] = [None] * len(points)
    for surface in link(crests, p.min_confidence, progress.between(1 / 4, 1)):
        is_tall = surface.height >= min(p.min_size, 0.8 * survey.shape[2])  # the volume may cut it short
        is_large = _is_line(survey) or math.sqrt(surface.area) >= p.min_size
        is_kept = is_tall and is_large and surface.confidence >= p.min_confidence
        near = np.flatnonzero(surface.may_hold(points))
        dropped += not is_kept
        if is_kept or len(near):
            fault = _as_fault(surface, survey, p)
            faults += [fault] * is_kept
            # A surface that is not kept still claims its point, which must not pass to a fault that crosses it.
            for n in near:
                if (miss := _miss(points[n], surface, survey.positions(fault.vertices))) < misses[n]:
                    misses[n], struck[n] = miss, fault
    if dropped and not faults:
        job.warn("Every surface is too small or too faint to keep. Lower min_size or min_confidence to see them.")

    faults.sort(key=lambda fault: (-fault.area, -np.ptp(fault.vertices[:, 2])))
    ranked = enumerate(faults, 1)
    return Faults(survey, tuple(replace(fault, name=f"Fault_{rank}") for rank, fault in ranked if fault not in struck))


def _is_line(survey: Survey) -> bool:
    return min(survey.shape[:2]) == 1


def _as_fault(surface: CellSurface, survey: Survey, p: Linking) -> Fault:
    if _is_line(survey):
        vertices = line_stick(surface, survey.shape)
        sticks, triangles = [vertices], np.zeros((0, 3), np.int32)
    else:
        sticks, vertices, triangles = mesh(surface, survey.shape)
    sticks, vertices = [survey.labels(stick) for stick in sticks], survey.labels(vertices)
    return Fault.of_mesh("", sticks, vertices, triangles, survey, p.velocity, p.bin_size, round(surface.confidence, 3))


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
        inner = some > _FLOOR
        strong += int(inner.sum())
        for axis in (0, 1):
            if volume.shape[axis] > 1:
                inner &= (np.roll(some, 1, axis) > 0) & (np.roll(some, -1, axis) > 0)
        buried += int(inner.sum())
        if buried > strong / 2 + 5:
            raise InputError(f"fault-surfaces: {volume.name} is not thinned to crests one trace wide. {_CURE}")
        yield box, samples
