"""Conditions on the weights and attributes of edges."""

from __future__ import annotations

import datetime
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph.spelling import listed, show
from lagraphpy.graph.text import Text
from lagraphpy.graph.values import as_date

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_SECONDS = {"W": 604_800, "D": 86_400, "h": 3_600, "m": 60, "s": 1} | {
    unit: Fraction(1, 1000**power) for power, unit in enumerate(("ms", "us", "ns", "ps", "fs", "as"), 1)
}


class Condition:
    """A test of an edge, for ``Graph.filter``. Make one by comparing ``edge(name)``; join with ``&``, ``|``, ``~``."""

    def __and__(self, other: Condition) -> Condition:
        return _Joined("&", (*self._terms("&"), *_checked(other)._terms("&")))

    def __or__(self, other: Condition) -> Condition:
        return _Joined("|", (*self._terms("|"), *_checked(other)._terms("|")))

    def __rand__(self, other: Any) -> Condition:
        return _checked(other) & self

    def __ror__(self, other: Any) -> Condition:
        return _checked(other) | self

    def __invert__(self) -> Condition:
        return _Negated(self)

    def __bool__(self) -> bool:
        raise GraphError("join conditions with &, | and ~, each in brackets; not with and, or, not, or a < b < c")

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        """Return a new array that tells which of ``count`` edges, with these values, pass."""
        raise NotImplementedError

    def _terms(self, symbol: str) -> tuple[Condition, ...]:
        return self.terms if isinstance(self, _Joined) and self.symbol == symbol else (self,)


def _checked(other: Any) -> Condition:
    if not isinstance(other, Condition):
        raise GraphError(f"cannot join a condition with {show(other)}: put each comparison in brackets")
    return other


@dataclass(frozen=True, eq=False, repr=False)
class _Joined(Condition):
    symbol: str
    terms: tuple[Condition, ...]

    def __repr__(self) -> str:
        return f" {self.symbol} ".join(f"({term})" for term in self.terms)

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        join = np.logical_and if self.symbol == "&" else np.logical_or
        passed = self.terms[0].evaluate(columns, count)
        for term in self.terms[1:]:
            join(passed, term.evaluate(columns, count), out=passed)
        return passed


@dataclass(frozen=True, eq=False, repr=False)
class _Negated(Condition):
    term: Condition

    def __repr__(self) -> str:
        return f"~({self.term})"

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        return ~self.term.evaluate(columns, count)


@dataclass(frozen=True, eq=False, repr=False)
class _Attribute(Condition):
    name: str

    def __repr__(self) -> str:
        return f"edge({self.name!r})"

    def __lt__(self, value: Any) -> Condition:
        return _Comparison(self, "<", value)

    def __le__(self, value: Any) -> Condition:
        return _Comparison(self, "<=", value)

    def __eq__(self, value: Any) -> Condition:  # type: ignore[override]
        return _Comparison(self, "==", value)

    def __ne__(self, value: Any) -> Condition:  # type: ignore[override]
        return _Comparison(self, "!=", value)

    def __ge__(self, value: Any) -> Condition:
        return _Comparison(self, ">=", value)

    def __gt__(self, value: Any) -> Condition:
        return _Comparison(self, ">", value)

    def isin(self, values: Iterable[Any]) -> Condition:
        """Test whether the attribute equals one of some values."""
        if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
            raise GraphError(f"isin takes a list of values, not {show(values)}")
        return _Among(self, tuple(values))

    def values(self, columns: Mapping[str, Array], count: int) -> Array:
        if self.name in columns:
            return columns[self.name]
        if self.name == "weight":
            return np.broadcast_to(np.int64(1), count)
        known = listed(dict.fromkeys(["weight", *columns]))
        quotes = "; a value that is text goes in quotes" if _holds_word(columns, self.name) else ""
        raise GraphError(f"the edges have no attribute {show(self.name)}: the known ones are {known}{quotes}")

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        values = self.values(columns, count)
        if values.dtype != bool:
            raise GraphError(f"{self} is not boolean: compare it with a value, and put the comparison in brackets")
        return values.copy()


@dataclass(frozen=True, eq=False, repr=False)
class _Comparison(Condition):
    attribute: _Attribute
    symbol: str
    value: Any

    def __repr__(self) -> str:
        return f"{self.attribute} {self.symbol} {self.value!r}"

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        column, value = self.attribute.values(columns, count), self.value
        dates = column.dtype.kind == "M"
        if isinstance(column, Text):
            return self._compare_text(column, value.values(columns, count) if isinstance(value, _Attribute) else value)
        if isinstance(value, _Attribute):
            other = value.values(columns, count)
            if dates == (other.dtype.kind == "M") and not isinstance(other, Text):
                return _OPERATORS[self.symbol](column, other)
        elif dates and isinstance(value, str | datetime.date | np.datetime64):
            passed = _compare_integers(column.view(np.int64), self.symbol, _in_ticks(value, column.dtype))
            passed[np.isnat(column)] = self.symbol == "!="
            return passed
        elif not dates and _is_number(value):
            number: Any = int(value) if isinstance(value, Integral | np.bool_) else float(value)
            if column.dtype.kind != "f":
                return _compare_integers(column, self.symbol, number)
            with np.errstate(over="ignore"):
                return _OPERATORS[self.symbol](column, number if abs(number) < 2**1023 else _as_float(number))
        kind = "dates" if dates else "numbers"
        raise GraphError(f"{self.attribute} holds {kind}, which cannot be compared with {show(value)}")

    def _compare_text(self, column: Text, other: Any) -> Array:
        if not isinstance(other, str | Text):
            raise GraphError(f"{self.attribute} holds text, which cannot be compared with {show(self.value)}")
        if self.symbol not in ("==", "!="):
            raise GraphError(
                f"{self.attribute} holds text, which takes ==, != and isin, but not {self.symbol}: "
                "if it stands for numbers or dates, convert it before making the graph"
            )
        if isinstance(other, str):
            equal = column.isin([other])
        else:
            # Each word of the other column gets its code in this one. A stranger or a gap equals nothing.
            codes = [-2 if (code := column.code(word)) is None else code for word in other.words]
            equal = column.codes == np.array([*codes, -2])[other.codes]
        return equal if self.symbol == "==" else ~equal


@dataclass(frozen=True, eq=False, repr=False)
class _Among(Condition):
    attribute: _Attribute
    choices: tuple[Any, ...]

    def __repr__(self) -> str:
        return f"{self.attribute}.isin([{listed(self.choices)}])"

    def evaluate(self, columns: Mapping[str, Array], count: int) -> Array:
        column = self.attribute.values(columns, count)
        if isinstance(column, Text) and all(isinstance(choice, str) for choice in self.choices):
            return column.isin(self.choices)
        if column.dtype.kind == "i" and all(isinstance(choice, Integral) for choice in self.choices):
            limits = np.iinfo(column.dtype)
            return np.isin(column, np.array([x for x in self.choices if limits.min <= x <= limits.max], column.dtype))
        passed = np.zeros(count, bool)
        for choice in self.choices:
            passed |= (self.attribute == choice).evaluate(columns, count)
        return passed


def _holds_word(columns: Mapping[str, Any], word: str) -> bool:
    return any(isinstance(column, Text) and column.code(word) is not None for column in columns.values())


def _is_number(value: Any) -> bool:
    return isinstance(value, Real | np.bool_) and not isinstance(value, np.timedelta64) and bool(value == value)


def _as_float(huge: Any) -> float:
    return huge if isinstance(huge, float) else math.inf if huge > 0 else -math.inf


def _compare_integers(column: Array, symbol: str, value: Any) -> Array:
    """Compare exactly, where NumPy would round the integers to floats."""
    column = column.view(np.int8) if column.dtype == bool else column
    value = max(-(2**65), min(value, 2**65))
    if value != math.floor(value):
        if symbol in ("==", "!="):
            return np.full(len(column), symbol == "!=")
        symbol = "<=" if "<" in symbol else ">"
    return _OPERATORS[symbol](column, math.floor(value))


def _in_ticks(value: Any, dtype: np.dtype) -> Fraction:
    """Return a date as an exact count of a column's units since 1970."""
    try:
        date = as_date(datetime.datetime.fromisoformat(value) if isinstance(value, str) else value)
    except ValueError:
        date = np.datetime64("NaT", "Y")
    if np.isnat(date):
        raise GraphError(f"{show(value)} is not a date: write one as 2024-01-31 or 2024-01-31T18:00")
    if np.datetime_data(date.dtype)[0] in ("Y", "M"):
        date = date.astype("datetime64[D]")
    (unit, step), (column_unit, column_step) = np.datetime_data(date.dtype), np.datetime_data(dtype)
    return Fraction(int(date.astype(np.int64)) * step * _SECONDS[unit], column_step * _SECONDS[column_unit])


def edge(name: str) -> _Attribute:
    """Refer to an attribute of the edges, or to their ``"weight"``, in a condition for ``Graph.filter``.

    Compare it with a number, a date, a text or another attribute, or test it with ``.isin([...])``. A boolean
    attribute is a condition as it is. A missing value (NaN, NaT or None) passes ``!=`` and no other comparison.

    >>> (lg.edge("weight") <= 0.5) & ~lg.edge("closed")
    (edge('weight') <= 0.5) & (~(edge('closed')))
    """
    if not isinstance(name, str):
        raise GraphError(f"an attribute's name is text, not {show(name)}")
    return _Attribute(name)
