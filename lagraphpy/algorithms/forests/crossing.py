"""The edges that may yet join the trees of a partial forest, each with u < v."""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, pull, select
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.engine import Array

Edges = tuple[Array, Array, Array]

# Entries selected at a time: enough for several threads, and few enough to stay in cache.
_STRIP = 1 << 18


def take_edges(edges: Edges, places: Array) -> Edges:
    """Return the edges at these places."""
    return edges[0].take(places), edges[1].take(places), edges[2].take(places)


def weights_of(A: Sparse) -> Array:
    """Return the value of each entry, which is 1 in a pattern."""
    return np.ones(A.nvals, np.int32) if A.values is None else A.values


def between_trees(A: Undirected, labels: Array) -> Edges:
    """Return every edge whose ends have different labels, sorted by (u, v)."""
    labels, found = labels.astype(index_type(A.n)), []
    cuts = A.sides[0].row_of(np.arange(_STRIP, A.sides[0].nvals, _STRIP))
    for start, stop in pairwise([0, *cuts.tolist(), A.n]):
        upper = Undirected(*(select(side.row_range(start, stop), "triu", start + 1) for side in A.sides)).whole()
        rows = upper.row_indices()
        apart = np.flatnonzero(labels[start:stop].take(rows) != labels.take(upper.indices))
        u, v, w = take_edges((rows, upper.indices, weights_of(upper)), apart)
        found.append((u + start, v, w))
    return _joined(found)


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
    return _joined(found)


def _joined(parts: list[Edges]) -> Edges:
    u, v, w = (np.concatenate(column) for column in zip(*parts, strict=True))
    return u, v, w
