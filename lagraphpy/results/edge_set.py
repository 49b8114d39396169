"""Sets of undirected edges."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace


def total(weights: Array) -> int | float:
    """Add up weights: integers exactly, floats in double precision."""
    if weights.dtype.kind == "f":
        with np.errstate(invalid="ignore", over="ignore"):
            return float(weights.sum(dtype=np.float64))
    wide = weights.astype(np.uint64 if weights.dtype.kind == "u" else np.int64, copy=False)
    # Each half adds up without overflow, for up to 2^32 edges.
    return (int((wide >> 32).sum()) << 32) + int((wide & 0xFFFFFFFF).sum(dtype=np.uint64))


class EdgeSet(Result):
    """``edges`` is ``(u, v, w)`` by position, with u < v, sorted by (u, v). An unweighted edge weighs 1."""

    _picture = "edge_set"

    def __init__(self, graph: Graph, edges: tuple[Array, Array, Array], trace: Trace | None = None) -> None:
        super().__init__(graph, trace)
        self.edges = edges

    def __len__(self) -> int:
        return len(self.edges[0])

    @property
    def weight(self) -> int | float:
        """The total weight; an exact int for integer weights."""
        return total(self.edges[2])

    @cached_property
    def graph(self) -> Graph:
        """These edges and their weights as an undirected Graph, on all the vertices."""
        u, v, w = self.edges
        return Graph.from_positions(
            u, v, w if self.input_graph.weighted else None, ids=vertex_ids(self.input_graph).held
        )

    @property
    def matrix(self) -> Any:
        """These edges as a symmetric ``graphblas.Matrix``."""
        return self.graph.matrix

    def summary(self) -> dict[str, Any]:
        return {"edges": len(self), "weight": self.weight}

    def _facts(self) -> str:
        weight = self.weight
        spelled = f"{weight:,}" if isinstance(weight, int) else f"{weight:,.10g}"
        return f"{display.counted(len(self), 'edge')} of total weight {spelled}"

    def _row_count(self) -> int:
        return len(self)

    def _table(self, rows: Array) -> dict[str, Any]:
        u, v, w = self.edges
        return {"source": self._ids_at(u[rows]), "target": self._ids_at(v[rows]), "weight": w[rows]}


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
