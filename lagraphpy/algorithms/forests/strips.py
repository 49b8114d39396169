"""From a matrix to arrays of edges, a strip of rows at a time.

The engine's outputs come in small pages, whose first use adds much to the select that fills them. A strip's are
reused, and the edges are collected in NumPy's arrays, which ask for large pages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, select
from lagraphpy.algebra.building import row_blocks
from lagraphpy.engine import Array

Edges = tuple[Array, Array, Array]

# Entries selected at a time: enough for several threads, and few enough to stay in cache.
_STRIP = 1 << 18
# A strip that is thinned first may be so many times as long.
_THINNING = 8


def take_edges(edges: Edges, places: Array) -> Edges:
    """Return the edges at these places."""
    return edges[0].take(places), edges[1].take(places), edges[2].take(places)


def weights_of(A: Sparse) -> Array:
    """Return the value of each entry, which is 1 in a pattern."""
    return np.ones(A.nvals, np.int32) if A.values is None else A.values


def upper_strips(A: Undirected, thin: Callable[[Sparse, int], Sparse] | None = None, cut: int = 0) -> Iterator[Edges]:
    """Yield the edges with u < v, sorted by (u, v), in at least one piece.

    ``thin(strip, first row)`` chooses the entries that count. No strip has rows on both sides of ``cut``.
    """
    for rows in row_blocks(A.sides[0].offsets, _STRIP if thin is None else _THINNING * _STRIP, cut):
        start, stop = rows.start, rows.stop
        strips = [side.row_range(start, stop) for side in A.sides]
        if thin is not None:
            strips = [thin(strip, start) for strip in strips]
        if start and not any(strip.nvals for strip in strips):
            continue
        upper = Undirected(*(select(strip, "triu", start + 1) for strip in strips)).whole()
        u = upper.row_indices()
        u += start
        yield u, upper.indices, weights_of(upper)


def collected(pieces: Iterable[Edges], expected: int = 0) -> Edges:
    """Join one piece or more. Room that is ``expected`` and not used is never touched, so takes no memory."""
    pieces = iter(pieces)
    columns = list(next(pieces))
    count = len(columns[0])
    for piece in pieces:
        end = count + len(piece[0])
        if end > len(columns[0]):
            for k, column in enumerate(columns):
                columns[k] = np.empty(expected if end <= expected else 2 * end, column.dtype)
                columns[k][:count] = column[:count]
        if end > count:
            for column, values in zip(columns, piece, strict=True):
                column[count:end] = values
        count = end
    return columns[0][:count], columns[1][:count], columns[2][:count]
