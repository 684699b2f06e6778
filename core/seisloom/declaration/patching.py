"""What the methods that work patch by patch share."""

import numpy as np

from seisloom.declaration.parameters import PER_AXIS, Parameters, parameter
from seisloom.declaration.work import Tile
from seisloom.dsp.patches import Operator, patch_grid, quilt
from seisloom.dsp.smoothing import triangle
from seisloom.dsp.trace_windows import window_mean
from seisloom.model import Box, Cube, Quantity, Triple

MAGNITUDE = Quantity("magnitude", "discontinuity", scales=True)
INLINE, CROSSLINE, HORIZONTAL, BACKPROJECTION = (
    Quantity(name, "signed", scales=True) for name in ("inline", "crossline", "horizontal", "backprojection")
)


def patch_size(default: Triple) -> Triple:
    """Declare `patch` with a method's own default."""
    help = "Size of the patches within which the beds are taken to be plane. It sets the resolution."
    return parameter(default, help, unit=PER_AXIS, low=(1, 2, 4), high=(64, 64, 256), fits=True)


class Patching(Parameters):
    patch: Triple = patch_size((5, 5, 16))
    overlap: float = parameter(
        0.5, "Share of a patch that its neighbour covers too. More is smoother, and slower.", low=0, high=0.9
    )

    def reach(self, margin: Triple = (0, 0, 0)) -> Triple:
        """The reach of a method that reads up to `margin` beyond each patch."""
        return self.patch[0] - 1 + margin[0], self.patch[1] - 1 + margin[1], self.patch[2] - 1 + margin[2]

    def quilt(self, tile: Tile, operator: Operator, outputs: int = 1, box: Box | None = None) -> Cube:
        """The blend of an operator's pieces over `box`, or the wanted box, with the output as the first axis."""
        box = box or tile.wanted
        grid = patch_grid(tile.survey.shape, self.patch, self.overlap, tile.box, box)
        return quilt(grid, operator, outputs, box.within(tile.box), tile.progress)


class Residual(Patching):
    """For what is left, sample by sample, when an operator has removed the beds."""

    patch: Triple = patch_size((6, 6, 16))
    smoothing: int = parameter(
        2, "Radius of a vertical smoothing of each output, against speckle. 0 is none.", unit="samples", low=0, high=50
    )

    def reach(self, margin: Triple = (0, 0, 0)) -> Triple:
        return super().reach((margin[0], margin[1], margin[2] + self.smoothing))

    def residuals(self, tile: Tile, operator: Operator, outputs: int, components: int = 0) -> tuple[Cube, ...]:
        """The operator's outputs, smoothed. If its first few are a vector's `components`, their magnitude leads."""
        box = tile.wanted.grow((0, 0, self.smoothing)) & tile.box
        fields = list(self.quilt(tile, operator, outputs, box))
        if components:
            fields.insert(0, np.sqrt(sum(np.square(each) for each in fields[:components])))
        weights = triangle(self.smoothing)
        return tuple(window_mean(each, weights, tile.wanted.within(box)) for each in fields)
