"""Faults: a line of its own colour for each, and meshes in 3-D."""

import math
import re
import weakref
import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seisloom.display.blend import Painted
from seisloom.display.colormaps import color_table
from seisloom.display.crossings import paths_on
from seisloom.display.drawing import Drawing, Look
from seisloom.display.lines import Lines, Path, distance_to, joined, on_cut
from seisloom.display.meshes import Mesh, lit
from seisloom.display.slices import Cut, Plane, screen_axes
from seisloom.display.style import Style
from seisloom.model import Fault, Faults, Quantity, Survey

THROW_COLORS = "fire"
_SHADES = weakref.WeakKeyDictionary[Fault, tuple[object, NDArray[np.float32]]]()  # an edit changes one of hundreds
_NEARBY = 50  # slices
_FAULT_COLORS = ("#e6194b", "#12a14b", "#ff9500", "#a53fe0", "#00a6c8", "#f032b0", "#86b300", "#4363ff")


class FaultsDrawing(Drawing[Faults], draws=Faults):
    icon = "slash-forward"
    _hiding: tuple[object, Faults] | None = None

    def _shown(self, look: Look) -> Faults:
        if not (last := self._hiding) or last[0] != look.hidden:
            last = self._hiding = look.hidden, self.feature.without(look.hidden)
        return last[1]

    def lines(self, cut: Cut, look: Look) -> list[Lines]:
        faults = self._shown(look)
        chosen = _lines([each for each in faults if each.name == look.chosen], cut)
        lines = _lines([each for each in faults if each.name != look.chosen], cut)
        lines += [replace(each, is_bold=True) for each in chosen]
        picked = [each for each in faults if has_nodes(each)] if look.is_edited else []
        nodes = on_cut(np.concatenate([np.zeros((0, 3)), *(each.vertices for each in picked)]), cut)
        nearby = [Lines(_nearby(each, cut), fault_color(each), is_faint=True) for each in picked]
        return [
            *(each for each in nearby if len(each.path)),
            *lines,
            *[Lines(nodes, "#ffffff", is_nodes=True)] * bool(len(nodes)),
        ]

    def nearest(self, cut: Cut, look: Look, place: Path, pixel: Path) -> tuple[Fault, float] | None:
        """The fault whose line passes nearest to a place on a cut, and how near, in pixels of the given size."""
        misses = {
            each: distance_to(path / pixel, place / pixel)
            for each, path in paths_on(self._shown(look).faults, cut).items()
        }
        return min(misses.items(), key=lambda each: each[1], default=None)

    def projected(self, plane: Plane, look: Look) -> list[Lines]:
        axes = screen_axes(plane.axis)
        return [Lines(joined(s[:, axes] for s in each.sticks), fault_color(each)) for each in self._shown(look)]

    def color_key(self, look: Look) -> Painted | None:
        return throw_key(self.feature, look.name) if look.by_throw else None

    def mesh(self, look: Look, survey: Survey, stretch: Sequence[float]) -> Mesh | None:
        """One mesh for all. The chosen fault is paler. Picked and imported sticks are drawn too."""
        if not (faults := self._shown(look)):
            return None
        counts = [len(each.vertices) for each in faults]
        vertices = survey.positions(np.concatenate([each.vertices for each in faults]))
        starts = np.cumsum([0, *counts])
        triangles = np.concatenate([each.triangles + start for each, start in zip(faults, starts, strict=False)])
        scale = throw_scale(self.feature) if look.by_throw else None

        def shaded(fault: Fault) -> NDArray[np.float32]:
            is_chosen, (how, colors) = fault.name == look.chosen, _SHADES.get(fault, (None, None))
            if colors is None or how != (is_chosen, scale, survey, tuple(stretch)):
                own = _vertex_colors(fault, is_chosen, scale) / 255
                colors = lit(survey.positions(fault.vertices) * stretch, fault.triangles, own)
                _SHADES[fault] = (is_chosen, scale, survey, tuple(stretch)), colors
            return colors

        shades = np.concatenate(list(map(shaded, faults)))
        sticks = [stick for each in faults if math.isnan(each.confidence) for stick in each.sticks]
        ends = np.concatenate([np.zeros((0, 3)), *(np.repeat(stick, 2, axis=0)[1:-1] for stick in sticks)])
        return Mesh(vertices, triangles.astype(np.int32), shades, segments=survey.positions(ends))


def has_nodes(fault: Fault) -> bool:
    return math.isnan(fault.confidence) and fault.is_sticks


def _nearby(fault: Fault, cut: Cut) -> Path:
    """The sticks on the nearest parallel slice to each side that has any, as if they lay on this one."""
    if type(cut) is not Plane:
        return joined([])
    level = [
        (cut.offsets(cut.survey.positions(each))[0], each) for each in fault.sticks if not np.ptp(each[:, cut.axis])
    ]
    nearest = {min((off for off, _ in level if 0.5 < side * off <= _NEARBY), key=abs, default=0) for side in (1, -1)}
    return joined(stick[:, screen_axes(cut.axis)] for off, stick in level if off and off in nearest)


def fault_color(fault: Fault) -> str:
    if fault.color:
        return fault.color
    number = re.search(r"\d+$", fault.name)
    return _FAULT_COLORS[(int(number[0]) - 1 if number else zlib.crc32(ascii(fault.name).encode())) % 8]


def throw_scale(faults: Faults) -> float:
    """The throw that gets the last colour."""
    return max((each.throw for each in faults if each.throw > 0), default=1.0)


def throw_key(faults: Faults, name: str) -> Painted | None:
    if not any(each.area and each.throws is not None for each in faults):
        return None
    style = Style(colormap=THROW_COLORS, high=throw_scale(faults))
    return Painted.key(style, Quantity("throw", "positive", unit=faults.survey.unit), name)


def _vertex_colors(fault: Fault, is_chosen: bool, scale: float | None) -> NDArray[np.float64]:
    """By throw, up to `scale`, or grey where it is unknown; or else in the fault's own colour."""
    if scale is None or fault.throws is None:
        own = bytes.fromhex("ffffff" if is_chosen else fault_color(fault)[1:])
        return np.tile(np.array(list(own), float), (len(fault.vertices), 1))
    colors = color_table(THROW_COLORS)[
        np.rint(255 * np.clip(np.nan_to_num(fault.throws) / scale, 0, 1)).astype(int), :3
    ]
    shades = np.where(np.isnan(fault.throws)[:, None], 140.0, colors)
    return (shades + 255) / 2 if is_chosen else shades


def _lines(faults: Sequence[Fault], cut: Cut) -> list[Lines]:
    """One path for each colour."""
    paths: dict[str, list[Path]] = {}
    for fault, path in paths_on(faults, cut).items():
        paths.setdefault(fault_color(fault), []).append(path)
    return [Lines(joined(each), color) for color, each in paths.items()]
