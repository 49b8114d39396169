"""A maximal matching: a maximal independent set of the line graph, which is never built.

Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, extract, priorities, scatter
from lagraphpy.algebra.engine import Array
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import Matching, Trace


def maximal_matching(graph: Graph, *, seed: int = 0) -> Matching:
    """Choose edges so that no two share an end and every other edge shares one with them.

    Direction and self-loops are ignored. Weights play no part in the choice, which depends on the seed alone; the
    edges report them, and of two opposite arcs the lesser.

    Examples
    --------
    >>> len(lg.maximal_matching(lg.generators.path(5)))
    2
    """
    require_graph(graph)
    seed, trace = require_integer("seed", seed), Trace("candidates", "selected")
    A = Undirected(graph.adjacency, *([graph.transpose] if graph.directed else [])).whole()
    sizes, free = A.row_sizes(), np.ones(graph.n, bool)
    # One random edge at each vertex matches nearly all the busy ones, whose rows are then never read.
    u = np.flatnonzero(sizes)
    entries = A.offsets.take(u) + priorities(graph.n, seed, 1, u) % sizes.take(u)
    first = luby(u, A.indices.take(entries), free, seed, trace)

    rows = np.flatnonzero(free & (sizes > 0))
    B = extract(A.with_values(None), rows)
    places = np.flatnonzero(free.take(B.indices))
    row = B.row_indices().take(places)
    a, rest = rows.take(row), places + (A.offsets.take(rows) - B.offsets[:-1]).take(row)
    second = luby(a, A.indices.take(rest), free, seed, trace)

    u, entries = np.append(u[first], a[second]), np.append(entries[first], rest[second])
    v, at_lesser_end = A.indices.take(entries), np.full(graph.n, -1)
    at_lesser_end[np.minimum(u, v)] = np.arange(len(u))
    order = at_lesser_end.compress(at_lesser_end >= 0)
    weights = np.ones(len(u), np.int64) if A.values is None else A.values.take(entries[order])
    return Matching(graph, (np.minimum(u, v)[order], np.maximum(u, v)[order], weights), trace)


def luby(u: Array, v: Array, free: Array, seed: int, trace: Trace) -> Array:
    """Choose a maximal matching among the edges (u, v), whose ends are ``free``; those chosen are so no longer."""
    chosen, edges = np.zeros(len(u), bool), np.flatnonzero(u != v)
    r, u, v = priorities(len(u), seed, positions=edges), u.take(edges), v.take(edges)
    while len(edges):
        # With E the edge × vertex incidence matrix, an edge wins if r = E min.second (Eᵀ min.second r).
        least = scatter(len(free), u, r, "min", initial=scatter(len(free), v, r, "min"))
        winners = np.flatnonzero((least.take(u) == r) & (least.take(v) == r))
        chosen[edges[winners]], free[u[winners]], free[v[winners]] = True, False, False
        trace.record(len(edges), len(winners))
        rest = np.flatnonzero(free.take(u) & free.take(v))
        edges, u, v, r = edges.take(rest), u.take(rest), v.take(rest), r.take(rest)
    return np.flatnonzero(chosen)
