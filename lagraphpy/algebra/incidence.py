"""A list of edges, read as its edge × vertex incidence matrix E, for Luby's rounds on edges."""

from __future__ import annotations

from itertools import accumulate

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.hashing import priorities
from lagraphpy.algebra.products import scatter
from lagraphpy.algebra.rowwise import as_mask, require_square, row_spans
from lagraphpy.algebra.sparse import Sparse, as_indices, require_length, require_positions
from lagraphpy.engine import Array, Out, compiling, loop, team, trailing_zeros
from lagraphpy.errors import GraphError, require_count

_BLOCK = 4 * team.GRAIN
# Below every priority.
_MATCHED = -1


class Incidence:
    """The edges ``(u[k], v[k])`` among n vertices, with the distinct ``r = priorities(len(u), seed)``.

    Its length is the number of edges that are left.

    >>> E, mates = lg.algebra.Incidence(4, [0, 1, 2], [1, 2, 3], seed=1), np.full(4, -1)
    >>> while len(E):
    ...     selected = E.match(mates)
    >>> mates
    array([1, 0, 3, 2])
    """

    def __init__(self, n: int, u: Array, v: Array, *, seed: int = 0) -> None:
        n, u, v = require_count("n", n), as_indices(u, "ends"), as_indices(v, "ends")
        require_length(v, len(u), "second list of ends")
        for ends in (u, v):
            require_positions(ends, n, "end")
        if (loops := u == v).any():
            raise GraphError(f"edge {loops.argmax()} is a self-loop, and a vertex cannot be its own mate")
        self._hold(n, u.copy(), v.copy(), seed)

    def _hold(self, n: int, u: Array, v: Array, seed: int) -> Incidence:
        u, v = (ends.astype(index_type(n), copy=False) for ends in (u, v))
        self._n, self._edges = n, (u, v, priorities(len(u), seed))
        self._compiled, self._least = compiling(n + len(u)), np.empty(0, self._edges[2].dtype)
        # The edges that are left stand at the start of each block.
        self._spans = team.spans(len(u), _BLOCK) if self._compiled else [(0, len(u))]
        return self

    @classmethod
    def of(cls, A: Sparse, among: Array, *, seed: int = 0) -> Incidence:
        """Return the entries above A's diagonal, in order, that have both ends in the mask ``among``."""
        n = require_square(A)
        among = as_mask(among, n)
        if not compiling(A._size):
            u, v = A.row_indices(), A.indices
            wanted = (u < v) & among[u] & among[v]
            return cls(n, u[wanted], v[wanted], seed=seed)
        spans = row_spans(A)
        ends = [0, *accumulate(team.apply(_count_upper, spans, A.offsets, A.indices, among))]
        u, v = np.empty((2, ends[-1]), index_type(n))
        team.each(
            lambda k: _list_upper(*spans[k], A.offsets, A.indices, among, u, v, ends[k], ends[k + 1]), range(len(spans))
        )
        return object.__new__(cls)._hold(n, u, v, seed)

    @classmethod
    def sample(cls, A: Sparse, rows: Array, draws: Array, among: Array, *, seed: int = 0) -> Incidence:
        """Return one entry of each of some ``rows``: of its d entries, number ``draws[k] % d``.

        Those on the diagonal, or with a column outside the mask ``among``, are left out.
        """
        n, rows, draws = require_square(A), as_indices(rows, "rows"), as_indices(draws, "draws")
        require_positions(rows, n, "row")
        require_length(draws, len(rows), "list of draws")
        among, columns = as_mask(among, n), rows.copy()
        if compiling(A._size):
            team.apply(_draw, len(rows), A.offsets, A.indices, draws, columns, grain=team.GRAIN // 4)
        else:
            filled = (sizes := A.row_sizes()[rows]) > 0
            columns[filled] = A.indices[A.offsets[rows[filled]] + draws[filled] % sizes[filled]]
        kept = np.flatnonzero(among.take(columns) & (rows != columns))
        return object.__new__(cls)._hold(n, rows.take(kept), columns.take(kept), seed)

    def __len__(self) -> int:
        return sum(stop - start for start, stop in self._spans)

    def match(self, mates: Array) -> int:
        """Find the edges that are the least at both ends, ``r == E min.second (Eᵀ min.second r)``, and count them.

        The ends of each are written to each other's place in ``mates``, an int64 array, and their edges are dropped.
        """
        if not isinstance(mates, np.ndarray) or mates.dtype != np.int64 or not mates.flags.carray:
            raise GraphError("mates must be a contiguous int64 array that can be written to")
        require_length(mates, self._n, "vector of mates")
        u, v, r = self._edges
        if not self._compiled:
            least = scatter(self._n, u, r, "min", initial=scatter(self._n, v, r, "min"))
            won = (least[u] == r) & (least[v] == r)
            mates[u[won]], mates[v[won]] = v[won], u[won]
            least[u[won]] = least[v[won]] = _MATCHED
            kept = (least[u] != _MATCHED) & (least[v] != _MATCHED)
            self._edges, self._spans = (u[kept], v[kept], r[kept]), [(0, int(kept.sum()))]
            return int(won.sum())
        never = int(np.iinfo(r.dtype).max)
        if not len(self._least):
            self._least = np.full(self._n, never, r.dtype)
        else:
            for span in self._spans:
                _forget(*span, u, v, never, self._least)
        # On one thread: atomic minima on two are no faster.
        for span in self._spans:
            _offer(*span, u, v, r, self._least)
        selected = sum(team.apply(_pair, self._spans, u, v, r, self._least, mates))
        self._shorten(team.apply(_compact, self._spans, u, v, r, self._least))
        return selected

    def _shorten(self, stops: list[int]) -> None:
        self._spans = [(start, stop) for (start, _), stop in zip(self._spans, stops, strict=True) if start < stop]
        if len(self._spans) > 1 and len(self) < _BLOCK:
            starts, counts = zip(*((start, stop - start) for start, stop in self._spans), strict=True)
            u, v, r = (team.packed(array, starts, counts) for array in self._edges)
            self._edges, self._spans = (u, v, r), [(0, len(r))]


@loop
def _draw(start: int, stop: int, offsets: Array, indices: Array, draws: Array, vertices: Out) -> None:
    """Replace each vertex that has a neighbour with the one drawn."""
    for k in range(start, stop):
        first, end = offsets[vertices[k]], offsets[vertices[k] + 1]
        if first < end:
            vertices[k] = indices[first + draws[k] % (end - first)]


@loop
def _count_upper(start: int, stop: int, offsets: Array, indices: Array, among: Array) -> int:
    count = 0
    for i in range(start, stop):
        if among[i]:
            for entry in range(offsets[i], offsets[i + 1]):
                count += (i < indices[entry]) & among[indices[entry]]
    return count


@loop
def _list_upper(
    start: int, stop: int, offsets: Array, indices: Array, among: Array, u: Out, v: Out, place: int, end: int
) -> None:
    for i in range(start, stop):
        if among[i]:
            for entry in range(offsets[i], offsets[i + 1]):
                if place == end:
                    return
                u[place], v[place] = i, indices[entry]
                place += (i < indices[entry]) & among[indices[entry]]


@loop
def _forget(start: int, stop: int, u: Array, v: Array, never: int, least: Out) -> None:
    for k in range(start, stop):
        least[u[k]] = least[v[k]] = never


@loop
def _offer(start: int, stop: int, u: Array, v: Array, r: Array, least: Out) -> None:
    for k in range(start, stop):
        a, b, value = u[k], v[k], r[k]
        least[a] = min(least[a], value)
        least[b] = min(least[b], value)


@loop
def _pair(start: int, stop: int, u: Array, v: Array, r: Array, least: Out, mates: Out) -> int:
    """Another thread may see a winner's ends marked or not yet: its own edge loses either way."""
    count = 0
    for first in range(start, stop, 64):
        # Which edges win cannot be predicted, so they are gathered as bits, without a branch.
        won = 0
        for k in range(first, min(first + 64, stop)):
            won |= (min(least[u[k]], least[v[k]]) == r[k]) << (k - first)
        while won:
            k = first + trailing_zeros(won)
            mates[u[k]], mates[v[k]] = v[k], u[k]
            least[u[k]] = least[v[k]] = _MATCHED
            won, count = won & (won - 1), count + 1
    return count


@loop
def _compact(start: int, stop: int, u: Out, v: Out, r: Out, least: Array) -> int:
    place = start
    for k in range(start, stop):
        a, b = u[k], v[k]
        u[place], v[place], r[place] = a, b, r[k]
        place += min(least[a], least[b]) != _MATCHED
    return place
