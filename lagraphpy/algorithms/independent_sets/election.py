"""The state that all of Luby's methods keep: who is chosen, and the value that each undecided vertex holds."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np

from lagraphpy.engine.library import Array, identity
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results import Trace

# Pushing from a winner costs as much as this many rows of a pull over the whole matrix, or one row of a masked pull.
_PUSH_PENALTY = 8
# So few winners always push, so that a small round has no term in n.
_FEW = 256
# Counting a retired vertex where it lies costs as much as this many in a sweep of all n.
_COUNT_PENALTY = 32


class Election:
    """The vertices chosen so far. The remaining subgraph is never built: in ``r``, a decided vertex holds ∞.

    ``r`` comes with a value for every vertex, above the least of its type, and is used up. The trace also counts
    so many ``absent`` vertices, which have no edges and were left out of the graph.
    """

    def __init__(
        self, graph: Graph, r: Array, candidates: Array | None, include: Array | None, absent: int = 0
    ) -> None:
        self.trace = Trace("undecided", "candidates", "selected")
        self.A, self.r, self.infinity = graph.undirected_view, r, identity("min", r.dtype)
        alone = graph.degrees == 0
        if graph.directed:
            alone &= graph.transpose.row_sizes() == 0
        decided = alone if candidates is None else alone | ~candidates
        self.undecided = graph.n - int(np.count_nonzero(decided))
        if self.undecided < graph.n:
            np.maximum(r, decided * self.infinity, out=r)
        # A vertex without edges stands in the first round and wins, so no product need look at it.
        self.chosen = alone if candidates is None else alone & candidates
        self._unopposed = absent + int(np.count_nonzero(self.chosen if include is None else self.chosen > include))
        if include is not None:
            self._require_independent(graph, include)
            self.admit(included := np.flatnonzero(include), len(included), self.A.neighbors(included))

    def still_undecided(self, vertices: Array) -> Array:
        """Return those of the vertices that are neither chosen nor retired."""
        return vertices.compress(self.r.take(vertices) != self.infinity)

    def admit(self, winners: Array, opposed: int, neighbors: Iterable[Array]) -> None:
        """Choose the winners and retire their neighbours: by a push, or by a pull if that reads less.

        Only so many ``opposed`` winners have an undecided neighbour. A push reads their ``neighbors``.
        """
        r, infinity = self.r, self.infinity
        self.chosen[winners] = True
        many, others = len(winners) > _FEW, self.undecided - len(winners)
        if many and _PUSH_PENALTY * opposed > len(r) and 2 * others > len(r):
            r[winners] = mark = identity("max", r.dtype)
            beaten = self.A.min_neighbor(r) == mark
            r += beaten * (infinity - r)
            r[winners] = infinity
        elif many and others < opposed:
            r[winners] = infinity
            rows = np.flatnonzero(r != infinity)
            r[winners] = mark = identity("max", r.dtype)
            r[rows.compress(self.A.min_neighbor(r, rows) == mark)] = r[winners] = infinity
        else:
            counting = True
            for vertices in chain([winners], neighbors):
                if counting := counting and len(vertices) <= max(_FEW, len(r) // _COUNT_PENALTY):
                    # Of the writes to a repeated vertex, one remains.
                    vertices = self.still_undecided(vertices)
                    r[vertices] = slots = np.arange(len(vertices), dtype=r.dtype)
                    self.undecided -= int(np.count_nonzero(r.take(vertices) == slots))
                r[vertices] = infinity
            if counting:
                return
        self.undecided = int(np.count_nonzero(r != infinity))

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
