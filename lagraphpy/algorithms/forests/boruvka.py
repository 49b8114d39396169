"""Borůvka's algorithm on an array of edges, which spans the lightest edges of a dense graph first.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
Osipov, Sanders, Singler, "The Filter-Kruskal minimum spanning tree algorithm", 2009.
"""

import numpy as np

from lagraphpy.algebra import EdgeArray, Trees, Undirected, forest_edges, light_first, lightest_edges
from lagraphpy.results import Trace


def boruvka(A: Undirected, best: str, trace: Trace) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the ``(u, v, weights)`` of the forest, sorted by (u, v). ``best`` is "min" or "max"."""
    # The light edges of a dense graph make a giant tree, whose rows need not be read when the rest have their turn.
    parts = light_first(A, best)
    # In the first round a tree is one vertex, and its edges are one row: e = A min.first 1
    hooks = lightest_edges(parts[0], best)
    f, rounds = Trees(hooks.parents), [hooks]
    trace.record(f.count, A.n - f.count)

    for part in parts:
        edges = EdgeArray(part, f, best)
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
