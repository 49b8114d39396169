"""Kruskal's and Prim's algorithms, as baselines for Borůvka's.

Lončar, Škrbić, Balaž, "Parallelization of minimum spanning tree algorithms using distributed memory
architectures", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, push, scatter
from lagraphpy.algorithms.forests.ranking import RankedEdges
from lagraphpy.engine import Array
from lagraphpy.progress import progress
from lagraphpy.results import Trace

_PARTS = 4


def kruskal(A: Undirected, best: str, trace: Trace) -> tuple[Array, Array, Array]:
    """Split the edges into parts, find a forest for each with SciPy's Kruskal, and merge the forests in pairs."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import minimum_spanning_tree

    ranked = RankedEdges(A, best)

    def forest(ranks: Array) -> Array:
        if not len(ranks):
            return ranks
        # SciPy takes a weight of zero for no edge.
        ends = ranked.u[ranks].astype(np.int32), ranked.v[ranks].astype(np.int32)
        return minimum_spanning_tree(coo_array((ranks + 1.0, ends), shape=(A.n, A.n))).data.astype(np.int64) - 1

    parts = [np.arange(part, len(ranked.u), _PARTS) for part in range(_PARTS)]
    while True:
        forests = [forest(part) for part in parts]
        trace.record(A.n - max(map(len, forests)), sum(map(len, parts)))
        if len(forests) == 1:
            return ranked.edges(forests)
        parts = [np.concatenate(forests[k : k + 2]) for k in range(0, len(forests), 2)]


def prim(A: Undirected, best: str, trace: Trace) -> tuple[Array, Array, Array]:
    """Grow one tree at a time, by the lightest edge into its fringe. A step costs the size of the fringe."""
    ranked = RankedEdges(A, best)
    R, chosen = ranked.matrix(), []
    outside, nearest = R.row_sizes() > 0, np.full(A.n, ranked.no_edge)
    with progress("Prim", int(outside.sum()), "vertex") as bar:
        for start in np.flatnonzero(outside):
            vertex, fringe = np.array([start]), np.empty(0, np.int64)
            while len(vertex) and outside[vertex[0]]:
                outside[vertex] = False
                # d<outside> = min(d, R[vertex, :])
                reached, ranks = push(R, vertex, None, "min_first", mask=outside)
                fringe = np.append(fringe[outside[fringe]], reached[nearest[reached] == ranked.no_edge])
                nearest[reached] = np.minimum(nearest[reached], ranks)
                # e = min(d<fringe>)
                lightest = scatter(1, np.zeros(len(fringe), np.int64), offers := nearest[fringe], "min")
                if len(vertex := fringe[offers == lightest]):
                    chosen.append(lightest)
                    trace.record(A.n - len(chosen), len(fringe))
                bar.update()
    return ranked.edges(chosen)
