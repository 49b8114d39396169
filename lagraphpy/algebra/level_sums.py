"""Breadth-first searches from every vertex, a batch at a time, that keep only the size of each level.

With a row of F for each source, a level is ``F<¬seen> = F any.pair A``. Compiled, a batch is 64 sources and a column
of F is one machine word, so that one pass over an edge serves all the searches that cross it at that level.

Then, Kaufmann, Chirigati and others, "The more the merrier: efficient multi-source graph traversal", 2014.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.matrices import keep, multiply
from lagraphpy.algebra.sparse import Sparse, require_sparse
from lagraphpy.engine import Array, Out, atomic_add, compiling, inline, loop, team
from lagraphpy.errors import GraphError

_WORD = 64
# A thread returns to Python, for Ctrl-C, at the end of the level in which it has read this many entries.
_ENTRIES_PER_CALL = 1 << 24
# The searches take up to n (n + m) steps. This many take as long, plain, as other primitives do for an entry.
_PLAIN_STEPS_PER_ENTRY = 64


class DistanceSums(NamedTuple):
    """For each source: how many other vertices it ``reached``, and the sums of their distances d and of 1 / d."""

    reached: Array
    distances: Array
    reciprocals: Array


def distance_sums(A: Sparse, done: Callable[[int], Any] | None = None) -> DistanceSums:
    """Search along the rows of a square matrix from every vertex, and sum up the distances, in hops.

    ``done`` is told the number of searches that have just ended, as a progress bar's ``update`` is.

    >>> distance_sums(lg.generators.path(3).pattern)
    DistanceSums(reached=array([2, 2, 2]), distances=array([3, 2, 3]), reciprocals=array([1.5, 2. , 1.5]))
    """
    require_sparse(A)
    if (n := A.shape[0]) != A.shape[1]:
        raise GraphError(f"the matrix must be square, not of shape {A.shape}")
    sums = DistanceSums(np.zeros(n, np.int64), np.zeros(n, np.int64), np.zeros(n))
    search = _search_compiled if compiling(n * (n + A.nvals) // _PLAIN_STEPS_PER_ENTRY) else _search_plain
    search(A, sums, done or (lambda count: None))
    return sums


def _search_plain(A: Sparse, sums: DistanceSums, done: Callable[[int], Any]) -> None:
    n = A.shape[0]
    for start in range(0, n, 4 * _WORD):
        sources = np.arange(start, min(start + 4 * _WORD, n))
        frontier, level = Sparse._adopt(np.arange(len(sources) + 1), sources, None, n), 0
        seen = np.zeros((len(sources), n), bool)
        while frontier.nvals:
            seen[frontier.row_indices(), frontier.indices] = True
            frontier, level = multiply(frontier, A, "any_pair"), level + 1
            frontier = keep(frontier, ~seen[frontier.row_indices(), frontier.indices])
            sizes = frontier.row_sizes()
            for total, term in zip(sums, (sizes, sizes * level, sizes / level), strict=True):
                total[sources] += term
        done(len(sources))


def _search_compiled(A: Sparse, sums: DistanceSums, done: Callable[[int], Any]) -> None:
    n, ended = A.shape[0], 0
    sources, taken = np.empty(n, np.int64), np.zeros(1, np.int64)
    _neighborhoods(A.offsets, A.indices, np.zeros(n, bool), sources)
    # Each thread has the arrays of `_search` from `place` to `sizes`.
    lengths = 4, 2 * n, n, n + 1, n + 1, n + 1, _WORD, _WORD
    states = [[np.zeros(length, np.int64) for length in lengths] for _ in range(min(team.size(), n // _WORD + 1))]
    while ended < n:
        count = sum(team.each(lambda state: _search(A.offsets, A.indices, sources, taken, *state, *sums), states))
        ended += count
        done(count)


@loop
def _neighborhoods(offsets: Array, indices: Array, taken: Out, order: Out) -> None:
    """List the vertices so that each batch is a small ball, whose searches reach a vertex on few different levels."""
    count = 0
    for center in range(len(order)):
        if taken[center]:
            continue
        order[count], taken[center], at = center, True, count
        count += 1
        while at < count and count % _WORD:
            for entry in range(offsets[order[at]], offsets[order[at] + 1]):
                if count % _WORD and not taken[indices[entry]]:
                    order[count], taken[indices[entry]] = indices[entry], True
                    count += 1
            at += 1


@inline
def _count(digits: Out, word: int) -> None:
    """Add 1 to the counter of each bit of a word. Word k of ``digits`` has binary digit k of all the 64 counters."""
    k = 0
    while word or k < 4:
        digits[k], word = digits[k] ^ word, digits[k] & word
        k += 1


@loop
def _search(
    offsets: Array,
    indices: Array,
    sources: Array,
    taken: Out,
    place: Out,
    bits: Out,
    words: Out,
    frontier: Out,
    following: Out,
    visited: Out,
    digits: Out,
    sizes: Out,
    reached: Out,
    distances: Out,
    reciprocals: Out,
) -> int:
    """Search on from ``place``, taking batch after batch of the sources, and return how many searches have ended.

    ``bits[2 v]`` says which searches have seen v, and ``bits[2 v + 1]`` which have just found it. ``words[i]`` says
    which have ``frontier[i]`` in their frontier.
    """
    first, level, width, count = place[0], place[1], place[2], place[3]
    read = ended = 0
    while read < _ENTRIES_PER_CALL:
        if width == 0:
            first, level = atomic_add(taken, 0, _WORD), 0
            if first >= len(sources):
                break
            width = count = min(_WORD, len(sources) - first)
            for i in range(width):
                frontier[i] = visited[i] = sources[first + i]
                words[i] = bits[2 * frontier[i]] = 1 << i
        level, found, batch = level + 1, 0, min(_WORD, len(sources) - first)
        for i in range(width):
            word, start, stop = words[i], offsets[frontier[i]], offsets[frontier[i] + 1]
            read += stop - start + 1
            for entry in range(start, stop):
                v = indices[entry]
                new, before = word & ~bits[2 * v], bits[2 * v + 1]
                following[found], bits[2 * v + 1] = v, before | new
                found += (before == 0) & (new != 0)
        for i in range(found):
            v = frontier[i] = visited[count] = following[i]
            count += bits[2 * v] == 0
            words[i], bits[2 * v + 1] = bits[2 * v + 1], 0
            bits[2 * v] |= words[i]
            _count(digits, words[i])
        width, k = found, 0
        while found >> k:
            for i in range(_WORD):
                sizes[i] += (digits[k] >> i & 1) << k
            digits[k], k = 0, k + 1
        for i in range(batch):
            source, size, sizes[i] = sources[first + i], sizes[i], 0
            reached[source] += size
            distances[source] += size * level
            reciprocals[source] += size / level
        read += _WORD
        if width == 0:
            ended += batch
            for i in range(count):
                bits[2 * visited[i]] = 0
    place[0], place[1], place[2], place[3] = first, level, width, count
    return ended
