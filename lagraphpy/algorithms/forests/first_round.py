"""Borůvka's first round, on the matrix itself: a component is still one vertex, and its edges are one row."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, pull
from lagraphpy.algebra.building import blocks, index_type, row_blocks
from lagraphpy.algorithms.forests.merging import HALF, LOW_HALF, Keyed, packed
from lagraphpy.algorithms.forests.strips import weights_of
from lagraphpy.engine import Array

# The vertices or edges, and the entries, that are handled at a time, in cache.
_BLOCK = 1 << 14
_STRIP = 1 << 16


def first_round(A: Undirected, best: str) -> tuple[Array, Array, Array]:
    """Hook each vertex onto its nearest neighbour. Return the parents, the weights of their edges, and the roots.

    A vertex that is nearest to itself stays a root, and waits for the next round.
    """
    parents, weights = _least_neighbors(A) if A.sides[0].values is None else _nearest(A.whole(), best)
    roots = []
    for block in blocks(A.n, _BLOCK):
        # Of two vertices that chose each other, the lesser stays a root.
        lesser = np.flatnonzero(np.arange(block.start, block.stop) <= parents[block]) + block.start
        roots.append(lesser.compress(parents.take(parents.take(lesser)) == lesser))
        parents[roots[-1]] = roots[-1]
    return parents, weights, np.concatenate(roots)


def _least_neighbors(A: Undirected) -> tuple[Array, Array]:
    """Where all edges weigh 1, the nearest neighbour is the first in the row."""
    # f = A min.secondi 1
    first = A.pull(None, "min_secondi")
    lone = np.flatnonzero(first >= A.n)
    first[lone] = lone
    return first, np.ones(A.n, bool)


def _nearest(A: Sparse, best: str) -> tuple[Array, Array]:
    """Return the other end and the weight of each vertex's best edge. A lone vertex is its own neighbour."""
    # w = A min.first 1
    nearest, weights = np.arange(A.shape[0]), pull(A, None, f"{best}_first")
    for rows in row_blocks(A.offsets, _STRIP):
        strip = A.row_range(rows.start, rows.stop)
        sizes, values = strip.row_sizes(), weights_of(strip)
        places, filled = np.flatnonzero(values == weights[rows].repeat(sizes)), np.count_nonzero(sizes)
        if len(places) > filled:
            # Of a row's entries that tie, the first is the least edge.
            places = places.compress(np.diff(strip.row_indices().take(places), prepend=-1) > 0)
        owners = slice(None) if filled == len(sizes) else np.flatnonzero(sizes > 0)
        nearest[rows][owners] = strip.indices.take(places)
        if (weights[rows] == 0).any():
            # The reduction does not tell 0.0 from -0.0.
            weights[rows][owners] = values.take(places)
    return nearest, weights


def edges_to(parents: Array, weights: Array) -> Keyed:
    """Return the edges from all but the roots to their parents. Both arrays are used up."""
    keys, count = parents, 0
    for block in blocks(len(parents), _BLOCK):
        a, b, w = np.arange(block.start, block.stop), parents[block], weights[block]
        if not (hooked := a != b).all():
            places = np.flatnonzero(hooked)
            a, b, w = a.take(places), b.take(places), w.take(places)
        kept = slice(count, count := count + len(a))
        keys[kept], weights[kept] = packed(np.minimum(a, b), np.maximum(a, b)), w
    return keys[:count], weights[:count]


def sift(u: Array, v: Array, parents: Array, trees: Array) -> tuple[Array, Array, Array]:
    """Tell which edges lead to a parent, and return the places and the ends of those between two ``trees``."""
    taken, places = np.empty(len(u), bool), np.empty(len(u), index_type(len(u)))
    ends, count = np.empty((len(u), 2), np.int64), 0
    # One gather brings both a vertex's tree and its parent.
    words = packed(trees, parents)
    for block in blocks(len(u), _BLOCK):
        a, b = words.take(u[block]), words.take(v[block])
        np.logical_or((a & LOW_HALF) == v[block], (b & LOW_HALF) == u[block], out=taken[block])
        a >>= HALF
        b >>= HALF
        apart = np.flatnonzero(a != b)
        kept = slice(count, count := count + len(apart))
        places[kept], ends[kept, 0], ends[kept, 1] = apart + block.start, a.take(apart), b.take(apart)
    return taken, places[:count], ends[:count]
