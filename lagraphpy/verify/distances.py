"""The check of shortest paths."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.verify.matrices import counts, reals
from lagraphpy.verify.reading import arcs, integers, refuse


def shortest_paths(graph: Graph, sources: Any, distances: Any, parents: Any = None) -> None:
    """Check that ``distances`` are the least from the sources (``inf`` if unreached), and ``parents`` a tree of them.

    A path's length is its weights added up in order, in double precision.

    >>> lg.verify.shortest_paths(lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9]), [0], [0, 1, 9])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the edge (1, 2) gives a shorter path
    """
    d, n, weights = reals(graph, distances, "distances"), graph.n, graph.adjacency.values
    is_source = np.zeros(n, bool)
    is_source[integers(graph, np.atleast_1d(sources), "sources", per_vertex=False)] = True
    refuse(graph, ~(d > -np.inf), "the distance of vertex {} is not a length")
    refuse(graph, is_source & (d > 0), "the source {} has a positive distance")
    parents = None if parents is None else integers(graph, parents, "parents")

    tight = [np.empty((2, 0), np.int64)]
    for u, v, entries in arcs(graph):
        with np.errstate(over="ignore", invalid="ignore"):
            offered = d[u] + (1 if weights is None else weights[entries])
        refuse(graph, offered < d[v], "the edge ({}, {}) gives a shorter path", u, v)
        used = (offered == d[v]) & (offered < np.inf) & (True if parents is None else parents[v] == u)
        tight.append(np.array([u[used], v[used]]))
    roots = is_source & (d == 0)
    if parents is not None:
        refuse(graph, (d == np.inf) & (parents != -1), "vertex {} is unreached but has a parent")
        roots &= parents == np.arange(n)
    along = "" if parents is None else " along the parents"
    missed = (d < np.inf) & ~_reached(n, np.flatnonzero(roots), *np.concatenate(tight, axis=1))
    refuse(graph, missed, f"no path{along} gives vertex {{}} its distance")


def _reached(n: int, roots: Array, u: Array, v: Array) -> Array:
    from scipy.sparse.csgraph import breadth_first_order

    A = counts(n + 1, np.append(u, np.full(len(roots), n)), np.append(v, roots))
    reached = np.zeros(n + 1, bool)
    reached[breadth_first_order(A, n, return_predecessors=False)] = True
    return reached[:n]
