"""Reads and writes horizons, maps, faults and polygons as text."""

from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.reader import read_surfaces
from seisloom.io.surfaces.text import is_surface_file

__all__ = ["SurfaceChoices", "is_surface_file", "read_surfaces"]
