"""Formulas, against Python's own arithmetic."""

import contextlib
import random

import numpy as np
import pytest

import seisloom
from seisloom.methods.arithmetic.formula import Formula
from seisloom.model import Horizon, InputError, SeisloomWarning, Survey

A, B = np.random.default_rng(0).uniform(0.5, 2, (2, 3, 4, 5)).astype(np.float32)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a - b - 1 / 2 / 4", A - B - 0.125),
        ("-a^2 + 2**-b", -(A**2) + 2**-B),
        ("2 ^ 3 ^ 0 * .5e1 + 0*b", 10),
        ("IF(a > b, Max(a, 1), -1)", np.where(A > B, np.maximum(A, 1), -1)),
        ("\ufeff(a\u00a0\u2212 b) \u00d7 pi\r\n", (A - B) * np.pi),
        ("clip(log10(a), 0, b / 9) + (a <= 1)", np.clip(np.log10(A), 0, B / 9) + (A <= 1)),
    ],
)
def test_arithmetic(formula, expected):
    np.testing.assert_allclose(seisloom.compute("calculate", A, B, formula=formula), expected, atol=1e-5)


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("", "ends where a number"),
        ("a +", "ends where a number"),
        ("(a", r"where '\)' should be"),
        ("a * 1,5", "a point for decimals"),
        ("2a", "an operator"),
        ("a.real", "an operator"),
        ("min(a)", "where ',' should be"),
        ("exec('1')", "unknown name 'exec'"),
        ("__import__('os')", "where a number or a name"),
        ("(" * 70 + "a" + ")" * 70, "60 brackets"),
        ("a + b", "needs the input b"),
    ],
)
def test_a_bad_formula_is_named(formula, words):
    with pytest.raises(InputError, match=words):
        seisloom.compute("calculate", A, formula=formula)


def test_any_text_is_a_formula_or_a_value_error():
    chance, words, read = random.Random(0), [*"ab()+-*/^,<.1e ²٣", "min", "if", "**", "9e999"], 0
    for text in [
        "-" * 399 + "a",
        "a^" * 199 + "a",
        *("".join(chance.choices(words, k=chance.randint(1, 7))) for _ in range(5000)),
    ]:
        with contextlib.suppress(ValueError):
            read += np.ndim(Formula(text)({"a": A, "b": B})) in (0, 3)
    assert read > 100


def test_no_finite_value_is_zero_in_a_volume_and_blank_in_a_map():
    with pytest.warns(SeisloomWarning, match="no finite value"):
        assert not np.asarray(seisloom.compute("calculate", A, formula="sqrt(a - 1)"))[A < 1].any()
    top, base = (Horizon(Survey.of(A.shape), each[..., 0].astype(float)) for each in (A, B))
    found = seisloom.compute("calculate-map", top, base, formula="log(b - a)")
    assert np.array_equal(np.isnan(found.values), base.z < top.z) and np.array_equal(found.z, top.z)
