"""What is left when each trace is predicted from its neighbours along the beds."""

from dataclasses import replace

from seisloom.declaration import PER_AXIS, SEISMIC, Local, Parameters, Tile, method, parameter
from seisloom.dsp.destruction import align, all_pass_factors, room
from seisloom.dsp.lanes import WIDTH, fma, load, maximum, minimum, splat, sqrt, store
from seisloom.dsp.slope_fitting import STEEPEST, Step, fit_slopes, fitting_reach
from seisloom.dsp.smoothing import triangle
from seisloom.jit import kernel
from seisloom.methods.dip.pwd_dip import ORDER_HELP
from seisloom.methods.dip.slopes import SLOPES
from seisloom.model import Box, Cube, Mask, Quantity, Triple
from seisloom.model.box import triple


class Residual(Parameters):
    order: int = parameter(2, ORDER_HELP, low=1, high=5)
    refit: bool = parameter(
        False, "Fit a slope to each pair of traces, in a small window, instead of taking smooth slopes."
    )
    radius: Triple = parameter(
        (2, 2, 2),
        "Radius of the triangular window for refit. 2 is Madagascar's rect=3.",
        unit=PER_AXIS,
        low=(0, 0, 1),
        high=(30, 30, 100),
    )

    @property
    def steps(self) -> list[Step]:
        start = [Step(self.radius, blur, centred=False, averaging=1, taper=triangle) for blur in (2, 1)]
        return start + [Step(self.radius, blur=0, centred=False, averaging=0, taper=triangle)] * 4

    @property
    def reach(self) -> Triple:
        fitting = fitting_reach(self.steps, self.order) if self.refit else (0, 0, 0)
        return triple(a + b for a, b in zip(fitting, (1, 1, self.order + STEEPEST // 2 + 2), strict=True))


@method(
    "pwd-residual",
    summary="The amplitude that plane-wave destruction leaves behind: faults, diffractions and noise.",
    citation="Fomel 2002, Applications of plane-wave destruction filters",
    inputs=(
        SEISMIC,
        *(replace(each, help=f"{each.help} Not read when refit is on.", used=lambda p: not p.refit) for each in SLOPES),
    ),
    outputs=[Quantity("residual", "discontinuity", scales=True)],
    shape=Local(lambda p: p.reach, work_arrays=7),
)
def pwd_residual(tile: Tile, p: Residual) -> Cube:
    """0 on unbroken beds, whatever their dip. It has the data's unit, so faults are strongest in bright beds.

    Its square is the mean squared residual with the trace before and the trace after, summed over both directions.
    Smooth slopes leave a fault's whole throw in it. With `refit`, the slopes bend to absorb small throws, and what
    remains is the part that no local plane wave explains. The first and last few samples, where the filter does
    not fit, are 0.
    """
    if p.refit:
        box = tile.core.grow((1, 1, 0)) & Box.of(tile.data.shape)
        slopes = fit_slopes(tile.data, tile.live, box, p.steps, p.order, tile.progress, tile.box.start[2])
    else:
        box, slopes = Box.of(tile.data.shape), (tile.inputs["inline_slope"], tile.inputs["crossline_slope"])
    out, factors = tile.empty(), all_pass_factors(p.order)
    for a in range(len(out)):
        tile.progress.check()
        corner = tile.core.shift((a, 0, 0)).start
        _residual(tile.data, tile.live, slopes, box.start, p.refit, factors, corner, out[a])
    return out


@kernel
def _residual(
    cube: Cube,
    live: Mask,
    slopes: tuple[Cube, Cube],
    origin: Triple,
    between: bool,
    factors: Cube,
    corner: Triple,
    out: Cube,
) -> None:
    """The slopes begin at `origin`. They lie `between` each trace and the next, or else at the traces."""
    for b in range(out.shape[0]):
        for k in range(0, out.shape[1], WIDTH):
            at, energy = corner[2] + k, splat(0)
            for axis in range(2):
                squares, pairs, slope = splat(0), 0, slopes[axis]
                for side in range(2):
                    i, j = corner[0] - side * (1 - axis), corner[1] + b - side * axis
                    m, n = i + 1 - axis, j + axis
                    if min(i, j) < 0 or m >= live.shape[0] or n >= live.shape[1] or not (live[i, j] and live[m, n]):
                        continue
                    delay = load(slope, (i - origin[0], j - origin[1], at - origin[2]))
                    if not between:
                        delay = 0.5 * (delay + load(slope, (m - origin[0], n - origin[1], at - origin[2])))
                    delay = minimum(maximum(delay, -STEEPEST), STEEPEST)
                    early, late = align(cube, (i, j), (m, n), at, delay, factors)
                    residual = (late - early) * (room(cube, at, delay, factors) > -0.5)
                    squares, pairs = fma(residual, residual, squares), pairs + 1
                energy += squares * (1 / max(pairs, 1))
            store(out, (b, k), sqrt(energy))
