"""Plane-wave correlation: 1 - f . w / (|f| |w|), for each trace f of a patch and its plane wave w."""

import math
from functools import partial

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import Patching
from seisloom.dsp.lanes import WIDTH, count_from, fma, load, splat, store, total
from seisloom.dsp.patches import Corners, patch_at
from seisloom.dsp.plane_waves import (
    best_slopes,
    cubic_shift,
    delay,
    has_stack,
    sample_margin,
    spray,
    stack,
    waveform_scratch,
)
from seisloom.jit import inlined, kernel
from seisloom.model import Cube, Mask, Quantity, Triple


@method(
    "plane-wave-correlation",
    summary="How badly each trace matches the best local plane wave. Dipping beds do not fool it.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 4 and 6",
    outputs=[Quantity("misfit", "discontinuity", range=(0, 2))],
    shape=Local(lambda p: p.reach((0, 0, sample_margin(p.patch))), work_arrays=1),
)
def plane_wave_correlation(tile: Tile, p: Patching) -> Cube:
    """One minus each trace's correlation with the plane wave that best fits its patch.

    It is 0 on unbroken beds that dip by up to about 3 samples per trace. Faults are sharp on time slices, and
    smeared over the patch's height on sections.
    """
    misfit: Cube = p.quilt(tile, partial(_correlate, tile.data, tile.live))[0]
    return misfit


@kernel
def _correlate(cube: Cube, live: Mask, corners: Corners, pieces: Cube) -> None:
    waveform = waveform_scratch(patch_at(corners, pieces, 0)[1])
    for n in range(len(corners)):
        corner, size = patch_at(corners, pieces, n)
        slopes = best_slopes(cube, live, corner, size)
        lead = stack(cube, live, corner, size, slopes, waveform)
        for a in range(size[0]):
            for b in range(size[1]):
                trace = corner[0] + a, corner[1] + b, corner[2]
                misfit = _misfit(cube, trace, size[2], waveform, lead - delay(size, slopes, a, b))
                for t in range(0, size[2], WIDTH):
                    store(pieces, (n, 0, a, b, t), misfit)


@inlined
def _misfit(cube: Cube, trace: Triple, length: int, waveform: Cube, start: float) -> float:
    """One minus the correlation of a piece of trace with the waveform from `start` on. Silence fits."""
    shift = cubic_shift(start)
    cross, power, model_power = splat(0), splat(0), splat(0)
    for t in range(0, length, WIDTH):
        inside = (count_from(t) < length) * has_stack(cube, trace[2] + t)
        data, model = (
            inside * load(cube, (trace[0], trace[1], trace[2] + t)),
            inside * spray(waveform, t, shift),
        )
        cross, power = fma(data, model, cross), fma(data, data, power)
        model_power = fma(model, model, model_power)
    norm = math.sqrt(total(power)) * math.sqrt(total(model_power))
    return min(max(1 - total(cross) / norm, 0.0), 2.0) if norm > 1e-35 else 0.0
