"""The k-truss, by removing the edges that lie in too few triangles.

Cohen, "Trusses: cohesive subgraphs for social network analysis", 2008.
Davis, "Graph algorithms via SuiteSparse:GraphBLAS: triangle counting and k-truss", 2018.
"""

from __future__ import annotations

from lagraphpy.algebra import Sparse, Support, locate, without_loops
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.graph.values import Columns
from lagraphpy.progress import progress


def k_truss(graph: Graph, k: int) -> Graph:
    """Return the largest subgraph in which every edge lies in at least k - 2 triangles.

    It is undirected and has no self-loops. Weights play no part, but the edges keep them and their attributes; of two
    opposite arcs the lighter is kept. All the vertices stay, as with a filter: ``T.subgraph(T.degrees > 0)`` drops
    those that are left without edges.

    Examples
    --------
    >>> lg.k_truss(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]), 3).degrees
    array([2, 2, 2, 0])
    """
    require_graph(graph)
    needed, graph = require_count("k", k) - 2, graph.to_undirected()
    if needed <= 0:
        return _restricted(graph, without_loops(graph.pattern))
    with progress("k-truss", unit=" rows") as bar:
        # C<A> = A plus.pair A;  A = A<C ≥ k - 2>, until no edge goes.
        C = Support(graph.pattern, bar.update)
        while C.remove_below(needed):
            bar.update(0)
    return _restricted(graph, C.pattern())


def _restricted(graph: Graph, A: Sparse) -> Graph:
    """Return the graph's edges that A has, with their weights and attributes, on the same vertices."""
    parts = graph._parts
    entries = locate(graph.pattern, A.row_indices(), A.indices) if parts.columns else None
    return Graph._of(parts._replace(pattern=A, columns=Columns(parts.columns, entries)))
