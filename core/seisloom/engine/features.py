"""Running a method that gives a feature."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from seisloom.declaration import FeatureMethod, Job
from seisloom.engine.computation import Computation, settle_inputs
from seisloom.engine.inputs import complete_inputs
from seisloom.engine.resources import Resources
from seisloom.model import KINDS, Feature, InputError, Progress, SeisloomWarning
from seisloom.model.survey import Range


def compute_feature(
    method: FeatureMethod[Any],
    given: Mapping[str, Any],
    parameters: Mapping[str, Any],
    resources: Resources,
    progress: Progress,
    ranges: Sequence[Range | None] = (),
) -> Feature:
    if any(each is not None for each in ranges):
        raise InputError(f"{method.name} takes no box. Leave the ranges out, or give it volumes that are cut to one.")
    parsed = method.parse(parameters)
    inputs = complete_inputs(
        method, parsed, given, lambda estimator, source: Computation(estimator, source, {}, resources=resources).outputs
    )
    features = {}
    for each in (each for each in method.inputs if not each.is_volume):
        kind = KINDS[each.kind]
        if (feature := kind.as_input(given.get(each.name), next(iter(inputs.values())).survey)) is None:
            raise InputError(f"{method.name} needs {kind.noun} as the input {each.name}. {each.help}")
        features[each.name] = feature

    inputs, progress = settle_inputs(inputs, resources, progress)
    doubts: list[str] = []
    job = Job(inputs, features, progress, doubts.append, resources.threads, resources.memory)
    result = method.function(job, parsed).rounded()
    for doubt in dict.fromkeys(doubts):
        warnings.warn(f"{method.name}: {doubt}", SeisloomWarning, stacklevel=2)
    return result.but(name=method.name, warnings=tuple(dict.fromkeys(doubts)))
