"""The checks of closeness, eigenvector and Katz centrality."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.progress import progress
from lagraphpy.verify.matrices import counts, ends, reals, require_close
from lagraphpy.verify.reading import refuse

_ROUNDING = 1e-11
_DISTANCES_AT_A_TIME = 1 << 20


def closeness(graph: Graph, values: Any, *, harmonic: bool = False) -> None:
    """Check closeness or harmonic centrality, by a search towards each vertex.

    >>> lg.verify.closeness(lg.generators.path(3), [1.5, 1, 1.5], harmonic=True)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the harmonic centrality of vertex 1 is 1, and should be 2
    """
    from scipy.sparse.csgraph import dijkstra

    values, n, (u, v) = reals(graph, values, "values"), graph.n, ends(graph)
    backwards, expected, step = counts(n, v, u).astype(float), np.zeros(n), _DISTANCES_AT_A_TIME // (n + 1) + 1
    with progress("checking", n, " vertices") as bar:
        for start in range(0, n, step):
            targets = np.arange(start, min(start + step, n))
            for target, row in zip(targets, dijkstra(backwards, indices=targets), strict=True):
                if len(d := row[(row > 0) & (row < np.inf)]):
                    expected[target] = (1 / d).sum() if harmonic else len(d) / (n - 1) / d.mean()
            bar.update(len(targets))
    require_close(graph, values, expected, "harmonic centrality" if harmonic else "closeness", 1e-9)


def _unit_vector(graph: Graph, values: Any) -> Array:
    values = reals(graph, values, "values")
    refuse(graph, ~(values >= 0), "the value of vertex {} is negative, or not a number")
    if graph.n and not abs((length := np.sqrt((values**2).sum())) - 1) <= 1e-9:
        raise VerificationError(f"the values have length {length:.12g}, not 1")
    return values


def _weights(graph: Graph, weighted: bool) -> Array:
    A = graph.adjacency
    return A.values.astype(float) if weighted and A.values is not None else np.ones(A.nvals)


def eigenvector_centrality(graph: Graph, values: Any, *, weighted: bool = False, tol: float = 1e-8) -> None:
    """Check that the values are an eigenvector of Aᵀ, to within ``tol``, of length 1 and nowhere negative.

    In a connected graph only one is. In others, this does not check that the eigenvalue is the greatest.

    >>> lg.verify.eigenvector_centrality(lg.generators.path(3), [0.6, 0.8, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the values are 0.405 from an eigenvector, and most at vertex 2
    """
    x, w = _unit_vector(graph, values), _weights(graph, weighted)
    u, v, w = graph.pattern.row_indices(), graph.pattern.indices, w / (w.max(initial=0) or 1)
    y = x + np.bincount(v, w * x[u], graph.n)
    length = np.sqrt((y**2).sum()) or 1
    moved = abs(y / length - x)
    # A step cannot stretch the last change by more than the norm of I + A, which the greatest sums bound.
    stretch = 1 + np.sqrt(np.bincount(u, w).max(initial=0) * np.bincount(v, w).max(initial=0))
    if (distance := np.sqrt((moved**2).sum())) > 2 * tol * stretch / length + _ROUNDING:
        name = vertex_ids(graph).name(int(moved.argmax()))
        raise VerificationError(f"the values are {distance:.3g} from an eigenvector, and most at vertex {name}")


def katz(graph: Graph, values: Any, *, alpha: float = 0.1, weighted: bool = False, tol: float = 1e-10) -> None:
    """Check that ``x - α Aᵀ x`` is one positive number at every vertex, to within ``tol`` of x, and that ``‖x‖₂ = 1``.

    >>> lg.verify.katz(lg.generators.path(3), [0.6, 0.8, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the values of vertices 2 and 1 do not both fit the equation
    """
    x, A = _unit_vector(graph, values), graph.pattern
    rest = x - np.bincount(A.indices, alpha * _weights(graph, weighted) * x[A.row_indices()], graph.n)
    least, most = rest - (tol + _ROUNDING) * x, rest + (tol + _ROUNDING) * x
    if graph.n and least.max() > most.min():
        a, b = (vertex_ids(graph).name(int(place)) for place in (most.argmin(), least.argmax()))
        raise VerificationError(f"the values of vertices {a} and {b} do not both fit the equation")
    refuse(graph, most <= 0, "the value of vertex {} is no more than its neighbours give it")
