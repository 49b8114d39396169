"""Betweenness centrality, from a batch of sources at a time.

Brandes, "A faster algorithm for betweenness centrality", 2001.
Buluç, Gilbert, "The Combinatorial BLAS: design, implementation, and applications", 2011.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra import pull_batch, push_batch
from lagraphpy.algebra.building import blocks
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.progress import progress
from lagraphpy.results import Betweenness, Trace

# Sources × vertices in a batch, at about 50 bytes each. A large batch shares out the fixed cost of a level.
_PLACES = 1 << 22
# An entry pushed costs about as much as this many pulled. On R-MAT 18, 3 and 10 did equally well.
_PUSH_PENALTY = 3
# Numbers of paths are rescaled when they pass the first of these, and must then lie within the second.
_MANY, _TOO_MANY = 2.0**400, 2.0**960


class Level(NamedTuple):
    """The vertices at one distance from each source of a batch, and their numbers of shortest paths."""

    places: Array
    paths: Array  # in the unit of the level before
    rescaled: Array  # in this level's own unit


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
    require_graph(graph)
    n, trace = graph.n, Trace("sources", "depth")
    sources = np.arange(n) if sources is None else as_sources(vertex_ids(graph), sources)
    values, starts = np.zeros(n), sources[graph.degrees[sources] > 0]
    with progress("betweenness", len(starts), "source") as bar:
        for batch in blocks(len(starts), max(_PLACES // max(n, 1), 1)):
            levels = count_paths(graph, starts[batch])
            values += dependencies(graph, levels)
            trace.record(len(levels[0].places), len(levels) - 1)
            bar.update(len(levels[0].places))
    values /= max((n - 1) * (n - 2), 1) if normalized else 1 if graph.directed else 2
    return Betweenness(graph, values, trace, sources, bool(normalized))


def count_paths(graph: Graph, sources: Array) -> list[Level]:
    """Search from each source, level by level: ``σ<¬visited> = σ plus.first A``."""
    count, n = len(sources), graph.n
    places, paths = np.arange(count) * n + sources, np.ones(count)
    sigma, unvisited = np.zeros((count, n)), np.tile(graph.transpose.row_sizes() > 0, count)
    levels, unexplored, greatest_degree = [], count * graph.pattern.nvals, int(graph.degrees.max())
    while len(places):
        levels.append(Level(places, paths, paths if paths.max() < _MANY else _rescaled(graph, places, paths)))
        paths, unvisited[places] = levels[-1].rescaled, False
        # The frontier's edges are counted only when they might be enough for a pull.
        edges = len(places) * greatest_degree
        edges = int(graph.degrees.take(places % n).sum()) if edges * _PUSH_PENALTY > count * n else len(places)
        unexplored -= edges
        if edges * _PUSH_PENALTY > unexplored + count * n:
            sigma.reshape(-1)[places] = paths
            places, paths = pull_batch(graph.transpose, np.flatnonzero(unvisited), sigma)
            new = np.flatnonzero(paths > 0)
        else:
            places, paths = push_batch(graph.pattern, count, places, paths)
            new = np.flatnonzero(unvisited.take(places))
        places, paths = places.take(new), paths.take(new)
    return levels


def dependencies(graph: Graph, levels: list[Level]) -> Array:
    """Return δ, summed over the sources. From the deepest level up, ``δ<level> = σ × ((1 + δ) / σ plus.first Aᵀ)``."""
    shape = len(levels[0].places), graph.n
    delta, passed_up = np.zeros(shape), np.zeros(shape)
    for places, paths, rescaled in levels[:0:-1]:
        found, sums = pull_batch(graph.pattern, places, passed_up)
        if len(found) < len(places):
            delta.reshape(-1)[found] = sums
            sums = delta.take(places)
        delta.reshape(-1)[places] = dependency = sums * rescaled
        passed_up.reshape(-1)[places] = (1 + dependency) / paths
    return delta.sum(axis=0)


def _rescaled(graph: Graph, places: Array, paths: Array) -> Array:
    """Centre each source's numbers of paths on 1. They double at each step of a grid, and only ratios matter."""
    starts = np.flatnonzero(np.diff(places // graph.n, prepend=-1))
    least, most = (np.frexp(extreme.reduceat(paths, starts))[1] for extreme in (np.minimum, np.maximum))
    paths = paths * np.ldexp(1.0, -((least + most) // 2)).repeat(np.diff(starts, append=len(places)))
    if paths.max() > _TOO_MANY:
        name = vertex_ids(graph).name(places[paths.argmax()] % graph.n)
        raise GraphError(f"vertex {name} has too many more shortest paths than others for double precision")
    return paths
