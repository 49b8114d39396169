"""Strongly connected components: one search each way for the giant, and a sequential search of the thin remainder.

Fleischer, Hendrickson, Pınar, "On identifying strongly connected components in parallel", 2000.
Slota, Rajamanickam, Madduri, "BFS and coloring-based parallel algorithms for strongly connected components and
related problems", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Search, Sparse, strong_labels
from lagraphpy.algorithms.components import connected_components
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import StrongComponents, Trace

# With fewer arcs a vertex than this, the whole graph is thin: two searches take longer than the sequential one.
_THIN = 4
# A step pulls when more than one vertex or arc in this many is on the frontier.
_WIDE = 32


def strongly_connected_components(graph: Graph) -> StrongComponents:
    """Label each vertex with the least position among those that it reaches and that reach it.

    Paths follow arcs, and ignore weights and self-loops. An undirected graph gives its connected components.

    Examples
    --------
    >>> lg.strongly_connected_components(lg.Graph.from_edges([0, 1, 2], [1, 2, 1], directed=True)).labels
    array([0, 1, 1])
    """
    require_graph(graph)
    if not graph.directed:
        parts = connected_components(graph)
        return StrongComponents(graph, parts.labels, parts.trace)
    A, trace, giant = graph.pattern, Trace("undecided", "decided"), np.zeros(graph.n, bool)
    undecided = graph.degrees > 0
    if A.nvals > _THIN * graph.n:
        T = graph.transpose.with_values(None)
        pivot = int((graph.degrees * T.row_sizes()).argmax())
        giant = reached(A, T, pivot) & reached(T, A, pivot)
        undecided &= ~giant
    trace.record(graph.n, graph.n - (rest := np.count_nonzero(undecided)))
    labels = strong_labels(A, undecided)
    if giant.any():
        np.putmask(labels, giant, giant.argmax())
    if rest:
        trace.record(rest, rest)
    return StrongComponents(graph, labels, trace)


def reached(A: Sparse, T: Sparse, source: int) -> Array:
    """Tell which vertices the source reaches along A, whose transpose is T."""
    search = Search(A, A.row_sizes(), np.array([source]))
    while search.size:
        if search.size * _WIDE > A.shape[0] or search.edges() * _WIDE > A.nvals:
            search.pull(T)
        else:
            search.push_levels(A.shape[0])
    return search.finish()[0] >= 0
