"""The compiled form of ``contract`` over ``plus``, on integers: ``Pᵀ A P`` in one pass, without forming ``A P``.

Row c of the result is the sum of the rows of the members of c. A bitmap of the columns that it meets, with two levels
of summary above it, gives them back in order, so nothing is sorted.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, inline, loop, prefetch, team, trailing_zeros

_ROWS_AHEAD = 4


def summed(A: Sparse, labels: Array, count: int) -> Sparse:
    """Return ``Pᵀ A P`` for a square pattern or int64 matrix, and int64 labels that are all in ``range(count)``."""

    def task(block: tuple[int, int]) -> int:
        try:
            scratch = idle.pop()
        except IndexError:
            scratch = [np.zeros((count >> shift) + 1, np.int64) for shift in (0, 6, 12, 18)]
        written = _sum_rows(*block, *matrix, labels, members, starts, room, *scratch, offsets, indices, values)
        idle.append(scratch)
        return int(written)

    members, starts, room = np.empty(len(labels), np.int64), *np.zeros((2, count + 2), np.int64)
    _list_members(A.offsets, labels, members, starts, room)
    matrix = A.offsets, A.indices, np.empty(0, np.int64) if A.values is None else A.values
    offsets, indices, values = np.zeros(count + 1, np.int64), np.empty(A.nvals, np.int64), np.empty(A.nvals, np.int64)
    # Blocks of groups, with about equal numbers of entries.
    cuts = np.unique([0, *room[: count + 1].searchsorted([stop for _, stop in team.spans(A.nvals)]), count]).tolist()
    idle: list[list[Array]] = []
    sizes = team.each(task, list(pairwise(cuts)))
    indices, values = (team.packed(array, room[cuts[:-1]].tolist(), sizes) for array in (indices, values))
    return Sparse._adopt(offsets.cumsum(out=offsets), indices, values, count)


@loop
def _list_members(offsets: Array, labels: Array, members: Out, starts: Out, room: Out) -> None:
    """Sort the vertices by label. Group c begins at ``starts[c]``, and those before it have ``room[c]`` entries."""
    for v in range(len(labels)):
        starts[labels[v] + 2] += 1
        room[labels[v] + 1] += offsets[v + 1] - offsets[v]
    for c in range(1, len(starts)):
        starts[c] += starts[c - 1]
        room[c] += room[c - 1]
    for v in range(len(labels)):
        members[starts[labels[v] + 1]] = v
        starts[labels[v] + 1] += 1


@inline
def _pop_least(bitmap: Out, k: int) -> int:
    """Clear the lowest bit of word k, and return its place in the whole bitmap."""
    word = bitmap[k]
    bitmap[k] = word & (word - 1)
    return 64 * k + trailing_zeros(word)


@loop
def _sum_rows(
    start: int,
    stop: int,
    offsets: Array,
    indices: Array,
    weights: Array,
    labels: Array,
    members: Array,
    starts: Array,
    room: Array,
    tally: Out,
    met: Out,
    middle: Out,
    top: Out,
    sizes: Out,
    columns: Out,
    sums: Out,
) -> int:
    place = room[start]
    for c in range(start, stop):
        for i in range(starts[c], starts[c + 1]):
            if i + 2 * _ROWS_AHEAD < len(members):
                prefetch(offsets, members[i + 2 * _ROWS_AHEAD])
                for ahead in (0, 8, 16):
                    prefetch(indices, offsets[members[i + _ROWS_AHEAD]] + ahead)
                    prefetch(weights, offsets[members[i + _ROWS_AHEAD]] + ahead)
            for entry in range(offsets[members[i]], offsets[members[i] + 1]):
                d = labels[indices[entry]]
                tally[d] += weights[entry] if len(weights) else 1
                met[d >> 6] |= 1 << (d & 63)
                middle[d >> 12] |= 1 << (d >> 6 & 63)
                top[d >> 18] |= 1 << (d >> 12 & 63)
        first = place
        for k in range(len(top)):
            while top[k]:
                j = _pop_least(top, k)
                while middle[j]:
                    i = _pop_least(middle, j)
                    while met[i]:
                        d = _pop_least(met, i)
                        columns[place], sums[place], tally[d] = d, tally[d], 0
                        place += 1
        sizes[c + 1] = place - first
    return place - room[start]
