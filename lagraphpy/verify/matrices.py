"""A graph as SciPy matrices, and the comparison of real values, for the checks that compute an answer again."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids


def ends(graph: Graph) -> tuple[Array, Array]:
    """Return the two ends of each stored entry that is no self-loop."""
    require_graph(graph)
    u, v = graph.pattern.row_indices(), graph.pattern.indices
    return u[u != v], v[u != v]


def sums(n: int, u: Array, v: Array, values: Array) -> Any:
    """Return the matrix of the sum of the values of each pair (u, v)."""
    from scipy.sparse import coo_array

    # The searches of SciPy 1.13 and 1.14 take only 32-bit indices, and in 1.13.0 only tocsr adds up repeated pairs.
    index = np.int32 if max(n, len(u)) < 2**31 else np.int64
    return coo_array((values, (u.astype(index, copy=False), v.astype(index, copy=False))), shape=(n, n)).tocsr()


def counts(n: int, u: Array, v: Array) -> Any:
    """Return the matrix of how often each pair (u, v) occurs."""
    return sums(n, u, v, np.ones(len(u), np.int64))


def both_ways(graph: Graph) -> Any:
    """Return the symmetric matrix of the number of edges between two different vertices: 2 for opposite arcs."""
    u, v = ends(graph)
    A = counts(graph.n, u, v)
    return A + A.T if graph.directed else A


def reals(graph: Graph, values: Any, what: str) -> Array:
    """Return an answer as a float for each vertex."""
    require_graph(graph)
    array = np.asarray(values)
    if array.shape != (graph.n,) or array.dtype.kind not in "iuf":
        raise VerificationError(f"the {what} must be {graph.n} numbers, not {array.dtype} of shape {array.shape}")
    return array.astype(float, copy=False)


def require_close(graph: Graph, values: Array, expected: Array, what: str, rtol: float) -> None:
    """Raise at the first vertex whose value is not the expected one."""
    if (wrong := ~np.isclose(values, expected, rtol=rtol, atol=0)).any():
        v = int(wrong.argmax())
        name = vertex_ids(graph).name(v)
        raise VerificationError(f"the {what} of vertex {name} is {values[v]:.12g}, and should be {expected[v]:.12g}")
