"""Borůvka's algorithm on an array of edges, as in Bader, Cong, "Fast shared-memory algorithms for computing the
minimum spanning forest of sparse graphs", 2006.
"""

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector


def boruvka(A: Matrix) -> Matrix:
    """Return the minimum spanning forest of a symmetric matrix, as a symmetric matrix of its weights.

    Edges are ordered by (weight, u, v), which makes the forest unique.
    """
    n = A.nrows
    u, v, w = A.select("triu", 1).new().to_coo()
    edges = np.argsort(w, kind="stable")  # those between two trees, lightest first
    ends = np.column_stack([u, v]).astype(int)[edges]  # the roots of the two trees
    chosen = np.zeros(len(w), bool)
    while m := len(edges):
        # Each tree chooses its lightest edge. E is the incidence matrix, with a row for each edge.
        E = Matrix.from_csr(2 * np.arange(m + 1), ends.ravel(), True, ncols=n)
        rank = Vector.from_dense(np.arange(m))
        roots, lightest = gb.semiring.min_second[int](E.T @ rank).new().to_coo()
        E.clear()  # or its memory waits for the garbage collector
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
