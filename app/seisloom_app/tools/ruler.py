"""Measuring with a drag."""

import math

import numpy as np

from seisloom.model.survey import BIN_SIZE, VELOCITY
from seisloom_app.tools.tool import Spot, Stroke


class RulerTool(Stroke):
    name, key, icon, group, button = "Measure", "R", "ruler", "measure", "Ruler"
    tooltip = "Drag from one point to another"

    def show(self, spots: list[Spot]) -> None:
        self.sketch(spots[0], spots[-1], is_arrow=True, text=_measure(spots[0], spots[-1]))

    def stroked(self, spots: list[Spot]) -> None:
        if len(spots) > 1:
            self.show(spots)


def _measure(start: Spot, end: Spot) -> str:
    survey, (one, other) = start.cut.survey, np.array([start.point, end.point])
    east, north, down = np.diff(survey.in_metres([one, other], VELOCITY, BIN_SIZE), axis=0)[0]
    if survey.is_placed:
        words = [f"{math.dist(survey.xy(*one[:2]), survey.xy(*other[:2])):,.0f} {survey.xy_unit}"]
    else:
        words = [f"{math.dist(start.position[:2], end.position[:2]):.0f} traces"]
    if rise := other[2] - one[2]:
        words.append(f"{abs(rise):.4g} {survey.unit} {'down' if rise > 0 else 'up'}")
    if survey.is_placed and start.cut.is_map:
        words.append(f"azimuth {math.degrees(math.atan2(east, north)) % 360:.0f}°")
    elif survey.is_placed and survey.unit != "samples":
        assumed = f" at {VELOCITY:,.0f} m/s" * (survey.unit == "ms")
        words.append(f"dip {math.degrees(math.atan2(abs(down), math.hypot(east, north))):.0f}°{assumed}")
    return ", ".join(words)
