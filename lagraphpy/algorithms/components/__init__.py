"""Connected components."""

from __future__ import annotations

from lagraphpy.algorithms.components.bfs_hybrid import bfs_hybrid
from lagraphpy.algorithms.components.fastsv import fastsv
from lagraphpy.algorithms.components.shiloach_vishkin import shiloach_vishkin
from lagraphpy.errors import require_choice
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import Components, Trace

METHODS = {"fastsv": fastsv, "shiloach-vishkin": shiloach_vishkin, "bfs-hybrid": bfs_hybrid}


def connected_components(graph: Graph, *, method: str = "fastsv") -> Components:
    """Label each vertex with the least position in its component, ignoring direction, weights and self-loops.

    Parameters
    ----------
    graph : Graph
    method : {"fastsv", "shiloach-vishkin", "bfs-hybrid"}
        All give the same labels.

    Examples
    --------
    >>> parts = lg.connected_components(lg.Graph.from_edges(["a", "b", "d"], ["b", "c", "e"]))
    >>> parts.labels, parts.sizes, list(parts.largest())
    (array([0, 0, 0, 3, 3]), array([3, 2]), ['a', 'b', 'c'])
    """
    require_graph(graph)
    require_choice("method", method, tuple(METHODS))
    trace = Trace("step", "components")
    return Components(graph, METHODS[method](graph, trace), trace)
