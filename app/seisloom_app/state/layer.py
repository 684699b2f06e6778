"""A volume, a horizon or faults, with how it is shown."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field

from pydantic import BaseModel

from seisloom.display import Histogram, Style
from seisloom.display.filled import TINT, FilledTraces
from seisloom.display.sheet import Sheet
from seisloom.display.style import CHANNELS
from seisloom.methods.declaration import Gives
from seisloom.model import Fault, Faults, Quantity, Surface, Volume
from seisloom.model.fault import Point, Points

PREVIEW = "(preview)"  # no id has brackets


@dataclass(eq=False)
class Layer:
    """A lazy layer's volume computes what is read of it. Without a `style`, it is styled from its histogram.

    A layer that `gives` a horizon, a map or faults has a `surface` and no volume.
    """

    reference: str
    name: str
    volume: Volume | None = None
    lazy: bool = False
    visible: bool = False
    style: Style | None = None
    histogram: Histogram | None = None
    settled: bool = False  # a lazy layer's histogram comes from a whole slice
    channel: str | None = None  # its default place in an RGB blend
    companions: list["Layer"] = field(default_factory=list)  # the other bands of a preview, shown with it
    is_flattened: bool = False  # its vertical axis is geologic time
    gives: Gives = "volume"
    surface: Surface | None = None
    sheet: Sheet | None = None  # a horizon or a map, as seen from above
    base: str = ""  # the volume whose survey the surface lies in
    horizon: str = ""  # the id of the horizon that a map lies on, or of the horizon itself
    color: str = ""
    picks: Points | None = None  # as they were clicked
    marks: Points | None = None  # and where each is drawn: a seed on the event that it snapped to
    is_outdated: bool = False  # the surface is that of earlier picks or parameters
    hidden: frozenset[Point] = frozenset()  # one on each hidden fault, since names change when faults are linked anew

    @property
    def looks(self) -> "Looks":
        return Looks(visible=self.visible, style=self.style, hidden=tuple(sorted(self.hidden)) or None)

    @functools.cached_property
    def tint(self) -> "Layer | None":
        """A layer that marks this one's filled traces."""
        marks = None if self.volume is None else FilledTraces.of(self.volume)
        return None if marks is None else Layer(f"{self.reference}:filled", "filled", marks, style=TINT)

    @property
    def is_seismic(self) -> bool:
        return self.volume is not None and self.volume.quantity.kind == "amplitude"

    @property
    def hidden_faults(self) -> frozenset[Fault]:
        return _passing_through(self.surface, self.hidden) if isinstance(self.surface, Faults) else frozenset()

    @property
    def is_source(self) -> bool:
        return ":" not in self.reference and self.reference != PREVIEW

    @property
    def drawn_style(self) -> Style | None:
        if self.style or not self.histogram:
            return self.style
        style = self.histogram.default_style()
        return style.model_copy(update={"blend": self.channel}) if self.channel else style


@functools.lru_cache(8)
def _passing_through(faults: Faults, points: frozenset[Point]) -> frozenset[Fault]:
    return faults.through(points)


def channels_of(outputs: Sequence[Quantity]) -> Sequence[str | None]:
    """A method's three magnitudes make an RGB blend."""
    return CHANNELS if [each.kind for each in outputs] == ["positive"] * 3 else [None] * len(outputs)


class Looks(BaseModel):
    """What the project file keeps of a layer."""

    visible: bool = False
    style: Style | None = None
    hidden: tuple[Point, ...] | None = None
