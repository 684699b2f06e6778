"""Writes a small kernel out as straight-line code.

The compiler does not unroll triangular loops, and steering them costs more than their arithmetic. Here Python
runs the loops once, while compiling, on lanes that record each operation.
"""

import functools
from collections.abc import Callable
from types import FunctionType
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from seisloom.dsp.lanes import FLOATS, WIDTH, call_intrinsic
from seisloom.model import Cube


def unrolled(function: Any, *constants: int) -> Callable[[Cube], None]:
    """`function(array, *constants)` for kernels, on a flat array. Its control flow may depend on constants only."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        _rebound(function, _recording_functions(builder, data))(None, *constants)

    made: Callable[[Cube], None] = intrinsic(lambda context, array: (types.void(array), generate))
    return made


def _rebound(function: Any, names: dict[str, Any]) -> Any:
    """A kernel's Python source, and that of the kernels beside it, running on other lane functions."""
    scope = function.py_func.__globals__ | names
    scope |= {name: FunctionType(v.py_func.__code__, scope) for name, v in scope.items() if hasattr(v, "py_func")}
    return scope[function.__name__]


def _recording_functions(builder: Any, data: Any) -> dict[str, Any]:
    def record(emit: Callable[..., Any], *arguments: Any) -> Any:
        lanes = Recorded()
        lanes.value = emit(
            *(each.value if isinstance(each, Recorded) else FLOATS([each] * WIDTH) for each in arguments)
        )
        return lanes

    class Recorded:
        value: Any
        __add__ = __radd__ = lambda a, b: record(builder.fadd, a, b)
        __mul__ = __rmul__ = lambda a, b: record(builder.fmul, a, b)
        __rtruediv__ = lambda a, b: record(builder.fdiv, b, a)  # noqa: E731
        __neg__ = lambda a: record(builder.fneg, a)  # noqa: E731
        __lt__ = lambda a, b: record(functools.partial(builder.fcmp_ordered, "<"), a, b)  # noqa: E731
        __gt__ = lambda a, b: record(functools.partial(builder.fcmp_ordered, ">"), a, b)  # noqa: E731

    def address(index: int) -> Any:
        return builder.bitcast(builder.gep(data, [ir.IntType(64)(index)]), FLOATS.as_pointer())

    return {
        "get": lambda array, index: record(lambda: builder.load(address(index), align=4)),
        "put": lambda array, index, lanes: builder.store(lanes.value, address(index), align=4),
        "splat": functools.partial(record, lambda a: a),
        "where": functools.partial(record, builder.select),
        "fma": functools.partial(record, lambda *abc: call_intrinsic(builder, "fma.v16f32", abc)),
        "sqrt": functools.partial(record, lambda a: call_intrinsic(builder, "sqrt.v16f32", [a])),
    }
