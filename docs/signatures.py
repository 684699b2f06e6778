"""Writes the stub from which editors and mypy know each method's inputs, parameters and outputs.

python docs/signatures.py
"""

from pathlib import Path

from seisloom.declaration import AnyMethod, Parameter, all_methods
from seisloom.declaration.registry import packages
from seisloom.model import KINDS

STUB = Path(__file__).parents[1] / "core" / "seisloom" / "api" / "signatures.pyi"

HEAD = '''"""Made by docs/signatures.py from the methods' declarations."""

# fmt: off
# ruff: noqa: E501
# mypy: disable-error-code="overload-overlap, overload-cannot-match, performance-limit"

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, TypeAlias, TypedDict, Unpack, overload

from numpy.typing import ArrayLike

from seisloom.api.functions import Name
from seisloom.model import Faults, Feature, Horizon, HorizonMap, Notes, Polygons, Volume

Data: TypeAlias = Volume | ArrayLike | Name

class Budget(TypedDict, total=False):
    threads: int | None
    memory: int | str | None

class Boxed(Budget, total=False):
    inlines: Sequence[float] | float | None
    crosslines: Sequence[float] | float | None
    samples: Sequence[float] | float | None
'''


def type_of(each: Parameter) -> str:
    if each.columns:
        return "ArrayLike"
    if each.is_lines:
        return "Sequence[str]"
    if each.choices:
        return "Literal[" + ", ".join(f'"{choice}"' for choice in each.choices) + "]"
    return f"Sequence[{each.kind.__name__}]" if each.count > 1 else each.kind.__name__


def arguments(method: AnyMethod) -> dict[str, str]:
    """The type of each input and parameter."""
    inputs = {
        each.name: ("Data" if each.is_volume else "Feature | Name") + " | None" * each.is_optional
        for each in method.inputs
    }
    return inputs | {name: type_of(each) for name, each in method.parameters.declared().items()}


def overload(method: AnyMethod) -> tuple[str, str]:
    """The class of its outputs, if it has several, and its call."""
    result, lines = KINDS[method.kind].__name__ if method.kind in KINDS else "Volume", []
    if len(method.outputs) > 1:
        result = method.name.title().replace("-", "")
        lines = [f"class {result}(NamedTuple):", *(f"    {each.name}: Volume" for each in method.outputs), "", ""]
    required = {each.name for each in method.inputs if not each.is_optional}
    listed = [f"{name}: {kind}" + " = ..." * (name not in required) for name, kind in arguments(method).items()]
    if method.parameters.declared():
        listed.insert(len(method.inputs), "*")
    listed.append(f"**options: Unpack[{'Budget' if method.kind in KINDS else 'Boxed'}]")
    call = f'def compute(method: Literal["{method.name}"], /, {", ".join(listed)}) -> {result}:'
    return "\n".join(lines), f'@overload\n{call}\n    """{method.summary}"""\n'


def stub() -> str:
    """The last overload is for a name that is not known until run time. It takes any method's parameters."""
    methods = [each for each in all_methods().values() if each.name not in packages]
    types: dict[str, dict[str, None]] = {}
    for name, kind in (pair for each in methods for pair in arguments(each).items()):
        types.setdefault(name, {}).update(dict.fromkeys(kind.split(" | ")))
    any_method = "".join(
        f"    {name}: {' | '.join(sorted(kinds, key=lambda kind: kind == 'None'))}\n"
        for name, kinds in sorted(types.items())
    )
    classes, calls = zip(*map(overload, methods), strict=True)
    last = "def compute(method: str, /, *inputs: Data | Feature, **parameters: Unpack[AnyParameters]) -> Any: ...\n"
    head = f"{HEAD}\nclass AnyParameters(Boxed, total=False):\n{any_method}\n"
    return f"{head}{''.join(classes)}{''.join(calls)}@overload\n{last}"


if __name__ == "__main__":
    STUB.write_text(stub(), encoding="utf-8")
