"""Products with a batch of vectors at once, for searches from many sources.

A batch is a matrix with a vector in each row. Its *places* count along the rows, as in ``X.ravel()``: place
``s * n + v`` is position v of vector s. A semiring means what it does in ``push`` and ``pull_at``.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.matrices import multiply
from lagraphpy.algebra.products import pull_at, push
from lagraphpy.algebra.semirings import IGNORES_MATRIX_VALUES, Semiring, as_semiring, product_type, split
from lagraphpy.algebra.sparse import Entries, Sparse, as_vertex_list, require_length, require_sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import MatrixHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError

# The batch is the left operand of the engine's product, so ⊗ must take its arguments the other way round.
_SWAPPED = {"first": "second", "second": "first"}
_SWAPPED |= {name: name for name in ("pair", "plus", "times", "min", "max", "lor", "land", "bor", "band")}


class _DenseMatrix(MatrixHandle):
    """A GrB_Matrix that borrows a two-dimensional array: all of it, or where ``present`` is true."""

    __slots__ = ()

    def __init__(self, X: Array, present: Array | None) -> None:
        super().__init__(X.dtype, (X.shape[0], X.shape[1]))
        X = np.ascontiguousarray(X)
        values, size, iso = ffi.new("void**", ffi.from_buffer(X)), ffi.new("GrB_Index*"), ffi.new("bool*")
        if present is None:
            self._will_borrow((X,), (lib.GxB_Matrix_unpack_FullR, ffi.new("void**"), size, iso, NULL))
            check(lib.GxB_Matrix_pack_FullR(self.raw, values, X.nbytes, False, NULL))
            return
        cells = ffi.new("int8_t**"), ffi.new("void**"), size, size, iso, size
        self._will_borrow((X, present), (lib.GxB_Matrix_unpack_BitmapR, *cells, NULL))
        bits, count = ffi.new("int8_t**", ffi.from_buffer("int8_t[]", present)), np.count_nonzero(present)
        check(lib.GxB_Matrix_pack_BitmapR(self.raw, bits, values, present.size, X.nbytes, False, count, NULL))


def _as_matrix(places: Array, x: Array | None, count: int, n: int) -> Sparse:
    starts = np.arange(count + 1) * n
    offsets = places.searchsorted(starts)
    return Sparse._adopt(offsets, places - starts[:-1].repeat(offsets[1:] - offsets[:-1]), x, n)


def _as_entries(C: Sparse, dtype: np.dtype) -> Entries:
    places = C.indices + (np.arange(C.shape[0]) * C.shape[1]).repeat(C.row_sizes())
    return Entries(places, np.ones(C.nvals, dtype) if C.values is None else C.values)


def _stacked(vectors: list[Entries], n: int, dtype: np.dtype) -> Entries:
    places = [np.empty(0, np.int64), *(vector.indices + s * n for s, vector in enumerate(vectors))]
    return Entries(np.concatenate(places), np.concatenate([np.empty(0, dtype), *(vector.values for vector in vectors)]))


def _as_mask(mask: Any, count: int, n: int, what: str) -> Array | None:
    if mask is not None and np.shape(mask) not in ((count, n), (count * n,)):
        raise GraphError(f"the {what} has shape {np.shape(mask)}, but must have shape {(count, n)}")
    return None if mask is None else np.ascontiguousarray(mask, bool).reshape(count, n)


def _swapped(semiring: str | Semiring) -> str | None:
    """Return the name of the semiring with the arguments of ⊗ exchanged, if it has one."""
    if isinstance(semiring, Semiring) or split(semiring)[1] not in _SWAPPED:
        return None
    return f"{split(semiring)[0]}_{_SWAPPED[split(semiring)[1]]}"


def push_batch(
    A: Sparse, count: int, places: Array, x: Array, semiring: Any = "plus_second", *, mask: Array | None = None
) -> Entries:
    """Push each of ``count`` sparse vectors: ``Y[s]<mask[s]> = Aᵀ ⊕.⊗ X[s]``, where X has ``x`` at the ``places``.

    The places ascend. ``mask`` is a boolean array with a row for each vector, true where Y may receive.

    >>> lg.algebra.push_batch(lg.generators.path(3).pattern, 2, [0, 2, 4], np.array([1.0, 2.0, 5.0]))
    Entries(indices=array([1, 3, 5]), values=array([3., 5., 5.]))
    """
    require_sparse(A)
    places, x, semiring = as_vertex_list(places, count * A.shape[0]), np.asarray(x), as_semiring(semiring)
    require_length(x, len(places), "vector")
    X, mask = _as_matrix(places, x, count, A.shape[0]), _as_mask(mask, count, A.shape[1], "mask")
    dtype = product_type(A, x, semiring)
    if (swapped := _swapped(semiring)) is None:
        spans = map(slice, X.offsets[:-1], X.offsets[1:])
        Y = _stacked([push(A, X.indices[span], x[span], semiring) for span in spans], A.shape[1], dtype)
    else:
        Y = _as_entries(multiply(X, A, swapped), dtype)
    return Y if mask is None else Entries(*(part.compress(mask.take(Y.indices)) for part in Y))


def pull_batch(
    A: Sparse, places: Array, X: Array, semiring: Any = "plus_second", *, among: Array | None = None
) -> Entries:
    """Pull from each row of the dense X: ``Y[s]<places> = A ⊕.⊗ X[s]<among[s]>``.

    ``places`` ascend, or are a boolean array of Y's shape. ``among`` is one of X's shape, true where X takes part. A
    place that finds nothing is left out of the result.

    >>> lg.algebra.pull_batch(lg.generators.path(3).pattern, [1, 3], np.array([[1.0, 0, 2], [0, 5, 0]]))
    Entries(indices=array([1, 3]), values=array([3., 5.]))
    """
    require_sparse(A)
    X, n, semiring = np.asarray(X), A.shape[0], as_semiring(semiring)
    if X.ndim != 2 or X.shape[1] != A.shape[1]:
        raise GraphError(f"the batch has shape {X.shape}, but must have {A.shape[1]} columns")
    places = as_vertex_list(np.ravel(places) if np.shape(places) == (len(X), n) else places, len(X) * n)
    wanted, among = _as_matrix(places, None, len(X), n), _as_mask(among, len(X), A.shape[1], "set of columns")
    dtype = product_type(A, X, semiring)
    if (swapped := _swapped(semiring)) is None:
        rows, columns = np.split(wanted.indices, wanted.offsets[1:-1]), [None] * len(X) if among is None else among
        return _stacked([pull_at(A, rows[s], X[s], semiring, among=columns[s]) for s in range(len(X))], n, dtype)
    ring = library.semiring(swapped, dtype)
    if not len(places) or not A.nvals:
        return Entries(places[:0], np.empty(0, dtype))
    matrix = A._handle(None if split(str(semiring))[1] in IGNORES_MATRIX_VALUES else dtype)
    dense, Y = _DenseMatrix(X.astype(dtype, copy=False), among), MatrixHandle.output(dtype, wanted.shape)
    check(lib.GrB_mxm(Y.raw, wanted._handle().raw, NULL, ring, dense.raw, matrix.raw, descriptor("S1", "DOT")))
    return _as_entries(Sparse._claim(Y), dtype)
