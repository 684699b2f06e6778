"""Maps of depth that best honour measured differences between pairs of traces.

Arrays are (inline, crossline, bed), and each bed is a least-squares problem of its own:

    0 ~ weight^(1/2) (depth[far] - depth[near] - difference)

Conjugate gradients solve it. With even weights a cosine transform would, so that is the preconditioner.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisloom.jit import kernel
from seisloom.model import Cube, Progress


@dataclass(frozen=True)
class BedOffsets:
    """How much deeper each bed lies `distance` traces further along `axis`. Arrays are that much shorter there."""

    axis: int
    distance: int
    difference: Cube
    weight: Cube

    def misfits(self, depth: Cube) -> Cube:
        near, far = ends(depth, self.axis, self.distance)
        return self.difference - (far - near)


def ends(cube: Cube, axis: int, distance: int) -> tuple[Cube, Cube]:
    """The near and the far trace of every pair."""
    return (cube[:, :-distance], cube[:, distance:]) if axis else (cube[:-distance], cube[distance:])


def honour(
    offsets: Sequence[BedOffsets], depth: Cube, iterations: int, progress: Progress, tolerance: float = np.inf
) -> Cube:
    """Better depths than the given ones. Offsets say nothing of a bed's mean depth, which the caller must set.

    An offset that the given depths miss by more than `tolerance` loses its say, under Cauchy's weights.
    """
    from scipy import fft

    if not offsets:
        return depth
    residual, depth = np.zeros_like(depth), depth.copy()
    offsets = list(offsets)
    for number, each in enumerate(offsets):
        misfits = each.misfits(depth)
        offsets[number] = replace(each, weight=each.weight / (1 + np.square(misfits / tolerance)))
        pull = offsets[number].weight * misfits
        near, far = ends(residual, each.axis, each.distance)
        near -= pull
        far += pull
        progress.check()

    inlines, crosslines = depth.shape[:2]
    padded = [fft.next_fast_len(count, real=True) for count in (inlines, crosslines)]
    axes = [axis for axis in (0, 1) if padded[axis] > 1]
    compliance = _compliance(offsets, padded, depth.shape[2])
    direction, previous = np.zeros_like(depth), np.zeros(depth.shape[2], np.float32)
    for iteration in range(iterations):
        progress.report(iteration / iterations)
        spectrum = fft.dctn(residual, s=[padded[axis] for axis in axes], axes=axes, norm="ortho", workers=1)
        spectrum *= compliance
        descent = fft.idctn(spectrum, axes=axes, norm="ortho", overwrite_x=True, workers=1)[:inlines, :crosslines]
        size = _dot(residual, descent)
        direction *= _ratio(size, previous)
        direction += descent
        response = np.zeros_like(depth)
        for each in offsets:
            progress.check()
            _add_response(direction, each.weight, response)
        length = _ratio(size, _dot(direction, response))
        depth += length * direction
        residual -= length * response
        previous = size
    return depth


def _compliance(offsets: Sequence[BedOffsets], shape: Sequence[int], beds: int) -> Cube:
    """The inverse of the normal equations' spectrum, if each set of offsets had its mean weight everywhere."""
    stiffness = np.zeros((2, max(shape), beds), np.float32)
    for each in offsets:
        angles = np.pi * each.distance * np.arange(shape[each.axis]) / shape[each.axis]
        stiffness[each.axis, : len(angles)] += np.outer(4 * np.sin(angles / 2) ** 2, each.weight.mean(axis=(0, 1)))
    total = stiffness[0, : shape[0], None] + stiffness[1, : shape[1]]
    return _ratio(np.ones_like(total), total)


def _dot(a: Cube, b: Cube) -> Cube:
    """For each bed. einsum adds in one order, where BLAS would follow the number of threads."""
    return np.asarray(np.einsum("ijk,ijk->ik", a, b).sum(axis=0), np.float32)


def _ratio(above: Cube, below: Cube) -> Cube:
    return np.asarray(np.divide(above, below, out=np.zeros_like(above), where=below > 1e-20))


@kernel
def _add_response(depth: Cube, weight: Cube, out: Cube) -> None:
    """Add D' W D depth, where D takes differences across the distance by which `weight` is shorter."""
    di, dj = depth.shape[0] - weight.shape[0], depth.shape[1] - weight.shape[1]
    for i in range(weight.shape[0]):
        for j in range(weight.shape[1]):
            for k in range(weight.shape[2]):
                pull = weight[i, j, k] * (depth[i + di, j + dj, k] - depth[i, j, k])
                out[i, j, k] -= pull
                out[i + di, j + dj, k] += pull
