"""Putting edges in (u, v) order, through keys that hold both ends in one word."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.building import arrange
from lagraphpy.algorithms.forests.strips import Edges
from lagraphpy.engine import Array

# The keys of some edges, and their weights.
Keyed = tuple[Array, Array]

HALF = 32
LOW_HALF = (1 << HALF) - 1
# The positions of so many vertices fit in half a word.
MOST_VERTICES = 1 << (HALF - 1)
# The stable sort merges runs that are in order already. It beats a counting sort where they average this length.
_LONG_RUN = 3


def packed(high: Array, low: Array) -> Array:
    """Return a word for each pair of positions. Words sort as the pairs do."""
    words = np.left_shift(high, HALF, dtype=np.int64)
    words |= low
    return words


def keyed(edges: Edges) -> Keyed:
    """Replace the ends of the edges by their keys."""
    return packed(edges[0], edges[1]), edges[2]


def merged(parts: list[Keyed], n: int, *, tied: bool = False) -> Edges:
    """Return the edges of all parts, which are used up, sorted by (u, v). Weights that are ``tied`` need not move."""
    keys, weights = parts[0] if len(parts) == 1 else map(np.concatenate, zip(*parts, strict=True))
    descents = np.count_nonzero(keys[1:] < keys[:-1])
    if _LONG_RUN * descents > len(keys):
        edges = arrange(keys >> HALF, keys & LOW_HALF, (n, n))
        return edges.pattern.row_indices(), edges.pattern.indices.copy(), weights if tied else weights.take(edges.first)
    if descents and tied:
        keys.sort(kind="stable")
    elif descents:
        order = keys.argsort(kind="stable")
        keys, weights = keys.take(order), weights.take(order)
    u = keys >> HALF
    keys &= LOW_HALF
    return u, keys, weights
