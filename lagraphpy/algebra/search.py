"""The two steps of a breadth-first search, each a product masked by the vertices not yet visited.

    push:  q<¬visited> = Aᵀ min.secondi q
    pull:  q<¬visited> = Aᵀ min.secondi visited

A vertex has one word, with its level above its parent. Of all that it is offered, it keeps the least: the earliest
level, and there the least parent. So the order of the threads cannot matter.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.masked import next_entry
from lagraphpy.algebra.products import pull_at, push
from lagraphpy.algebra.sparse import Sparse, as_vertex_list, require_length
from lagraphpy.engine import Array, Out, atomic_min, compiling, inline, loop, no_unrolling, prefetch, team
from lagraphpy.engine.handles import INDEX, VectorHandle
from lagraphpy.engine.library import NULL, check, descriptor, selector, semiring
from lagraphpy.errors import GraphError

_UNVISITED = 2**63 - 1
# A frontier with up to this many edges is narrow: one thread is done with it about when a second could have started.
_NARROW = 2 * team.GRAIN
# One call runs no more narrow levels or edges than this, so that a Ctrl-C is soon seen.
_MOST_LEVELS = 1 << 16
_MOST_EDGES = 1 << 22


class Search:
    """A search from ``sources``: the tree so far, and its deepest ``level``, the frontier, of ``size`` vertices.

    ``degrees`` are the sizes of the rows of ``A``.

    >>> G = lg.generators.path(4)
    >>> search = lg.algebra.Search(G.pattern, G.degrees, [1])
    >>> search.push(), search.pull(G.transpose), search.push()
    (2, 1, 0)
    >>> search.finish()
    (array([1, 0, 1, 2]), array([1, 1, 1, 2]))
    """

    def __init__(self, A: Sparse, degrees: Array, sources: Array) -> None:
        n = A.shape[0]
        require_length(degrees, A.shape[1], "degrees")
        require_length(degrees, n, "degrees")
        sources = as_vertex_list(sources, n)
        self._A, self._degrees, self._shift = A, degrees.astype(np.int64, copy=False), n.bit_length()
        self._words = np.empty(n, np.int64)

        def begin(span: tuple[int, int]) -> int:
            self._words[slice(*span)] = _UNVISITED
            return int(degrees[slice(*span)].max(initial=0))

        self._greatest_degree = max(team.each(begin, team.spans(n, 1 << 17)))
        self._words[sources] = sources
        self._queue = np.empty(n, index_type(n))
        self.level = self.size = self._edges = -1
        self._advance(sources)

    def edges_at_most(self) -> int:
        """Return a bound on ``edges()`` that costs nothing."""
        return self.size * self._greatest_degree

    def edges(self) -> int:
        """Return the number of entries in the frontier's rows."""
        if self._edges < 0 and self._compiled():
            self._edges = sum(team.apply(_count_edges, self.size, self._frontier, self._degrees))
        elif self._edges < 0:
            self._edges = int(self._degrees[self._frontier].sum())
        return self._edges

    def push(self) -> int:
        """Step top-down, ``q<¬visited> = Aᵀ min.secondi q``, and return the size of the new frontier."""
        if not self._compiled():
            found, parents = push(self._A, np.sort(self._frontier), None, "min_secondi")
            unvisited = self._words[found] == _UNVISITED
            return self._visit(found[unvisited], parents[unvisited])
        rows, frontier = self._A._rows, self._frontier
        # The threads divide the entries, not the rows, so that they share a hub.
        ends = np.cumsum(rows[0][1:].take(frontier) - rows[0].take(frontier))
        arguments = rows, frontier, ends, self._next_level(), self._words
        return self._advance(team.collect(_push, int(ends[-1]) if self.size else 0, *arguments, dtype=frontier.dtype))

    def push_levels(self, last_level: int, bound: float = np.inf) -> Array:
        """Push once, and again for as long as the levels are narrow. Return each pushed frontier's size.

        It stops at ``last_level``, and before a frontier that has grown to an ``edges_at_most()`` over ``bound``.
        """
        size = self.size
        if not self._compiled() and self.edges_at_most() <= min(bound, _NARROW):
            return self._push_in_engine(last_level, min(bound, _NARROW))
        if not self._compiled() or (self.edges_at_most() > _NARROW and self.edges() > _NARROW):
            self.push()
            return np.array([size])
        sizes = np.empty(max(min(last_level - self.level, _MOST_LEVELS), 1), np.int64)
        self._queue[:size] = self._frontier
        state = self._next_level(), 1 << self._shift, self._words, self._queue
        limits = self._degrees, self._greatest_degree, float(bound)
        count, head, tail = _push_narrow(self._A._rows, size, *state, *limits, sizes)
        self._advance(self._queue[head:tail], count)
        return sizes[:count] if 2 * count > len(sizes) else sizes[:count].copy()

    def pull(self, transpose: Sparse) -> int:
        """Step bottom-up, ``q<¬visited> = Aᵀ min.secondi visited``, and return the size of the new frontier.

        A visited neighbour of an unvisited vertex is on the frontier. Rows are sorted, so each stops at its first.
        """
        if transpose.shape != self._A.shape:
            raise GraphError(f"the transpose has shape {transpose.shape}, not {self._A.shape}")
        if not self._compiled():
            visited = self._words != _UNVISITED
            return self._visit(*pull_at(transpose, ~visited, None, "min_secondi", among=visited))
        n, visited = len(self._words), np.empty(len(self._words), bool)
        team.apply(_find_visited, n, self._words, visited, grain=1 << 16)
        arguments = transpose._rows, visited, self._next_level(), self._words
        return self._advance(team.collect(_pull, n, *arguments, dtype=self._queue.dtype))

    def finish(self) -> tuple[Array, Array]:
        """End the search, and return ``(levels, parents)``: both -1 where unreached."""
        compiled, words, self._words = self._compiled(), self._words, np.empty(0, np.int64)
        self._A, self._frontier = Sparse([0], [], ncols=0), self._queue[:0]
        if not compiled:
            levels, parents = np.where(words == _UNVISITED, -1, np.divmod(words, 1 << self._shift))
            return levels.copy(), parents.copy()
        levels = np.empty_like(words)
        team.apply(_split_words, len(words), self._shift, words, levels, grain=1 << 16)
        return levels, words

    def _push_in_engine(self, last_level: int, bound: float) -> Array:
        """The plain form of narrow levels, in which the words and the frontier stay in the engine between products."""
        n, frontier, sizes = len(self._words), np.sort(self._frontier).astype(INDEX), []
        words = VectorHandle.owning_bitmap(self._words != _UNVISITED, self._words.copy())
        q, A, count = VectorHandle.owning_sparse(n, frontier, frontier.copy()), self._A._handle(), ffi.new("GrB_Index*")
        position, ring = selector("rowindex", INDEX), semiring("min_second", INDEX)
        outside, inside = descriptor("RSC0", "HASH"), descriptor("S")
        while True:
            sizes.append(self.size)
            # q[u] = (level, u);  q<¬visited> = Aᵀ min.second q;  words<q> = q
            check(lib.GrB_Vector_apply_IndexOp_INT64(q.raw, NULL, NULL, position, q.raw, self._next_level(), NULL))
            check(lib.GrB_mxv(q.raw, words.raw, NULL, ring, A.raw, q.raw, outside))
            check(lib.GrB_Vector_assign(words.raw, q.raw, NULL, q.raw, lib.GrB_ALL, n, inside))
            check(lib.GrB_Vector_nvals(count, q.raw))
            self.level, self.size = self.level + 1, count[0]
            if not self.size or self.level >= last_level or self.edges_at_most() > bound or self._compiled():
                break
        self._words = np.where(*words.claim_bitmap(), _UNVISITED)
        self._advance(q.claim_sparse()[0], 0)
        return np.array(sizes)

    def _compiled(self) -> bool:
        return compiling(self._A._size, self.level)

    def _next_level(self) -> int:
        return (self.level + 1) << self._shift

    def _visit(self, found: Array, parents: Array) -> int:
        self._words[found] = self._next_level() | parents
        return self._advance(found)

    def _advance(self, frontier: Array, levels: int = 1) -> int:
        self._frontier, self.size = frontier.astype(self._queue.dtype, copy=False), len(frontier)
        self._edges = -1
        self.level += levels
        return self.size


@loop
def _count_edges(start: int, stop: int, frontier: Array, degrees: Array) -> int:
    return _edges_in(start, stop, frontier, degrees)


@inline
def _edges_in(start: int, stop: int, frontier: Array, degrees: Array) -> int:
    edges = 0
    for k in range(start, stop):
        edges += degrees[frontier[k]]
    return edges


@loop
def _push(start: int, stop: int, rows: Any, frontier: Array, ends: Array, level: int, words: Out, found: Out) -> int:
    """Push along entries ``start`` to ``stop`` of the frontier's rows, laid end to end."""
    offsets, indices, kept = rows
    k, high = 0, len(ends)
    while k < high:
        middle = (k + high) >> 1
        k, high = (k, middle) if ends[middle] > start else (middle + 1, high)
    place, count = start, 0
    while place < stop:
        if k + 8 < len(frontier):
            prefetch(offsets, frontier[k + 8])
            for line in range(0, 32, 8):
                prefetch(indices, offsets[frontier[k + 3]] + line)
            if kept is None:
                ahead = offsets[frontier[k + 1]]
                for entry in range(ahead, min(ahead + 16, offsets[frontier[k + 1] + 1])):
                    prefetch(words, indices[entry])
        u = frontier[k]
        shift = offsets[u + 1] - ends[k]
        end = min(ends[k], stop) + shift
        entry = next_entry(kept, place + shift, end)
        while entry < end:
            if entry + 16 < end:
                prefetch(words, indices[entry + 16])
            v = indices[entry]
            held = words[v]
            if level | u < held:
                if len(frontier) == 1:  # one row has no column twice, so no other thread writes here
                    words[v] = level | u
                else:
                    held = atomic_min(words, v, level | u)
                found[start + count] = v
                count += held == _UNVISITED
            entry = next_entry(kept, entry + 1, end)
        place, k = ends[k], k + 1
    return count


@loop
def _push_narrow(
    rows: Any,
    size: int,
    level: int,
    one_level: int,
    words: Out,
    queue: Out,
    degrees: Array,
    greatest_degree: int,
    bound: float,
    sizes: Out,
) -> tuple[int, int, int]:
    """Push level after level from ``queue[:size]``. Return their number, and where the last frontier lies."""
    no_unrolling()
    offsets, indices, kept = rows
    head, tail, count, edges = 0, size, 0, 0
    while True:
        for k in range(head, head + size):
            if k + 24 < tail:
                prefetch(offsets, queue[k + 24])
                prefetch(indices, offsets[queue[k + 12]])
                prefetch(words, queue[k + 12])
            u = queue[k]
            end = offsets[u + 1]
            edges += end - offsets[u]
            entry = next_entry(kept, offsets[u], end)
            while entry < end:
                v = indices[entry]
                held = words[v]
                if level | u < held:
                    words[v] = level | u
                    if held == _UNVISITED:
                        queue[tail] = v
                        tail += 1
                entry = next_entry(kept, entry + 1, end)
        sizes[count], count, level, head = size, count + 1, level + one_level, head + size
        growing, size = tail - head > size, tail - head
        if not size or count == len(sizes) or edges > _MOST_EDGES or (growing and size * greatest_degree > bound):
            return count, head, tail
        if size * greatest_degree > _NARROW and _edges_in(head, tail, queue, degrees) > _NARROW:
            return count, head, tail


@loop
def _find_visited(start: int, stop: int, words: Array, visited: Out) -> None:
    for v in range(start, stop):
        visited[v] = words[v] != _UNVISITED


@loop
def _pull(start: int, stop: int, rows: Any, visited: Array, level: int, words: Out, found: Out) -> int:
    offsets, indices, kept = rows
    # The rows to read are listed first, so that they can be asked for ahead of their turn.
    listed = count = start
    for v in range(start, stop):
        found[listed] = v
        listed += (not visited[v]) & (offsets[v + 1] > offsets[v])
    for k in range(start, listed):
        if k + 16 < listed:
            prefetch(indices, offsets[found[k + 16]])
        v = found[k]
        end = offsets[v + 1]
        entry = next_entry(kept, offsets[v], end)
        while entry < end:
            if visited[indices[entry]]:
                words[v], found[count] = level | indices[entry], v
                count += 1
                break
            entry = next_entry(kept, entry + 1, end)
    return count - start


@loop
def _split_words(start: int, stop: int, shift: int, words: Out, levels: Out) -> None:
    """Leave the parents in ``words``."""
    for v in range(start, stop):
        word = words[v]
        levels[v] = -1 if word == _UNVISITED else word >> shift
        words[v] = -1 if word == _UNVISITED else word & ((1 << shift) - 1)
