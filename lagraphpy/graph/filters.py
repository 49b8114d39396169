"""The graph of the edges that pass a condition."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from lagraphpy.algebra import Masked
from lagraphpy.algebra.masked import packed_mask, unpacked_mask
from lagraphpy.engine import Array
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
    A, bits = parts.pattern, _verdicts(as_condition(condition, values), parts.columns, parts.pattern.nvals)
    kept = Masked._from_bits(A, bits)
    if kept.nvals == A.nvals:
        return parts
    return parts._replace(pattern=kept, columns=Columns(parts.columns, partial(unpacked_mask, bits, A.nvals)))


def _verdicts(condition: Condition, columns: Mapping[str, Array], count: int) -> Array:
    """Return a bit for each entry. The threads evaluate a comparison block by block, within their caches."""
    if isinstance(condition, FunctionCondition):
        passed = condition.evaluate(columns, count)
        return packed_mask(count, lambda start, stop: passed[start:stop])
    # This finds a wrong name or type even where there is no edge.
    condition.evaluate(_Block(columns, 0, 0), 0)
    return packed_mask(count, lambda start, stop: condition.evaluate(_Block(columns, start, stop), stop - start))


class _Block(Mapping[str, Array]):
    """Some consecutive cells of each column."""

    def __init__(self, columns: Mapping[str, Array], start: int, stop: int) -> None:
        self._columns, self._cells = columns, slice(start, stop)

    def __getitem__(self, name: str) -> Array:
        return self._columns[name][self._cells]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)
