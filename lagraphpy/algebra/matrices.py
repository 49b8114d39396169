"""Operations from matrices to a matrix."""

from __future__ import annotations

import math
import operator
from numbers import Real
from typing import Any

import numpy as np
from suitesparse_graphblas import lib

from lagraphpy.algebra.contraction import summed
from lagraphpy.algebra.semirings import Semiring, as_semiring, split
from lagraphpy.algebra.sparse import (
    Sparse,
    as_indices,
    as_vertex_list,
    require_length,
    require_positions,
    require_sparse,
)
from lagraphpy.engine import compiling, library
from lagraphpy.engine.handles import BOOL, INDEX, MatrixHandle, index_list, scalar
from lagraphpy.engine.library import NULL, Array, check, descriptor, holds
from lagraphpy.errors import GraphError, require_choice

_COMPARISONS = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_PLACES = ("tril", "triu", "diag", "offdiag")


def select(A: Sparse, test: str, value: Any = 0) -> Sparse:
    """Keep the entries that pass a test: ``C = A<test(A, value)>``.

    ``test`` compares each entry with ``value`` (``"<"``, ``"<="``, ``"=="``, ``"!="``, ``">="``, ``">"``) or its
    place with diagonal number ``value`` (``"tril"``, ``"triu"``, ``"diag"``, ``"offdiag"``).

    >>> A = lg.Graph.from_edges([0, 1], [1, 2], [5, 8]).adjacency
    >>> lg.algebra.select(A, "<=", 6).values, lg.algebra.select(A, "triu", 1).values
    (array([5, 5]), array([5, 8]))
    """
    require_sparse(A)
    require_choice("test", test, (*_COMPARISONS, *_PLACES))
    if not isinstance(value, Real | np.bool_) or (test in _PLACES and not holds(INDEX, value)):
        raise GraphError(f"the test {test!r} cannot take the value {value!r}")
    if test in _COMPARISONS and not holds(A.dtype, value):
        # The engine misreads entries whose type is not that of the test.
        values = np.ones(A.nvals, np.int8) if A.values is None else A.values
        whole = values.dtype.kind in "iu" and float(value).is_integer()
        return keep(A, getattr(operator, _COMPARISONS[test])(values, math.floor(value) if whole else value))
    name, dtype = (test, INDEX) if test in _PLACES else (f"value{_COMPARISONS[test]}", A.dtype)
    threshold, matrix, C = scalar(value, dtype), A._handle(), MatrixHandle.output(A.dtype, A.shape)
    passes = library.selector(name, dtype)
    check(lib.GrB_Matrix_select_Scalar(C.raw, NULL, NULL, passes, matrix.raw, threshold[0], NULL))
    return Sparse._claim(C, pattern=A.values is None)


def keep(A: Sparse, wanted: Array) -> Sparse:
    """Keep the entries for which ``wanted``, a boolean for each entry, is true: ``C = A<wanted>``.

    That is a select, which reads every entry. To keep a few, give their ascending places instead: they are gathered.

    >>> A = lg.Graph.from_edges([0, 1], [1, 2], [5, 8], directed=True).adjacency
    >>> lg.algebra.keep(A, A.values % 2 == 0).indices
    array([2])
    """
    require_sparse(A)
    if wanted.dtype != BOOL:
        entries = as_vertex_list(wanted, A.nvals)
        offsets = np.bincount(A.offsets.searchsorted(entries, "right"), minlength=len(A.offsets))
        values = None if A.values is None else A.values.take(entries)
        return Sparse._adopt(offsets.cumsum(out=offsets), A.indices.take(entries), values, A.shape[1])
    require_length(wanted, A.nvals, "mask")
    pattern = select(A.with_values(wanted), "==", np.True_)
    return pattern.with_values(None if A.values is None else A.values.compress(wanted))


def transpose(A: Sparse) -> Sparse:
    """Return ``Aᵀ``.

    >>> lg.algebra.transpose(lg.algebra.Sparse([0, 2], [0, 2], ncols=3)).row_indices()
    array([0, 2])
    """
    require_sparse(A)
    matrix, C = A._handle(), MatrixHandle.output(A.dtype, A.shape[::-1])
    check(lib.GrB_transpose(C.raw, NULL, NULL, matrix.raw, NULL))
    return Sparse._claim(C, pattern=A.values is None)


def extract(A: Sparse, rows: Array, columns: Array | None = None) -> Sparse:
    """Return ``A[rows, columns]``, for lists of positions; by default with all the columns.

    >>> lg.algebra.extract(lg.generators.path(5).adjacency, [3, 0]).indices
    array([2, 4, 1])
    """
    require_sparse(A)
    rows = as_indices(rows, "rows")
    require_positions(rows, A.shape[0], "row")
    chosen, ncols = lib.GrB_ALL, A.shape[1]
    if columns is not None:
        columns = as_indices(columns, "columns")
        require_positions(columns, ncols, "column")
        chosen, ncols = index_list(columns), len(columns)
    matrix, C = A._handle(), MatrixHandle.output(A.dtype, (len(rows), ncols))
    check(lib.GrB_Matrix_extract(C.raw, NULL, NULL, matrix.raw, index_list(rows), len(rows), chosen, ncols, NULL))
    return Sparse._claim(C, pattern=A.values is None)


def _common_type(A: Sparse, B: Sparse) -> np.dtype:
    return np.result_type(A.dtype, B.dtype)


def union(A: Sparse, B: Sparse, combine: str = "min") -> Sparse:
    """Return ``A ⊕ B``: the entries of either, combined where both have one. Two patterns give a pattern.

    >>> A = lg.Graph.from_edges([0, 1], [1, 0], [5, 8], directed=True).adjacency
    >>> lg.algebra.union(A, lg.algebra.transpose(A), "min").values
    array([5, 5])
    """
    require_sparse(A, B)
    if A.shape != B.shape:
        raise GraphError(f"cannot add matrices of shapes {A.shape} and {B.shape}")
    dtype, pattern = _common_type(A, B), A.values is None and B.values is None
    add = library.binary_operator("lor" if pattern else combine, dtype)
    left, right, C = A._handle(dtype), B._handle(dtype), MatrixHandle.output(dtype, A.shape)
    check(lib.GrB_Matrix_eWiseAdd_BinaryOp(C.raw, NULL, NULL, add, left.raw, right.raw, NULL))
    return Sparse._claim(C, pattern=pattern)


def multiply(A: Sparse, B: Sparse, semiring: Any, *, mask: Sparse | None = None, complement: bool = False) -> Sparse:
    """Return ``C<mask> = A ⊕.⊗ B``, or with ``complement``, ``C<¬mask>``. Only the places of a mask's entries count.

    The semiring is a built-in one. ``"any_pair"`` gives a pattern, and ``"plus_pair"`` counts in int64.

    >>> A = lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).adjacency
    >>> lg.algebra.multiply(A, A, "plus_pair", mask=A).nvals  # the entries that lie in a triangle
    6
    >>> lg.algebra.multiply(A, A, "plus_pair", mask=A, complement=True).indices  # two steps away, and not one
    array([0, 3, 1, 3, 2, 0, 1, 3])
    """
    require_sparse(A, B, A if mask is None else mask)
    if isinstance(semiring := as_semiring(semiring), Semiring):
        raise GraphError("multiply takes only built-in semirings: push_batch multiplies by rows over your own")
    if complement and mask is None:
        raise GraphError("complement=True needs a mask")
    shape = A.shape[0], B.shape[1]
    if A.shape[1] != B.shape[0] or (mask is not None and mask.shape != shape):
        masked = "" if mask is None else f" under a mask of shape {mask.shape}"
        raise GraphError(f"cannot multiply matrices of shapes {A.shape} and {B.shape}{masked}")
    if mask is not None and mask.nvals == (0 if complement else shape[0] * shape[1]):
        # This mask bars nothing, and a full one can hang the engine, as `_push` explains.
        mask = None
    operation = split(semiring)[1]
    dtype = {"pair": BOOL, "first": A.dtype, "second": B.dtype}.get(operation, _common_type(A, B))
    if operation == "secondi" and dtype != np.int32:
        dtype = INDEX
    if dtype == BOOL and not semiring.startswith(("any", "lor", "land", "lxor")):
        dtype = INDEX
    left = A._handle(None if operation in ("pair", "second") else dtype)
    right = B._handle(None if operation in ("pair", "first") else dtype)
    allowed, C = None if mask is None else mask._handle(), MatrixHandle.output(dtype, shape)
    where, ring = NULL if allowed is None else allowed.raw, library.semiring(semiring, dtype)
    flags = descriptor("RSC" if complement and mask is not None else "S")
    check(lib.GrB_mxm(C.raw, where, NULL, ring, left.raw, right.raw, flags))
    return Sparse._claim(C, pattern=semiring == "any_pair")


def contract(A: Sparse, labels: Array, count: int, combine: str = "min") -> Sparse:
    """Merge the vertices of each label: ``Pᵀ A P`` over a monoid, where ``P[v, labels[v]] = 1``.

    Labels lie in ``range(count)``. Entries within a group land on the diagonal. A pattern stays a pattern,
    except that ``"plus"`` counts its entries.

    >>> A = lg.Graph.from_edges([0, 1, 1], [2, 2, 3], [5, 8, 4]).adjacency
    >>> lg.algebra.contract(A, np.array([0, 0, 1, 1]), 2, "plus").values
    array([17, 17])
    """
    require_sparse(A)
    labels = as_indices(labels, "labels")
    require_length(labels, A.shape[0], "labelling")
    require_positions(labels, count, "label")
    combine = "plus" if combine == "sum" else combine
    integers = A.values is None or A.dtype == INDEX
    if combine == "plus" and integers and A.nvals and A.shape[0] == A.shape[1] and compiling(A.shape[0] + A.nvals):
        return summed(A, labels, count)
    P = Sparse._adopt(np.arange(len(labels) + 1), labels, None, count)
    if A.values is None and combine != "plus":
        return multiply(transpose(P), multiply(A, P, "any_pair"), "any_pair")
    return multiply(transpose(P), multiply(A, P, f"{combine}_first"), f"{combine}_second")


def mirror(upper: Sparse) -> Sparse:
    """Return the symmetric matrix ``U ∪ Uᵀ`` that has this upper (or lower) triangle.

    >>> lg.algebra.mirror(lg.algebra.Sparse([0, 1, 1], [1], [2.5], ncols=2)).values
    array([2.5, 2.5])
    """
    return union(upper, transpose(upper), "first")
