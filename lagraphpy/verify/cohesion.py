"""The checks of triangles, clustering coefficients, cores and trusses."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.errors import VerificationError, require_choice
from lagraphpy.graph import Graph
from lagraphpy.verify.matrices import both_ways, counts, ends, reals, require_close
from lagraphpy.verify.reading import integers, refuse

_ROWS_AT_A_TIME = 1 << 10


def _masked_product(A: Any, B: Any) -> Any:
    """Return ``(A @ B) * A``, without holding all of ``A @ B``."""
    from scipy.sparse import vstack

    blocks = (A[start : start + _ROWS_AT_A_TIME] for start in range(0, A.shape[0], _ROWS_AT_A_TIME))
    return vstack([(block @ B).multiply(block) for block in blocks], "csr") if A.nnz else A


def _upward(S: Any) -> Any:
    """Keep each edge of a symmetric matrix once, towards its busier end."""
    from scipy.sparse import csr_array

    place, entries = np.diff(S.indptr).argsort(kind="stable").argsort(kind="stable"), S.tocoo()
    up = place[entries.row] < place[entries.col]
    return csr_array((entries.data[up], (entries.row[up], entries.col[up])), shape=S.shape)


def triangle_count(graph: Graph, count: int) -> None:
    """Check the number of triangles, with direction ignored.

    >>> lg.verify.triangle_count(lg.generators.path(3), 1)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the number of triangles is 0, not 1
    """
    L = _upward(both_ways(graph).sign())
    if (expected := int(_masked_product(L, L).sum())) != count:
        raise VerificationError(f"the number of triangles is {expected}, not {count}")


def clustering(graph: Graph, values: Any, *, definition: str = "graphalytics") -> None:
    """Check the local clustering coefficients.

    >>> lg.verify.clustering(lg.generators.path(3), [0, 1, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the coefficient of vertex 1 is 1, and should be 0
    """
    require_choice("definition", definition, ("graphalytics", "fagiolo"))
    values, S = reals(graph, values, "values"), both_ways(graph) * (1 if graph.directed else 2)
    spokes = S if definition == "fagiolo" else S.sign()
    pairs = spokes.sum(axis=1) ** 2 - spokes.multiply(spokes).sum(axis=1)
    closed = _masked_product(spokes, _upward(S)).sum(axis=1)
    require_close(graph, values, closed / np.maximum(pairs, 1), "coefficient", 1e-9)


def core_numbers(graph: Graph, values: Any) -> None:
    """Check the core numbers. Self-loops are ignored, and two opposite arcs both count.

    >>> lg.verify.core_numbers(lg.generators.path(3), [1, 2, 1])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the core number of vertex 1 is too great
    """
    core, (u, v) = integers(graph, values, "core numbers"), ends(graph)
    if graph.directed:
        u, v = np.append(u, v), np.append(v, u)
    spare = np.bincount(u[core[v] >= core[u]], minlength=graph.n) - core
    refuse(graph, spare < 0, "the core number of vertex {} is too great")

    # Each shell must come apart when its vertices with no edge to spare are taken out, one after another.
    shell = counts(graph.n, u[core[u] == core[v]], v[core[u] == core[v]])
    offsets, left, gone = shell.indptr.tolist(), spare.tolist(), np.flatnonzero(spare == 0).tolist()
    for vertex in gone:
        row = slice(offsets[vertex], offsets[vertex + 1])
        for neighbor, edges in zip(shell.indices[row].tolist(), shell.data[row].tolist(), strict=True):
            if 0 < left[neighbor] <= edges:
                gone.append(neighbor)
            left[neighbor] -= edges
    refuse(graph, np.array(left) > 0, "the core number of vertex {} is too small")


def k_truss(graph: Graph, k: int, u: Any, v: Any) -> None:
    """Check that the edges (u, v) are the k-truss, by removing edges in too few triangles until there are none.

    >>> lg.verify.k_truss(lg.generators.path(3), 3, [0], [1])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the edge (0, 1) does not belong to the 3-truss
    """
    u, v = (integers(graph, end, "ends of the edges", per_vertex=False) for end in (u, v))
    if len(u) != len(v):
        raise VerificationError("the ends of the edges differ in number")
    A, before = both_ways(graph).sign(), None
    while k > 2 and A.nnz != before:
        A, before = (_masked_product(A, A) >= k - 2).astype(np.int64), A.nnz
    excess = (counts(graph.n, np.append(u, v), np.append(v, u)).sign() - A).tocoo()
    a, b = excess.row, excess.col
    refuse(graph, excess.data > 0, f"the edge ({{}}, {{}}) does not belong to the {k}-truss", a, b)
    refuse(graph, excess.data < 0, f"the edge ({{}}, {{}}) is missing from the {k}-truss", a, b)
