"""Users' functions: what they may use, which values they see, and when they are compiled again."""

from __future__ import annotations

import math
import operator
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import lagraphpy as lg
from lagraphpy.engine import Out, loop
from lagraphpy.engine.functions import Frozen

LIMIT = 3
combine = None


@loop
def _combine_all(x, y, z: Out):
    for k in range(len(x)):
        z[k] = combine(x[k], y[k])


def both(frozen, x=2.0, y=5.0):
    """Return the value of the plain form, which must be that of the compiled one."""
    assert frozen.compiled(float, float)[0](x, y) == frozen.plain(x, y)
    return frozen.plain(x, y)


def clipped(x, most=4):
    return min(x, most, LIMIT)


def scaled(x, y, *, factor=2):
    return factor * x + y


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (max, 5),
        (operator.add, 7),
        (np.minimum, 2),
        (lambda x, y: clipped(y) + math.floor(x) + np.sqrt(4.0) + (y in {5, 6}), 8),
        (scaled, 9),
        (partial(scaled, factor=3), 11),
    ],
)
def test_builtins_ufuncs_helpers_and_defaults(function, expected):
    assert both(Frozen(function, 2)) == expected


def test_parameters_may_be_named_in_any_order():
    assert both(Frozen(lambda a, b=10, *, c: a + b * c, ["c", "a"])) == 25


def test_a_function_sees_the_values_of_its_moment(monkeypatch):
    cell, table, listed, settings = 10, np.array([100]), [2], SimpleNamespace(step=1000)

    def function(x, y):
        return clipped(y) + cell + table[0] + settings.step * (x in listed)

    before = Frozen(function, 2)
    monkeypatch.setitem(globals(), "LIMIT", 1)
    cell, table[0], settings.step = 20, 200, 2000
    after = Frozen(function, 2)
    listed[0] = 0
    assert (both(before), both(after)) == (1113, 2221)


def test_only_a_change_of_code_or_value_compiles_again():
    def made(text, **scope):
        return Frozen(eval(text, scope), 1).compiled(float)[0]

    first = made("lambda x: x + c", c=0.0)
    assert made("\n\nlambda x: x + c", c=0.0, unread=[]) is first
    assert made("lambda x: x + c", c=-0.0) is not first
    assert made("lambda x: x - c", c=0.0) is not first


def test_a_loop_takes_a_compiled_function_and_its_errors_come_out():
    table, z = np.array([7.0, 9.0]), np.zeros(2)
    function, dtype = Frozen(lambda x, y: table[x] + y, 2).compiled(np.int64, float)
    _combine_all.given(combine=function)(np.array([1, 0]), np.ones(2), z)
    assert z.tolist() == [10, 8] and dtype == np.float64
    with pytest.raises(IndexError):
        _combine_all.given(combine=function)(np.array([1, 2]), np.ones(2), z)


def recursive(x):
    return recursive(x - 1) if x else 0


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda x, limits={1: 2}: limits[x], "a default is a dict"),
        (lambda x: missing, "missing is not defined"),  # noqa: F821
        (lambda x: x.upper(), "upper"),
        (lambda x: (x, x), "return a number"),
        (lambda x, y: x, "cannot be called with 1 number"),
        (recursive, "refers to itself"),
        (5, "not a function"),
    ],
)
def test_a_refusal_is_short_and_says_what_is_allowed(function, cause):
    with pytest.raises(lg.GraphError, match=f"{cause}.*may use arithmetic") as caught:
        Frozen(function, 1).compiled(float)
    assert len(str(caught.value)) < 400 and "\n" not in str(caught.value)
