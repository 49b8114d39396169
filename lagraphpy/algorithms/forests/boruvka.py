"""Borůvka's algorithm on an array of edges, which spans the lightest edges of a dense graph first.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
Osipov, Sanders, Singler, "The Filter-Kruskal minimum spanning tree algorithm", 2009.
"""

import numpy as np

from lagraphpy.algebra import EdgeArray, Trees, Undirected, forest_edges, light_limits, lightest_edges
from lagraphpy.results import Trace


def boruvka(A: Undirected, best: str, trace: Trace) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the ``(u, v, weights)`` of the forest, sorted by (u, v). ``best`` is "min" or "max"."""
    # In the first round a tree is one vertex, and its edges are one row: e = A min.first 1
    hooks = lightest_edges(A, best)
    f, rounds = Trees(hooks.parents), [hooks]
    trace.record(f.count, A.n - f.count)

    # The light edges make a giant tree, whose rows the second pass does not read.
    for limit in light_limits(A, best):
        edges = EdgeArray(A, f, best, limit=limit)
        while considered := len(edges):
            # e = Eᵀ min.second rank: each tree's lightest edge
            hooks = edges.lightest()
            rounds.append(hooks)
            # f[root] = the tree at the other end of e, and then f = f[f]
            f.hook(hooks.roots, hooks.parents)
            f.pointer_jump()
            edges.contract()
            trace.record(f.count, considered)

    return forest_edges(A.n, rounds)
