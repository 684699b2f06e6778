"""Turns slices into pictures, for the window and for figures. Needs no Qt."""

from seisloom.display import kinds
from seisloom.display.blend import Image, Painted, blend
from seisloom.display.colormaps import COLORMAPS, color_table
from seisloom.display.slices import Cut, Plane, Slice
from seisloom.display.style import Histogram, Style

__all__ = [
    "COLORMAPS",
    "Cut",
    "Histogram",
    "Image",
    "Painted",
    "Plane",
    "Slice",
    "Style",
    "blend",
    "color_table",
    "kinds",
]
