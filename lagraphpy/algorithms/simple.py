"""The form of a graph's matrix that several algorithms start from."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, union, without_loops
from lagraphpy.graph import Graph


def arc_counts(graph: Graph) -> Sparse:
    """Return ``A + Aᵀ`` less the diagonal, which has a 2 for opposite arcs; for an undirected graph, its pattern."""
    if not graph.directed:
        return without_loops(graph.pattern)
    ones = np.broadcast_to(np.int64(1), graph.pattern.nvals)
    return without_loops(union(graph.pattern.with_values(ones), graph.transpose.with_values(ones), "plus"))
