"""Centred finite differences that never read a dead trace, and the smoothing that generalises them."""

import numpy as np

from seisloom.declaration import Parameters, Tile, parameter
from seisloom.dsp.lanes import WIDTH, count_from, load, maximum, store
from seisloom.dsp.smoothing import smooth, triangle
from seisloom.jit import kernel
from seisloom.model import Cube, Mask, Triple

_STEPS = (1, 0, 0), (0, 1, 0), (0, 0, 1)


class Differences(Parameters):
    weights: tuple[float, float, float] = parameter(
        (1.0, 1.0, 1.0),
        "Factor on the derivative along each axis. A last weight of 0 hides flat beds.",
        unit="inline, crossline, sample",
        low=0,
        high=100,
    )
    smoothing: int = parameter(
        0,
        "Radius of a triangular smoothing on every axis. More resists noise, and blurs edges.",
        unit="traces and samples",
        low=0,
        high=10,
    )

    @property
    def reach(self) -> Triple:
        return self.smoothing + 1, self.smoothing + 1, self.smoothing + 1

    def derivative(self, tile: Tile, axis: int, order: int) -> Cube:
        """The weighted first or second derivative, per trace or per sample, over the wanted box."""
        tile.progress.check()
        box = tile.wanted.grow((self.smoothing,) * 3) & tile.box
        out = np.empty(box.shape, np.float32)
        _difference(tile.data, tile.live, _STEPS[axis], order, self.weights[axis], box.within(tile.box).start, out)
        if not self.smoothing:
            return out
        taps, core = [triangle(self.smoothing)] * 3, tile.wanted.within(box)
        live = np.broadcast_to(tile.live[box.within(tile.box).traces][..., None], box.shape)
        mean, cover = smooth(out * live, taps, core), smooth(live.astype(np.float32), taps, core)
        return np.divide(mean, cover, out=mean, where=cover > 0)


@kernel
def _difference(cube: Cube, live: Mask, step: Triple, order: int, weight: float, corner: Triple, out: Cube) -> None:
    """With one neighbour missing, a first derivative is one-sided and a second is 0."""
    di, dj, dk = step
    for a in range(out.shape[0]):
        for b in range(out.shape[1]):
            i, j = corner[0] + a, corner[1] + b
            before = int(i >= di and j >= dj and live[i - di, j - dj])
            after = int(i + di < cube.shape[0] and j + dj < cube.shape[1] and live[i + di, j + dj])
            for t in range(0, out.shape[2], WIDTH):
                k = corner[2] + t
                has_before, has_after = before * (count_from(k) >= dk), after * (count_from(k) < cube.shape[2] - dk)
                here = load(cube, (i, j, k))
                backward = has_before * (here - load(cube, (i - before * di, j - before * dj, k - dk)))
                forward = has_after * (load(cube, (i + after * di, j + after * dj, k + dk)) - here)
                if order == 1:
                    store(out, (a, b, t), weight * (forward + backward) / maximum(has_before + has_after, 1))
                else:
                    store(out, (a, b, t), weight * (forward - backward) * has_before * has_after)
