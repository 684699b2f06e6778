"""`seisloom methods`."""

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer

from seisloom_app.cli.options import Json
from seisloom_app.cli.terminal import say, table

if TYPE_CHECKING:
    from seisloom.declaration import AnyMethod


def methods(
    name: Annotated[str | None, typer.Argument(help="A method to describe.")] = None, as_json: Json = False
) -> None:
    """List the methods, or describe one."""
    from seisloom.declaration import all_methods, find_method

    if as_json:
        data = _as_data(find_method(name)) if name else [_as_data(each) for each in all_methods().values()]
        print(json.dumps(data, indent=2))
    elif name:
        describe(find_method(name))
    else:
        table((each.name, each.summary) for each in all_methods().values())


def describe(method: "AnyMethod") -> None:
    say(f"{method.name}: {method.summary}\n\n{method.description}\n\nInputs")
    table(((each.name + " (optional)" * each.is_optional, each.help) for each in method.inputs), 2)
    say("\nOutputs\n  " + ", ".join(each.label for each in method.outputs) + "\n\nParameters")
    table(
        (
            (
                f"--{name.replace('_', '-')} {each.text(each.default)}",
                f"{each.help} Takes {each.expects}{f' ({each.unit})' * bool(each.unit)}.",
            )
            for name, each in method.parameters.declared().items()
        ),
        2,
    )
    if method.edit_kinds:
        say("\nEdits")
        table(((kind.usage(), kind.description()) for kind in method.edit_kinds), 2)
    say(f"\n{method.citation}.")


def _as_data(method: "AnyMethod") -> dict[str, Any]:
    return {
        "name": method.name,
        "summary": method.summary,
        "citation": method.citation,
        "version": method.version,
        "gives": method.kind,
        "inputs": [{"name": each.name, "optional": each.is_optional, "help": each.help} for each in method.inputs],
        "outputs": [{"name": q.name, "unit": q.unit, "colormap": q.colormap, "range": q.range} for q in method.outputs],
        "parameters": [
            {
                "name": p.name,
                "type": p.kind.__name__,
                "count": p.count,
                "default": p.default,
                "low": p.low,
                "high": p.high,
                "choices": p.choices,
                "columns": p.columns,
                "unit": p.unit,
                "help": p.help,
            }
            for p in method.parameters.declared().values()
        ],
    }
