"""The graph of the edges that pass a condition."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from lagraphpy.algebra import Masked
from lagraphpy.errors import GraphError
from lagraphpy.graph.assembly import Parts
from lagraphpy.graph.conditions import Condition
from lagraphpy.graph.filter_functions import FunctionCondition
from lagraphpy.graph.filter_text import parse_condition
from lagraphpy.graph.spelling import listed, show
from lagraphpy.graph.values import Columns

Filter = Condition | str | Callable[..., Any]


def as_condition(condition: Filter, values: Mapping[str, Any]) -> Condition:
    """Return a condition, its text, or a function with the ``values`` of some of its parameters, as a Condition."""
    if callable(condition):
        return FunctionCondition(condition, values)
    if values:
        raise GraphError(f"only a filter that is a function takes values, but this one was given {listed(values)}")
    if isinstance(condition, str):
        return parse_condition(condition)
    if not isinstance(condition, Condition):
        raise GraphError(f'a filter is a condition such as edge("weight") <= 0.5, or a function, not {show(condition)}')
    return condition


def filtered(parts: Parts, condition: Filter, values: Mapping[str, Any]) -> Parts:
    """Keep the edges that pass. Neither the matrix nor a column is copied until something needs it."""
    passed = as_condition(condition, values).evaluate(parts.columns, parts.pattern.nvals)
    if passed.all():
        return parts
    return parts._replace(pattern=Masked(parts.pattern, passed), columns=Columns(parts.columns, passed))
