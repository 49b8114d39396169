"""The state that all of Luby's methods keep: who is chosen, and who is still undecided."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results import Trace


class Election:
    """The vertices chosen so far. The remaining subgraph is never built: ``undecided`` is its mask."""

    def __init__(self, graph: Graph, candidates: Array | None, include: Array | None) -> None:
        self.trace = Trace("undecided", "candidates", "selected")
        self.A = graph.undirected_view
        self.chosen = np.zeros(graph.n, bool)
        self.undecided = np.ones(graph.n, bool) if candidates is None else candidates.copy()
        if include is not None:
            self._require_independent(graph, include)
            self.admit(np.flatnonzero(include))
        # A vertex without edges stands in the first round and wins, so no product need look at it.
        alone = self.undecided & (graph.degrees == 0)
        if graph.directed:
            alone &= graph.transpose.row_sizes() == 0
        self.chosen |= alone
        self.undecided ^= alone
        self._unopposed = int(np.count_nonzero(alone))

    def admit(self, winners: Array, values: Array | None = None, retired: object = None) -> None:
        """Choose the winners and retire their neighbours; all of these get ``retired`` in ``values``."""
        self.chosen[winners] = True
        for vertices in (winners, *self.A.neighbors(winners)):
            self.undecided[vertices] = False
            if values is not None:
                values[vertices] = retired

    def record(self, undecided: int, candidates: int, selected: int) -> None:
        """End a round of the trace."""
        extra, self._unopposed = self._unopposed, 0
        self.trace.record(undecided + extra, candidates + extra, selected + extra)

    def _require_independent(self, graph: Graph, include: Array) -> None:
        for rows, B in self.A.rows(np.flatnonzero(include)):
            u, v = rows[B.row_indices()], B.indices
            if (inside := include[v] & (u != v)).any():
                edge = name_edge(vertex_ids(graph), u[inside.argmax()], v[inside.argmax()])
                raise GraphError(f"include is not independent: it has both ends of {edge}")
