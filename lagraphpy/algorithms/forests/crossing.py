"""The edges that may yet join the trees of a partial forest, each with u < v."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, pull
from lagraphpy.algorithms.forests.strips import Edges, collected, take_edges, upper_strips, weights_of
from lagraphpy.engine import Array


def between_trees(A: Undirected, labels: Array) -> Edges:
    """Return the edges whose ends have different labels, sorted by (u, v), but for some that cannot be chosen."""

    def crossing(edges: Edges) -> Edges:
        here, there = labels.take(edges[0]), labels.take(edges[1])
        wanted = here != there
        if A.sides[0].values is None:
            # Where all weigh the same, an edge loses to the one before it if both join the same trees.
            wanted[1:] &= (here[1:] != here[:-1]) | (there[1:] != there[:-1])
        return take_edges(edges, np.flatnonzero(wanted))

    return collected(map(crossing, upper_strips(A)), A.nvals // 2)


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
