"""Products with a block, whose rows and columns are different vertices, and whose rows are named in any order."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, pull_at, push
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team

# Rows are read one after another from all over the block, so each is asked for this many rows ahead.
_AHEAD = 8
_ROWS_PER_TASK = 1 << 10


@inline
def read_ahead(rows: Array, k: int, offsets: Array, entries: Array) -> None:
    """Ask for the rows that follow ``rows[k]``."""
    if k + 2 * _AHEAD < len(rows):
        prefetch(offsets, rows[k + 2 * _AHEAD])
        prefetch(entries, offsets[rows[k + _AHEAD]])


def beaten(A: Sparse, rows: Array, r: Array, rivals: Array) -> Array:
    """Return the ``rows[k]`` for which ``(A min.second rivals)[rows[k]] < r[k]``. A row stops at its first lesser."""
    if not compiling(A.nvals):
        order = rows.argsort()
        found, least = pull_at(A, rows[order], rivals, "min_second")
        return found[least < r[order[rows.searchsorted(found, sorter=order)]]]
    return team.collect(_beaten, len(rows), rows, r, A.offsets, A.indices, rivals, grain=_ROWS_PER_TASK)


@loop
def _beaten(
    start: int, stop: int, rows: Array, r: Array, offsets: Array, indices: Array, rivals: Array, found: Out
) -> int:
    count = 0
    for k in range(start, stop):
        read_ahead(rows, k, offsets, indices)
        for entry in range(offsets[rows[k]], offsets[rows[k] + 1]):
            if rivals[indices[entry]] < r[k]:
                found[start + count] = rows[k]
                count += 1
                break
    return count


def neighbors(A: Sparse, rows: Array) -> Array:
    """Return ``Aᵀ lor.pair rows``: the mask of the columns that have an entry in these rows."""
    hit = np.zeros(A.shape[1], bool)
    if not compiling(A.nvals):
        hit[push(A, np.sort(rows), None, "any_pair").indices] = True
    else:
        team.apply(_neighbors, len(rows), rows, A.offsets, A.indices, hit, grain=_ROWS_PER_TASK)
    return hit


@loop
def _neighbors(start: int, stop: int, rows: Array, offsets: Array, indices: Array, hit: Out) -> None:
    for k in range(start, stop):
        read_ahead(rows, k, offsets, indices)
        for entry in range(offsets[rows[k]], offsets[rows[k] + 1]):
            hit[indices[entry]] = True
