"""Features as layers. This reads files, so it runs on a worker."""

from dataclasses import replace

import numpy as np

from seisloom.declaration import FeatureMethod, find_method
from seisloom.display.drawing import drawing_of
from seisloom.engine import Resources, compute_feature
from seisloom.model import Feature, Progress
from seisloom.project import Project, Source, Step
from seisloom_app.state.layer import Layer


def feature_layer(project: Project, item: Source | Step, before: Layer | None) -> Layer:
    """A step that is not computed as it stands keeps its picks, and what it showed `before`, marked as outdated."""
    layer = Layer("", "", kind=project.kind(item), base=next(iter(item.inputs.values())))
    method = find_method(item.method) if isinstance(item, Step) else None
    if isinstance(item, Step) and method and method.picked:
        rows = getattr(method.parse(item.parameters), method.picked)
        layer.picks = layer.marks = np.array([row[-3:] for row in rows], float).reshape(-1, 3)

    if project.is_fresh(item):
        return _showing(layer, project.feature(project.references(item)[0]))
    assert isinstance(item, Step) and isinstance(method, FeatureMethod)
    if method.is_instant:
        inputs = {name: project.volume(reference) for name, reference in item.inputs.items()}
        return _showing(layer, compute_feature(method, inputs, item.parameters, Resources.parse(), Progress()))
    if before is None or before.feature is None:
        return layer
    feature = before.feature
    for name, declared in method.parameters.declared().items():
        if declared.removes:
            feature = feature.without(list(map(tuple, item.parameters.get(name, []))), within=0.01)
    drawing = before.drawing if len(feature.parts) == len(before.feature.parts) else drawing_of(feature)
    if layer.picks is not None and before.picks is not None and before.marks is not None:
        snapped = dict(zip(map(tuple, before.picks), before.marks, strict=True))
        layer.marks = np.array([snapped.get(tuple(pick), pick) for pick in layer.picks]).reshape(-1, 3)
    return replace(layer, drawing=drawing, histogram=before.histogram, is_outdated=True)


def _showing(layer: Layer, feature: Feature) -> Layer:
    layer.drawing = drawing = drawing_of(feature)
    layer.marks = None if layer.picks is None else drawing.marks(layer.picks)
    layer.histogram = None if drawing.map is None else drawing.map.histogram()
    return layer
