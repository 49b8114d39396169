"""Aggregates around a distance-2 independent set: Luby's rounds with two products by A, so A² is never built.

Bell, Dalton, Olson, "Exposing fine-grained parallelism in algebraic multigrid methods", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, adjacent, least_around, priorities
from lagraphpy.engine import Array
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Aggregates, Trace


def coarsen(graph: Graph, *, seed: int = 0) -> Aggregates:
    """Split the graph into connected parts of radius at most 2, for ``Graph.contract``.

    The centres are ``maximal_independent_set(graph.to_undirected().power(2), seed=seed)``, found without forming
    that graph. Each vertex joins its nearest centre, or the least of several. Direction, weights and self-loops are
    ignored.

    Examples
    --------
    >>> G = lg.generators.grid(30, 30)
    >>> 900 / 13 <= G.contract(lg.coarsen(G)).n <= 900 / 4
    True
    """
    require_graph(graph)
    seed, trace = require_integer("seed", seed), Trace("undecided", "selected")
    A, r = graph.undirected_view.whole(), priorities(graph.n, seed)
    never = np.iinfo(r.dtype).max
    labels, undecided = np.full(graph.n, never, r.dtype), np.ones(graph.n, bool)
    with progress("coarsening", graph.n, " vertices") as bar:
        while left := int(np.count_nonzero(undecided)):
            # winners<undecided> = r == (I + A) min.second (I + A) min.second r.  A decided vertex has r = ∞.
            near = least_around(A, r, around(A, undecided))
            winners = undecided & (r == least_around(A, near, undecided))
            labels[winners] = centers = np.flatnonzero(winners)
            undecided &= ~around(A, around(A, winners))
            r = np.maximum(r, ~undecided * r.dtype.type(never))
            trace.record(left, len(centers))
            bar.update(left - np.count_nonzero(undecided))
    for _ in range(2):
        labels = least_around(A, labels, labels == never)
    return Aggregates(graph, labels.astype(np.int64), trace)


def around(A: Sparse, vertices: Array) -> Array:
    """Return a mask of the vertices and their neighbours: ``(I + A) any.pair vertices``."""
    return vertices | adjacent(A, vertices)
