"""Questions that each row of a matrix answers alone, and how the rows are shared among threads."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np

from lagraphpy.algebra.matrices import select
from lagraphpy.algebra.products import pull
from lagraphpy.algebra.sparse import Sparse, as_indices, require_length, require_positions, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, team
from lagraphpy.engine.loops import Loop
from lagraphpy.errors import GraphError

# A set of under one vertex in this many pushes to its neighbours. A larger one is soon met by a row that pulls.
_FEW = 8


def without_loops(A: Sparse) -> Sparse:
    """Return A less its diagonal: A itself, with no copy, if it has no entry there.

    >>> lg.algebra.without_loops(lg.Graph.from_edges([0, 1], [1, 1]).pattern).indices
    array([1, 0])
    """
    require_sparse(A)
    if compiling(A._size):
        looped = any(team.apply(_has_loop, A.shape[0], A.offsets, A.indices))
    else:
        looped = select(A, "diag").nvals > 0
    return select(A, "offdiag") if looped else A


@loop
def _has_loop(start: int, stop: int, offsets: Array, indices: Array) -> bool:
    found = False
    for i in range(start, stop):
        found |= place_of(offsets, indices, i, i) >= 0
    return found


def locate(A: Sparse, rows: Array, columns: Array) -> Array:
    """Return the place of each ``A[rows[k], columns[k]]`` in ``A.indices`` and ``A.values``, or -1 if it is absent.

    >>> lg.algebra.locate(lg.generators.path(3).adjacency, [1, 0], [2, 2])
    array([ 2, -1])
    """
    require_sparse(A)
    rows, columns = as_indices(rows, "rows"), as_indices(columns, "columns")
    require_length(columns, len(rows), "list of columns")
    require_positions(rows, A.shape[0], "row")
    require_positions(columns, A.shape[1], "column")
    if not compiling(A._size):
        keys, wanted = np.append(A.row_indices() * A.shape[1] + A.indices, -1), rows * A.shape[1] + columns
        places = keys[:-1].searchsorted(wanted)
        return np.where(keys[places] == wanted, places, -1)
    places = np.empty(len(rows), np.int64)
    team.apply(_locate, len(rows), A.offsets, A.indices, rows, columns, places)
    return places


@loop
def _locate(start: int, stop: int, offsets: Array, indices: Array, rows: Array, columns: Array, places: Out) -> None:
    for k in range(start, stop):
        places[k] = place_of(offsets, indices, rows[k], columns[k])


@inline
def place_of(offsets: Array, indices: Array, i: int, j: int) -> int:
    """Return the place of entry (i, j), or -1, by a binary search whose branches depend on the row's length alone."""
    place, length = offsets[i], offsets[i + 1] - offsets[i]
    if length == 0:
        return -1
    while length > 1:
        half = length >> 1
        place += half & ((indices[place + half] - j - 1) >> 63)
        length -= half
    return place if indices[place] == j else -1


def adjacent(A: Sparse, vertices: Array) -> Array:
    """Return the mask of those with a neighbour in the mask ``vertices``: ``A any.pair vertices``, for a symmetric A.

    >>> lg.algebra.adjacent(lg.generators.path(4).pattern, np.array([False, True, False, False]))
    array([ True, False,  True, False])
    """
    n = require_square(A)
    vertices = as_mask(vertices, n)
    if not compiling(A._size):
        return pull(A, vertices, "lor_second")
    found = np.zeros(n, bool)
    kernel = _push_marks if _FEW * np.count_nonzero(vertices) < n else _pull_marks
    team.apply(kernel, n, A.offsets, A.indices, vertices, found)
    return found


@loop
def _push_marks(start: int, stop: int, offsets: Array, indices: Array, vertices: Array, found: Out) -> None:
    for i in range(start, stop):
        if vertices[i]:
            for entry in range(offsets[i], offsets[i + 1]):
                found[indices[entry]] = True


@loop
def _pull_marks(start: int, stop: int, offsets: Array, indices: Array, vertices: Array, found: Out) -> None:
    for i in range(start, stop):
        for entry in range(offsets[i], offsets[i + 1]):
            if vertices[indices[entry]]:
                found[i] = True
                break


def least_around(A: Sparse, x: Array, rows: Array) -> Array:
    """Return the integers x after ``x<rows> = (I + A) min.second x``: each of a mask of rows takes the least around it.

    >>> lg.algebra.least_around(lg.generators.path(4).pattern, np.array([7, 5, 9, 6]), np.arange(4) > 0)
    array([7, 5, 5, 6])
    """
    n = require_square(A)
    x, rows = np.asarray(x), as_mask(rows, n)
    require_length(x, n, "vector")
    if x.dtype not in (np.int32, np.int64):
        raise GraphError(f"the vector must hold int32 or int64, not {x.dtype}")
    if not compiling(A._size):
        return np.where(rows, pull(A, x, "min_second", initial=x), x)
    least = np.empty(n, x.dtype)
    team.apply(_least_around, row_spans(A), A.offsets, A.indices, x, rows, least)
    return least


@loop
def _least_around(start: int, stop: int, offsets: Array, indices: Array, x: Array, rows: Array, least: Out) -> None:
    for i in range(start, stop):
        value = x[i]
        if rows[i]:
            for entry in range(offsets[i], offsets[i + 1]):
                value = min(value, x[indices[entry]])
        least[i] = value


def row_spans(A: Sparse, entries: int | None = None) -> list[tuple[int, int]]:
    """Cut the rows into one ``(start, stop)`` or more, with about so many entries in each; by default, for the team."""
    entries = entries or max(team.spans(A.nvals, 4 * team.GRAIN)[0][1], 1)
    starts = A.offsets.searchsorted(np.arange(entries, A.nvals, entries), "right") - 1
    return list(pairwise([*sorted({0, *starts.tolist()}), A.shape[0]]))


def with_scratch(kernel: Loop, length: int, dtype: Any, *arguments: Any) -> Callable[[tuple[int, int]], Any]:
    """Return the task ``kernel(start, stop, zeros, *arguments)``. Each thread has its own zeros, and restores them."""
    idle = [np.zeros(length, dtype)]
    entry, (_, _, _, *ready) = kernel.prepare((0, 0, idle[0], *arguments))

    def task(span: tuple[int, int]) -> Any:
        try:
            zeros = idle.pop()
        except IndexError:
            zeros = np.zeros(length, dtype)
        result = entry(*span, zeros, *ready)
        idle.append(zeros)
        return result

    return task


def require_square(A: Sparse) -> int:
    """Return the number of rows of a square matrix, or raise a GraphError."""
    require_sparse(A)
    if A.shape[0] != A.shape[1]:
        raise GraphError(f"the matrix must be square, not of shape {A.shape}")
    return A.shape[0]


def as_mask(mask: Any, size: int) -> Array:
    """Return a boolean array of that length, refusing anything else."""
    if (mask := np.asarray(mask)).dtype != bool:
        raise GraphError(f"a mask must be a boolean array, not {mask.dtype}")
    require_length(mask, size, "mask")
    return mask


def multiplicities(A: Sparse, what: str) -> Array | None:
    """Return A's values as int64, if it has any. They must be positive integers."""
    if A.values is None:
        return None
    if A.dtype.kind not in "bi" or A.values.min(initial=1) < 1:
        raise GraphError(f"the numbers of {what} must be positive integers: for one each, give the pattern")
    if A.values.sum(dtype=float) >= 2.0**62:
        raise GraphError(f"the numbers of {what} add up to more than 2⁶²")
    return A.values.astype(np.int64, copy=False)
