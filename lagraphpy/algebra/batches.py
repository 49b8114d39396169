"""Products with a batch of vectors at once, for searches from many sources.

A batch is a matrix with a vector in each row. Its *places* count along the rows, as in ``X.ravel()``: place
``s * n + v`` is position v of vector s.
"""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.matrices import multiply
from lagraphpy.algebra.sparse import Entries, Sparse, as_vertex_list, require_length, require_sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import MatrixHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError


class _FullMatrix(MatrixHandle):
    """A GrB_Matrix that borrows a two-dimensional array."""

    __slots__ = ()

    def __init__(self, X: Array) -> None:
        super().__init__(X.dtype, (X.shape[0], X.shape[1]))
        X = np.ascontiguousarray(X)
        cells = ffi.new("void**"), ffi.new("GrB_Index*"), ffi.new("bool*")
        self._will_borrow((X,), (lib.GxB_Matrix_unpack_FullR, *cells, NULL))
        check(lib.GxB_Matrix_pack_FullR(self.raw, ffi.new("void**", ffi.from_buffer(X)), X.nbytes, False, NULL))


def _as_matrix(places: Array, x: Array | None, count: int, n: int) -> Sparse:
    starts = np.arange(count + 1) * n
    offsets = places.searchsorted(starts)
    return Sparse._adopt(offsets, places - starts[:-1].repeat(offsets[1:] - offsets[:-1]), x, n)


def _as_entries(C: Sparse) -> Entries:
    assert C.values is not None
    return Entries(C.indices + (np.arange(C.shape[0]) * C.shape[1]).repeat(C.row_sizes()), C.values)


def push_batch(A: Sparse, count: int, places: Array, x: Array) -> Entries:
    """Push each of ``count`` sparse vectors: ``Y = X plus.first A``, where X has ``x`` at the ascending ``places``.

    >>> lg.algebra.push_batch(lg.generators.path(3).pattern, 2, [0, 2, 4], np.array([1.0, 2.0, 5.0]))
    Entries(indices=array([1, 3, 5]), values=array([3., 5., 5.]))
    """
    require_sparse(A)
    places = as_vertex_list(places, count * A.shape[0])
    require_length(x, len(places), "vector")
    return _as_entries(multiply(_as_matrix(places, x, count, A.shape[0]), A, "plus_first"))


def pull_batch(A: Sparse, places: Array, X: Array) -> Entries:
    """Pull at the ascending ``places`` from the rows of the dense X: ``Y<places> = X plus.first Aᵀ``.

    A place whose row of A is empty is left out of the result.

    >>> lg.algebra.pull_batch(lg.generators.path(3).pattern, [1, 3], np.array([[1.0, 0, 2], [0, 5, 0]]))
    Entries(indices=array([1, 3]), values=array([3., 5.]))
    """
    require_sparse(A)
    if X.ndim != 2 or X.shape[1] != A.shape[1]:
        raise GraphError(f"the batch has shape {X.shape}, but must have {A.shape[1]} columns")
    places, ring = as_vertex_list(places, len(X) * A.shape[0]), library.semiring("plus_first", X.dtype)
    if not len(places) or not A.nvals:
        return Entries(places[:0], np.empty(0, X.dtype))
    mask = _as_matrix(places, None, len(X), A.shape[0])
    dense, Y = _FullMatrix(X), MatrixHandle.output(X.dtype, mask.shape)
    check(lib.GrB_mxm(Y.raw, mask._handle().raw, NULL, ring, dense.raw, A._handle().raw, descriptor("S1", "DOT")))
    found = Sparse._claim(Y)
    return (
        Entries(places, found.values) if found.nvals == len(places) and found.values is not None else _as_entries(found)
    )
