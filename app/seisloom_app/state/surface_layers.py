"""Horizons, maps and faults as layers. This reads files, so it runs on a worker."""

from dataclasses import replace

import numpy as np

from seisloom.display.sheet import Sheet
from seisloom.engine import Resources, compute_surface
from seisloom.methods import SurfaceMethod, find_method
from seisloom.model import Faults, Progress, Surface
from seisloom.project import Project, Source, Step
from seisloom_app.state.layer import Layer


def surface_layer(project: Project, item: Source | Step, before: Layer | None) -> Layer:
    """A step that is not computed as it stands keeps its picks, and what it showed `before`, marked as outdated."""
    layer = Layer("", "", gives=project.gives(item), base=next(iter(item.inputs.values())))
    method = find_method(item.method) if isinstance(item, Step) else None
    if isinstance(item, Step) and method and method.picked:
        rows = getattr(method.parse(item.parameters), method.picked)
        layer.picks = layer.marks = np.array([row[-3:] for row in rows], float).reshape(-1, 3)

    if project.is_fresh(item):
        return _showing(layer, project.surface(project.references(item)[0]))
    assert isinstance(item, Step) and isinstance(method, SurfaceMethod)
    if method.picked and method.gives == "faults":  # sticks cost nothing, so they show even after a burn
        inputs = {name: project.volume(reference) for name, reference in item.inputs.items()}
        return _showing(layer, compute_surface(method, inputs, item.parameters, Resources.parse(), Progress()))
    if before is None or before.surface is None:
        return layer
    surface = before.surface
    if isinstance(surface, Faults):
        gone = item.parameters.get("deleted", [])
        surface = replace(surface, faults=tuple(f for f in surface if f.middle.round(3).tolist() not in gone))
    if layer.picks is not None and before.picks is not None and before.marks is not None:
        snapped = dict(zip(map(tuple, before.picks), before.marks, strict=True))
        layer.marks = np.array([snapped.get(tuple(pick), pick) for pick in layer.picks]).reshape(-1, 3)
    return replace(layer, surface=surface, sheet=before.sheet, histogram=before.histogram, is_outdated=True)


def _showing(layer: Layer, surface: Surface) -> Layer:
    if isinstance(surface, Faults):
        return replace(layer, surface=surface)
    sheet = Sheet(surface)
    if layer.picks is not None:
        inlines, crosslines, _ = surface.survey.axes
        z = np.array([surface.z[inlines.nearest(i), crosslines.nearest(j)] for i, j, _ in layer.picks])
        layer.marks = np.column_stack([layer.picks[:, :2], np.where(np.isnan(z), layer.picks[:, 2], z)])
    return replace(layer, surface=surface, sheet=sheet, histogram=sheet.histogram())
