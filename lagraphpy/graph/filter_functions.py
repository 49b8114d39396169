"""A Python function of an edge's attributes, as a condition."""

from __future__ import annotations

import datetime
import inspect
from collections.abc import Callable, Mapping
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from lagraphpy.engine import Array, Out, compiling, items_at, loop, team
from lagraphpy.engine.functions import Frozen
from lagraphpy.errors import GraphError
from lagraphpy.graph.conditions import Condition, edge
from lagraphpy.graph.spelling import listed, show
from lagraphpy.graph.values import as_date

# Narrower numbers reach the function in these types, so that its arithmetic does not overflow or round early.
_WIDE = {"i": np.dtype(np.int64), "f": np.dtype(np.float64)}


class FunctionCondition(Condition):
    """The edges for which a function is true. Each parameter is an attribute, ``weight``, or one of ``values``.

    Numbers and dates among the values are passed when it runs, so another value needs no new compilation.
    """

    def __init__(self, function: Callable[..., Any], values: Mapping[str, Any]) -> None:
        self._name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
        try:
            self._parameters = dict(inspect.signature(function, follow_wrapped=False).parameters)
        except (TypeError, ValueError):
            raise GraphError(f"the filter {self._name} has no named parameters: wrap it in a lambda") from None
        if unknown := [name for name in values if name not in self._parameters]:
            raise GraphError(f"the filter {self._name} has no parameter {listed(unknown)}")
        cells = {name: _as_cell(value) for name, value in values.items()}
        self._values = {name: cell for name, cell in cells.items() if cell is not None}
        self._function = partial(function, **{name: values[name] for name in values if name not in self._values})
        self._frozen: dict[tuple[str, ...], Frozen] = {}

    def __repr__(self) -> str:
        given = ", ".join(f"{name}={cell[0]}" for name, cell in self._values.items())
        return f"<filter {self._name}({', '.join(self._parameters)}){given and ' with '}{given}>"

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        """Return a new array that tells which of ``count`` edges, with these values, pass."""
        names = tuple(name for name in self._parameters if self._is_attribute(name, columns))
        arrays = tuple(edge(name).values(columns, count) for name in names)
        for name, array in zip(names, arrays, strict=True):
            if array.dtype == object:
                raise GraphError(
                    f"the attribute {name!r} holds text, and a filter function takes only numbers, booleans and dates: "
                    f'first keep the edges that you want with a condition such as edge("{name}") == "..."'
                )
        # The function stays as it was when it first ran, even if the variables that it reads change.
        function = self._frozen.get(names) or Frozen(self._function, [*names, *self._values])
        self._frozen[names], cells = function, tuple(self._values.values())
        if not compiling(count):
            return self._in_python(function, dict(zip(names, arrays, strict=True)), count)
        passed, (test, _) = np.empty(count, bool), function.compiled(*map(_wide_type, (*arrays, *cells)))
        try:
            team.apply(_test_edges.given(_TEST=test), count, arrays, cells, passed, grain=16 * team.GRAIN)
        except (ArithmeticError, AssertionError, LookupError, ValueError) as error:
            raise GraphError(f"the filter {self._name} failed: {type(error).__name__}: {error}") from error
        return passed

    def _is_attribute(self, name: str, columns: Mapping[str, Array]) -> bool:
        if name in self._values or name in self._function.keywords:
            return False
        if name in columns or name == "weight":
            return True
        if self._parameters[name].default is inspect.Parameter.empty:
            raise GraphError(
                f"the parameter {name!r} of the filter {self._name} is none of the edges' attributes, which are "
                f"{listed(dict.fromkeys(['weight', *columns]))}: rename it, or give its value as {name}=..."
            )
        return False

    def _in_python(self, function: Frozen, arrays: dict[str, Array], count: int) -> Array:
        wide, passed = [array.astype(_wide_type(array)) for array in arrays.values()], np.empty(count, bool)
        values = [cell[0] for cell in self._values.values()]
        with np.errstate(all="ignore"):
            for entry, *row in zip(range(count), *wide, strict=True):
                try:
                    outcome = function.plain(*row, *values)
                    if not isinstance(outcome, Real | np.bool_):
                        raise TypeError(f"it must return True or False, not {show(outcome)}")
                except Exception as error:
                    place = ", ".join(f"{name}={value}" for name, value in zip(arrays, row, strict=True)) or "an edge"
                    cause = f"{type(error).__name__}: {error}"
                    raise GraphError(f"the filter {self._name} failed on {place}: {cause}") from error
                passed[entry] = outcome
        return passed


def _as_cell(value: Any) -> Array | None:
    """Return a number or a date as an array of one item, and anything else as None."""
    if not isinstance(value, Real | np.bool_ | datetime.date | np.datetime64):
        return None
    cell = np.array([as_date(value) if isinstance(value, datetime.date) else value])
    return None if cell.dtype == object else cell.astype(_wide_type(cell))


def _wide_type(array: Array) -> np.dtype:
    return _WIDE.get(array.dtype.kind, array.dtype)


_TEST: Any = None


@loop
def _test_edges(start: int, stop: int, columns: Any, values: Any, passed: Out) -> None:
    given = items_at(values, 0)
    for entry in range(start, stop):
        passed[entry] = bool(_TEST(*(items_at(columns, entry) + given)))
