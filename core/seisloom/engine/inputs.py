"""Checking what a method is given."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from seisloom.declaration import Method, NewTraces, VolumeMethod
from seisloom.model import InputError, Volume

Estimate = Callable[[VolumeMethod[Any], dict[str, Volume]], Sequence[Volume]]


def complete_inputs(
    method: Method[Any], parameters: Any, given: Mapping[str, Volume], estimate: Estimate
) -> dict[str, Volume]:
    """The volumes in their declared order, with estimates for the optional ones that were left out."""
    inputs, estimates = dict[str, Volume](), dict[str, Sequence[Volume]]()
    for extra in given.keys() - {each.name for each in method.inputs}:
        raise InputError(f"{method.name} has no input named {extra!r}.")
    regrid = method.shape.grid if isinstance(method, VolumeMethod) and isinstance(method.shape, NewTraces) else None
    for each in method.inputs:
        if not each.is_volume:
            continue
        if not each.used(parameters):
            if each.name in given:
                raise InputError(f"{method.name} does not use {each.name} with these parameters. {each.help}")
        elif each.name in given:
            volume = given[each.name]
            if not isinstance(volume, Volume):
                raise InputError(f"{method.name}: {volume.name} is no volume. Give one as {each.name}.")
            inputs[each.name] = regrid(volume, parameters) if regrid and not inputs else volume
        elif each.estimate:
            estimator, output = each.estimate
            if estimator.name not in estimates:
                estimates[estimator.name] = estimate(estimator, {estimator.inputs[0].name: next(iter(inputs.values()))})
            inputs[each.name] = next(v for v in estimates[estimator.name] if v.quantity.name == output)
        elif not each.is_extra:
            raise InputError(f"{method.name} needs the input {each.name}. {each.help}")
    for first, other in itertools.pairwise(inputs.values()):
        if difference := first.survey.difference(other.survey):
            raise InputError(
                f"{first.name} and {other.name} lie on different grids: {difference}. Give volumes of one survey."
            )
    return inputs
