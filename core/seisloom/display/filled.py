"""Marks the traces that a method has filled in."""

import numpy as np

from seisloom.display.style import Style
from seisloom.engine import ComputedVolume
from seisloom.model import Box, Cube, Mask, Quantity, Volume

TINT = Style(colormap="fire", low=1, high=2, opacity=0.55, blend="multiply")


class FilledTraces(Volume):
    """1 in the traces that a method has made, in gaps or for a blind test. All others are dead."""

    def __init__(self, result: ComputedVolume) -> None:
        super().__init__(result.survey, "filled", Quantity("filled", "positive"))
        self._computation = result.computation

    @staticmethod
    def of(volume: Volume) -> "FilledTraces | None":
        """For the result of a method that fills traces, however it is held."""
        result = next((each for each in volume.lineage() if isinstance(each, ComputedVolume)), None)
        return FilledTraces(result) if result is not None and result.computation.makes_traces else None

    def read(self, box: Box) -> Cube:
        return np.broadcast_to(self.live_in(box)[..., None], box.shape).astype(np.float32)

    def _find_live(self, box: Box) -> Mask:
        return self._computation.filled[box.shift(self._computation.region.start).traces]
