"""GOCAD's TSurf: one object of vertices and triangles for each fault."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from seisloom.io.layout import Layout, Reading
from seisloom.io.surfaces.building import build, locate_points
from seisloom.io.surfaces.choices import SurfaceChoices
from seisloom.io.surfaces.header import Header, unit_named
from seisloom.io.surfaces.names import distinct, one_word
from seisloom.io.surfaces.parts import Parts
from seisloom.io.surfaces.table import Table, quote
from seisloom.io.surfaces.text import read_text
from seisloom.io.surfaces.world import to_xy
from seisloom.io.surfaces.writers import text_lines, xy_format
from seisloom.model import Fault, Faults, InputError, SeisloomWarning, Survey
from seisloom.model.fault import Points, Triangles

_ROLES = ["x", "y", "z", "name"]
_MOST_STICKS = 20
_NULL = -99999


@dataclass
class _Object:
    name: str
    said: dict[str, list[str]] = field(default_factory=dict)  # the words after each other keyword
    ids: dict[str, int] = field(default_factory=dict)
    vertices: list[list[str]] = field(default_factory=list)  # x, y, z and the properties
    lines: list[int] = field(default_factory=list)
    triangles: list[tuple[int, int, int]] = field(default_factory=list)

    def take(self, number: int, key: str, words: list[str]) -> None:
        if key in ("VRTX", "PVRTX"):
            x, y, z, *properties = words[1:]
            self.ids[words[0]] = len(self.vertices)
            self.vertices.append([x, y, z, *properties])
            self.lines.append(number)
        elif key in ("ATOM", "PATOM"):  # another number for an earlier vertex
            self.ids[words[0]] = self.ids[words[1]]
        elif key == "TRGL":
            a, b, c = (self.ids[word] for word in words[:3])
            self.triangles.append((a, b, c))
        else:
            self.said.setdefault(key, words)

    @property
    def vertical(self) -> tuple[str | None, bool]:
        """The unit of z, and whether it grows upward."""
        is_up = "".join(self.said.get("ZPOSITIVE", [])).lower() == "elevation"
        return unit_named(["", *self.said.get("AXIS_UNIT", [])][-1].strip('"')), is_up

    def throws(self) -> np.ndarray | None:
        """If they are the first property, as in our own files."""
        if self.said.get("PROPERTIES", [])[:1] != ["throw"]:
            return None
        try:
            values = np.array([vertex[3] for vertex in self.vertices], float)
            null = float([*self.said.get("NO_DATA_VALUES", []), f"{_NULL}"][0])
        except (IndexError, ValueError):
            return None
        return np.where((values == null) | np.isinf(values), np.nan, values)


def _objects(path: Path, text: str) -> list[_Object]:
    objects: list[_Object] = []
    for number, line in enumerate(text.split("\n"), 1):
        key, *words = line.split() or [""]
        if key == "GOCAD":
            if words[:1] != ["TSurf"]:
                raise InputError(f"{path}, line {number}: {quote(line)} is not a TSurf. Export a surface or sticks.")
            objects.append(_Object(path.stem))
        elif objects and (name := re.match(r"\s*(?:HEADER\s*\{|HDR)?\s*\*?name\s*:([^}]*)", line)):
            objects[-1].name = name[1].strip() or path.stem
        elif objects:
            try:
                objects[-1].take(number, key, words)
            except (ValueError, LookupError):
                raise InputError(
                    f"{path}, line {number}: {quote(line)} is cut short, or names a vertex that is not above it. "
                    "Mend the line, or export the file again."
                ) from None
    if not (objects := [each for each in objects if each.vertices]):
        raise InputError(f"{path}: has no vertices. Copy or export it again.")
    return objects


def _read(path: Path, survey: Survey | None, chosen: SurfaceChoices) -> Reading:
    if chosen.kind == "polygons":
        raise InputError(f"{path}: is a TSurf, which holds no polygons. Give kind as faults or horizon.")
    text, encoding = read_text(path)
    every = _objects(path, text)
    objects = dict(zip(distinct(each.name for each in every), every, strict=True))
    if chosen.name in objects:
        objects = {chosen.name: objects[chosen.name]}
    (unit, is_up), *others = {each.vertical for each in objects.values()}
    if others:
        raise InputError(f"{path}: its objects differ in the unit or sign of z. Read each with the option name.")
    cells = [(*vertex[:3], name) for name, each in objects.items() for vertex in each.vertices]
    table = Table.of(path, encoding, cells, [line for each in objects.values() for line in each.lines])
    if "END" not in every[-1].said:
        table.warnings.append("No END follows the last object. The file may be incomplete: copy or export it again.")
    has_no_unit = survey is not None and survey.unit == "samples"
    header = Header(labels=["x", "y", "elevation" if is_up else "z"], unit=None if has_no_unit else unit)
    rows = [("Layout", "GOCAD TSurf")]
    if chosen.kind == "horizon":
        return build(table, header, _ROLES, Parts("horizon", needs_kind=True), survey, chosen, rows)

    found = locate_points(table, header, _ROLES, "faults", survey, chosen)
    if (lost := np.isnan(found.points[:, 2])).any():
        raise table.error(table.lines[lost.argmax()], "has a null z. Mend the line, or give null as none.")
    faults, ends = [], np.cumsum([len(each.vertices) for each in objects.values()])
    for (name, each), vertices in zip(objects.items(), np.split(found.points, ends[:-1]), strict=True):
        triangles = np.array(each.triangles, np.int32).reshape(-1, 3)
        fault = Fault.of_mesh(name, _sticks(vertices, triangles, found.survey), vertices, triangles, found.survey)
        faults.append(replace(fault, throws=each.throws()))
    if any(each.dip < 15 for each in faults):
        table.warnings.append("Read as faults, though a surface is nearly level. For a horizon, give kind as horizon.")
    feature = Faults(found.survey, tuple(faults), path.stem, (*table.warnings, *found.tally("kept")))
    return Reading((feature,), found.choices, rows + found.rows("faults"))


def _sticks(vertices: Points, triangles: Triangles, survey: Survey) -> list[Points]:
    """Where some of the lines that cross the mesh cut its edges, so that it can be edited and written as sticks."""
    spans = np.ptp(survey.positions(vertices)[:, :2], axis=0)
    if not len(triangles) or spans.max() < 1e-6:
        return [vertices]
    axis = int(spans.argmax())
    starts, ends = vertices[triangles.ravel()], vertices[np.roll(triangles, 1, axis=1).ravel()]
    low, high = starts[:, axis].min(), starts[:, axis].max()
    lines = survey.axes[axis].labels
    lines = lines[(lines >= low) & (lines <= high)]
    sticks = []
    for line in lines[:: len(lines) // _MOST_STICKS + 1] if len(lines) > 1 else (low, (low + high) / 2, high):
        before, after = starts[:, axis] - line, ends[:, axis] - line
        if (cut := (before * after <= 0) & (before != after)).any():
            share = (before[cut] / (before - after)[cut])[:, None]
            nodes = np.unique((starts[cut] + share * (ends - starts)[cut]).round(6), axis=0)
            sticks.append(nodes[np.argsort(nodes[:, 2], kind="stable")])
    return sticks or [vertices]


def _write(faults: Faults) -> Iterator[str]:
    """With no GEOLOGICAL_TYPE, and with CNXYZ after each vertex, since xtgeo reads no other form."""
    survey, xy = faults.survey, xy_format(faults.survey)
    if len(faults) > 1 or faults[0].throws is not None:
        doubt = f"{faults.name}: some programs, such as xtgeo, read a TSurf only if it has one fault and no throw."
        warnings.warn(doubt, SeisloomWarning, stacklevel=2)
    for fault, name in zip(faults, distinct(one_word(fault.name) for fault in faults), strict=True):
        yield (
            f"GOCAD TSurf 1\nHEADER {{\nname:{name}\n}}\n"
            'GOCAD_ORIGINAL_COORDINATE_SYSTEM\nNAME Default\nAXIS_NAME "X" "Y" "Z"\n'
            f'AXIS_UNIT "{survey.xy_unit}" "{survey.xy_unit}" "{"m" if survey.unit == "samples" else survey.unit}"\n'
            "ZPOSITIVE Depth\nEND_ORIGINAL_COORDINATE_SYSTEM\n"
        )
        ids, places = np.arange(len(fault.vertices)) + 1, to_xy(survey, fault.vertices[:, :2])
        if fault.throws is None:
            yield "TFACE\n"
            yield from text_lines(f"VRTX %d {xy} {xy} %.5f CNXYZ", ids, *places.T, fault.vertices[:, 2])
        else:
            yield f"PROPERTIES throw\nNO_DATA_VALUES {_NULL}\nESIZES 1\nTFACE\n"
            throws = np.nan_to_num(fault.throws, nan=_NULL)
            yield from text_lines(f"PVRTX %d {xy} {xy} %.5f %.5g", ids, *places.T, fault.vertices[:, 2], throws)
        yield from text_lines("TRGL %d %d %d", *(fault.triangles + 1).T)
        yield "END\n"


LAYOUT = Layout(
    "tsurf", "GOCAD TSurf", (".ts",), {Faults: _write}, pattern=r"^GOCAD [A-Z]\w+ +[\d.]+\s*$|\AGOCAD ", read_all=_read
)
