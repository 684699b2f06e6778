"""How long a computation will take."""

import math
import time

import numpy as np

from seisloom.engine.computation import Computation
from seisloom.engine.tiling import plan_run
from seisloom.model import Box, Cancelled, Progress
from seisloom.model.box import triple

_PATIENCE = 3  # seconds
_STORE_BYTES_PER_SECOND = 400e6  # hashing and writing, roughly


def estimate_seconds(computation: Computation, progress: Progress) -> float:
    """Time a small box in the middle, and scale by the voxels that the real tiles read, halos included.

    It is NaN for a method whose pass over the whole volume takes too long to try.
    """
    begun = time.monotonic()
    trial: Progress = progress.linked(lambda _: trial.cancel() if time.monotonic() > begun + _PATIENCE else None)
    try:
        computation.prepare(trial)
    except Cancelled:
        progress.check()
        return math.nan
    passes = time.monotonic() - begun

    whole, resources = computation.outputs[0].box, computation.resources
    shape = triple(map(min, whole.shape, (24, 24, 256)))
    sample = Box.of(shape).shift([(count - side) // 2 for count, side in zip(whole.shape, shape, strict=True)])
    arrays = [np.empty(shape, np.float32) for _ in computation.outputs]
    times = []
    for _ in range(2):  # the first may compile
        start = time.thread_time()
        computation.produce(sample, arrays, progress)
        times.append(time.thread_time() - start)

    def cost(box: Box) -> int:
        """Most methods do less work on the outer part of their halo, so half of it counts."""
        return (
            box.shift(computation.region.start).grow([r // 2 for r in computation.reach]) & computation.source.box
        ).size

    plan = plan_run(computation, whole, resources.threads, resources.memory, (32, 32))
    computing = min(times) * sum(map(cost, plan.tiles)) / cost(sample) / min(plan.threads, len(plan.tiles))
    return passes + computing + 4 * len(arrays) * whole.size / _STORE_BYTES_PER_SECOND
