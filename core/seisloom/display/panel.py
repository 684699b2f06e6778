"""What one panel of a figure shows."""

from collections.abc import Sequence
from dataclasses import dataclass

from seisloom.display.blend import Image, Painted
from seisloom.display.lines import Lines
from seisloom.display.slices import Cut

IMAGES = (".png", ".pdf", ".svg", ".jpg")

Limits = tuple[float, float]


@dataclass(frozen=True)
class Panel:
    """A picture, its layers, the cut that it shows, and the labels to zoom to."""

    image: Image
    layers: Sequence[Painted]
    cut: Cut
    zoom: tuple[Limits, Limits] | None = None
    caption: str = ""
    lines: Sequence[Lines] = ()  # of horizons and faults
