"""Slopes by plane-wave destruction, from coarse to fine."""

import math

from seisloom.declaration import PER_AXIS, Local, Parameters, Tile, method, parameter
from seisloom.dsp.slope_fitting import Step, fit_slopes, fitting_reach
from seisloom.model import Cube, Quantity, Triple

SLOPE_OUTPUTS = tuple(Quantity(f"{axis}_slope", "signed", "samples per trace") for axis in ("inline", "crossline"))
ORDER_HELP = "Length of the all-pass filter: 1 has 3 points, 2 has 5, and so on. Longer ones suit higher frequencies."


class Destruction(Parameters):
    radius: Triple = parameter(
        (8, 8, 15),
        "Radius of the window over which slopes are fitted. A larger one resists noise, and rounds tight folds.",
        unit=PER_AXIS,
        low=(0, 0, 1),
        high=(30, 30, 100),
    )
    order: int = parameter(2, ORDER_HELP, low=1, high=5)
    iterations: int = parameter(5, "Gauss-Newton steps. Steep beds in strong noise need more.", low=3, high=20)

    @property
    def steps(self) -> list[Step]:
        """Early steps need only find the right cycle. Their windows are narrow, which keeps the reach short."""
        early, late = self._window(1 / 3, 1.5), self._window(0.6, 1.25)
        # Low frequencies on adjacent traces are the last to alias. The last step undoes the blur of the others.
        first = Step(early, blur=2, centred=False, averaging=1)
        middle = [Step(early, blur=1, centred=n > 0, averaging=1) for n in range(self.iterations - 3)]
        return [first, *middle, Step(late, 1, centred=True, averaging=1), Step(self.radius, 1, True, averaging=0)]

    def _window(self, width: float, length: float) -> Triple:
        inline, crossline, sample = self.radius
        return math.ceil(width * inline), math.ceil(width * crossline), round(length * (sample + 1)) - 1


@method(
    "pwd-dip",
    summary="The slopes of the beds, by plane-wave destruction. Accurate in noise, and across missing traces.",
    citation="Fomel 2002, Applications of plane-wave destruction filters",
    outputs=SLOPE_OUTPUTS,
    shape=Local(lambda p: fitting_reach(p.steps, p.order), work_arrays=6),
)
def pwd_dip(tile: Tile, p: Destruction) -> tuple[Cube, Cube]:
    """Samples per trace, at each trace's centre, and positive where a bed gets later as the line number grows.

    It follows slopes up to 3, and further in data of low frequency; none exceeds 5. A bed that moves more than half
    a period from trace to trace is aliased, and may be given the wrong sign. Where events cross, the stronger wins,
    and a fault shows as a band of false slope as wide as the window. Traces are compared across gaps of up to two
    dead ones. Where a window holds no signal, the slope is 0.

    A bright reflector lends its slope to weak ones up to about twice the vertical radius away. Shorten that radius
    to study an unconformity. A 2-D line has fewer traces in each window, so noisy ones want a larger radius.
    """
    return fit_slopes(tile.data, tile.live, tile.core, p.steps, p.order, tile.progress, tile.box.start[2])
