"""Centralities from distances and from walks."""

from __future__ import annotations

from typing import Any

from lagraphpy import verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.trace import Trace
from lagraphpy.results.values import VertexValues


class Closeness(VertexValues):
    """How near the other vertices are to each: its closeness, or its harmonic centrality."""

    def __init__(self, graph: Graph, values: Array, trace: Trace, harmonic: bool) -> None:
        super().__init__(graph, values, trace)
        self.name, self._harmonic = "harmonic" if harmonic else "closeness", harmonic

    def verify(self) -> None:
        """Find all the distances again, one source at a time, which is much slower than finding them was."""
        verify.closeness(self.input_graph, self.values, harmonic=self._harmonic)


class _Iterated(VertexValues):
    """Values that an iteration has brought to a tolerance, with the settings that their check needs."""

    def __init__(self, graph: Graph, values: Array, trace: Trace, **settings: Any) -> None:
        super().__init__(graph, values, trace)
        self._settings = settings

    def summary(self) -> dict[str, Any]:
        return {"iterations": len(self.trace)} | super().summary()


class EigenvectorCentrality(_Iterated):
    """The eigenvector of the greatest eigenvalue of Aᵀ, of length 1."""

    name = "eigenvector"

    def verify(self) -> None:
        """Check the values against the equation."""
        verify.eigenvector_centrality(self.input_graph, self.values, **self._settings)


class KatzCentrality(_Iterated):
    """The walks that end at each vertex, with longer ones worth less, scaled to length 1."""

    name = "katz"

    def verify(self) -> None:
        """Check the values against the equation."""
        verify.katz(self.input_graph, self.values, **self._settings)
