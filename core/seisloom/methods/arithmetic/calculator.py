"""A formula over up to three volumes, or three maps."""

import numpy as np
import pydantic

from seisloom.declaration import Input, Job, Local, Parameters, Tile, feature_method, method, parameter
from seisloom.methods.arithmetic.formula import FUNCTIONS, NAMES, read_formula
from seisloom.model import Cube, HorizonMap, InputError, Quantity, Volume

_CITATION = "Brown 2011, Interpretation of Three-Dimensional Seismic Data"
_RESULT = Quantity("result", "general")


class Arithmetic(Parameters):
    formula: str = parameter(
        "a",
        f"Numbers, a, b, c and pi, with + - * / ^, brackets, comparisons that give 1 or 0, and {', '.join(FUNCTIONS)}.",
    )

    @pydantic.model_validator(mode="after")
    def _read(self) -> "Arithmetic":
        read_formula(self.formula)
        return self


def _inputs(kind: str) -> list[Input]:
    """The first gives the grid. The others are needed if the formula names them."""

    def named(name: str) -> Input:
        return Input(
            name, f"Choose what {name} stands for.", used=lambda p: name in read_formula(p.formula).names, kind=kind
        )

    return [Input("a", "Choose what a stands for.", kind=kind), *map(named, NAMES[1:])]


@method(
    "calculate",
    summary="A formula over up to three volumes, such as a - b, or if(b > 0.5, a, 0).",
    citation=_CITATION,
    outputs=[_RESULT],
    inputs=_inputs(Volume.kind),
    shape=Local(reach=lambda p: (0, 0, 0), work_arrays=12),
)
def calculate(tile: Tile, p: Arithmetic) -> Cube:
    """Where the formula has no finite value, as after a division by zero, the result is 0, with a warning."""
    values = read_formula(p.formula)({name: each.astype(float) for name, each in tile.inputs.items()})
    values = np.broadcast_to(values, tile.data.shape)
    is_finite = np.abs(values) <= np.finfo(np.float32).max
    if not is_finite[tile.live].all():
        tile.warn("The formula has no finite value at some samples, which are set to 0.")
    return np.where(is_finite, values, 0).astype(np.float32)


@feature_method(
    "calculate-map",
    summary="A formula over up to three maps or horizons, such as (b - a) * 1.1.",
    citation=_CITATION,
    inputs=_inputs(HorizonMap.kind),
)
def calculate_map(job: Job, p: Arithmetic) -> HorizonMap:
    """The result lies on the horizon of `a`, and is blank where the formula has no finite value."""
    maps = {name: each for name, each in job.features.items() if isinstance(each, HorizonMap)}
    values = read_formula(p.formula)({name: each.values for name, each in maps.items()})
    values = np.where(np.isfinite(values) & np.isfinite(maps["a"].z), values, np.nan)
    if np.isnan(values).all():
        raise InputError(f"The formula {p.formula} has a value at no trace. Check it, and that the maps overlap.")
    return HorizonMap(maps["a"].horizon, values, _RESULT)
