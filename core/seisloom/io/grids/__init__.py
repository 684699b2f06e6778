"""Reads and writes horizons and maps as regular grids of nodes."""

from seisloom.io.grids import cps3, geotiff, irap, surfer, zmap

LAYOUTS = (zmap.LAYOUT, irap.TEXT, irap.BINARY, cps3.LAYOUT, surfer.LAYOUT, geotiff.LAYOUT)
