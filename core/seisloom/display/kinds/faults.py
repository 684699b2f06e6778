"""Faults: a line of its own colour for each, and meshes in 3-D."""

import math
import re
import zlib
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from seisloom.display.colormaps import color_table
from seisloom.display.drawing import Drawing, Look
from seisloom.display.lines import Lines, Path, flat_pieces, joined, on_cut
from seisloom.display.meshes import Mesh, lit
from seisloom.display.slices import Cut, Plane, screen_axes
from seisloom.model import Fault, Faults, Survey

THROW_COLORS = "fire"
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
        chosen = _lines((each for each in faults if each.name == look.chosen), cut)
        return _lines((each for each in faults if each.name != look.chosen), cut) + [
            replace(each, is_bold=True) for each in chosen
        ]

    def projected(self, plane: Plane, look: Look) -> list[Lines]:
        axes = screen_axes(plane.axis)
        return [Lines(joined(s[:, axes] for s in each.sticks), fault_color(each)) for each in self._shown(look)]

    def mesh(self, look: Look, survey: Survey, stretch: Sequence[float]) -> Mesh | None:
        """One mesh for all. The chosen fault is paler. Picked and imported sticks are drawn too."""
        if not (faults := self._shown(look)):
            return None
        counts = [len(each.vertices) for each in faults]
        vertices = survey.positions(np.concatenate([each.vertices for each in faults]))
        starts = np.cumsum([0, *counts])
        triangles = np.concatenate([each.triangles + start for each, start in zip(faults, starts, strict=False)])
        scale = throw_scale(self.feature) if look.by_throw else None
        colors = np.concatenate([_vertex_colors(each, each.name == look.chosen, scale) for each in faults])
        shades = lit(vertices * stretch, triangles, colors / 255)
        sticks = [stick for each in faults if math.isnan(each.confidence) for stick in each.sticks]
        ends = np.concatenate([np.zeros((0, 3)), *(np.repeat(stick, 2, axis=0)[1:-1] for stick in sticks)])
        return Mesh(vertices, triangles.astype(np.int32), shades, segments=survey.positions(ends))


def fault_color(fault: Fault) -> str:
    number = re.search(r"\d+$", fault.name)
    return _FAULT_COLORS[(int(number[0]) - 1 if number else zlib.crc32(ascii(fault.name).encode())) % 8]


def throw_scale(faults: Faults) -> float:
    """The throw that gets the last colour."""
    return max((each.throw for each in faults if each.throw > 0), default=1.0)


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


def _lines(faults: Iterable[Fault], cut: Cut) -> list[Lines]:
    """One path for each colour."""
    paths: dict[str, list[Path]] = {}
    for fault in faults:
        if len(path := _path(fault, cut)):
            paths.setdefault(fault_color(fault), []).append(path)
    return [Lines(joined(each), color) for color, each in paths.items()]


def _path(fault: Fault, cut: Cut) -> Path:
    """The mesh's crossing, and the sticks that lie in the cut."""
    paths: list[Path] = []
    if type(cut) is Plane:
        axis, (low, high) = cut.survey.axes[cut.axis], fault.bounds[:, cut.axis]
        if not axis.position(low) - 0.5 <= cut.index <= axis.position(high) + 0.5:
            return joined([])
    for off, flat, span in flat_pieces(fault.vertices, cut):
        if not ((off <= 0.5).any() and (off >= -0.5).any()):
            continue
        is_above = off[fault.triangles] > 0
        crossed = fault.triangles[is_above.any(axis=1) & ~is_above.all(axis=1)]
        edges = np.stack([crossed, np.roll(crossed, 1, axis=1)], axis=-1).reshape(-1, 2)
        a, b = edges[(off[edges[:, 0]] > 0) != (off[edges[:, 1]] > 0)].T
        ends = (flat[a] + (off[a] / (off[a] - off[b]))[:, None] * (flat[b] - flat[a])).reshape(-1, 2, 2)
        ends = ends[(ends[..., 0].mean(axis=1) >= span[0]) & (ends[..., 0].mean(axis=1) <= span[1])]
        paths.append(np.concatenate([ends, np.full((len(ends), 1, 2), np.nan)], axis=1).reshape(-1, 2))
        if math.isnan(fault.confidence) or not len(fault.triangles):
            paths += [path for stick in fault.sticks if len(path := on_cut(stick, cut)) == len(stick)]
    return joined(path for path in paths if len(path))
