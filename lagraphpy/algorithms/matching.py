"""A maximal matching: a maximal independent set of the line graph, which is never built.

Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, priorities, scatter, select
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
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
    seed, trace = require_integer("seed", seed), Trace("undecided", "selected")
    U = select(Undirected(graph.adjacency, *([graph.transpose] if graph.directed else [])).whole(), "triu", 1)
    edges, u, v, r = np.arange(U.nvals), U.row_indices(), U.indices, priorities(U.nvals, seed)
    free, chosen = np.ones(graph.n, bool), np.zeros(U.nvals, bool)
    with progress("matching", U.nvals, " edges") as bar:
        while len(edges):
            # With E the edge × vertex incidence matrix, an edge wins if r = E min.second (Eᵀ min.second r)
            least = scatter(graph.n, u, r, "min", initial=scatter(graph.n, v, r, "min"))
            winners = np.flatnonzero((least.take(u) == r) & (least.take(v) == r))
            chosen[edges[winners]], free[u[winners]], free[v[winners]] = True, False, False
            rest = np.flatnonzero(free.take(u) & free.take(v))
            trace.record(len(edges), len(winners))
            bar.update(len(edges) - len(rest))
            edges, u, v, r = edges.take(rest), u.take(rest), v.take(rest), r.take(rest)
    edges = np.flatnonzero(chosen)
    weights = np.ones(len(edges), np.int64) if U.values is None else U.values[edges]
    return Matching(graph, (U.row_of(edges), U.indices[edges], weights), trace)
