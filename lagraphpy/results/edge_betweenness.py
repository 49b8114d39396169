"""The result of edge betweenness."""

from __future__ import annotations

from typing import Any

from lagraphpy import verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.edge_values import EdgeValues
from lagraphpy.results.trace import Trace


class EdgeBetweenness(EdgeValues):
    """The shortest paths that pass along each edge, from the positions ``sources``."""

    name = "betweenness"

    def __init__(self, graph: Graph, values: Array, trace: Trace, sources: Array, normalized: bool) -> None:
        super().__init__(graph, values, trace)
        self.sources, self._normalized = sources, normalized

    def verify(self) -> None:
        """Count the paths again, one source at a time, which is slower than finding them was."""
        verify.edge_betweenness(self.input_graph, self.values, sources=self.sources, normalized=self._normalized)

    def summary(self) -> dict[str, Any]:
        return {"sources": len(self.sources)} | super().summary()
