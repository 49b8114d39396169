"""The entries that two matrices share."""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import lib

from lagraphpy.algebra.sparse import Sparse, require_sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import MatrixHandle
from lagraphpy.engine.library import NULL, check
from lagraphpy.errors import GraphError


def intersect(A: Sparse, B: Sparse, combine: str = "first") -> Sparse:
    """Return ``A ⊗ B``: the entries that both have, combined. Two patterns give a pattern.

    >>> A = lg.Graph.from_edges([0, 1, 1], [1, 0, 2], [5, 8, 4], directed=True).adjacency
    >>> lg.algebra.intersect(A, lg.algebra.transpose(A), "plus").values
    array([13, 13])
    """
    require_sparse(A, B)
    if A.shape != B.shape:
        raise GraphError(f"cannot intersect matrices of shapes {A.shape} and {B.shape}")
    dtype, pattern = np.result_type(A.dtype, B.dtype), A.values is None and B.values is None
    operator = library.binary_operator("land" if pattern else combine, dtype)
    left, right, C = A._handle(dtype), B._handle(dtype), MatrixHandle.output(dtype, A.shape)
    check(lib.GrB_Matrix_eWiseMult_BinaryOp(C.raw, NULL, NULL, operator, left.raw, right.raw, NULL))
    return Sparse._claim(C, pattern=pattern)
