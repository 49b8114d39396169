"""Sets of edges that share no end."""

from __future__ import annotations

import numpy as np

from lagraphpy import verify
from lagraphpy.engine import Array
from lagraphpy.results.edge_set import EdgeSet


class Matching(EdgeSet):
    """Edges that share no end, to which no other can be added."""

    @property
    def mates(self) -> Array:
        """The position that each vertex is matched with, or -1."""
        u, v = (self._positions(end, "edges") for end in self._ends())
        mates = np.full(self.input_graph.n, -1)
        mates[u], mates[v] = v, u
        return mates

    def verify(self) -> None:
        """Check that the edges are in the graph, share no end, and touch every other edge."""
        verify.matching(self.input_graph, *self.edges[:2])
