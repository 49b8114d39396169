"""From a list of edges to compressed rows.

This is sorting, not algebra. The sort is stable, and tells where each entry came from, which the engine's own build
does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra import sorting
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, compiling, loop, team
from lagraphpy.engine.handles import INDEX

# Items handled at a time, so that temporaries stay in cache and add nothing to the peak memory.
BLOCK = 1 << 16


class Arrangement(NamedTuple):
    """The distinct entries of a list of edges."""

    pattern: Sparse
    first: Array  # for each entry, the first edge that names it
    repeats: Array  # the other edges, by entry and then in input order
    repeated: Array  # the entry that each of those names


def blocks(count: int, size: int = BLOCK) -> Iterator[slice]:
    """Cut ``range(count)`` into slices."""
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def row_blocks(offsets: Array, size: int, cut: int = 0) -> Iterator[slice]:
    """Cut the rows that have these offsets into one slice or more, of about ``size`` entries, and also at ``cut``."""
    starts = offsets.searchsorted(np.arange(size, offsets[-1], size), "right") - 1
    return starmap(slice, pairwise([*sorted({0, cut, *starts.tolist()}), len(offsets) - 1]))


def row_spans(offsets: Array) -> list[tuple[int, int]]:
    """Cut the rows that have these offsets into ``(start, stop)`` for the team, with about a block of entries each."""
    return [(rows.start, rows.stop) for rows in row_blocks(offsets, BLOCK)]


def index_type(size: int) -> np.dtype:
    """Return the narrowest type with compiled kernels that holds the numbers up to ``size``."""
    return np.dtype(np.int32 if size < 2**31 - 1 else np.int64)


def gather(values: Array, indices: Array) -> Array:
    """Return ``values[indices]``, without the int64 copy that NumPy makes of narrower indices."""
    result = np.empty(len(indices), values.dtype)
    values = np.ascontiguousarray(values)
    team.each(lambda block: values.take(indices[block], out=result[block], mode="wrap"), list(blocks(len(indices))))
    return result


def extremes(values: Array) -> tuple[Any, Any]:
    """Return the least and the greatest of one value or more, found by the team. Both are NaN if any value is."""
    found = team.each(lambda block: (values[block].min(), values[block].max()), list(blocks(len(values), 4 * BLOCK)))
    return np.min(found), np.max(found)


def arrange(rows: Array, columns: Array, shape: tuple[int, int], *, both_ways: bool = False) -> Arrangement:
    """Sort the edges ``(rows[k], columns[k])``, which must lie within ``shape``, and find the repeated ones.

    With ``both_ways``, an edge off the diagonal names its mirror image too.
    """
    if compiling(len(rows)) and sorting.fits(shape):
        offsets, indices, *origins = sorting.sort_entries(rows, columns, shape, both_ways, index_type(len(rows)))
        return Arrangement(Sparse._adopt(offsets, indices, None, shape[1]), *origins)
    edges = np.arange(len(rows))
    if both_ways:
        proper = rows != columns
        pairs = (rows, columns), (columns, rows), (edges, edges)
        rows, columns, edges = (np.concatenate([forward, backward[proper]]) for forward, backward in pairs)
    order = np.lexsort((edges, columns, rows))
    rows, columns, edges = rows[order], columns[order], edges[order]
    distinct = np.ones(len(edges), bool)
    distinct[1:] = (rows[1:] != rows[:-1]) | (columns[1:] != columns[:-1])
    pattern = Sparse._adopt(_offsets(rows[distinct], shape[0]), columns[distinct].astype(INDEX), None, shape[1])
    return Arrangement(pattern, edges[distinct], edges[~distinct], distinct.cumsum()[~distinct] - 1)


def pattern_of(rows: Array, columns: Array, shape: tuple[int, int], *, both_ways: bool = False) -> Sparse:
    """Return ``arrange(...).pattern``, in less time and memory."""
    if compiling(len(rows)) and sorting.fits(shape):
        return Sparse._adopt(*sorting.sort_entries(rows, columns, shape, both_ways, None)[:2], None, shape[1])
    return arrange(rows, columns, shape, both_ways=both_ways).pattern


def checked_rows(offsets: Array, indices: Array, ncols: int, copy: bool) -> Sparse | None:
    """Return the pattern of compressed rows, or None unless the columns of each strictly ascend within ``ncols``."""
    offsets = offsets.astype(INDEX, copy=copy)
    if not len(offsets) or offsets[0] or offsets[-1] != len(indices) or (offsets[1:] < offsets[:-1]).any():
        return None
    if not compiling(len(offsets) + len(indices)):
        A = Sparse._adopt(offsets, np.array(indices, INDEX, copy=copy or None, order="C"), None, ncols)
        within = not A.nvals or 0 <= A.indices.min() <= A.indices.max() < ncols
        return A if within and in_order(A.row_indices(), A.indices, strictly=True) else None
    given = np.ascontiguousarray(indices, np.int32 if indices.dtype == np.int32 else INDEX)
    held = np.empty(len(given), INDEX) if copy or given.dtype != INDEX else None
    if any(team.apply(_faults, row_spans(offsets), offsets, given, ncols, held)):
        return None
    return Sparse._adopt(offsets, given if held is None else held, None, ncols)


@loop
def _faults(start: int, stop: int, offsets: Array, indices: Array, ncols: int, copy: Out | None) -> int:
    faults = 0
    for row in range(start, stop):
        previous = -1
        for entry in range(offsets[row], offsets[row + 1]):
            column = indices[entry]
            faults += column <= previous
            previous = column
            if copy is not None:
                copy[entry] = column
        faults += previous >= ncols
    return faults


def already_arranged(rows: Array, columns: Array, shape: tuple[int, int]) -> Sparse | None:
    """Return the pattern of edges that are sorted and distinct, as those of most files are; otherwise None."""
    if not in_order(rows, columns, strictly=True):
        return None
    return Sparse._adopt(_offsets(rows, shape[0]), columns.astype(INDEX), None, shape[1])


def in_order(rows: Array, columns: Array, strictly: bool = False) -> bool:
    """Whether the edges are sorted by row, and then by column."""
    before = np.less_equal if strictly else np.less
    for block in blocks(len(rows) - 1):
        after = slice(block.start + 1, block.stop + 1)
        back = (rows[after] < rows[block]) | ((rows[after] == rows[block]) & before(columns[after], columns[block]))
        if back.any():
            return False
    return True


def _offsets(ascending_rows: Array, nrows: int) -> Array:
    offsets = np.zeros(nrows + 1, INDEX)
    for block in blocks(len(ascending_rows)):
        rows = ascending_rows[block]
        offsets[int(rows[0]) + 1 : int(rows[-1]) + 2] += np.bincount(rows - rows[0])
    return np.cumsum(offsets, out=offsets)
