"""Shortest paths: ``d = min(d, Aᵀ min.plus d)`` from the vertices whose distance fell, in a thrifty order.

Meyer, Sanders, "Δ-stepping: a parallelizable shortest path algorithm", 2003.
Goldberg, "Scaling algorithms for the shortest paths problem", 1995 (the test for a negative cycle).
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from lagraphpy.algebra import Sparse, keep, pull, select
from lagraphpy.algebra.accumulator import Accumulator
from lagraphpy.algorithms.breadth_first import bfs
from lagraphpy.algorithms.buckets import Buckets, light_limit
from lagraphpy.algorithms.strong_components import strongly_connected_components
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, NegativeCycleError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.progress import progress
from lagraphpy.results import ShortestPaths, Trace

# A search is well under way when it has read one entry in this many.
_UNDER_WAY = 128
# Bellman-Ford settles this many breadth-first levels before it lets in the next.
_BAND = 16
# What a round costs before it does any work, in vertices relaxed.
_ROUND_COST = 256


def shortest_paths(graph: Graph, source: Any) -> ShortestPaths:
    """Find the least total weight from the source to every vertex, by delta-stepping or Bellman-Ford.

    Paths follow arcs. Weights are added in double precision; an unweighted edge weighs 1, and an infinite one leads
    nowhere. A negative cycle that the source reaches is a NegativeCycleError: a negative self-loop is one, and so is
    a negative undirected edge. Other self-loops change nothing.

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
    sources, trace = as_sources(vertex_ids(graph), source), Trace("frontier")
    if graph.adjacency.values is None:
        tree = bfs(graph, _marked(graph.n, sources))
        return ShortestPaths(graph, sources, np.where(tree.levels < 0, np.inf, tree.levels), tree.parents, tree.trace)

    weights = graph.adjacency.values.astype(float, copy=False)
    A, lightest = graph.pattern.with_values(weights), weights.min(initial=0)
    if lightest == -np.inf:
        raise GraphError(f"{_edge(graph, weights.argmin())} weighs -inf, so the paths along it have no length")
    d = np.full(graph.n, np.inf)
    d[sources] = 0
    with progress("shortest paths", unit=" vertices") as bar:
        for frontier in (bellman_ford if lightest < 0 else delta_stepping)(graph, A, d, sources):
            trace.record(len(frontier))
            bar.update(len(frontier))
    parents = partial(_parents, graph, sources, d)
    return ShortestPaths(graph, sources, d, parents() if lightest < 0 else parents, trace)


def relax(offers: Accumulator, d: Array, frontier: Array) -> Array:
    """Run ``d = min(d, Aᵀ min.plus d<frontier>)`` in place, and return the vertices whose distance fell."""
    improved = offers.push(frontier, d.take(frontier), d)
    d[improved] = offers.take(improved)
    return improved


def settle(A: Sparse, d: Array, waiting: Array) -> Iterator[Array]:
    """Relax the waiting vertices within Δ of the nearest, until none waits. Yield each frontier."""
    offers, buckets = Accumulator(d, A, "min_plus"), Buckets(A, d, waiting)
    while len(frontier := buckets.pop()):
        buckets.add(relax(offers, d, frontier))
        yield frontier


def delta_stepping(graph: Graph, A: Sparse, d: Array, sources: Array) -> Iterator[Array]:
    """Settle the distances, and yield each frontier.

    Where degrees are high, few shortest paths take a heavy edge. Once the search is well under way it then keeps to
    the light edges, and one pull tries all the heavy ones, in a fifth of the time that pushes would take.
    """
    limit, read = light_limit(A), 0
    for frontier in settle(A, d, sources):
        yield frontier
        if limit is not None and (read := read + graph.degrees.take(frontier).sum()) * _UNDER_WAY > A.nvals:
            break
    else:
        return
    yield from settle(select(A, "<=", limit), d, np.flatnonzero(d < np.inf))
    offers = pull(graph.transpose if graph.directed else A, d, "min_plus")
    improved = np.flatnonzero(offers < d)
    d[improved] = offers.take(improved)
    yield from settle(A, d, improved)


def bellman_ford(graph: Graph, A: Sparse, d: Array, sources: Array) -> Iterator[Array]:
    """Relax every vertex whose distance fell, until none does. Yield each frontier.

    The graph is let in by bands of levels, or else each detour on a long chain would send a wave down all the rest.
    """
    offers, tree = Accumulator(d, A, "min_plus"), bfs(graph, _marked(graph.n, sources))
    work, allowance = 0, 8 * graph.n
    for first in range(0, tree.depth + 1, _BAND):
        horizon = min(first + _BAND, tree.depth + 1)
        frontier = tree.order[tree.level_index[first] : tree.level_index[first + 1]]
        for round in count():
            improved = relax(offers, d, frontier)
            yield frontier
            if not len(frontier := improved.compress(tree.levels.take(improved) < horizon)):
                break
            if (work := work + len(frontier) + _ROUND_COST) > allowance or round > graph.n:
                _refuse_negative_cycle(graph, d)
                allowance *= 2
            if round > graph.n:
                raise NegativeCycleError(_behind_cycle(graph, frontier[0]))


def _offers(graph: Graph, d: Array) -> tuple[Array, Array]:
    """Return ``d[u] + w`` and ``d[v]`` for each entry, with NaN for an offer that leads nowhere."""
    with np.errstate(over="ignore"):
        offers = d.repeat(graph.degrees) + graph.adjacency.values
    offers[offers == np.inf] = np.nan
    return offers, d.take(graph.pattern.indices)


def _arcs(graph: Graph, wanted: Array) -> Graph:
    A = keep(graph.pattern, wanted)
    return Graph.from_csr(A.offsets, A.indices, directed=True, copy=False)


def _refuse_negative_cycle(graph: Graph, d: Array) -> None:
    """A cycle is negative if none of its arcs is too long for these distances and one is too short."""
    offers, held = _offers(graph, d)
    labels = strongly_connected_components(_arcs(graph, offers <= held)).labels
    if (wrong := (offers < held) & (labels.repeat(graph.degrees) == labels.take(graph.pattern.indices))).any():
        raise NegativeCycleError(f"{_edge(graph, wrong.argmax())} lies on a negative cycle that the source reaches")


def _parents(graph: Graph, sources: Array, d: Array) -> Array:
    """Search the arcs with ``d[u] + w = d[v]`` breadth first, so that no cycle of zero weight is followed."""
    if (d == -np.inf).any():
        raise GraphError(f"the distance of vertex {vertex_ids(graph).name(d.argmin())} overflows to -inf")
    tight = _arcs(graph, np.equal(*_offers(graph, d)))
    parents = bfs(tight, _marked(graph.n, sources) & (d == 0)).parents
    if (orphans := (parents < 0) & (d < np.inf)).any():
        # The cycle lowered these distances, until rounding hid its gain.
        raise NegativeCycleError(_behind_cycle(graph, int(orphans.argmax())))
    return parents


def _marked(n: int, positions: Array) -> Array:
    mask = np.zeros(n, bool)
    mask[positions] = True
    return mask


def _edge(graph: Graph, entry: Any) -> str:
    return name_edge(vertex_ids(graph), graph.pattern.row_of(entry), graph.pattern.indices[entry])


def _behind_cycle(graph: Graph, position: int) -> str:
    return f"a negative cycle lies on the way from the source to vertex {vertex_ids(graph).name(position)}"
