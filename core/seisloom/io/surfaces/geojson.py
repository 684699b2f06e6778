"""Polygons as GeoJSON."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from seisloom.io.layout import Layout, Reading
from seisloom.io.surfaces.building import build
from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.header import Header
from seisloom.io.surfaces.names import one_line
from seisloom.io.surfaces.parts import Parts
from seisloom.io.surfaces.table import Table
from seisloom.io.surfaces.text import read_text
from seisloom.io.surfaces.writers import rings
from seisloom.model import InputError, Polygons, Survey

_OPENING = r'\A\s*\{[\s\S]*?"type"\s*:\s*"(?:FeatureCollection|Feature|(?:Multi)?(?:Polygon|LineString))"'
_AGAIN = "Copy or export it again."


def _read(path: Path, survey: Survey | None, chosen: SurfaceChoices) -> Reading:
    if chosen.kind not in (None, "polygons"):
        raise InputError(f"{path}: is GeoJSON, from which only polygons are read. Leave out kind.")
    text, encoding = read_text(path)
    skipped: set[str] = set()
    try:
        outlines = list(_outlines(json.loads(text), "", skipped))
        corners = [
            (float(x), float(y), float(z[0] if z else "nan"), name, number)
            for number, (name, ring) in enumerate(outlines)
            for x, y, *z in ring
        ]
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: is not whole JSON ({error.msg}). {_AGAIN}") from None
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError, RecursionError):
        raise InputError(f"{path}: a geometry does not have the form that GeoJSON gives its type. {_AGAIN}") from None
    if not corners:
        raise InputError(f"{path}: holds no polygon or closed line. Export the outlines as polygons.")
    are_degrees = all(abs(x) <= 180 and abs(y) <= 90 for x, y, *_ in corners)
    if are_degrees and survey is not None and np.abs(survey.xy(survey.inlines[0], survey.crosslines[0])).max() > 1e4:
        raise InputError(f"{path}: is in degrees. Export it in the map projection of the survey.")
    table = Table.of(path, encoding, [tuple(map(str, each[:4])) for each in corners], [1] * len(corners))
    table.warnings += [f"Left out {what}." for what in sorted(skipped)]
    parts = Parts("polygons", [str(each[4]) for each in corners])
    return build(table, Header(), ["x", "y", "z", "name"], parts, survey, chosen, [("Layout", "GeoJSON")])


def _outlines(item: Any, name: str, skipped: set[str]) -> Iterator[tuple[str, Any]]:
    """The name and the corners of each polygon's outer ring, and of each line that closes."""
    kind = item["type"]
    if kind in ("FeatureCollection", "GeometryCollection"):
        for each in item["features" if kind == "FeatureCollection" else "geometries"]:
            yield from _outlines(each, name, skipped)
    elif kind == "Feature":
        given = [value for key, value in (item.get("properties") or {}).items() if key.lower() == "name" and value]
        if item["geometry"]:
            yield from _outlines(item["geometry"], one_line(str(given[0])) if given else "", skipped)
    elif kind.startswith("Multi"):
        for each in item["coordinates"]:
            yield from _outlines({"type": kind.removeprefix("Multi"), "coordinates": each}, name, skipped)
    elif kind == "Polygon":
        skipped.update(["the holes in polygons"] * (len(item["coordinates"]) > 1))
        yield from ((name, ring) for ring in item["coordinates"][:1])
    elif kind == "LineString" and item["coordinates"][:1] == item["coordinates"][-1:]:
        yield name, item["coordinates"]
    else:
        skipped.add("points and open lines")


def _write(polygons: Polygons) -> Iterator[str]:
    """In the survey's own X and Y, and not in degrees."""
    features = []
    for polygon, ring in zip(polygons, rings(polygons), strict=True):
        x, y = polygons.survey.xy(ring[:, 0], ring[:, 1])
        is_anticlockwise = (x - x[0])[:-1] @ np.diff(y) > (y - y[0])[:-1] @ np.diff(x)
        corners = np.column_stack([x, y, ring[:, 2]]).round(3)[:: 1 if is_anticlockwise else -1].tolist()
        geometry = {"type": "Polygon", "coordinates": [corners]}
        features.append(json.dumps({"type": "Feature", "properties": {"name": polygon.name}, "geometry": geometry}))
    yield '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


LAYOUT = Layout("geojson", "GeoJSON", (".geojson",), {Polygons: _write}, pattern=_OPENING, read_all=_read)
