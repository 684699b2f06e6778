"""The lines of the layouts that hold polygons. Each ring is closed by its first corner."""

import json
from collections.abc import Iterator

import numpy as np

from seisloom.model import Polygons
from seisloom.model.fault import Points


def rings(polygons: Polygons) -> list[Points]:
    return [np.vstack([each.corners, each.corners[:1]]) for each in polygons]


def geojson(polygons: Polygons) -> Iterator[str]:
    """In the survey's own X and Y, and not in degrees."""
    features = []
    for polygon, ring in zip(polygons, rings(polygons), strict=True):
        x, y = polygons.survey.xy(ring[:, 0], ring[:, 1])
        is_anticlockwise = (x - x[0])[:-1] @ np.diff(y) > (y - y[0])[:-1] @ np.diff(x)
        corners = np.column_stack([x, y, ring[:, 2]]).round(3)[:: 1 if is_anticlockwise else -1].tolist()
        geometry = {"type": "Polygon", "coordinates": [corners]}
        features.append(json.dumps({"type": "Feature", "properties": {"name": polygon.name}, "geometry": geometry}))
    yield '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"
