"""The lines that features draw on a picture."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from seisloom.display import Cut
from seisloom.display.drawing import Drawing, Look
from seisloom.display.lines import Lines, Path, contour_levels, contours
from seisloom.display.map_volume import Along
from seisloom.project.recipe import owner
from seisloom_app.state.layer import Layer
from seisloom_app.state.scene import Scene


@dataclass(frozen=True)
class Overlay:
    """What is to be drawn of one layer. It compares equal for as long as that stays the same."""

    layer: Layer = field(compare=False)
    drawing: Drawing[Any]
    look: Look


@dataclass(frozen=True)
class Linework:
    lines: Sequence[Lines] = ()
    contours: dict[float, list[Path]] = field(default_factory=dict)

    @staticmethod
    def of(overlays: Sequence[Overlay], cut: Cut) -> "Linework":
        lines = [line for each in overlays for line in each.drawing.lines(cut, each.look)]
        if not isinstance(cut, Along):
            return Linework(lines)
        levels = contour_levels(cut.map.horizon).tolist()
        return Linework(lines, dict(zip(levels, contours(cut.map.smoothed, levels), strict=True)))


def overlays_of(scene: Scene, in_3d: bool = False) -> list[Overlay]:
    """Of a horizon and the maps on it, one is drawn: its own line on a slice, and the selected or newest in 3-D."""
    layers = sorted(scene.features(), key=lambda e: e is scene.current if in_3d else e.carrier == owner(e.reference))
    return [
        Overlay(layer, layer.drawing, replace(layer.look, chosen=scene.chosen_part.get(layer.reference)))
        for layer in {each.carrier: each for each in layers}.values()
        if layer.drawing
    ]
