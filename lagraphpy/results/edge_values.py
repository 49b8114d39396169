"""A number for each edge."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import display
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.results.lookup import ByEdge, greatest, refuse_pandas
from lagraphpy.results.trace import Trace
from lagraphpy.results.values import column_name, extent, unverifiable


class EdgeValues(ByEdge):
    """A number for each edge: ``values`` in the order of ``graph.edges()``, and ``result[u, v]`` by id.

    >>> from lagraphpy.results.edge_values import EdgeValues
    >>> load = EdgeValues(lg.Graph.from_edges(["a", "b"], ["b", "c"]), [3, 8], name="load")
    >>> load["b", "a"], load.top(1)
    (3, [(('b', 'c'), 8)])
    """

    _picture = "edge_values"
    name = "value"

    def __init__(self, graph: Graph, values: Any, trace: Trace | None = None, *, name: str | None = None) -> None:
        require_graph(graph)
        super().__init__(graph, trace)
        if name is not None:
            self.name = column_name(name, "source", "target")
        self.values = np.array(values)
        if hasattr(values, "keys") or self.values.shape != (graph.m,) or self.values.dtype.kind not in "biuf":
            raise GraphError(f"the values must be an array of {graph.m:,} real numbers, in the order of graph.edges()")

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        return self.input_graph.edges()[:2]

    def _ends(self) -> tuple[Array, Array]:
        return self._edges

    def _directed(self) -> bool:
        return self.input_graph.directed

    def _values_at(self, rows: Array) -> Array:
        return self.values[rows]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        refuse_pandas()
        return np.array(self.values, dtype, copy=copy)

    def top(self, count: int = 10) -> list[tuple[Any, Any]]:
        """Return ``((u, v), value)`` for the greatest values, in descending order; ties go by position."""
        rows = greatest(self.values, require_count("count", count))
        return list(zip(self._keys_at(rows), self.values[rows].tolist(), strict=True))

    def verify(self) -> None:
        """Raise a VerificationError: plain values have no definition to be checked against."""
        raise unverifiable(self)

    def summary(self) -> dict[str, Any]:
        if not (top := self.top(1)):
            return {"least": None, "greatest": None, "greatest_at": None}
        return {"least": np.nanmin(self.values).item(), "greatest": top[0][1], "greatest_at": list(top[0][0])}

    def _facts(self) -> str:
        facts = display.counted(len(self.values), "edge")
        if not len(rows := greatest(self.values, 1)):
            return facts
        where = name_edge(vertex_ids(self.input_graph), *(end[rows[0]] for end in self._edges))
        return f"{facts}, {extent(self.values[self.values == self.values])} at {where}"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        return self._table(greatest(self.values, count)), len(self.values)
