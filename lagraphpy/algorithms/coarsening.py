"""Aggregates around a distance-2 independent set: Luby's rounds with two products in place of one with A².

Bell, Dalton, Olson, "Exposing fine-grained parallelism in algebraic multigrid methods", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, priorities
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
    A, r = graph.undirected_view, priorities(graph.n, seed)
    never = np.iinfo(r.dtype).max
    labels, undecided = np.full(graph.n, never, r.dtype), np.arange(graph.n)
    with progress("coarsening", graph.n, " vertices") as bar:
        while left := len(undecided):
            # m<undecided> = (I + A) min.second (I + A) min.second r.  A decided vertex has r = ∞.
            near = A.pull(r, "min_second", initial=r)
            least = np.minimum(near.take(undecided), A.min_neighbor(near, undecided))
            winners = undecided.compress(r.take(undecided) == least)
            labels[winners] = winners
            r[around(A, np.flatnonzero(around(A, winners)))] = never
            undecided = undecided.compress(r.take(undecided) < never)
            trace.record(left, len(winners))
            bar.update(left - len(undecided))
    for _ in range(2):
        labels = np.where(labels == never, A.min_neighbor(labels), labels)
    return Aggregates(graph, labels.astype(np.int64), trace)


def around(A: Undirected, vertices: Array) -> Array:
    """Return a mask of the vertices and their neighbours: ``(I + A) any.pair vertices``."""
    mask = np.zeros(A.n, bool)
    for reached in (vertices, *A.neighbors(vertices)):
        mask[reached] = True
    return mask
