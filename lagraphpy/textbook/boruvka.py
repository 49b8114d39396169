"""Borůvka's algorithm on an array of edges, as in Bader, Cong, "Fast shared-memory algorithms for computing the
minimum spanning forest of sparse graphs", 2006.
"""

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector

from lagraphpy.errors import GraphError


def boruvka(A: Matrix) -> Matrix:
    """Return the minimum spanning forest of a symmetric matrix, as a symmetric matrix of its weights.

    Edges are ordered by (weight, u, v), which makes the forest unique.
    """
    n = A.nrows
    u, v, w = A.select("triu", 1).new().to_coo()
    if (w != w).any():
        raise GraphError("a weight is NaN")
    edges = np.arange(len(w))  # those between two trees
    ends = np.column_stack([u, v]).view(np.int64)  # the roots of the two trees
    chosen = np.zeros(len(w), bool)

    def least(trees: np.ndarray, values: np.ndarray) -> Vector:
        """Offer each value to the trees in its row, and return the least for each tree: Eᵀ min.second values."""
        E = Matrix.from_csr(trees.shape[1] * np.arange(len(trees) + 1), trees.ravel(), True, ncols=n)
        result = gb.semiring.min_second[values.dtype](E.T @ Vector.from_dense(values)).new()
        E.clear()  # or its memory waits for the garbage collector
        return result

    while len(edges):
        # Each tree finds the least weight among its edges, and chooses the first edge that has it.
        weights = w[edges]
        tied, side = np.nonzero(least(ends, weights).to_dense(False)[ends] == weights[:, None])
        roots, lightest = least(ends[tied, side, None], tied).to_coo()
        chosen[edges[lightest]] = True
        # It hooks onto the other end. Of two that chose each other, the lesser stays a root.
        f = np.arange(n)
        f[roots] = ends[lightest].sum(axis=1) - f[roots]
        f = np.where(f[f] == np.arange(n), np.minimum(f, f[f]), f)
        # Pointer jumping finds the new roots, and the edges within a tree are dropped.
        while (f[f] != f).any():
            f = f[f]
        ends = f[ends]
        between = ends[:, 0] != ends[:, 1]
        edges, ends = edges[between], ends.compress(between, axis=0)
    upper = Matrix.from_coo(u[chosen], v[chosen], w[chosen], nrows=n, ncols=n)
    return gb.binary.first(upper | upper.T).new()
