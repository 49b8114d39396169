"""The graph of the edges that pass a condition."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from lagraphpy import algebra
from lagraphpy.algebra.masks import is_thin, members
from lagraphpy.algebra.matrices import keep_symmetric
from lagraphpy.errors import GraphError
from lagraphpy.graph.assembly import Parts
from lagraphpy.graph.conditions import Condition
from lagraphpy.graph.filter_text import parse_condition
from lagraphpy.graph.ids import show
from lagraphpy.graph.values import Columns

# Where under one entry in this many passes, they are gathered: at 2% that takes 50 to 75% of the engine's time.
_FEW_PASS = 20


def filtered(parts: Parts, condition: Condition | str, values: Mapping[str, Any]) -> Parts:
    """Keep the edges that pass."""
    if values:
        raise GraphError(f"this filter takes no values, but was given {', '.join(values)}")
    if isinstance(condition, str):
        condition = parse_condition(condition)
    if not isinstance(condition, Condition):
        raise GraphError(f'a filter is a condition such as edge("weight") <= 0.5, not {show(condition)}')
    passed = condition.evaluate(parts.columns, parts.pattern.nvals)
    if passed.all():
        return parts
    if is_thin(passed, _FEW_PASS):
        passed = members(passed)
    keep = algebra.keep if parts.directed else keep_symmetric
    return parts._replace(pattern=keep(parts.pattern, passed), columns=Columns(parts.columns, passed))
