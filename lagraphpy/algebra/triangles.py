"""The masked product that counts triangles, and the orientation that makes it cheap."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
from suitesparse_graphblas import lib

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.matrices import extract, keep
from lagraphpy.algebra.rowwise import locate, require_square, row_spans, with_scratch
from lagraphpy.algebra.sparse import Sparse, require_sparse
from lagraphpy.engine import Array, Out, atomic_add, compiling, inline, library, loop, prefetch, team
from lagraphpy.engine.handles import INDEX, MatrixHandle
from lagraphpy.engine.library import NULL, check
from lagraphpy.errors import GraphError

# Entries of the mask in a block. Each reads a row of B, so a block may take a tenth of a second.
_BLOCK = 1 << 14
# Blocks for each thread between two reports of progress.
_WAVE = 32

Report = Callable[[int], object]


def orient(A: Sparse) -> Sparse:
    """Keep each edge of a symmetric matrix once, towards its end of greater (degree, position); drop the diagonal.

    No row of the result has more than √(2m) entries.

    >>> lg.algebra.orient(lg.Graph.from_edges([0, 0, 0], [1, 2, 3]).pattern).row_sizes()
    array([0, 1, 1, 1])
    """
    return orient_both_ways(A)[0]


def orient_both_ways(A: Sparse) -> tuple[Sparse, Sparse]:
    """Return ``L = orient(A)`` and ``Lᵀ``, which is the rest of a symmetric matrix and so needs no transposing.

    >>> [L.row_sizes() for L in lg.algebra.orient_both_ways(lg.Graph.from_edges([0, 0], [1, 2]).pattern)]
    [array([0, 1, 1]), array([2, 0, 0])]
    """
    n = require_square(A)
    if not compiling(A._size):
        rank = A.row_sizes().argsort(kind="stable").argsort()
        rise = rank[A.indices] - rank[A.row_indices()]
        return keep(A, rise > 0), keep(A, rise < 0)
    degrees = np.empty(n, index_type(n))
    team.apply(_row_sizes, n, A.offsets, degrees, grain=4 * team.GRAIN)
    spans, rows = row_spans(A), (A.offsets, A.indices, degrees)
    # Both results lie in one array, and each block of rows starts at a place in each.
    starts = np.cumsum([(0, 0), *team.apply(_count_sides, spans, *rows)], axis=0).tolist()
    (middle, rest), offsets = starts[-1], (np.empty(n + 1, np.int64), np.empty(n + 1, np.int64))
    offsets[0][0] = offsets[1][0] = 0
    indices = np.empty(middle + rest, np.int64)
    values = None if A.values is None else np.empty(middle + rest, A.dtype)
    entry, (_, _, _, _, *ready) = _list_sides.prepare((0, 0, 0, 0, middle, *rows, A.values, *offsets, indices, values))
    team.each(lambda k: entry(*spans[k], *starts[k], *ready), range(len(spans)))
    up, down = (
        Sparse._adopt(own, indices[side], None if values is None else values[side], n)
        for own, side in zip(offsets, (slice(middle), slice(middle, None)), strict=True)
    )
    return up, down


@inline
def rises(i: int, j: int, degree_i: int, degree_j: int) -> bool:
    """Whether ``(degree_i, i) < (degree_j, j)``."""
    return degree_i < degree_j + (i < j)


@loop
def _row_sizes(start: int, stop: int, offsets: Array, sizes: Out) -> None:
    for i in range(start, stop):
        sizes[i] = offsets[i + 1] - offsets[i]


@loop
def _count_sides(start: int, stop: int, offsets: Array, indices: Array, degrees: Array) -> tuple[int, int]:
    up = loops = 0
    for i in range(start, stop):
        for entry in range(offsets[i], offsets[i + 1]):
            j = indices[entry]
            up, loops = up + rises(i, j, degrees[i], degrees[j]), loops + (i == j)
    return up, offsets[stop] - offsets[start] - up - loops


@loop
def _list_sides(
    start: int,
    stop: int,
    up: int,
    down: int,
    middle: int,
    offsets: Array,
    indices: Array,
    degrees: Array,
    values: Array | None,
    up_offsets: Out,
    down_offsets: Out,
    new_indices: Out,
    new_values: Out | None,
) -> None:
    for i in range(start, stop):
        degree = degrees[i]
        for entry in range(offsets[i], offsets[i + 1]):
            j = indices[entry]
            if j != i:
                rising = rises(i, j, degree, degrees[j])
                place = up if rising else middle + down
                up, down = up + rising, down + 1 - rising
                new_indices[place] = j
                if values is not None and new_values is not None:
                    new_values[place] = values[entry]
        up_offsets[i + 1], down_offsets[i + 1] = up, down


def overlap_counts(A: Sparse, B: Sparse, mask: Sparse, report: Report | None = None) -> Array:
    """Return ``C<mask> = A plus.times Bᵀ`` as an int64 for each entry of the mask.

    For patterns, ``C[i, j]`` is the number of columns that row i of A and row j of B share. Values must be integers,
    and those of the mask multiply C. Row i is read once and row j once for each entry, so let A have the longer rows.
    ``report`` is called now and then with the number of rows finished since the last call.

    >>> A = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern
    >>> lg.algebra.overlap_counts(A, A, A)
    array([1, 1, 1, 1, 1, 1, 0, 0])
    """
    A, B, mask = _operands(A, B, mask)
    counts = np.zeros(mask.nvals, np.int64)
    if compiling(A._size + mask.nvals):
        _run(A, B, mask, counts, None, None, report)
        return counts
    # Left to choose, the engine may make all of A Bᵀ before it looks at the mask: n² entries for a star.
    operands, product = (A._handle(INDEX), B._handle(INDEX)), MatrixHandle.output(INDEX, mask.shape)
    ring, dots = library.semiring("plus_times", INDEX), library.descriptor("S1", "DOT")
    check(lib.GrB_mxm(product.raw, mask._handle().raw, NULL, ring, *(M.raw for M in operands), dots))
    C = Sparse._claim(product)
    counts[locate(mask, C.row_indices(), C.indices)] = np.asarray(C.values)
    if report is not None:
        report(mask.shape[0])
    return counts if mask.values is None else counts * mask.values


def overlap_sums(A: Sparse, B: Sparse, mask: Sparse, report: Report | None = None) -> tuple[Array, Array]:
    """Return the sums of the rows and of the columns of what ``overlap_counts`` finds, which is not stored.

    >>> L = lg.algebra.orient(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern)
    >>> lg.algebra.overlap_sums(L, L, L)  # the triangle, at its first corner and at its second
    (array([1, 0, 0, 0]), array([0, 1, 0, 0]))
    """
    A, B, mask = _operands(A, B, mask)
    by_row, by_column = (np.zeros(length, np.int64) for length in mask.shape)
    if compiling(A._size + mask.nvals):
        _run(A, B, mask, None, by_row, by_column, report)
    else:
        counts = overlap_counts(A, B, mask, report)
        np.add.at(by_row, mask.row_indices(), counts)
        np.add.at(by_column, mask.indices, counts)
    return by_row, by_column


def overlaps(A: Sparse, B: Sparse, mask: Sparse) -> Iterator[tuple[Array, Sparse]]:
    """Yield ``(some rows, C[those rows, :])`` for ``C<mask> = A plus.times Bᵀ``, until the mask is covered.

    This is ``overlap_counts`` as a matrix, with no entry where two rows share no column, and the mask as a pattern.

    >>> A = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern
    >>> [(rows, C.row_sizes()) for rows, C in lg.algebra.overlaps(A, A, A)]
    [(array([0, 1, 2, 3]), array([2, 2, 2, 0]))]
    """
    require_sparse(A, B, mask)
    shared = counts = overlap_counts(A, B, mask := mask.with_values(None))
    if any(M.values is not None and M.values.min(initial=1) < 1 for M in (A, B)):
        shared = overlap_counts(A.with_values(None), B.with_values(None), mask)
    if len(rows := np.flatnonzero(mask.row_sizes())):
        yield rows, extract(keep(mask.with_values(counts), shared != 0), rows)


def _operands(A: Sparse, B: Sparse, mask: Sparse) -> list[Sparse]:
    require_sparse(A, B, mask)
    if A.shape[1] != B.shape[1] or mask.shape != (A.shape[0], B.shape[0]):
        raise GraphError(f"cannot pair the rows of shapes {A.shape} and {B.shape} under a mask of shape {mask.shape}")
    if wrong := [M.dtype for M in (A, B, mask) if M.dtype.kind not in "bi"]:
        raise GraphError(f"the values must be signed integers, not {wrong[0]}")
    return [M if M.values is None else M.with_values(M.values.astype(np.int64, copy=False)) for M in (A, B, mask)]


def _run(
    A: Sparse,
    B: Sparse,
    mask: Sparse,
    counts: Array | None,
    by_row: Array | None,
    by_column: Array | None,
    report: Report | None,
) -> None:
    arrays = [array for M in (A, B, mask) for array in (M.offsets, M.indices, M.values)]
    task = with_scratch(
        _dots, A.shape[1], np.int8 if A.values is None else np.int64, *arrays, counts, by_row, by_column
    )
    spans, length = row_spans(mask, _BLOCK), _WAVE * team.size()
    for first in range(0, len(spans), length):
        team.each(task, wave := spans[first : first + length])
        if report is not None:
            report(wave[-1][1] - wave[0][0])


@loop
def _dots(
    start: int,
    stop: int,
    dense: Out,
    a_offsets: Array,
    a_indices: Array,
    a_values: Array | None,
    b_offsets: Array,
    b_indices: Array,
    b_values: Array | None,
    offsets: Array,
    indices: Array,
    factors: Array | None,
    counts: Out | None,
    by_row: Out | None,
    by_column: Out | None,
) -> None:
    """Spread each row of A into a dense vector, and run along the rows of B that the mask pairs with it."""
    last = offsets[stop]
    for i in range(start, stop):
        if offsets[i] == offsets[i + 1]:
            continue
        for a in range(a_offsets[i], a_offsets[i + 1]):
            dense[a_indices[a]] = 1 if a_values is None else a_values[a]
        for entry in range(offsets[i], offsets[i + 1]):
            if entry + 8 < last:
                prefetch(b_offsets, indices[entry + 8])
                prefetch(b_indices, b_offsets[indices[entry + 4]])
            j, dot = indices[entry], 0
            for b in range(b_offsets[j], b_offsets[j + 1]):
                dot += dense[b_indices[b]] * (1 if b_values is None else b_values[b])
            dot *= 1 if factors is None else factors[entry]
            if counts is not None:
                counts[entry] = dot
            if by_row is not None and by_column is not None and dot:
                by_row[i] += dot
                atomic_add(by_column, j, dot)
        for a in range(a_offsets[i], a_offsets[i + 1]):
            dense[a_indices[a]] = 0
