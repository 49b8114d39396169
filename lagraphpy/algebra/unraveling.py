"""Removing the edges that lie in few triangles, round after round."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.matrices import keep, mirror
from lagraphpy.algebra.rowwise import place_of, require_square, without_loops
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.algebra.triangles import Report, orient_both_ways, overlap_counts, rises
from lagraphpy.engine import Array, Out, compiling, inline, loop
from lagraphpy.errors import require_count

# Finding an edge's triangles one by one costs this many times as much as counting them.
_BREAKING = 30
# The cost of rebuilding the matrices, for each edge, in entries read by a count.
_REBUILDING = 100
# Counting again in the plain form takes as long as a narrow round for every so many entries.
_ROUND = 1 << 10
# Neighbours tried in one call of the sequential loop, after which Ctrl-C is seen.
_WORK = 1 << 20


class Support:
    """The edges of a symmetric matrix as some are removed, each with its triangles: ``C<A> = A plus.pair A``.

    The diagonal and the values are ignored. ``report`` is passed to ``overlap_counts`` whenever all are counted.

    >>> C = lg.algebra.Support(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern)
    >>> C.remove_below(1), C.remove_below(1), C.pattern().row_sizes()
    (1, 0, array([2, 2, 2, 0]))
    """

    def __init__(self, A: Sparse, report: Report | None = None) -> None:
        require_square(A)
        self._report, self._read = report, 0
        self._count(without_loops(A.with_values(None)))

    def _count(self, A: Sparse) -> None:
        # Each edge stands in the row of its busier end.
        self._A, self._edges = A, orient_both_ways(A)[1]
        self._counts = overlap_counts(A, A, self._edges, self._report)
        self._alive = np.ones(self._edges.nvals, bool)
        self._read += A._size

    def pattern(self) -> Sparse:
        """Return the symmetric pattern of the edges that are left."""
        return self._A if self._alive.all() else mirror(keep(self._edges, self._alive))

    def remove_below(self, least: int) -> int:
        """Remove the edges in under ``least`` triangles, ``A = A<C ≥ least>``, and return how many went.

        Where few go, only their own triangles are read, by a sequential loop, and the edges that this leaves with too
        few go in the same call. Where many go, the rest are counted again.
        """
        least, edges = min(require_count("least", least), self._A.shape[0]), self._edges
        weak = np.flatnonzero(self._alive & (self._counts < least))
        if not len(weak):
            return 0
        head, tail = 0, len(weak)
        if compiling(self._A._size, self._read // _ROUND):
            queue, A = np.empty(edges.nvals, np.int64), self._A
            queue[:tail], rows, cost = weak, edges.row_indices(), A.row_sizes().take(edges.indices)
            budget = (int(cost.sum()) + _REBUILDING * edges.nvals) // _BREAKING
            state = A.offsets, A.indices, edges.offsets, rows, edges.indices, self._counts, self._alive, least, queue
            pending = int(cost.take(weak.compress(self._counts.take(weak) > 0)).sum())
            while head < tail and pending <= budget:
                head, tail, pending = _unravel(head, tail, pending, *state)
            weak = queue[head:tail]
        if len(weak):
            self._alive[weak] = False
            self._count(self.pattern())
        return tail


@inline
def _edge(offsets: Array, edge_offsets: Array, columns: Array, i: int, j: int) -> int:
    """Return the number of the edge between two vertices, or -1."""
    if rises(i, j, offsets[i + 1] - offsets[i], offsets[j + 1] - offsets[j]):
        i, j = j, i
    return place_of(edge_offsets, columns, i, j)


@loop
def _unravel(
    head: int,
    tail: int,
    pending: int,
    offsets: Array,
    indices: Array,
    edge_offsets: Array,
    rows: Array,
    columns: Array,
    counts: Out,
    alive: Out,
    least: int,
    queue: Out,
) -> tuple[int, int, int]:
    """Break the triangles of the queued edges, and queue the edges that fall short."""
    work = 0
    while head < tail and work < _WORK:
        edge = queue[head]
        v, u, head = rows[edge], columns[edge], head + 1
        alive[edge], entry = False, offsets[u]
        pending -= (counts[edge] > 0) * (offsets[u + 1] - entry)
        while counts[edge] > 0 and entry < offsets[u + 1]:
            w, entry, work = indices[entry], entry + 1, work + 1
            a = _edge(offsets, edge_offsets, columns, v, w)
            b = _edge(offsets, edge_offsets, columns, u, w) if a >= 0 and alive[a] else -1
            if b >= 0 and alive[b]:
                counts[edge] -= 1
                for other in (a, b):
                    counts[other] -= 1
                    cost = offsets[columns[other] + 1] - offsets[columns[other]]
                    pending -= cost * (counts[other] == 0)
                    if counts[other] == least - 1:
                        queue[tail], tail, pending = other, tail + 1, pending + cost
    return head, tail, pending
