"""From a list of edges to compressed rows.

This is sorting, not algebra. Two counting sorts, by column and then by row, take linear time, are stable, and
tell where each entry came from, which the engine's own build does not.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, starmap
from typing import NamedTuple

import numpy as np

from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array
from lagraphpy.engine.handles import INDEX

# Items handled at a time, so that temporaries stay in cache and add nothing to the peak memory.
BLOCK = 1 << 16
# Below this many edges a comparison sort is over before SciPy has been imported.
_FEW_EDGES = 1 << 14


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


def index_type(size: int) -> np.dtype:
    """Return the narrowest type with compiled kernels that holds the numbers up to ``size``."""
    return np.dtype(np.int32 if size < 2**31 - 1 else np.int64)


def gather(values: Array, indices: Array) -> Array:
    """Return ``values[indices]``, without the int64 copy that NumPy makes of narrower indices."""
    result = np.empty(len(indices), values.dtype)
    for block in blocks(len(indices)):
        values.take(indices[block], out=result[block], mode="wrap")
    return result


def arrange(rows: Array, columns: Array, shape: tuple[int, int]) -> Arrangement:
    """Sort the edges ``(rows[k], columns[k])``, which must lie within ``shape``, and find the repeated ones."""
    offsets, indices, edges = _sort(rows, columns, shape)
    del rows, columns
    distinct = np.ones(len(indices) + 1, bool)
    np.not_equal(indices[1:], indices[:-1], out=distinct[1:-1])
    distinct[offsets] = True
    places = np.flatnonzero(~distinct)
    repeats = edges[places]
    if len(places):
        offsets = offsets - places.searchsorted(offsets)
        indices, edges = indices[distinct[:-1]], edges[distinct[:-1]]
    pattern = Sparse._adopt(offsets.astype(INDEX, copy=False), indices.astype(INDEX), None, shape[1])
    return Arrangement(pattern, edges, repeats, places - np.arange(1, len(places) + 1))


def already_arranged(rows: Array, columns: Array, shape: tuple[int, int]) -> Sparse | None:
    """Return the pattern of edges that are sorted and distinct, as those of most files are; otherwise None."""
    if not in_order(rows, columns, strictly=True):
        return None
    return Sparse._adopt(_offsets(rows, shape[0]), columns.astype(INDEX), None, shape[1])


def _sort(rows: Array, columns: Array, shape: tuple[int, int]) -> tuple[Array, Array, Array]:
    """Return the offsets of the rows, and the column and the number of each edge in sorted order."""
    count, narrow = len(rows), index_type(max(len(rows), *shape))
    if count < _FEW_EDGES:
        order = np.lexsort((columns, rows))
        return _offsets(rows[order], shape[0]), columns[order], order
    if in_order(rows, columns):
        return _offsets(rows, shape[0]), columns, np.arange(count, dtype=narrow)
    from scipy.sparse import csc_array, csr_array

    # A change between compressed rows and columns is a counting sort, and merges nothing.
    parts = (
        rows.astype(narrow, copy=False),
        columns.astype(narrow, copy=False),
        np.arange(count + 1, dtype=narrow),
    )
    by_column = csr_array(parts, shape=(count, shape[1])).tocsc()
    del parts
    by_row = csc_array((by_column.indices, by_column.data, by_column.indptr), shape=shape).tocsr()
    return by_row.indptr, by_row.indices, by_row.data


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
