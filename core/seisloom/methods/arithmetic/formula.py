"""Arithmetic on arrays, from text. The text is read here, token by token, and never run as code."""

import functools
import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

Values = Mapping[str, Any]
Term = Callable[[Values], Any]

NAMES = ("a", "b", "c")
_LONGEST = 400  # characters, which also bounds the depth of brackets
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?|\w+|\*\*|[<>=!]=|\S")
_TYPESET = str.maketrans({"\u2212": "-", "\u2013": "-", "\u00d7": "*", "\u00f7": "/", "\ufeff": " ", "\u200b": " "})


def _truth(compare: Callable[..., Any]) -> Callable[..., Any]:
    """1 or 0, and no value where either side has none."""
    return lambda x, y: np.where(np.isnan(x + y), np.nan, compare(x, y))


_COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_LEVELS: tuple[Mapping[str, Callable[..., Any]], ...] = (  # from the loosest operators to the tightest
    {sign: _truth(compare) for sign, compare in _COMPARISONS.items()},
    {"+": np.add, "-": np.subtract},
    {"*": np.multiply, "/": np.divide},
)
FUNCTIONS: Mapping[str, tuple[int, Callable[..., Any]]] = {
    **{name: (1, getattr(np, name)) for name in ("abs", "sqrt", "exp", "log", "log10", "sin", "cos", "tan", "sign")},
    "min": (2, np.minimum),
    "max": (2, np.maximum),
    "clip": (3, np.clip),
    "if": (3, lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test != 0, yes, no))),
}


class Formula:
    """Raises ValueError, with the cause and the cure, for text that is no formula. `names` are the inputs it reads."""

    def __init__(self, text: str) -> None:
        if len(text) > _LONGEST or text.count("(") > 60:
            raise ValueError(f"the formula is over {_LONGEST} characters or 60 brackets. Compute it in two steps.")
        self._tokens, self.names = _TOKEN.findall(text.translate(_TYPESET).lower())[::-1], set[str]()
        self._term = self._operation(0)
        if self._tokens:
            raise self._unexpected("an operator")

    def __call__(self, values: Values) -> Any:
        with np.errstate(all="ignore"):
            return self._term(values)

    def _takes(self, *tokens: str) -> str | None:
        return self._tokens.pop() if self._tokens and self._tokens[-1] in tokens else None

    def _unexpected(self, wanted: str) -> ValueError:
        found = f"has {self._tokens[-1]!r}" if self._tokens else "ends"
        decimals = ", with a point for decimals" * (self._tokens[-1:] == [","])
        return ValueError(f"the formula {found} where {wanted} should be. Write it like (a - b) / 2{decimals}.")

    def _operation(self, level: int) -> Term:
        if level == len(_LEVELS):
            return self._signed()
        term = self._operation(level + 1)
        while sign := self._takes(*_LEVELS[level]):
            term = _call(_LEVELS[level][sign], term, self._operation(level + 1))
        return term

    def _signed(self) -> Term:
        if sign := self._takes("-", "+"):
            return _call(np.negative, self._signed()) if sign == "-" else self._signed()
        base = self._atom()
        return _call(np.power, base, self._signed()) if self._takes("^", "**") else base

    def _atom(self) -> Term:
        token = self._tokens[-1] if self._tokens else ""
        if token == "(":
            return self._bracketed(1)[0]
        if re.fullmatch(r"[0-9.]*[0-9][0-9.]*(e.*)?|pi", token):
            number = np.float64(np.pi if token == "pi" else token)
            self._tokens.pop()
            return lambda values: number
        if self._takes(*NAMES):
            self.names.add(token)
            return lambda values: values[token]
        if self._takes(*FUNCTIONS):
            return _call(FUNCTIONS[token][1], *self._bracketed(FUNCTIONS[token][0]))
        if token[:1].isalpha():
            raise ValueError(
                f"the formula has the unknown name {token!r}. Use {', '.join([*NAMES, 'pi', *FUNCTIONS])}."
            )
        raise self._unexpected("a number or a name")

    def _bracketed(self, count: int) -> list[Term]:
        terms = []
        for mark in "(" + "," * (count - 1) + ")":
            if not self._takes(mark):
                raise self._unexpected(repr(mark))
            terms += [] if mark == ")" else [self._operation(0)]
        return terms


def _call(function: Callable[..., Any], *arguments: Term) -> Term:
    return lambda values: function(*[each(values) for each in arguments])


read_formula = functools.lru_cache(64)(Formula)
