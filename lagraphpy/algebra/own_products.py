"""``pull``, ``pull_at`` and ``push`` over a user's own Semiring. The operands have been checked.

One thread adds up each result, in ascending order of the vector's positions, so even a sum of floats is the same on any
number of threads.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from lagraphpy.algebra.semirings import Semiring, compiled_operators, plain_operators, product_type
from lagraphpy.algebra.sparse import Entries, Sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team

# So many entries are worth a thread of their own; and at most so many are read between two looks for a Ctrl-C.
WIDE, _LONGEST = 1 << 15, 1 << 25
# The rows to be pushed are asked for this far ahead.
_AHEAD = 4

# The semiring's operators, which each loop is given.
add: Any = None
multiply: Any = None


def gather(
    A: Sparse, rows: Array | None, x: Array | None, semiring: Semiring, among: Array | None, initial: Any = None
) -> tuple[Array, Array]:
    """Return ``initial ⊕ (A[rows, :] ⊕.⊗ x<among>)``, and whether each row found anything."""
    dtype, count = product_type(A, x, semiring, initial), A.shape[0] if rows is None else len(rows)
    x = np.ones(A.shape[1], dtype) if x is None else x.astype(dtype, copy=False)
    y, found = np.empty(count, dtype), np.zeros(count, bool)
    y[:] = semiring.identity if initial is None else initial
    if compiling(A.shape[0] + A.nvals):
        kernel = _gather.given(**compiled_operators(semiring, dtype))
        grain = max(WIDE * A.shape[0] // (A.shape[0] + A.nvals + 1), 1)
        # To the loop, an empty array stands for all the rows, or all the columns.
        rows, among = A.indices[:0] if rows is None else rows, np.asarray([] if among is None else among, bool)
        team.apply(kernel, count, A.offsets, A.indices, A.values, rows, x, among, y, found, grain=grain)
        return y, found
    (plus, times), entries = plain_operators(semiring, dtype), _entries(A, dtype)
    with np.errstate(all="ignore"):
        for k, i in enumerate(range(count) if rows is None else rows):
            for j, entry in entries(i):
                if among is None or among[j]:
                    y[k], found[k] = plus(y[k], times(entry, x[j])), True
    return y, found


def spread(A: Sparse, rows: Array, x: Array | None, semiring: Semiring, mask: Array | None) -> Entries:
    """Return ``y<mask> = Aᵀ ⊕.⊗ x``, where ``x[k]`` belongs to ``rows[k]``."""
    dtype, n = product_type(A, x, semiring), A.shape[1]
    x, identity = np.ones(len(rows), dtype) if x is None else x.astype(dtype, copy=False), dtype.type(semiring.identity)
    y, reached = np.empty(n, dtype), np.zeros(n, bool)
    if compiling(A.shape[0] + A.nvals):
        kernel, listed = _spread.given(**compiled_operators(semiring, dtype)), np.empty(n, np.int64)
        blocks = column_blocks(n, int(A.offsets.take(rows + 1).sum() - A.offsets.take(rows).sum()))
        counts = team.apply(kernel, blocks, A.offsets, A.indices, A.values, rows, x, identity, y, reached, listed)
        found = np.flatnonzero(reached) if sum(counts) * 16 > n else ascending(listed, blocks, counts)
    else:
        (plus, times), entries = plain_operators(semiring, dtype), _entries(A, dtype)
        with np.errstate(all="ignore"):
            for i, value in zip(rows, x, strict=True):
                for j, entry in entries(i):
                    y[j], reached[j] = plus(y[j] if reached[j] else identity, times(entry, value)), True
        found = np.flatnonzero(reached)
    found = found if mask is None else found.compress(mask.take(found))
    return Entries(found, y.take(found))


def _entries(A: Sparse, dtype: np.dtype) -> Any:
    """Return a function that yields the columns and the values of a row."""

    def row(i: int) -> Any:
        span = slice(A.offsets[i], A.offsets[i + 1])
        values = np.ones(span.stop - span.start, dtype) if A.values is None else A.values[span].astype(dtype)
        return zip(A.indices[span].tolist(), values, strict=True)

    return row


def column_blocks(n: int, entries: int) -> list[tuple[int, int]]:
    """Divide the columns among the threads that a push of so many entries deserves. Each reads a part of each row."""
    count = max(min(team.size(), 2 * entries // WIDE), entries // _LONGEST, 1)
    return list(pairwise(n * k // count for k in range(count + 1)))


def ascending(listed: Array, blocks: list[tuple[int, int]], counts: list[int]) -> Array:
    """Return in order the columns that each block has listed, from its own start on."""
    pieces = [listed[start : start + count] for (start, _), count in zip(blocks, counts, strict=True)]
    team.each(np.ndarray.sort, pieces)
    return np.concatenate(pieces)


@inline
def entry_at(values: Array | None, place: int, like: Array) -> Any:
    """Return the value of a matrix entry, in the type of a vector."""
    return like.dtype.type(1) if values is None else like.dtype.type(values[place])


@inline
def row_from(offsets: Array, indices: Array, values: Array | None, rows: Array, k: int, column: int) -> tuple[int, int]:
    """Return the places of the entries of ``rows[k]`` from this column on, and ask for a later row."""
    if k + 2 * _AHEAD < len(rows):
        prefetch(offsets, rows[k + 2 * _AHEAD])
    if k + _AHEAD < len(rows):
        prefetch(indices, offsets[rows[k + _AHEAD]])
        if values is not None:
            prefetch(values, offsets[rows[k + _AHEAD]])
    first, end = offsets[rows[k]], offsets[rows[k] + 1]
    beyond = end if column else first
    while first < beyond:
        middle = (first + beyond) >> 1
        first, beyond = (middle + 1, beyond) if indices[middle] < column else (first, middle)
    return first, end


@loop
def _gather(
    start: int,
    stop: int,
    offsets: Array,
    indices: Array,
    values: Array | None,
    rows: Array,
    x: Array,
    among: Array,
    y: Out,
    found: Out,
) -> None:
    kind = y.dtype.type
    for k in range(start, stop):
        i = rows[k] if len(rows) else k
        total, any_found = y[k], False
        for place in range(offsets[i], offsets[i + 1]):
            j = indices[place]
            if not len(among) or among[j]:
                total, any_found = kind(add(total, kind(multiply(entry_at(values, place, y), x[j])))), True
        y[k], found[k] = total, any_found


@loop
def _spread(
    start: int,
    stop: int,
    offsets: Array,
    indices: Array,
    values: Array | None,
    rows: Array,
    x: Array,
    identity: Any,
    y: Out,
    reached: Out,
    listed: Out,
) -> int:
    count = 0
    for k in range(len(rows)):
        place, end = row_from(offsets, indices, values, rows, k, start)
        while place < end and indices[place] < stop:
            j = indices[place]
            if not reached[j]:
                y[j], reached[j], listed[start + count] = identity, True, j
                count += 1
            y[j] = add(y[j], y.dtype.type(multiply(entry_at(values, place, y), x[k])))
            place += 1
    return count
