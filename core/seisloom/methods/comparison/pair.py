"""What the comparisons share: their two inputs, the traces that both hold, and the total."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisloom.declaration import SEISMIC, Input, Parameters, Tile
from seisloom.declaration.passes import boxes_of
from seisloom.model import InputError, Mask, Progress, Volume

CLAPP = "Clapp, Prediction error filters to enhance differences"
PAIR = (
    replace(SEISMIC, help="The reference volume."),
    Input("other", "The volume to compare with the reference, on the same grid.", is_amplitude=True),
)


@dataclass(frozen=True)
class Overlap:
    """The traces that are live in both volumes, and how many are live in only one."""

    live: Mask
    unpaired: int

    @staticmethod
    def of(inputs: Mapping[str, Volume], progress: Progress) -> "Overlap":
        seismic, other = inputs["seismic"], inputs["other"]
        live, unpaired = np.empty(seismic.shape[:2], bool), 0
        for box in boxes_of(seismic, progress):
            first, second = seismic.live_in(box), other.live_in(box)
            live[box.traces] = first & second
            unpaired += int((first != second).sum())
        if unpaired and not live.any():
            raise InputError(
                f"{seismic.name} and {other.name} have no live trace in common. Give volumes that cover the same area."
            )
        return Overlap(live, unpaired)

    def under(self, tile: Tile) -> Mask:
        """The part of the map that a tile holds. The user is told of what is left out."""
        if self.unpaired:
            traces = "1 trace is" if self.unpaired == 1 else f"{self.unpaired:,} traces are"
            tile.warn(f"{traces} live in only one of the two volumes. The difference is 0 there.")
        return self.live[tile.box.traces]


def total(
    inputs: Mapping[str, Volume], outputs: Sequence[Volume], p: Parameters, progress: Progress
) -> dict[str, float]:
    """The sum of the difference's absolute values."""
    (difference,) = outputs
    parts = (np.abs(difference.read(box), dtype=np.float64, order="C") for box in boxes_of(difference, progress))
    return {"total": sum(float(part.sum()) for part in parts)}
