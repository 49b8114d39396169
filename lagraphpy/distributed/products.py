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


def beaten(A: Sparse, rows: Array, r: Array, rivals: Array) -> Array:
    """Return the ``rows[k]`` for which ``(A min.second rivals)[rows[k]] < r[k]``. A row stops at its first lesser."""
    if not compiling(A._size):
        order = rows.argsort()
        found, least = pull_at(A, rows[order], rivals, "min_second")
        return found[least < r[order[rows.searchsorted(found, sorter=order)]]]
    return team.collect(_beaten, len(rows), rows, r, A._rows, rivals, dtype=rows.dtype, grain=_ROWS)


@loop
def _beaten(start: int, stop: int, rows: Array, r: Array, A: Any, rivals: Array, found: Out) -> int:
    (offsets, indices, kept), count = A, 0
    for k in range(start, stop):
        _read_ahead(rows, k, offsets, indices)
        end = offsets[rows[k] + 1]
        entry = next_entry(kept, offsets[rows[k]], end)
        while entry < end and rivals[indices[entry]] >= r[k]:
            entry = next_entry(kept, entry + 1, end)
        found[start + count] = rows[k]
        count += entry < end
    return count


def first_among(A: Sparse, rows: Array, among: Array) -> tuple[Array, Array]:
    """Return ``y<rows> = A min.secondi among`` for ascending rows: those that find a column, and the first of each."""
    if not compiling(A._size):
        return pull_at(A, rows, None, "min_secondi", among=among)
    blocks, (found, columns) = team.spans(len(rows), _ROWS), np.empty((2, len(rows)), rows.dtype)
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
        self._A, self._least = A, team.full(A.shape[1], A.shape[0], index_type(max(A.shape)))

    def push(self, rows: Array) -> tuple[Array, Array]:
        """Return ``y<not reached> = Aᵀ min.secondi rows``: the new columns, in no order, and the least row of each."""
        A, least = self._A, self._least
        if not compiling(A._size):
            columns, parents = push(A, np.sort(rows), None, "min_secondi", mask=least >= 0)
        else:

            def reach(span: tuple[int, int]) -> Array:
                # One more than can be found, as the loop writes before it counts.
                found = np.empty(A.shape[1] + 1, least.dtype)
                return found[: _push(*span, rows, A._rows, A.shape[0], least, found)].copy()

            columns = np.concatenate(team.each(reach, team.spans(len(rows), _ROWS)))
            parents = take(least, columns)
        least[columns] = -1
        return columns, parents


@loop
def _push(start: int, stop: int, rows: Array, A: Any, unreached: int, least: Out, found: Out) -> int:
    (offsets, indices, kept), count = A, 0
    for k in range(start, stop):
        _read_ahead(rows, k, offsets, indices)
        row, end = rows[k], offsets[rows[k] + 1]
        entry = next_entry(kept, offsets[row], end)
        while entry < end:
            if row < least[indices[entry]]:
                found[count] = indices[entry]
                count += atomic_min(least, indices[entry], row) == unreached
            entry = next_entry(kept, entry + 1, end)
    return count
