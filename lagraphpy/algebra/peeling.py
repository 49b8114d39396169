"""Removing the vertices of low degree, round after round."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.matrices import extract, select
from lagraphpy.algebra.products import pull
from lagraphpy.algebra.rowwise import multiplicities, require_square
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, atomic_add, compiling, inline, loop, prefetch, team
from lagraphpy.errors import GraphError, require_count

# Entries read in one call of the sequential loop, after which Ctrl-C is seen.
_WORK = 1 << 22
# A round of this many vertices is shared among the threads, if the matrix is too large for the cache. In a smaller
# one, atomic updates cost more than a second thread gains.
_WIDE = 1 << 12
_UNCACHED = 1 << 23


class Peeling:
    """What is left of a symmetric matrix as its vertices of low degree are removed. Its length is their number.

    A degree is the sum of a row among the vertices that are left, without the diagonal. Values are positive integers.

    >>> left = lg.algebra.Peeling(lg.generators.path(5).pattern)
    >>> left.least_degree(), np.concatenate([sizes for peeled, sizes in left.peel(1)]), len(left)
    (1, array([2, 2, 1]), 0)
    """

    def __init__(self, A: Sparse) -> None:
        n, values = require_square(A), multiplicities(A, "edges")
        self._A, self._rounds = A.with_values(values), 0
        self._degrees = np.empty(n, index_type(n) if values is None else np.int64)
        if compiling(A._size):
            team.apply(_degrees, n, A.offsets, A.indices, values, self._degrees)
        else:
            self._degrees[:] = pull(select(self._A, "offdiag"), None, "plus_first")
        # Degrees only fall. A vertex joins the queue as its degree reaches k, and is removed when the head passes it.
        self._k, self._queue, self._head, self._tail = -1, np.empty(n + 1, np.int64), 0, 0
        # All the vertices of degree over k, and some that no longer are.
        self._above = np.arange(n)

    def __len__(self) -> int:
        return len(self._degrees) - self._head

    def _compiling(self) -> bool:
        return compiling(self._A._size, self._rounds)

    def least_degree(self) -> int:
        """Return the least degree that is left, when all the rounds of the last ``peel`` have been taken."""
        if self._head < self._tail or not len(self):
            raise GraphError("there is no least degree while a peel is unfinished, or when no vertex is left")
        if not self._compiling():
            return int(self._degrees[self._degrees > self._k].min())
        return int(min(team.apply(_least, len(self._above), self._above, self._degrees, self._k, grain=1 << 16)))

    def peel(self, k: int) -> Iterator[tuple[Array, Array]]:
        """Remove the vertices of degree k or less until there is none: ``degrees -= A plus.times peeled``.

        Yield ``(peeled, sizes)`` for a round or for many: the vertices, round by round, and the number in each round.
        """
        self._raise_bound(min(max(require_count("k", k), self._k), 1 << 62))
        while (head := self._head) < self._tail:
            sizes = self._compiled_rounds() if self._compiling() else self._plain_round()
            self._rounds += len(sizes)
            yield self._queue[head : self._head].copy(), sizes

    def _raise_bound(self, k: int) -> None:
        if self._compiling():
            count, self._tail = _split(self._above, self._degrees, self._k, k, self._queue, self._tail)
            self._above = self._above[:count]
        else:
            self._enqueue(np.flatnonzero((self._degrees > self._k) & (self._degrees <= k)))
        self._k = k

    def _enqueue(self, vertices: Array) -> None:
        self._queue[self._tail : self._tail + len(vertices)] = vertices
        self._tail += len(vertices)

    def _plain_round(self) -> Array:
        peeled, above = self._queue[self._head : self._tail], self._degrees > self._k
        rows, self._head = extract(self._A, peeled), self._tail
        np.subtract.at(self._degrees, rows.indices, 1 if rows.values is None else rows.values)
        self._enqueue(np.flatnonzero(above & (self._degrees <= self._k)))
        return np.array([len(peeled)])

    def _compiled_rounds(self) -> Array:
        A, head, tail = self._A, self._head, self._tail
        state = (A.offsets, A.indices), A.values, self._degrees, self._k, self._queue
        wide = _WIDE if A._size >= _UNCACHED else len(self._queue)
        if tail - head >= wide:
            end = np.array([tail])
            team.apply(_wide_round, [(head + a, head + b) for a, b in team.spans(tail - head, 256)], *state, end)
            self._head, self._tail = tail, int(end[0])
            return np.array([tail - head])
        sizes = np.empty(min(len(self), 1 << 16), np.int64)
        self._head, self._tail, rounds = _narrow_rounds(head, tail, *state, wide, sizes)
        return sizes[:rounds]


@loop
def _degrees(start: int, stop: int, offsets: Array, indices: Array, values: Array | None, degrees: Out) -> None:
    for i in range(start, stop):
        total = 0
        for entry in range(offsets[i], offsets[i + 1]):
            total += (indices[entry] != i) * (1 if values is None else values[entry])
        degrees[i] = total


@loop
def _least(start: int, stop: int, vertices: Array, degrees: Array, k: int) -> int:
    least = never = 1 << 62
    for place in range(start, stop):
        degree = degrees[vertices[place]]
        least = min(least, degree + never * (degree <= k))
    return least


@loop
def _split(vertices: Out, degrees: Array, old: int, k: int, queue: Out, tail: int) -> tuple[int, int]:
    """Keep the vertices of degree over k, and queue those that only the old bound had spared."""
    kept = 0
    for place in range(len(vertices)):
        vertices[kept] = queue[tail] = v = vertices[place]
        kept += degrees[v] > k
        tail += (degrees[v] > old) & (degrees[v] <= k)
    return kept, tail


@inline
def _read_ahead(offsets: Array, indices: Array, queue: Array, place: int, stop: int) -> None:
    if place + 8 < stop:
        prefetch(offsets, queue[place + 8])
        prefetch(indices, offsets[queue[place + 4]])


@loop
def _narrow_rounds(
    head: int, tail: int, rows: Any, values: Array | None, degrees: Out, k: int, queue: Out, wide: int, sizes: Out
) -> tuple[int, int, int]:
    offsets, indices = rows
    rounds = work = 0
    while 0 < tail - head < wide and rounds < len(sizes) and work < _WORK:
        sizes[rounds], stop = tail - head, tail
        for place in range(head, stop):
            _read_ahead(offsets, indices, queue, place, tail)
            u = queue[place]
            work += offsets[u + 1] - offsets[u]
            for entry in range(offsets[u], offsets[u + 1]):
                queue[tail] = v = indices[entry]
                before = degrees[v]
                degrees[v] = after = before - (1 if values is None else values[entry])
                tail += (before > k) & (after <= k)
        head, rounds = stop, rounds + 1
    return head, tail, rounds


@loop
def _wide_round(
    start: int, stop: int, rows: Any, values: Array | None, degrees: Out, k: int, queue: Out, tail: Out
) -> None:
    offsets, indices = rows
    for place in range(start, stop):
        _read_ahead(offsets, indices, queue, place, stop)
        u = queue[place]
        for entry in range(offsets[u], offsets[u + 1]):
            v, step = indices[entry], 1 if values is None else values[entry]
            if degrees[v] > k and k < atomic_add(degrees, v, -step) <= k + step:
                queue[atomic_add(tail, 0, 1)] = v
