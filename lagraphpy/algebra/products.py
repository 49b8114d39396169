"""Products of a matrix and a vector over a semiring, whose ⊗ takes the matrix entry first and the vector's second."""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import lib

from lagraphpy.algebra.matrices import extract
from lagraphpy.algebra.own_products import gather, spread
from lagraphpy.algebra.semirings import (
    IGNORES_MATRIX_VALUES,
    Semiring,
    as_semiring,
    identity_of,
    product_type,
    split,
    with_room_for,
)
from lagraphpy.algebra.sparse import (
    Entries,
    Sparse,
    as_indices,
    as_vertex_list,
    require_length,
    require_positions,
    require_sparse,
)
from lagraphpy.engine import library
from lagraphpy.engine.handles import BOOL, MatrixHandle, VectorHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError

# A push over more than n / _WIDE_PUSH entries copies its rows and reduces them into a dense vector. That takes 8 ns
# an entry and a few passes over n, against 15 to 70 ns an entry for the engine's sparse product.
_WIDE_PUSH = 12


def as_vector(x: Any) -> Array | None:
    """Return None as it is, and anything else as a one-dimensional array."""
    if x is not None and (x := np.asarray(x)).ndim != 1:
        raise GraphError(f"a vector must be a one-dimensional array, not of shape {x.shape}")
    return x


def _operands(A: Sparse, x: Array | None, semiring: str, initial: Any = None) -> tuple[MatrixHandle, np.dtype, Any]:
    """Return the matrix, the type and the semiring of a product, so that a compiled kernel runs it."""
    dtype = product_type(A, x, semiring, initial)
    ring = library.semiring(semiring, dtype)
    return A._handle(None if split(semiring)[1] in IGNORES_MATRIX_VALUES else dtype), dtype, ring


def _columns(A: Sparse, x: Any, among: Any) -> tuple[Array | None, Array | None]:
    """Check what a pull reads."""
    require_sparse(A)
    x, among = as_vector(x), as_vector(among)
    for array, what in ((x, "vector"), (among, "set of columns")):
        if array is not None:
            require_length(array, A.shape[1], what)
    return x, among


def _dense_operand(size: int, x: Array | None, among: Array | None, dtype: np.dtype) -> VectorHandle:
    if among is not None:
        return VectorHandle.bitmap(among, x, dtype)
    return VectorHandle.full(np.broadcast_to(dtype.type(1), size) if x is None else x.astype(dtype, copy=False))


def pull(A: Sparse, x: Array | None, semiring: Any, *, among: Array | None = None, initial: Any = None) -> Array:
    """Let every row gather from its columns: ``y = initial ⊕ (A ⊕.⊗ x<among>)``.

    Parameters
    ----------
    A : Sparse
    x : ndarray or None
        A value for each column. None is a vector of ones.
    semiring : str, Semiring or a semiring of python-graphblas
        A name is ``"min_plus"`` or ``"min.plus"``.
    among : boolean ndarray, optional
        The columns that take part.
    initial : scalar or ndarray, optional
        Where each row starts; by default the identity of ⊕, which an empty row then keeps.

    Examples
    --------
    >>> A = lg.generators.path(4).adjacency
    >>> lg.algebra.pull(A, np.array([7, 5, 9, 6]), "min_second")
    array([5, 7, 5, 9])
    """
    (x, among), semiring = _columns(A, x, among), as_semiring(semiring)
    if np.ndim(initial) and np.shape(initial) != (1,):
        require_length(np.asarray(initial), A.shape[0], "initial vector")
    if isinstance(semiring, Semiring):
        return gather(A, None, x, semiring, among, initial)[0]
    if (add := split(semiring)[0]) == "any":
        raise GraphError('the "any" monoid has no value for an empty row: use "lor" or "min", or pull_at')
    matrix, dtype, ring = _operands(A, x, semiring, initial)
    return _dense_product(matrix, _dense_operand(A.shape[1], x, among, dtype), ring, add, initial)


def _dense_product(
    matrix: MatrixHandle, vector: VectorHandle, ring: Any, add: str, initial: Any = None, *, transposed: bool = False
) -> Array:
    dtype, size, flags = vector.dtype, matrix.shape[transposed], descriptor("0" if transposed else "")
    y = VectorHandle.accumulator(identity_of(add, dtype) if initial is None else initial, dtype, size)
    check(lib.GrB_mxv(y.raw, NULL, library.binary_operator(add, dtype), ring, matrix.raw, vector.raw, flags))
    return y.claim_full()


def pull_at(A: Sparse, rows: Array, x: Array | None, semiring: Any, *, among: Array | None = None) -> Entries:
    """Let some rows gather from their columns: ``y<rows> = A ⊕.⊗ x<among>``.

    Only ``rows`` (ascending positions, or a boolean mask) are read, and those that find nothing are left out
    of the result. With ``"any_pair"`` or ``"min_secondi"`` a row stops at its first hit.

    >>> A = lg.generators.path(4).adjacency
    >>> lg.algebra.pull_at(A, [0, 2], None, "min_secondi", among=np.array([False, False, False, True]))
    Entries(indices=array([2]), values=array([3]))
    """
    (x, among), semiring, rows = _columns(A, x, among), as_semiring(semiring), as_vertex_list(rows, A.shape[0])
    if isinstance(semiring, Semiring):
        sums, found = gather(A, rows, x, semiring, among)
        return Entries(rows.compress(found), sums.compress(found))
    matrix, dtype, ring = _operands(A, x, semiring)
    vector = _dense_operand(A.shape[1], x, among, dtype)
    mask = VectorHandle.sparse(matrix.shape[0], rows, None, BOOL)
    y = VectorHandle(vector.dtype, matrix.shape[0], lib.GxB_SPARSE)
    check(lib.GrB_mxv(y.raw, mask.raw, NULL, ring, matrix.raw, vector.raw, descriptor("RS", "DOT")))
    return Entries(*y.claim_sparse())


def push(A: Sparse, rows: Array, x: Array | None, semiring: Any, *, mask: Array | None = None) -> Entries:
    """Let some rows spread to their columns: ``y<mask> = Aᵀ ⊕.⊗ x``, with x sparse.

    ``x[k]`` belongs to ``rows[k]`` (ascending positions), and ``mask`` says which columns may receive. The cost
    is that of the entries in those rows.

    >>> A = lg.generators.path(4).adjacency
    >>> lg.algebra.push(A, [0, 2], np.array([10, 30]), "plus_second")
    Entries(indices=array([1, 3]), values=array([40, 30]))
    """
    require_sparse(A)
    rows, semiring = as_vertex_list(rows, A.shape[0]), as_semiring(semiring)
    x, mask = as_vector(x), as_vector(mask)
    if x is not None:
        require_length(x, len(rows), "vector")
    if mask is not None:
        require_length(mask, A.shape[1], "mask")
    if isinstance(semiring, Semiring):
        return spread(A, rows, x, semiring, mask)
    add, multiply = split(semiring)
    entries = int(A.offsets.take(rows + 1).sum() - A.offsets.take(rows).sum())
    if _WIDE_PUSH * entries <= max(A.shape[1], 1 << 14) or (add == "any" and multiply != "pair"):
        return Entries(*_push(A, rows, x, semiring, mask).claim_sparse())
    if multiply == "secondi":
        x, semiring = rows, f"{add}_second"
    if semiring == "any_pair":
        x = np.ones(len(rows), BOOL if x is None else x.dtype)
        semiring = "lor_second" if x.dtype == BOOL else "max_second"
    y, B = _push_wide(A, rows, x, semiring)
    reached = np.zeros(A.shape[1], BOOL)
    reached[B.indices] = True
    found = np.flatnonzero(reached if mask is None else np.logical_and(reached, mask))
    return Entries(found, y.take(found))


def _push_wide(A: Sparse, rows: Array, x: Array | None, semiring: str) -> tuple[Array, Sparse]:
    """Return ``Bᵀ ⊕.⊗ x`` with the identity where nothing arrives, and ``B = A[rows, :]``. Rows may be in any order."""
    add, multiply = split(semiring)
    B = extract(A.with_values(None) if multiply in IGNORES_MATRIX_VALUES else A, rows)
    matrix, dtype, ring = _operands(B, x, semiring)
    return _dense_product(matrix, _dense_operand(len(rows), x, None, dtype), ring, add, transposed=True), B


def _push(A: Sparse, rows: Array, x: Array | None, semiring: str, mask: Array | None) -> VectorHandle:
    matrix, dtype, ring = _operands(A, x, semiring)
    # Under a dense mask that is not complemented, the engine takes a row of over 256 entries to cost nothing, makes
    # its hash table too small, and never returns.
    barred = None if mask is None else VectorHandle.full(np.logical_not(mask))
    vector = VectorHandle.sparse(A.shape[0], rows, x, dtype)
    y = VectorHandle(dtype, A.shape[1], lib.GxB_SPARSE)
    where, flags = (NULL, "0") if barred is None else (barred.raw, "RC0")
    check(lib.GrB_mxv(y.raw, where, NULL, ring, matrix.raw, vector.raw, descriptor(flags)))
    return y


def scatter(size: int, targets: Array, x: Array, monoid: str, *, initial: Any = None) -> Array:
    """Reduce values by target: ``y = initial ⊕ (Eᵀ ⊕.second x)``, where ``E[k, targets[k]] = 1``.

    Unlike an assignment, it combines the values of a repeated target. ``targets`` may have several columns,
    such as the two ends of each edge; those of one row must differ.

    >>> lg.algebra.scatter(3, np.array([2, 0, 2]), np.array([8, 5, 6]), "min", initial=9)
    array([5, 9, 6])
    """
    targets, x = np.asarray(targets), np.asarray(x)
    x = x.astype(with_room_for(initial, x.dtype), copy=False)
    flat = as_indices(targets.reshape(-1), "targets")
    require_positions(flat, size, "target")
    require_length(x, len(targets), "vector")
    # The engine may sort a row in place, which must not happen to the caller's array.
    targets = flat.reshape(targets.shape).copy() if targets.ndim > 1 else flat
    if not len(x):
        start = identity_of(monoid, x.dtype) if initial is None else initial
        return VectorHandle.accumulator(start, x.dtype, size).claim_full()
    width, ring = targets.size // len(x), library.semiring(f"{monoid}_second", x.dtype)
    offsets = np.arange(0, targets.size + 1, width)
    incidence = MatrixHandle.borrow(offsets, targets.reshape(-1), None, size, BOOL, jumbled=width > 1)
    return _dense_product(incidence, VectorHandle.full(x), ring, monoid, initial, transposed=True)
