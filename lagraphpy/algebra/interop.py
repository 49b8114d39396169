"""Copies to and from python-graphblas, which is imported only here and only when it is needed."""

from __future__ import annotations

import gc
import sys
from typing import Any

import numpy as np

from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array
from lagraphpy.engine.handles import INDEX
from lagraphpy.errors import GraphError

# A python-graphblas object sits in a reference cycle, and the collector counts objects, not bytes. Before a copy
# of this many entries, earlier copies that were dropped are collected.
_COLLECT_FROM = 1 << 22


def import_graphblas() -> Any:
    """Return the python-graphblas module, or raise an ImportError that says why it is not there."""
    try:
        import graphblas
    except ImportError as error:
        if sys.version_info >= (3, 14):
            cause = f"which does not yet install on Python {sys.version_info[0]}.{sys.version_info[1]}"
            advice = "use Python 3.11 to 3.13, or the NumPy, SciPy and pandas forms of the same data"
        else:
            cause, advice = f"which cannot be imported ({error})", "run pip install python-graphblas"
        raise ImportError(f"this needs python-graphblas, {cause}: {advice}", name="graphblas") from error
    return graphblas


def is_graphblas(value: object) -> bool:
    """Whether ``value`` comes from python-graphblas: a matrix, a vector, a mask or an expression."""
    return "graphblas" in sys.modules and any(kind.__module__.startswith("graphblas.") for kind in type(value).__mro__)


def to_matrix(A: Sparse) -> Any:
    """Return a copy as a ``graphblas.Matrix``; the entries of a pattern are True.

    >>> lg.algebra.to_matrix(lg.generators.path(3).adjacency).nvals
    4
    """
    gb = import_graphblas()
    if not A.nvals:
        return gb.Matrix(A.dtype, *A.shape)
    if A.nvals >= _COLLECT_FROM:
        gc.collect()
    if gb.backend != "suitesparse":
        # The vanilla backend has only the calls of the GraphBLAS standard.
        values = np.ones(A.nvals, bool) if A.values is None else A.values.copy()
        return gb.Matrix.from_csr(A.offsets.astype(np.uint64), A.indices.astype(np.uint64), values, ncols=A.shape[1])
    return gb.Matrix.ss.import_csr(
        nrows=A.shape[0],
        ncols=A.shape[1],
        indptr=A.offsets.astype(np.uint64),
        col_indices=A.indices.astype(np.uint64),
        values=np.ones(1, bool) if A.values is None else A.values.copy(),
        is_iso=A.values is None,
        sorted_cols=True,
        take_ownership=True,
    )


def to_vector(values: Array, present: Array | None = None) -> Any:
    """Return a copy of ``values``, where ``present`` is true, as a ``graphblas.Vector``.

    >>> lg.algebra.to_vector(np.array([4, 0, 6]), np.array([False, True, True])).to_dict()
    {1: 0, 2: 6}
    """
    gb = import_graphblas()
    if len(values) >= _COLLECT_FROM:
        gc.collect()
    indices = np.arange(len(values)) if present is None else np.flatnonzero(present)
    return gb.Vector.from_coo(indices, values[indices], dtype=values.dtype, size=len(values))


def _computed(value: Any, ndim: int) -> Any:
    """Evaluate an expression, a transpose or a mask."""
    gb = import_graphblas()
    kind = gb.Vector if ndim == 1 else gb.Matrix
    computed = value if isinstance(value, gb.Vector | gb.Matrix) or not hasattr(value, "new") else value.new()
    if not isinstance(computed, kind):
        raise GraphError(f"expected a graphblas.{kind.__name__}, not a {type(computed).__name__}")
    return computed


def computed_matrix(matrix: Any) -> Any:
    """Return a ``graphblas.Matrix``, or the value of an expression that gives one."""
    return _computed(matrix, 2)


def from_matrix(matrix: Any) -> Sparse:
    """Return a copy of a ``graphblas.Matrix``, whose values may be of any type."""
    gb = import_graphblas()
    if gb.backend != "suitesparse" or matrix.ss.orientation != "rowwise" or matrix.dtype.np_type.kind not in "biuf":
        offsets, indices, values = matrix.to_csr()
        return Sparse._adopt(offsets.view(INDEX), indices.view(INDEX), values, matrix.ncols)
    # The engine copies tuples on all its threads, where to_csr copies on one.
    _, indices, values = matrix.to_coo(rows=False)
    ones = gb.Vector.from_scalar(1, matrix.ncols, np.int64)
    sizes = from_vector(matrix.mxv(ones, gb.semiring.plus_pair[np.int64]), matrix.nrows)[0]
    return Sparse._adopt(np.append(0, sizes.cumsum()), indices.view(INDEX), values, matrix.ncols)


def from_vector(vector: Any, size: int) -> tuple[Array, Array]:
    """Return a ``graphblas.Vector`` of ``size`` positions as ``(values, present)``; absent values are zero.

    >>> lg.algebra.from_vector(lg.algebra.to_vector(np.array([4, 5]), np.array([False, True])), 2)
    (array([0, 5]), array([False,  True]))
    """
    vector = _computed(vector, 1)
    if vector.size != size:
        raise GraphError(f"the vector has size {vector.size}, but must have size {size}")
    indices, stored = vector.to_coo()
    values, present = np.zeros(size, stored.dtype), np.zeros(size, bool)
    values[indices], present[indices] = stored, True
    return values, present
