"""Products with a block. Unlike a graph's matrix, it has different vertices for its rows and for its columns.

They read a filter's mask as they go, and take their rows in any order.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra import Sparse, pull_at, push
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.masked import next_entry
from lagraphpy.distributed.packing import take
from lagraphpy.engine import Array, Out, atomic_min, compiling, inline, loop, prefetch, team

# Scattered rows take some ten times as long as the items of a plain pass.
_ROWS = team.GRAIN // 8


@inline
def _read_ahead(rows: Array, k: int, offsets: Array, indices: Array) -> None:
    if k + 16 < len(rows):
        prefetch(offsets, rows[k + 16])
        for line in range(0, 24, 8):
            prefetch(indices, offsets[rows[k + 6]] + line)


def _found_columns(kernel: Any, A: Sparse, rows: Array, *arguments: Any) -> Array:
    """Return the columns that a kernel finds in some rows. No block of rows may find one twice."""

    def find(span: tuple[int, int]) -> Array:
        # One more than can be found, as a loop writes before it counts.
        found = np.empty(A.shape[1] + 1, index_type(A.shape[1]))
        return found[: kernel(*span, rows, A._rows, *arguments, found)].copy()

    return np.concatenate(team.each(find, team.spans(len(rows), _ROWS)))


def least(A: Sparse, rows: Array, r: Array, rivals: Array, open_: Array | None = None) -> tuple[Array, Array]:
    """Tell where ``r[k] <= (A min.second rivals)[rows[k]]``. A row stops at its first lesser rival.

    Given ``open_``, also do ``close`` on those rows, while they are in the cache; return what it returns.
    """
    wins = np.ones(len(rows), bool)
    if compiling(A._size):
        return wins, _found_columns(_least, A, rows, r, rivals, wins, open_)
    order = rows.argsort()
    found, best = pull_at(A, rows[order], rivals, "min_second")
    places = order[rows.searchsorted(found, sorter=order)]
    wins[places] = r[places] <= best
    return wins, rows[:0] if open_ is None else close(A, rows[wins], open_)


@loop
def _least(
    start: int, stop: int, rows: Array, A: Any, r: Array, rivals: Array, wins: Out, open_: Out | None, found: Out
) -> int:
    (offsets, indices, kept), count = A, 0
    for k in range(start, stop):
        _read_ahead(rows, k, offsets, indices)
        end = offsets[rows[k] + 1]
        entry = next_entry(kept, offsets[rows[k]], end)
        while entry < end and rivals[indices[entry]] >= r[k]:
            entry = next_entry(kept, entry + 1, end)
        wins[k] = entry >= end
        if open_ is not None and entry >= end:
            count = _close_row(A, rows[k], open_, found, count)
    return count


def close(A: Sparse, rows: Array, open_: Array) -> Array:
    """Return ``y<open> = Aᵀ any.pair rows``, in no order and perhaps with repeats, and close those columns."""
    if compiling(A._size):
        return _found_columns(_close, A, rows, open_)
    columns = push(A, np.sort(rows), None, "any_pair", mask=open_).indices
    open_[columns] = False
    return columns


@inline
def _close_row(A: Any, row: int, open_: Out, found: Out, count: int) -> int:
    offsets, indices, kept = A
    end = offsets[row + 1]
    entry = next_entry(kept, offsets[row], end)
    while entry < end:
        found[count] = column = indices[entry]
        count, open_[column] = count + open_[column], False
        entry = next_entry(kept, entry + 1, end)
    return count


@loop
def _close(start: int, stop: int, rows: Array, A: Any, open_: Out, found: Out) -> int:
    count = 0
    for k in range(start, stop):
        _read_ahead(rows, k, A[0], A[1])
        count = _close_row(A, rows[k], open_, found, count)
    return count


def first_among(A: Sparse, rows: Array, among: Array) -> tuple[Array, Array]:
    """Return ``y<rows> = A min.secondi among`` for ascending rows: those that find a column, and the first of each."""
    if not compiling(A._size):
        return pull_at(A, rows, None, "min_secondi", among=among)
    blocks, (found, columns) = team.spans(len(rows), _ROWS), np.empty((2, len(rows)), index_type(max(A.shape)))
    counts, starts = team.apply(_first_among, blocks, rows, A._rows, among, found, columns), [s for s, _ in blocks]
    return team.packed(found, starts, counts), team.packed(columns, starts, counts)


@loop
def _first_among(start: int, stop: int, rows: Array, A: Any, among: Array, found: Out, columns: Out) -> int:
    (offsets, indices, kept), count = A, 0
    for k in range(start, stop):
        if k + 24 < stop:
            prefetch(indices, offsets[rows[k + 24]])
        end = offsets[rows[k] + 1]
        entry = next_entry(kept, offsets[rows[k]], end)
        while entry < end and not among[indices[entry]]:
            entry = next_entry(kept, entry + 1, end)
        if entry < end:
            found[start + count], columns[start + count] = rows[k], indices[entry]
            count += 1
    return count


class Reach:
    """The columns of ``A`` that its rows have reached so far, so that a block reports each to its owner only once."""

    def __init__(self, A: Sparse) -> None:
        # A column holds the number of rows until it is reached, then the least row to reach it, and then -1.
        self._A, self._first = A, team.full(A.shape[1], A.shape[0], index_type(max(A.shape)))

    def push(self, rows: Array) -> tuple[Array, Array]:
        """Return ``y<not reached> = Aᵀ min.secondi rows``: the new columns, in no order, and the least row of each."""
        A, first = self._A, self._first
        if not compiling(A._size):
            columns, parents = push(A, np.sort(rows), None, "min_secondi", mask=first >= 0)
        else:
            columns = _found_columns(_push, A, rows, A.shape[0], first)
            parents = take(first, columns)
        first[columns] = -1
        return columns, parents


@loop
def _push(start: int, stop: int, rows: Array, A: Any, unreached: int, first: Out, found: Out) -> int:
    (offsets, indices, kept), count = A, 0
    for k in range(start, stop):
        _read_ahead(rows, k, offsets, indices)
        row, end = rows[k], offsets[rows[k] + 1]
        entry = next_entry(kept, offsets[row], end)
        while entry < end:
            if row < first[indices[entry]]:
                found[count] = indices[entry]
                count += atomic_min(first, indices[entry], row) == unreached
            entry = next_entry(kept, entry + 1, end)
    return count
