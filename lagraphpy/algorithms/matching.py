"""A maximal matching: a maximal independent set of the line graph, which is never built.

Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, extract, priorities, pull_at, scatter
from lagraphpy.engine import Array
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import Matching, Trace

# Draws of an edge at each vertex of over _BUSY edges. On R-MAT 18, none took 1,100 ms, and one to six about 35 ms.
_DRAWS = 3
_BUSY = 4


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
    sizes, free, chosen = A.row_sizes(), np.ones(graph.n, bool), []
    # A few random edges at each busy vertex match nearly all of them, and their rows are then never read.
    for draw in range(_DRAWS):
        u = np.flatnonzero(free & (sizes > _BUSY))
        chosen.append(
            luby(A, u, A.offsets.take(u) + priorities(graph.n, seed, draw + 1, u) % sizes.take(u), free, seed, trace)
        )
    rows = pull_at(A, free & (sizes > 0), None, "any_pair", among=free).indices
    B = extract(A.with_values(None), rows)
    u = rows.repeat(B.row_sizes())
    entries = np.arange(B.nvals) + (A.offsets.take(rows) - B.offsets[:-1]).repeat(B.row_sizes())
    upper = np.flatnonzero(free.take(B.indices) & (u < B.indices))
    chosen.append(luby(A, u.take(upper), entries.take(upper), free, seed, trace))

    u, v, entries = np.concatenate(chosen, axis=1)
    u, v, by_lesser_end = np.minimum(u, v), np.maximum(u, v), np.full(graph.n, -1)
    by_lesser_end[u] = np.arange(len(u))
    order = by_lesser_end.compress(by_lesser_end >= 0)
    weights = np.ones(len(u), np.int64) if A.values is None else A.values.take(entries[order])
    return Matching(graph, (u[order], v[order], weights), trace)


def luby(A: Sparse, u: Array, entries: Array, free: Array, seed: int, trace: Trace) -> Array:
    """Match ``free`` vertices along some entries of A, in the rows u, until none can be; return (u, v, entry)."""
    v = A.indices.take(entries)
    edges = np.array([u, v, entries]).compress(free.take(v) & (u != v), axis=1)
    r, chosen = priorities(edges.shape[1], seed), [edges[:, :0]]
    while len(r):
        u, v, _ = edges
        # With E the edge × vertex incidence matrix, an edge wins if r = E min.second (Eᵀ min.second r).
        least = scatter(len(free), u, r, "min", initial=scatter(len(free), v, r, "min"))
        chosen.append(winners := edges.compress((least.take(u) == r) & (least.take(v) == r), axis=1))
        free[winners[:2]] = False
        trace.record(len(r), winners.shape[1])
        rest = np.flatnonzero(free.take(u) & free.take(v))
        edges, r = edges.take(rest, axis=1), r.take(rest)
    return np.concatenate(chosen, axis=1)
