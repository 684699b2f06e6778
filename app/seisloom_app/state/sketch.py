"""What a mouse tool shows while it works. None of it is saved."""

from dataclasses import dataclass

from seisloom.display import Cut
from seisloom.display.lines import Lines

SKETCH_COLOR = "#f5c542"


@dataclass(frozen=True)
class Sketch:
    """Lines on the one cut where they were drawn."""

    cut: Cut
    lines: Lines


@dataclass(frozen=True)
class Probe:
    """A box on a section, whose spectrum is shown."""

    cut: Cut
    columns: range
    rows: range
