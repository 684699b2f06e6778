"""Annotated figures of slices, fit for a report."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from seisloom.display.fonts import cover_letters
from seisloom.display.lines import contour_levels
from seisloom.display.map_volume import Along
from seisloom.display.panel import IMAGES, Panel
from seisloom.display.slices import is_mirrored
from seisloom.io.atomic import check_writable, replacing
from seisloom.model import InputError

_HALO = [withStroke(linewidth=2.4, foreground="#00000080")]


def _draw(panel: Panel, axes: Axes) -> None:
    if (cut := panel.cut) is None:
        axes.imshow(panel.image)
        axes.set_axis_off()
        return
    across, down = ((axis.label(-0.5), axis.label(axis.count - 0.5)) for axis in cut.axes)
    aspect = cut.aspect if cut.is_map else None
    axes.imshow(panel.image, extent=(*across, *down), origin="lower", aspect=aspect or "auto", interpolation="bilinear")
    for each in panel.lines:
        axes.plot(*each.path.T, color=each.color, linewidth=1.4, label=each.name, path_effects=_HALO)
    if named := [line for line, each in zip(axes.lines, panel.lines, strict=True) if each.name]:
        legend = axes.legend(named, [each.name for each in panel.lines if each.name], loc="upper right", fontsize=8)
        for text in legend.get_texts():
            text.set_parse_math(False)
    if isinstance(cut, Along) and min(cut.survey.shape[:2]) > 1 and len(levels := contour_levels(cut.map.horizon)):
        grid = cut.survey.crosslines, cut.survey.inlines, cut.map.smoothed.z
        color = "#000000b0" if cut.map.is_structure else "#0b857790"
        axes.clabel(axes.contour(*grid, levels, colors=color, linewidths=0.5, linestyles="solid"), fontsize=7, fmt="%g")
    if panel.zoom:
        across, down = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in zip((across, down), panel.zoom, strict=True))
    axes.set(xlim=sorted(across), ylim=sorted(down, reverse=not cut.is_map or is_mirrored(cut.survey)))
    axes.set(xlabel=cut.labels[0], ylabel=cut.labels[1], facecolor="#dbe4f0" if isinstance(cut, Along) else "#e6e6e6")
    axes.set_title(f"{cut.title}: {panel.caption}" if panel.caption else cut.title, parse_math=False)
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))


def make_figure(panels: Sequence[Panel]) -> Figure:
    """Panels with a colour bar for each layer. Two sections and a map make a spread; others make a grid."""
    layout: Literal["compressed", "constrained"] = "compressed" if isinstance(panels[0].cut, Along) else "constrained"
    figure = Figure(figsize=(13, 6.5) if len(panels) > 1 else (10, 6.5), layout=layout)
    is_spread = len({panel.cut for panel in panels}) == 3
    grid = figure.subplot_mosaic("02;12" if is_spread else "01;23" if len(panels) == 4 else "012"[: len(panels)])
    for number, panel in enumerate(panels):
        _draw(panel, grid[str(number)])
    layers = list({layer.name: layer for panel in panels for layer in panel.layers}.values())
    for layer in reversed(layers):
        style = layer.style
        colors = style.colors / 255
        scale = ScalarMappable(Normalize(style.low, style.high), ListedColormap(colors))
        bar = figure.colorbar(scale, ax=list(grid.values()), fraction=0.05, aspect=35, shrink=0.8, pad=0.015)
        if layer.quantity.kind == "elevation":
            bar.ax.invert_yaxis()
        bar.set_label(f"{layer.name}: {layer.quantity.label}", parse_math=False)
    if not any(panel.caption for panel in panels):
        figure.suptitle(" over ".join(layer.name for layer in reversed(layers)), parse_math=False)
    return figure


def check_figure_target(path: Path) -> None:
    check_writable(path)
    if path.suffix.lower() not in IMAGES:
        raise InputError(f"{path}: the extension names no image format. Use one of {', '.join(IMAGES)}.")


def save_figure(figure: Figure, path: Path) -> None:
    check_figure_target(path)
    cover_letters(figure)
    kind = path.suffix[1:].lower()
    undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(
        kind
    )  # so that a rebuilt figure is the same file
    with replacing(path) as temporary, rc_context({"svg.hashsalt": "seisloom"}):
        figure.savefig(temporary, format=kind, dpi=150, metadata=undated)
