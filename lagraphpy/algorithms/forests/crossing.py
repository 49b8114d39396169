"""The edges that may yet join the trees of a partial forest, each with u < v."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, pull
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.engine import Array
from lagraphpy.algorithms.forests.strips import Edges, collected, take_edges, upper_strips, weights_of


def between_trees(A: Undirected, labels: Array) -> Edges:
    """Return every edge whose ends have different labels, sorted by (u, v)."""
    labels = labels.astype(index_type(A.n))
    apart = (take_edges((u, v, w), np.flatnonzero(labels.take(u) != labels.take(v))) for u, v, w in upper_strips(A))
    return collected(apart, A.nvals // 2)


def beside_the_giant(A: Undirected, labels: Array, in_giant: Array, outside: Array, best: str) -> Edges:
    """Read only the rows ``outside`` the giant tree. Of a vertex's edges into the giant, return only the best."""
    found = []
    for rows, B in A.rows(outside):
        weights, sizes = weights_of(B), B.row_sizes()
        u, inward = np.repeat(rows, sizes), in_giant.take(B.indices)
        # b = B min.first giant. Where many entries tie, the first of each row will do: it is the least edge.
        bound = pull(B.with_values(weights), None, f"{best}_first", among=in_giant)
        tied = np.flatnonzero(inward & (weights == np.repeat(bound, sizes)))
        wanted = ~inward & (u < B.indices)
        if len(tied) > len(rows):
            firsts = tied.searchsorted(B.offsets)
            tied = tied.take(firsts[:-1].compress(firsts[:-1] < firsts[1:]))
        wanted[tied] = True
        u, v, w = take_edges((u, B.indices, weights), np.flatnonzero(wanted))
        apart = np.flatnonzero(labels.take(u) != labels.take(v))
        found.append(take_edges((np.minimum(u, v), np.maximum(u, v), w), apart))
    return collected(found, sum(len(u) for u, _, _ in found))
