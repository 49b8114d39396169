"""Zhang, Azad, Hu, "FastSV: a distributed-memory connected component algorithm with fast convergence", 2020."""

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector


def fastsv(A: Matrix) -> Vector:
    """Label each vertex of a symmetric matrix with the least position in its component."""
    n = A.nrows
    min_second = gb.semiring.min_second[int]
    f = Vector.from_dense(np.arange(n))  # parents
    gp = f.dup()  # grandparents
    mngp = f.dup()  # the least grandparent among the neighbours
    while True:
        mngp(gb.binary.min) << min_second(A @ gp)
        # Stochastic hooking, f[f[u]] = min(f[f[u]], mngp[u]), is a product with P[u, f[u]] = True.
        P = Matrix.from_csr(np.arange(n + 1), f.to_dense(), True, ncols=n)
        f(gb.binary.min) << min_second(P.T @ mngp)
        P.clear()  # or its memory waits for the garbage collector
        f(gb.binary.min) << mngp  # aggressive hooking
        f(gb.binary.min) << gp  # shortcutting
        previous, gp = gp, f[f.to_dense()].new()
        if gp.isequal(previous):
            return gp
