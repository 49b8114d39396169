"""Betweenness of vertices and of edges, from a batch of sources at a time.

Brandes, "A faster algorithm for betweenness centrality", 2001.
Buluç, Gilbert, "The Combinatorial BLAS: design, implementation, and applications", 2011.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algebra import PathCounts, count_paths, select, transpose
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, TooManyPaths
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.progress import progress
from lagraphpy.results import Betweenness, EdgeBetweenness, Trace


def betweenness(graph: Graph, *, sources: Any = None, normalized: bool = False) -> Betweenness:
    """Add up, for each vertex, the share of the shortest paths between other pairs that passes through it.

    Paths follow arcs and are measured in hops: weights and self-loops are ignored. The scale is NetworkX's, on
    which an undirected pair counts once.

    Parameters
    ----------
    graph : Graph
    sources : list of ids or vertex set, optional
        Count only the paths that start at these, with no extrapolation. All n sources take time n × m.
    normalized : bool
        Divide by the number of pairs of other vertices.

    Examples
    --------
    >>> lg.betweenness(lg.generators.path(5)).values
    array([0., 3., 4., 3., 0.])
    """
    sources, trace = _sources(graph, sources), Trace("sources", "depth")
    n, values = graph.n, np.zeros(graph.n)
    for counts in _searches(graph, sources, trace):
        # δ<level> = σ × ((1 + δ) / σ plus.first Aᵀ), from the deepest level up
        for delta in counts.dependencies:
            values += delta
    values /= max((n - 1) * (n - 2), 1) if normalized else 1 if graph.directed else 2
    return Betweenness(graph, values, trace, sources, bool(normalized))


def edge_betweenness(graph: Graph, *, sources: Any = None, normalized: bool = False) -> EdgeBetweenness:
    """Add up, for each edge, the share of the shortest paths between all pairs that passes along it.

    Paths follow arcs and are measured in hops: weights are ignored, and a self-loop has 0. The scale is NetworkX's, on
    which an undirected pair counts once.

    Parameters
    ----------
    graph : Graph
    sources : list of ids or vertex set, optional
        Count only the paths that start at these, with no extrapolation. All n sources take time n × m.
    normalized : bool
        Divide by the number of pairs of vertices.

    Examples
    --------
    >>> load = lg.edge_betweenness(lg.generators.path(4))
    >>> load.values, load[2, 1]
    (array([3., 4., 3.]), 4.0)
    """
    sources, trace = _sources(graph, sources), Trace("sources", "depth")
    n, flows = graph.n, np.zeros(graph.pattern.nvals)
    for counts in _searches(graph, sources, trace):
        # F[u, v] += σ[u] (1 + δ[v]) / σ[v], where v is one level below u
        counts.add_flows(flows)
    if not graph.directed:
        both_ways = flows + np.asarray(transpose(graph.pattern.with_values(flows)).values)
        flows = np.array(select(graph.pattern.with_values(both_ways), "triu").values)
    flows /= max(n * (n - 1), 1) if normalized else 1 if graph.directed else 2
    return EdgeBetweenness(graph, flows, trace, sources, bool(normalized))


def _sources(graph: Graph, sources: Any) -> Array:
    require_graph(graph)
    return np.arange(graph.n) if sources is None else as_sources(vertex_ids(graph), sources)


def _searches(graph: Graph, sources: Array, trace: Trace) -> Iterator[PathCounts]:
    """Yield for each batch the numbers of shortest paths: ``σ<¬visited> = σ plus.first A``, level by level."""
    starts = sources[graph.degrees[sources] > 0]
    try:
        with progress("betweenness", len(starts), "source") as bar:
            for counts in count_paths(graph.pattern, starts):
                yield counts
                trace.record(len(counts.sources), counts.depth)
                bar.update(len(counts.sources))
    except TooManyPaths as error:
        name = vertex_ids(graph).name(error.position)
        raise GraphError(f"vertex {name} has too many more shortest paths than others for double precision") from None
