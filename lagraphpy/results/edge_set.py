"""Sets of undirected edges."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import edge_subgraph, vertex_ids
from lagraphpy.results.lookup import ByEdge, greatest
from lagraphpy.results.result import deferred
from lagraphpy.results.trace import Trace


def total(weights: Array) -> int | float:
    """Add up weights: integers exactly, floats in double precision."""
    if weights.dtype.kind == "f":
        with np.errstate(invalid="ignore", over="ignore"):
            return float(weights.sum(dtype=np.float64))
    wide = weights.astype(np.uint64 if weights.dtype.kind == "u" else np.int64, copy=False)
    # Each half adds up without overflow, for up to 2^32 edges.
    return (int((wide >> 32).sum()) << 32) + int((wide & 0xFFFFFFFF).sum(dtype=np.uint64))


class EdgeSet(ByEdge):
    """``edges`` is ``(u, v, w)`` by position, with u < v, sorted by (u, v). An unweighted edge weighs 1.

    By id, a loop gives the pairs of ends, and ``result[u, v]`` is the weight.

    >>> dict(lg.minimum_spanning_forest(lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 2, 9])))
    {('a', 'b'): 1, ('b', 'c'): 2}
    """

    _picture = "edge_set"
    name = "weight"

    def __init__(self, graph: Graph, edges: tuple[Array, Array, Array], trace: Trace | None = None) -> None:
        super().__init__(graph, trace)
        self.edges = edges

    def _ends(self) -> tuple[Array, Array]:
        return self.edges[:2]

    def _values_at(self, rows: Array) -> Array:
        return self.edges[2][rows]

    def __bool__(self) -> bool:
        return self._row_count() > 0

    @property
    def weight(self) -> int | float:
        """The total weight; an exact int for integer weights."""
        return total(self.edges[2])

    @cached_property
    def graph(self) -> Graph:
        """These edges as an undirected Graph on all the vertices, with their attributes and the vertex data."""
        if deferred(self.input_graph):
            return self._bare_graph()
        return edge_subgraph(self.input_graph, *self._checked_edges())

    @property
    def matrix(self) -> Any:
        """These edges as a symmetric ``graphblas.Matrix``."""
        return self._bare_graph().matrix

    def _bare_graph(self) -> Graph:
        return Graph.from_positions(*self._checked_edges(), ids=vertex_ids(self.input_graph).held)

    def _checked_edges(self) -> tuple[Array, Array, Array | None]:
        u, v, w = self.edges
        return self._positions(u, "edges"), self._positions(v, "edges"), w if self.input_graph.weighted else None

    def summary(self) -> dict[str, Any]:
        return {"edges": len(self), "weight": self.weight}

    def _facts(self) -> str:
        weight = self.weight
        spelled = f"{weight:,}" if isinstance(weight, int) else f"{weight:,.10g}"
        return f"{display.counted(len(self), 'edge')} of total weight {spelled}"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        return self._table(greatest(self.edges[2], count)), len(self)


class Forest(EdgeSet):
    """A spanning forest of least weight, or of greatest if ``maximum``."""

    def __init__(
        self, graph: Graph, edges: tuple[Array, Array, Array], trace: Trace | None = None, maximum: bool = False
    ) -> None:
        super().__init__(graph, edges, trace)
        self.maximum = maximum

    @property
    def components(self) -> int:
        """The number of trees, lone vertices among them."""
        return self.input_graph.n - len(self)

    def verify(self) -> None:
        """Check that this is the one best forest under the order (weight, u, v)."""
        verify.spanning_forest(self.input_graph, *self.edges, maximum=self.maximum, canonical=True)

    def summary(self) -> dict[str, Any]:
        return super().summary() | {"components": self.components}

    def _facts(self) -> str:
        return f"{super()._facts()}, in {display.counted(self.components, 'tree')}"
