"""A maximal matching: a maximal independent set of the line graph, which is never built.

Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Incidence, Undirected, locate, priorities
from lagraphpy.engine import Array
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.results import Matching, Trace

# Draws of an edge at each vertex of over _BUSY edges. The matching that a seed gives depends on both numbers.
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
    mates, busy = np.full(graph.n, -1), np.flatnonzero(A.row_sizes() > _BUSY)
    # A few random edges at each busy vertex match nearly all of them, and their rows are then never read.
    for draw in range(1, _DRAWS + 1):
        busy = busy.compress((free := mates < 0).take(busy))
        if len(busy):
            luby(Incidence.sample(A, busy, priorities(graph.n, seed, draw, busy), free, seed=seed), mates, trace)
    luby(Incidence.of(A, mates < 0, seed=seed), mates, trace)

    u = np.flatnonzero(mates > np.arange(graph.n))
    v = mates.take(u)
    return Matching(graph, (u, v, np.ones_like(u) if A.values is None else A.values.take(locate(A, u, v))), trace)


def luby(E: Incidence, mates: Array, trace: Trace) -> None:
    """Match along the edges E, round after round, until each has a matched end."""
    while candidates := len(E):
        # winners = r == E min.second (Eᵀ min.second r);  E = E<no end is a winner's>
        trace.record(candidates, E.match(mates))
