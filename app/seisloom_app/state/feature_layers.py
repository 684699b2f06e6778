"""Features as layers. This reads files, so it runs on a worker."""

from dataclasses import replace

from seisloom.declaration import FeatureMethod, find_method
from seisloom.declaration.edits import Edited
from seisloom.display.drawing import drawing_of
from seisloom.engine import Resources
from seisloom.model import Feature, Progress
from seisloom.project import Project, Source, Step
from seisloom_app.state.layer import Layer


def is_at_hand(project: Project, item: Source | Step) -> bool:
    return project.is_fresh(item) or (isinstance(item, Step) and project.held_feature(item) is not None)


def feature_layer(project: Project, item: Source | Step, before: Layer | None) -> Layer:
    """A step that is not computed as it stands keeps what it showed `before`, marked as outdated."""
    layer = Layer("", "", kind=project.kind(item), base=project.base(item.id))
    if is_at_hand(project, item):
        return _showing(layer, project.feature(item.id))
    assert isinstance(item, Step)
    if _is_instant(project, item):
        return _showing(layer, project.work_out(item, Resources.parse(), Progress()))
    if before is None or before.feature is None:
        return layer
    return replace(layer, drawing=before.drawing, histogram=before.histogram, is_outdated=True)


def _is_instant(project: Project, step: Step) -> bool:
    method = find_method(step.method)
    parameters = method.parse(step.parameters)
    is_quick = (
        not parameters.is_slow
        if isinstance(parameters, Edited)
        else isinstance(method, FeatureMethod) and method.is_instant
    )
    return is_quick and all(is_at_hand(project, project.recipe[each]) for each in step.inputs.values())


def _showing(layer: Layer, feature: Feature) -> Layer:
    layer.drawing = drawing = drawing_of(feature)
    layer.histogram = None if drawing.map is None else drawing.map.histogram()
    return layer
