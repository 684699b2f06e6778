"""The shapes of prediction-error filters, and the parameters that they share."""

from collections.abc import Sequence

import numpy as np

from seisloom.declaration import Tile, parameter
from seisloom.declaration.patching import Residual
from seisloom.dsp.patch_filters import filter_patches, filter_senses
from seisloom.dsp.patches import Corners, Operator
from seisloom.model import Cube, Triple

Shape = list[Triple]  # where a filter reads, counted from the sample that it predicts


class Prediction(Residual):
    length: int = parameter(
        5,
        "Height of the filter. It follows slopes of up to half this, in samples per trace.",
        unit="samples",
        low=3,
        high=15,
        odd=True,
    )
    damping: float = parameter(
        0.0001,
        "White noise that the fit assumes, as a share of the patch's energy. More leaves more of the beds.",
        low=0.00001,
        high=1,
    )

    @property
    def half(self) -> int:
        return self.length // 2

    def column(self, inline: int, crossline: int) -> Shape:
        """`length` samples of one neighbouring trace."""
        return [(inline, crossline, lag) for lag in range(-self.half, self.half + 1)]

    def operator(self, tile: Tile, shapes: Sequence[Shape], backproject: bool = False) -> Operator:
        """Gives each filter's error and then, if asked, their summed back-projection."""
        back = len(shapes) if backproject else -1
        filters = [np.array([(0, 0, 0), *shape], np.int64) for shape in shapes]
        senses = [filter_senses(tile.live, lags) for lags in filters]

        def apply(corners: Corners, pieces: Cube) -> None:
            if backproject:
                pieces[:, back] = 0
            for output, lags in enumerate(filters):
                filter_patches(tile.data, senses[output], lags, self.damping, output, back, corners, pieces)

        return apply
