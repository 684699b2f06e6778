"""The best plane wave of each patch: stack along its slopes, and spray the stack back."""

from functools import partial

from seisloom.declaration import Local, Tile, method
from seisloom.declaration.patching import Patching
from seisloom.dsp.lanes import WIDTH, load, store, where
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
from seisloom.jit import kernel
from seisloom.model import Cube, Mask, Quantity


@method(
    "plane-wave-fit",
    summary="The seismic rebuilt from the best plane wave of each patch.",
    citation="Schwab 1998, Enhancement of discontinuities in seismic 3-D images, ch. 4 and 6",
    outputs=[Quantity("fit", "amplitude", scales=True)],
    shape=Local(lambda p: p.reach((0, 0, sample_margin(p.patch))), work_arrays=1),
)
def plane_wave_fit(tile: Tile, p: Patching) -> Cube:
    """The plane waves with which `plane-wave-correlation` compares the data, blended from patch to patch.

    Unbroken beds that dip by up to about 3 samples per trace come back with less noise. Faults are smeared over a
    patch. The first three and last four samples of each trace, which cannot be stacked, come back unchanged.
    """
    fit: Cube = p.quilt(tile, partial(_fit, tile.data, tile.live))[0]
    return fit


@kernel
def _fit(cube: Cube, live: Mask, corners: Corners, pieces: Cube) -> None:
    waveform = waveform_scratch(patch_at(corners, pieces, 0)[1])
    for n in range(len(corners)):
        corner, size = patch_at(corners, pieces, n)
        slopes = best_slopes(cube, live, corner, size)
        lead = stack(cube, live, corner, size, slopes, waveform)
        for a in range(size[0]):
            for b in range(size[1]):
                shift = cubic_shift(lead - delay(size, slopes, a, b))
                for t in range(0, size[2], WIDTH):
                    data = load(cube, (corner[0] + a, corner[1] + b, corner[2] + t))
                    fit = where(has_stack(cube, corner[2] + t), spray(waveform, t, shift), data)
                    store(pieces, (n, 0, a, b, t), fit)
