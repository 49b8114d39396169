"""Edges replaced by their ranks, so that a reduction over integers chooses an edge with no tie and no sentinel."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, mirror, select
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.light import costs
from lagraphpy.engine.library import Array, identity


class RankedEdges:
    """The edges in (weight, u, v) order: ``u[r]`` and ``v[r]`` are the ends of the edge of rank r."""

    def __init__(self, A: Undirected, best: str) -> None:
        self._upper = upper = select(A.whole(), "triu", 1)
        self._weights = np.ones(upper.nvals, np.int64) if upper.values is None else upper.values
        self._order = costs(self._weights, best).argsort(kind="stable")
        self.u, self.v = upper.row_indices()[self._order], upper.indices[self._order]
        self.dtype = index_type(upper.nvals)
        self.no_edge = identity("min", self.dtype)

    def matrix(self) -> Sparse:
        """Return the symmetric matrix of ranks."""
        ranks = np.empty(len(self._order), self.dtype)
        ranks[self._order] = np.arange(len(ranks))
        return mirror(self._upper.with_values(ranks))

    def edges(self, ranks: list[Array]) -> tuple[Array, Array, Array]:
        """Return the edges of these ranks, sorted by (u, v)."""
        chosen = np.zeros(len(self._order), bool)
        for some in ranks:
            chosen[self._order[some]] = True
        return self._upper.row_indices()[chosen], self._upper.indices[chosen], self._weights[chosen]
