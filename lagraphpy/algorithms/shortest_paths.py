"""Shortest paths: the closure of ``d = min(d, Aᵀ min.plus d)``, from 0 at the sources.

Meyer, Sanders, "Δ-stepping: a parallelizable shortest path algorithm", 2003.
Cherkassky, Goldberg, "Negative-cycle detection algorithms", 1999.
"""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from lagraphpy.algebra import Relaxation, keep
from lagraphpy.algorithms.breadth_first import bfs
from lagraphpy.engine import Array
from lagraphpy.errors import ConvergenceError, GraphError, NegativeCycleError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.progress import progress
from lagraphpy.results import ShortestPaths, Trace

# Bellman-Ford settles this many breadth-first levels before it lets in the next.
_BAND = 16
# An error's message names so many of a cycle's vertices.
_NAMED = 8


def shortest_paths(graph: Graph, source: Any) -> ShortestPaths:
    """Find the least total weight from the source to every vertex, by delta-stepping or Bellman-Ford.

    Paths follow arcs. Weights are added in double precision; an unweighted edge weighs 1, and an infinite one leads
    nowhere. A negative cycle that the source reaches is a NegativeCycleError, whose ``cycle`` has the ids along it.
    A negative self-loop is such a cycle, and so is a negative undirected edge. Other self-loops change nothing.

    Parameters
    ----------
    graph : Graph
    source : id, list of ids or vertex set
        With several, each distance is from the nearest.

    Examples
    --------
    >>> paths = lg.shortest_paths(lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 2, 9]), "a")
    >>> paths.distances, paths.path_to("c")
    (array([0., 1., 3.]), ['a', 'b', 'c'])
    """
    require_graph(graph)
    A, ids, trace = graph.adjacency, vertex_ids(graph), Trace("frontier")
    sources, d = as_sources(ids, source), np.full(graph.n, np.inf)
    d[sources] = 0
    if A.values is None:
        tree = bfs(graph, d == 0)
        return ShortestPaths(graph, sources, np.where(tree.levels < 0, np.inf, tree.levels), tree.parents, tree.trace)
    if (lightest := A.values.min(initial=0)) == -np.inf:
        edge = name_edge(ids, A.row_of(entry := A.values.argmin()), A.indices[entry])
        raise GraphError(f"{edge} weighs -inf, so the paths along it have no length")

    # Delta-stepping takes the nearest vertices first. Negative weights make that no guide, so Bellman-Ford goes by
    # bands of levels: in no order at all, each detour on a long chain would send a wave down all the rest.
    relaxation = Relaxation(A, d, "min_plus", order=bfs(graph, d == 0).levels // _BAND if lightest < 0 else None)
    try:
        with progress("shortest paths", unit=" vertices") as bar:
            for frontiers in relaxation:
                trace.extend(frontiers)
                bar.update(int(frontiers.sum()))
    except ConvergenceError:
        raise _negative_cycle(graph, relaxation.cycle()) from None
    d = relaxation.values
    if lightest >= 0:
        return ShortestPaths(graph, sources, d, partial(_parents, graph, sources, d), trace)
    parents = _parents(graph, sources, d)
    if ((parents < 0) & (d < np.inf)).any():
        # A cycle lowered these distances, until rounding hid its gain.
        raise _negative_cycle(graph, relaxation.cycle())
    return ShortestPaths(graph, sources, d, parents, trace)


def _parents(graph: Graph, sources: Array, d: Array) -> Array:
    """Search the arcs with ``d[u] + w = d[v]`` breadth first, so that no cycle of zero weight is followed."""
    if (d == -np.inf).any():
        raise GraphError(f"the distance of vertex {vertex_ids(graph).name(d.argmin())} overflows to -inf")
    with np.errstate(over="ignore"):
        offers = d.repeat(graph.degrees) + graph.adjacency.values
    tight = keep(graph.pattern, (offers == d.take(graph.pattern.indices)) & (offers < np.inf))
    return bfs(
        Graph.from_csr(tight.offsets, tight.indices, directed=True, copy=False), sources[d[sources] == 0]
    ).parents


def _negative_cycle(graph: Graph, cycle: Array) -> NegativeCycleError:
    ids, closed = vertex_ids(graph), np.append(cycle, cycle[0])
    along = " → ".join(map(ids.name, closed[:_NAMED])) + (f" → ... ({len(cycle):,} edges)" * (len(closed) > _NAMED))
    message = f"{name_edge(ids, *closed[:2])} lies on a negative cycle that the source reaches: {along}"
    return NegativeCycleError(message, cycle=ids.at(closed).tolist())
