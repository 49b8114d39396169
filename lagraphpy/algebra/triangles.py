"""The masked product that counts triangles, a block of rows at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.building import gather, index_type
from lagraphpy.algebra.matrices import extract, keep
from lagraphpy.algebra.products import pull
from lagraphpy.algebra.sparse import Sparse, require_sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import BOOL, INDEX, MatrixHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError

# The size of the bitmap for a block of rows, and what a block costs, in entries read. Counting the triangles of
# R-MAT 17 took 700, 610 and 540 ms with costs of 2¹³, 2¹⁶ and 2¹⁸, and 1,150 ms with no bitmap.
_BITMAP_BYTES = 1 << 24
_BLOCK_COST = 1 << 18
# Entries read in a block of sparse rows: a fraction of a second, after which Ctrl-C is seen.
_BLOCK_WORK = 1 << 26


def orient(A: Sparse) -> Sparse:
    """Keep each edge of a symmetric matrix once, towards its end of greater (degree, position); drop the diagonal.

    No row of the result has more than √(2m) entries.

    >>> lg.algebra.orient(lg.Graph.from_edges([0, 0, 0], [1, 2, 3]).pattern).row_sizes()
    array([0, 1, 1, 1])
    """
    require_sparse(A)
    if A.shape[0] != A.shape[1]:
        raise GraphError(f"the matrix must be square, not of shape {A.shape}")
    degrees = A.row_sizes()
    rank = _ranks(degrees)
    return keep(A, rank.repeat(degrees) < gather(rank, A.indices))


def _ranks(counts: Array) -> Array:
    """Return each place in ascending (count, position), by a radix sort."""
    order = counts.astype(np.uint16).argsort(kind="stable")
    for shift in range(16, int(counts.max(initial=0)).bit_length(), 16):
        order = order[(counts[order] >> shift).astype(np.uint16).argsort(kind="stable")]
    ranks = np.empty(len(counts), index_type(len(counts)))
    ranks[order] = np.arange(len(counts))
    return ranks


def overlaps(A: Sparse, B: Sparse, mask: Sparse) -> Iterator[tuple[Array, Sparse]]:
    """Yield ``(some rows, C[those rows, :])`` for ``C<mask> = A plus.times Bᵀ``, until the mask is covered.

    For patterns, ``C[i, j]`` is the number of columns that row i of A and row j of B share, and is absent if there is
    none. Values must be integers. A busy row of A is spread into a bitmap, so let A have the longer rows.

    >>> A = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern
    >>> [(rows, C.row_sizes()) for rows, C in lg.algebra.overlaps(A, A, A)]
    [(array([0, 1, 2, 3]), array([2, 2, 2, 0]))]
    """
    require_sparse(A, B, mask)
    if A.shape[1] != B.shape[1] or mask.shape != (A.shape[0], B.shape[0]):
        raise GraphError(f"cannot pair the rows of shapes {A.shape} and {B.shape} under a mask of shape {mask.shape}")
    if A.dtype.kind not in "bi" or B.dtype.kind not in "bi":
        raise GraphError(f"the values must be signed integers, not {A.dtype} and {B.dtype}")
    multiply = (("pair", "second"), ("first", "times"))[A.values is not None][B.values is not None]
    ring, mask = library.semiring(f"plus_{multiply}", INDEX), mask.with_values(None)
    work, height = pull(mask, B.row_sizes(), "plus_second"), max(_BITMAP_BYTES // max(A.shape[1], 1), 1)
    busy = work > A.row_sizes() + max(_BLOCK_COST // height, 64)

    def product(left: MatrixHandle, right: Sparse, rows: Array) -> tuple[Array, Sparse]:
        allowed, C = extract(mask, rows), MatrixHandle.output(INDEX, (len(rows), B.shape[0]))
        other = right._handle(INDEX)
        check(lib.GrB_mxm(C.raw, allowed._handle().raw, NULL, ring, left.raw, other.raw, descriptor("S1", "DOT")))
        return rows, Sparse._claim(C)

    rows = np.flatnonzero(~busy & (mask.row_sizes() > 0))
    ends = work.take(rows).cumsum()
    for block in np.split(rows, ends.searchsorted(np.arange(_BLOCK_WORK, ends[-1], _BLOCK_WORK))) if len(rows) else ():
        yield product(extract(A, block)._handle(INDEX), B, block)

    if len(rows := np.flatnonzero(busy)):
        # With the columns that B uses most side by side, a row's lookups fall in few cache lines. B's rows are then
        # out of order, which a product with a bitmap does not notice.
        column = _ranks(np.bincount(B.indices, minlength=B.shape[1])).astype(INDEX)
        B = Sparse._adopt(B.offsets, column.take(B.indices), B.values, B.shape[1])
        present = np.zeros((min(height, len(rows)), A.shape[1]), BOOL)
        values = np.ones(1, INDEX) if A.values is None else np.zeros(present.shape, INDEX)
        for block in np.split(rows, np.arange(height, len(rows), height)):
            part = extract(A, block)
            places = column.take(part.indices) + part.row_indices() * A.shape[1]
            present.put(places, True)
            if part.values is not None:
                values.put(places, part.values)
            yield product(_Bitmap(present[: len(block)], values, len(places)), B, block)
            present.put(places, False)


class _Bitmap(MatrixHandle):
    """A GrB_Matrix that borrows a boolean for each place, and a value for each or a one-dimensional one for all."""

    __slots__ = ()

    def __init__(self, present: Array, values: Array, count: int) -> None:
        super().__init__(values.dtype, (present.shape[0], present.shape[1]))
        kinds = "int8_t**", "void**", "GrB_Index*", "GrB_Index*", "bool*", "GrB_Index*"
        self._will_borrow((present, values), (lib.GxB_Matrix_unpack_BitmapR, *map(ffi.new, kinds), NULL))
        cells = ffi.new("int8_t**", ffi.from_buffer("int8_t[]", present)), ffi.new("void**", ffi.from_buffer(values))
        sizes = present.nbytes, values.nbytes, values.ndim == 1, count
        check(lib.GxB_Matrix_pack_BitmapR(self.raw, *cells, *sizes, NULL))
