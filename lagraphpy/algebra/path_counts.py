"""The two sweeps of Brandes's algorithm, from a batch of sources with a row each.

Down the levels, ``σ<¬visited> = σ plus.first A`` counts shortest paths. Up them,
``δ<level> = σ × ((1 + δ) / σ plus.first Aᵀ)`` shares the paths out among the vertices on their way.

The plain forms take a level of the whole batch at a time. In the compiled forms a thread takes a source, and runs many
levels to a call.

Numbers of paths double at each step of a grid, but only their ratios matter. So a level whose numbers grow large is
multiplied by a power of two, its *scale*.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from lagraphpy.algebra.batches import pull_batch, push_batch
from lagraphpy.algebra.sparse import Sparse, as_indices, frozen, require_positions, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team
from lagraphpy.errors import GraphError, GraphTooLarge, TooManyPaths

# Sources × vertices in a batch, at about 30 bytes each.
_PLACES = 1 << 21
# A plain level serves about this many sources in the time of one.
_SHARED = 32
# Numbers of paths are rescaled when they pass the first of these, and must then lie within the second.
_MANY, _TOO_MANY = 2.0**400, 2.0**960
# A call ends with the level in which it has read so many rows and entries.
_MOST_WORK = 1 << 20
_AHEAD = 8


def count_paths(A: Sparse, sources: Array) -> Iterator[PathCounts]:
    """Count the shortest paths, in hops, from each of the sources. Yield them in batches that fit in memory.

    >>> (counts,) = lg.algebra.count_paths(lg.generators.grid(2, 2).pattern, [0])
    >>> counts.levels, counts.dependencies
    (array([[0, 1, 1, 2]], dtype=int32), array([[0. , 0.5, 0.5, 0. ]]))
    """
    require_sparse(A)
    n, sources = A.shape[0], as_indices(sources, "sources")
    if A.shape[1] != n:
        raise GraphError(f"paths need a square matrix, not one of shape {A.shape}")
    if n >= 2**31:
        raise GraphTooLarge("paths are counted only among fewer than 2^31 vertices")
    require_positions(sources, n, "source")
    size = team.size() * max(_PLACES // max(n * team.size(), 1), 1)
    return (PathCounts(A, sources[first : first + size]) for first in range(0, len(sources), size))


class PathCounts:
    """What ``count_paths`` finds for a batch of ``sources``.

    ``levels`` has a row for each, with -1 where unreached, and ``depth`` is the greatest level.
    """

    def __init__(self, A: Sparse, sources: Array) -> None:
        self._A, self.sources, shape = A, frozen(sources.copy()), (len(sources), A.shape[0])
        self._levels, self._paths, self._scales = np.empty(shape, np.int32), np.empty(shape), np.empty(shape)
        # The plain form lists the places of each level; the compiled form, the vertices of each search in order.
        self._places: list[Array] = []
        self._orders: list[Array] = []
        if not self._count_plainly():
            self._orders = team.each(self._count_from, range(len(sources)))
        deepest = (int(self._levels[s, order[-1]]) for s, order in enumerate(self._orders))
        self.levels, self.depth = frozen(self._levels), max(deepest, default=len(self._places) - 1)

    @cached_property
    def dependencies(self) -> Array:
        """δ: for each source and vertex, the shares of the paths to other vertices that pass through it, added up."""
        delta = np.zeros(self._paths.shape)
        if self._orders:
            team.each(lambda s: self._share_out(s, delta[s]), range(len(delta)))
            return delta
        passed, n = np.zeros_like(delta), delta.shape[1]
        for level, places in list(enumerate(self._places))[:0:-1]:
            found, sums = pull_batch(self._A, places, passed)
            delta.put(found, self._paths.take(found) * sums)
            passed.put(places, (1 + delta.take(places)) / (self._paths.take(places) / self._scales[places // n, level]))
        return delta

    def add_flows(self, totals: Array) -> None:
        """For each source, add ``σ[u] (1 + δ[v]) / σ[v]`` at each entry (u, v) that leads one level down.

        ``totals`` has a double for each entry of the matrix.
        """
        A, arrays = self._A, (self._levels, self._paths, self._scales, self.dependencies)
        if not isinstance(totals, np.ndarray) or totals.dtype != float or totals.shape != (A.nvals,):
            raise GraphError(f"the totals must be an array of {A.nvals} doubles")
        if self._orders:
            grain = max(_MOST_WORK * A.shape[0] // (16 * len(self.sources) * (A.shape[0] + A.nvals)), 1)
            team.apply(_add_flows, A.shape[0], A.offsets, A.indices, *arrays, totals, grain=grain)
            return
        rows = A.row_indices()
        for levels, paths, scales, delta in zip(*arrays, strict=True):
            down = np.flatnonzero((levels[rows] >= 0) & (levels[A.indices] == levels[rows] + 1))
            u, v = rows[down], A.indices[down]
            totals[down] += paths[u] * ((1 + delta[v]) / (paths[v] / scales[levels[v]]))

    def _count_plainly(self) -> bool:
        """Count the paths, unless there turns out to be enough work to compile for."""
        A, (count, n) = self._A, self._levels.shape
        size = (n + A.nvals) * -(-count // _SHARED)
        if compiling(size):
            return False
        places, paths = np.arange(count) * n + self.sources, np.ones(count)
        self._levels[:] = -1
        while len(places):
            if compiling(size, level := len(self._places)):
                return False
            self._scales[:, level] = 1
            for s in np.unique(places[paths >= _MANY] // n):
                own = paths[places // n == s]
                self._scales[s, level] = _scale(own.min(), own.max())
            if (paths := paths * self._scales[places // n, level]).max() > _TOO_MANY:
                raise TooManyPaths(int(places[paths.argmax()] % n))
            self._places.append(places)
            self._levels.put(places, level)
            self._paths.put(places, paths)
            places, paths = push_batch(A, count, places, paths)
            places, paths = places[new := self._levels.take(places) < 0], paths[new]
        return True

    def _count_from(self, s: int) -> Array:
        A, levels, paths, source = self._A, self._levels[s], self._paths[s], self.sources[s]
        order, head, tail = np.empty(len(levels), np.int32), 0, 1
        levels.fill(-1)
        order[0], levels[source], paths[source] = source, 0, 1
        while head < tail:
            head, tail = _count(A.offsets, A.indices, levels, paths, self._scales[s], order, head, tail)
            if tail < 0:
                raise TooManyPaths(head)
        return order[:tail]

    def _share_out(self, s: int, delta: Array) -> None:
        A, order, passed = self._A, self._orders[s], np.zeros(len(delta))
        arrays, end = (self._levels[s], self._paths[s], self._scales[s], order, passed, delta), len(order)
        while end > 1:
            end = _share(A.offsets, A.indices, *arrays, end)


@inline
def _scale(least: float, most: float) -> float:
    """Return the power of two that centres these numbers on 1."""
    return 0.5 ** math.floor((math.log2(least) + math.log2(most)) / 2)


@loop
def _count(
    offsets: Array, indices: Array, levels: Out, paths: Out, scales: Out, order: Out, head: int, tail: int
) -> tuple[int, int]:
    """Go down from the level ``order[head:tail]``, and return where another lies; or a vertex with too many, and -1."""
    work = 0
    while head < tail and work < _MOST_WORK:
        level, end, least, most = levels[order[head]], tail, np.inf, 0.0
        for k in range(head, end):
            least, most = min(least, paths[order[k]]), max(most, paths[order[k]])
        scale = scales[level] = 1.0 if most < _MANY else _scale(least, most)
        for k in range(head, end):
            if k + _AHEAD < tail:
                prefetch(indices, offsets[order[k + _AHEAD]])
            u = order[k]
            sigma = paths[u] = paths[u] * scale
            if sigma > _TOO_MANY:
                return int(u), -1
            for place in range(offsets[u], offsets[u + 1]):
                v = indices[place]
                if levels[v] < 0:
                    levels[v], paths[v], order[tail] = level + 1, sigma, v
                    prefetch(offsets, v)
                    tail += 1
                elif levels[v] > level:
                    paths[v] += sigma
            work += 1 + offsets[u + 1] - offsets[u]
        head = end
    return head, tail


@loop
def _share(
    offsets: Array,
    indices: Array,
    levels: Array,
    paths: Array,
    scales: Array,
    order: Array,
    passed: Out,
    delta: Out,
    end: int,
) -> int:
    """Go up from the level that ends at ``order[end]``, and return where another ends.

    ``passed`` is zero but on deeper levels, and of those a row reaches only the next. So a row needs no test.
    """
    work = 0
    while end > 1 and work < _MOST_WORK:
        level, k = levels[order[end - 1]], end
        while levels[order[k - 1]] == level:
            k -= 1
            if k >= 2 * _AHEAD:
                prefetch(offsets, order[k - 2 * _AHEAD])
                prefetch(indices, offsets[order[k - _AHEAD]])
            u, total = order[k], 0.0
            for place in range(offsets[u], offsets[u + 1]):
                total += passed[indices[place]]
            delta[u] = paths[u] * total
            work += 1 + offsets[u + 1] - offsets[u]
        for j in range(k, end):
            passed[order[j]] = (1 + delta[order[j]]) / (paths[order[j]] / scales[level])
        end = k
    return end


@loop
def _add_flows(
    start: int,
    stop: int,
    offsets: Array,
    indices: Array,
    levels: Array,
    paths: Array,
    scales: Array,
    delta: Array,
    totals: Out,
) -> None:
    for s in range(len(levels)):
        for u in range(start, stop):
            below = levels[s, u] + 1
            for place in range(offsets[u], offsets[u + 1] if below else 0):
                v = indices[place]
                if levels[s, v] == below:
                    totals[place] += paths[s, u] * ((1 + delta[s, v]) / (paths[s, v] / scales[s, below]))
