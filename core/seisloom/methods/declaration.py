"""What a method says about itself, and what it is given."""

import inspect
import typing
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from seisloom.methods.parameters import Parameters
from seisloom.model import Box, Cube, InputError, Mask, Progress, Quantity, Survey, Triple, Volume

P = TypeVar("P", bound=Parameters)
T = TypeVar("T")
Gives = Literal["volume", "horizon", "map", "faults"]
Result = Cube | tuple[Cube, ...]


@dataclass(frozen=True)
class Tile:
    """A method's inputs over `box`, from which it computes its outputs over the smaller box `wanted`.

    `box` is `wanted` grown by the method's reach and cut at the survey's edges. Arrays are float32, C-contiguous,
    finite, read-only and zero in dead traces. Amplitudes are scaled by a power of two to lie near 1.
    """

    inputs: Mapping[str, Cube]
    live: Mask
    box: Box
    wanted: Box
    survey: Survey
    progress: Progress = field(default_factory=Progress)  # a slow method calls check() or report() between stages
    prepared: Any = None  # what the method's `prepare` found
    warn: Callable[[str], None] = lambda message: None  # tells the user, once for each message
    spare: list[Cube] = field(default_factory=list)  # where the engine would like the outputs

    @property
    def data(self) -> Cube:
        """The first input."""
        return next(iter(self.inputs.values()))

    @property
    def core(self) -> Box:
        """`wanted`, as indices into the tile's arrays."""
        return self.wanted.within(self.box)

    def empty(self) -> Cube:
        """An array for an output. Returning it may save the engine a copy."""
        return self.spare.pop(0) if self.spare else np.empty(self.wanted.shape, np.float32)

    def crop(self, array: Cube) -> Cube:
        """The wanted part of an array that covers the whole tile."""
        return array[self.core.slices]


@dataclass(frozen=True)
class Input:
    """A volume that a method reads.

    One with an `estimate`, a method and one of its outputs, is optional: left out, it is computed from the first
    input with that method's defaults. `used` says whether the parameters call for it at all.
    `made_by` names the method and output that a required input usually comes from.
    """

    name: str
    help: str
    estimate: "tuple[Method[Any], str] | None" = None
    used: Callable[[Any], bool] = lambda parameters: True
    is_amplitude: bool = False
    is_horizon: bool = False
    made_by: tuple[str, str] | None = None

    @property
    def is_optional(self) -> bool:
        return self.estimate is not None


SEISMIC = Input("seismic", "Seismic amplitudes.", is_amplitude=True)


@dataclass(frozen=True)
class Declared(Generic[P]):
    """What every method says about itself, whatever it gives."""

    name: str
    summary: str
    citation: str
    version: int
    inputs: tuple[Input, ...]
    parameters: type[P]
    function: Callable[..., Any]
    outputs: tuple[Quantity, ...]
    gives: Gives

    @property
    def family(self) -> str:
        return self.function.__module__.split(".")[-2].replace("_", " ")

    @property
    def picked(self) -> str | None:
        """The parameter that holds the user's clicks, in a method that has nothing to give without them."""
        return next((name for name in self.parameters.declared() if name in ("seeds", "points")), None)

    @property
    def description(self) -> str:
        return inspect.getdoc(self.function) or ""

    def parse(self, given: Mapping[str, Any]) -> P:
        return self.parameters.parse(self.name, given)

    def name_inputs(self, given: Sequence[T]) -> dict[str, T]:
        """Inputs that were given in order, by name."""
        names = [each.name for each in self.inputs]
        if len(given) > len(names):
            raise InputError(f"{self.name} was given {len(given)} inputs. It takes {', '.join(names)}.")
        return dict(zip(names, given, strict=False))


@dataclass(frozen=True)
class Method(Declared[P]):
    """A pure function from volumes to volumes. See `method` for the fields."""

    function: Callable[[Tile, P], Result]
    reach: Callable[[P], Triple]
    work_arrays: float
    regrid: Callable[[Volume, P], Volume] | None = None
    revives: Callable[[Volume, P], Mask] | None = None
    prepare: Callable[[Mapping[str, Volume], P, Progress], Any] | None = None
    totals: Callable[[Mapping[str, Volume], Sequence[Volume], P, Progress], dict[str, float]] | None = None
    prepare_share: float = 0.05
    is_tidy: bool = False

    def __call__(self, tile: Tile, parameters: P) -> tuple[Cube, ...]:
        result = self.function(tile, parameters)
        return result if isinstance(result, tuple) else (result,)


def method(
    name: str,
    *,
    summary: str,
    citation: str,
    outputs: Sequence[Quantity],
    reach: Callable[[Any], Triple],
    inputs: Sequence[Input] = (SEISMIC,),
    version: int = 1,
    work_arrays: float = 0,
    regrid: Callable[[Volume, Any], Volume] | None = None,
    revives: Callable[[Volume, Any], Mask] | None = None,
    prepare: Callable[[Mapping[str, Volume], Any, Progress], Any] | None = None,
    totals: Callable[[Mapping[str, Volume], Sequence[Volume], Any, Progress], dict[str, float]] | None = None,
    prepare_share: float = 0.05,
    is_tidy: bool = False,
) -> Callable[[Callable[[Tile, P], Result]], Method[P]]:
    """Declare a function of a tile and its parameters as a method. Its docstring is the user's description.

    `reach` gives, for the parameters, how far on each axis a voxel's value can depend on the input. `work_arrays`
    is how many tile-sized float32 arrays the function holds at once, beside inputs and outputs. `version` goes up
    whenever a change alters the bits of a result.

    A few methods need more. `regrid` puts the first input, lazily, on the grid of the outputs. `revives` gives the
    whole map of the traces that the method makes, which are live in its outputs. `prepare` is a pass over the whole
    inputs, at their own scale, whose result every tile gets; inputs that can be estimated then go to it, and not to
    the tiles. `prepare_share` is its part of the progress bar. `totals` sums up the finished outputs in named numbers.
    `is_tidy` spares a very fast method a pass: it vouches that no output scales, or is NaN, infinite or minus zero.
    """

    def declare(function: Callable[[Tile, P], Result]) -> Method[P]:
        parameters = typing.get_type_hints(function)[list(inspect.signature(function).parameters)[1]]
        return Method(
            name,
            summary,
            citation,
            version,
            tuple(inputs),
            parameters,
            function,
            tuple(outputs),
            "volume",
            reach,
            work_arrays,
            regrid,
            revives,
            prepare,
            totals,
            prepare_share,
            is_tidy,
        )

    return declare
