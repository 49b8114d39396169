"""Minimum spanning forests."""

from __future__ import annotations

from lagraphpy.algebra import Undirected
from lagraphpy.algorithms.forests.baselines import kruskal, prim
from lagraphpy.algorithms.forests.boruvka import boruvka
from lagraphpy.algorithms.forests.layouts import adjacency_lists, vertex_lists
from lagraphpy.errors import require_choice
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import Forest, Trace

METHODS = {
    "edge-array": boruvka,
    "adjacency-lists": adjacency_lists,
    "vertex-lists": vertex_lists,
    "kruskal": kruskal,
    "prim": prim,
}


def minimum_spanning_forest(graph: Graph, *, method: str = "edge-array", maximum: bool = False) -> Forest:
    """Join each component by the tree of least weight.

    Edges are ordered by (weight, u, v), which makes the forest unique. An unweighted edge weighs 1, self-loops are
    ignored, and of two opposite arcs the lesser weight counts.

    Parameters
    ----------
    graph : Graph
    method : {"edge-array", "adjacency-lists", "vertex-lists", "kruskal", "prim"}
        Three layouts of Borůvka's algorithm, and two baselines; ``"prim"`` takes a step for each vertex.
        All give the same forest.
    maximum : bool
        Prefer heavy edges. Ties still go to the least (u, v).

    Examples
    --------
    >>> forest = lg.minimum_spanning_forest(lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9]))
    >>> forest.edges, forest.weight
    ((array([0, 1]), array([1, 2]), array([1, 2])), 3)
    """
    require_graph(graph)
    require_choice("method", method, tuple(METHODS))
    trace = Trace("components", "edges")
    A = Undirected(graph.adjacency, *([graph.transpose] if graph.directed else []))
    if maximum and graph.directed:
        # A heavy arc does not count if its reverse is lighter, so the two sides cannot be searched apart.
        A = Undirected(A.whole())
    return Forest(graph, METHODS[method](A, "max" if maximum else "min", trace), trace, bool(maximum))
