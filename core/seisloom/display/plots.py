"""Figures of volumes and features, from the data to the file."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.figure import Figure

from seisloom.display.blend import Painted, blend
from seisloom.display.drawing import Look, drawing_of
from seisloom.display.fence import Fence
from seisloom.display.figure import check_figure_target, make_figure, save_figure
from seisloom.display.lines import Lines
from seisloom.display.map_volume import Along
from seisloom.display.panel import Limits, Panel
from seisloom.display.slices import Cut, Plane, axis_label
from seisloom.display.style import Histogram, Style
from seisloom.model import Feature, InputError, Volume


@dataclass(frozen=True)
class Drawn:
    """A layer of a figure. Without a style, it gets its default one."""

    volume: Volume
    name: str
    style: Style | None = None


Outlined = tuple[Feature, Look]


def plot_feature(
    feature: Feature,
    path: Path,
    look: Look | None = None,
    zoom: tuple[Limits, Limits] | None = None,
    outlined: Sequence[Outlined] = (),
) -> None:
    """Draw a feature from above, as a map with contours or as lines. A 2-D line is seen from the side."""
    check_figure_target(path)
    survey, drawing, look = feature.survey, drawing_of(feature), look or Look()
    if (above := drawing.map) is None:
        cut = Plane(survey, 0 if survey.is_line else 2, 0)
        figure = make_figure([Panel(blend([], cut.blank().values.shape), [], cut, lines=drawing.projected(cut, look))])
        figure.axes[0].set_title(f"{feature.name}. {feature.without(look.hidden).summary}", parse_math=False)
    elif survey.is_line:
        figure = Figure(figsize=(10, 4), layout="constrained")
        axes = figure.subplots()
        axes.plot(survey.crosslines, above.values[0])
        axes.set(xlabel=axis_label(survey, 1), ylabel=above.quantity.label)
        axes.yaxis.set_inverted(above.is_structure)
        axes.set_title(feature.name, parse_math=False)
    else:
        cut = Along.of(above)
        painted = [
            Painted(cut.read(above), look.style or above.histogram().default_style(), above.quantity, feature.name)
        ]
        figure = make_figure([Panel(blend(painted, survey.shape[:2]), painted, cut, zoom, lines=_lines(outlined, cut))])
    save_figure(figure, path)


def _lines(outlined: Sequence[Outlined], cut: Cut) -> list[Lines]:
    return [line for feature, look in outlined for line in drawing_of(feature).lines(cut, look)]


def plot_volumes(
    panels: Sequence[Sequence[Drawn]],
    path: Path,
    at: Sequence[float | None] = (None, None, None),
    fence: tuple[tuple[float, float], ...] = (),
    zoom: tuple[Limits, Limits] | None = None,
    outlined: Sequence[Outlined] = (),
) -> None:
    """Draw panels of layers, lowest first: along a fence, or on the one slice that `at` names, or else on all three."""
    check_figure_target(path)
    survey = panels[0][0].volume.survey
    planes: list[Cut] = []
    for number, (axis, label) in enumerate(zip(survey.axes, at, strict=True)):
        if label is not None and not -0.5 <= axis.position(label) <= axis.count - 0.5:
            name = axis_label(survey, number)
            raise InputError(f"{panels[0][0].name}: {name} {label:g} lies outside the survey. Choose from {axis}.")
        planes.append(Plane(survey, number, axis.count // 2 if label is None else axis.nearest(label)))
    chosen = [plane for plane, label in zip(planes, at, strict=True) if label is not None]
    cuts = [Fence(survey, fence)] if fence else planes[:1] if survey.is_line else chosen if len(chosen) == 1 else planes

    made = []
    for drawn in panels:
        styles = [each.style or Histogram.of(each.volume).default_style() for each in drawn]
        for cut in cuts if len(panels) == 1 else cuts[-1:]:
            painted = [
                Painted(cut.read(d.volume), s, d.volume.quantity, d.name) for d, s in zip(drawn, styles, strict=True)
            ]
            caption = drawn[-1].name * (len(panels) > 1)
            made.append(
                Panel(blend(painted, cut.blank().values.shape), painted, cut, zoom, caption, _lines(outlined, cut))
            )
    save_figure(make_figure(made), path)
