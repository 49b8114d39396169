"""The forms of a graph's matrix, without self-loops, that several algorithms start from."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, select, union
from lagraphpy.graph import Graph


def _without_loops(A: Sparse) -> Sparse:
    # Looking for loops is a search in each row, which costs far less than a copy.
    return select(A, "offdiag") if select(A, "diag").nvals else A


def simple_pattern(graph: Graph) -> Sparse:
    """Return the symmetric pattern ``A ∪ Aᵀ``, less the diagonal."""
    return _without_loops(graph.undirected_view.whole())


def arc_counts(graph: Graph) -> Sparse:
    """Return ``A + Aᵀ`` less the diagonal, which has a 2 for opposite arcs; for an undirected graph, its pattern."""
    if not graph.directed:
        return simple_pattern(graph)
    ones = np.broadcast_to(np.int64(1), graph.pattern.nvals)
    return _without_loops(union(graph.pattern.with_values(ones), graph.transpose.with_values(ones), "plus"))
