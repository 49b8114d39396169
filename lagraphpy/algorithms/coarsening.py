"""Aggregates around a distance-2 independent set: Luby's rounds with two products in place of one with A².

Bell, Dalton, Olson, "Exposing fine-grained parallelism in algebraic multigrid methods", 2012.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import priorities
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
    centers, undecided = np.zeros(graph.n, bool), np.ones(graph.n, bool)

    def spread(x: np.ndarray, semiring: str) -> np.ndarray:
        return A.pull(x, semiring, initial=x)

    with progress("coarsening", graph.n, " vertices") as bar:
        while left := int(np.count_nonzero(undecided)):
            # m = (I + A) min.second (I + A) min.second r<undecided>
            winners = r == spread(spread(np.where(undecided, r, never), "min_second"), "min_second")
            centers |= winners
            undecided &= ~spread(spread(winners, "lor_second"), "lor_second")
            trace.record(left, int(np.count_nonzero(winners)))
            bar.update(left - np.count_nonzero(undecided))
    labels = np.where(centers, np.arange(graph.n, dtype=r.dtype), never)
    for _ in range(2):
        labels = np.where(labels == never, A.min_neighbor(labels), labels)
    return Aggregates(graph, labels.astype(np.int64), trace)
