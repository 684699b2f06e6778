"""GeoTIFF, for a GIS: one 32-bit pixel for each trace, in the survey's own X and Y."""

import io
from collections.abc import Iterator
from typing import Any

import numpy as np

from seisloom.io.grids.exporting import Surface, for_surfaces, on_traces, squared
from seisloom.io.layout import Layout

_PIXEL_SCALE, _TIEPOINT, _TRANSFORMATION, _GEO_KEYS, _NO_DATA = 33550, 33922, 34264, 34735, 42113
_RASTER_TYPE, _PIXEL_IS_AREA, _LINEAR_UNITS = 1025, 1, 3076
_EPSG_UNITS = {"m": 9001, "ft": 9002}


def _write(surface: Surface) -> Iterator[bytes]:
    import tifffile

    traces = on_traces(surface)
    upright = squared(traces, may_turn=False)
    grid = upright or traces
    # An image runs from the top down, and is placed by the outer corner of its first pixel.
    down, right = -grid.steps[0], grid.steps[1]
    x, y = grid.corners[2] - (down + right) / 2
    tags: list[Any]
    if upright:  # the form that every GIS reads
        tags = [(_PIXEL_SCALE, "d", 3, (right[0], -down[1], 0)), (_TIEPOINT, "d", 6, (0, 0, 0, x, y, 0))]
    else:
        matrix = right[0], down[0], 0, x, right[1], down[1], 0, y, 0, 0, 0, 0, 0, 0, 0, 1
        tags = [(_TRANSFORMATION, "d", 16, matrix)]
    keys = 1, 1, 0, 2, _RASTER_TYPE, 0, 1, _PIXEL_IS_AREA, _LINEAR_UNITS, 0, 1, _EPSG_UNITS[surface.survey.xy_unit]
    tags += [(_GEO_KEYS, "H", len(keys), keys), (_NO_DATA, "s", 0, "nan")]
    file = io.BytesIO()
    pixels = grid.values[::-1].astype(np.float32)
    tifffile.imwrite(file, pixels, photometric="minisblack", metadata=None, software="Seisloom", extratags=tags)
    yield file.getvalue()


LAYOUT = Layout("geotiff", "GeoTIFF", (".tif", ".tiff"), for_surfaces(_write))
