"""The checks of PageRank and betweenness."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.progress import progress
from lagraphpy.verify.matrices import counts, ends, reals, require_close
from lagraphpy.verify.reading import integers, refuse

_ROUNDING = 1e-12


def pagerank(
    graph: Graph,
    values: Any,
    *,
    damping: float = 0.85,
    tol: float = 1e-8,
    iterations: int | None = None,
    weighted: bool = False,
    personalization: Any = None,
) -> None:
    """Check that one more step moves the values no further than an L1 error of ``tol`` allows.

    With ``iterations``, check instead that they are the outcome of that many steps from equal values.
    ``personalization`` has an amount for each position: the jumps land, and the steps start, in proportion to it.

    >>> lg.verify.pagerank(lg.generators.path(3), [0.25, 0.5, 0.25])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: one more step moves the values by 0.05, and most at vertex 1
    """
    values, n, A = reals(graph, values, "values"), graph.n, graph.adjacency
    u, v = A.row_indices(), A.indices
    w = A.values.astype(float) if weighted and A.values is not None else np.ones(len(u))
    leaving = np.bincount(u, w, n)
    share = w / np.where(leaving > 0, leaving, 1)[u]
    landing = np.ones(n) if personalization is None else reals(graph, personalization, "personalization")
    landing = landing / landing.sum()

    def step(r: Array) -> Array:
        return damping * np.bincount(v, r[u] * share, n) + (1 - damping + damping * r[leaving == 0].sum()) * landing

    if not n:
        return
    refuse(graph, ~(values >= 0), "the value of vertex {} is not a probability")
    if iterations is not None:
        expected = landing
        for _ in range(iterations):
            expected = step(expected)
        require_close(graph, values, expected, "value", 1e-9)
        return
    moved = abs(step(values) - values)
    if moved.sum() > (1 + damping) * tol + _ROUNDING:
        name = vertex_ids(graph).name(int(moved.argmax()))
        raise VerificationError(f"one more step moves the values by {moved.sum():.3g}, and most at vertex {name}")
    if abs(values.sum() - 1) > tol + _ROUNDING:
        raise VerificationError(f"the values sum to {values.sum():.12g}, not to 1")


def betweenness(graph: Graph, values: Any, *, sources: Any = None, normalized: bool = False) -> None:
    """Check the betweenness from these sources, or from all, by counting the paths from one source at a time.

    >>> lg.verify.betweenness(lg.generators.path(3), [0, 2, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the betweenness of vertex 1 is 2, and should be 1
    """
    values, n, (u, v) = reals(graph, values, "values"), graph.n, ends(graph)
    expected = np.zeros(n)
    for source, flows in _flows(graph, sources, u, v):
        expected += np.bincount(u, np.where(u == source, 0, flows), n)
    pairs = max((n - 1) * (n - 2), 1) if normalized else 1 if graph.directed else 2
    require_close(graph, values, expected / pairs, "betweenness", 1e-7)


def edge_betweenness(graph: Graph, values: Any, *, sources: Any = None, normalized: bool = False) -> None:
    """Check the betweenness of each of ``graph.edges()``, by counting the paths from one source at a time.

    >>> lg.verify.edge_betweenness(lg.generators.path(3), [2, 1])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the betweenness of the edge (1, 2) is 1, and should be 2
    """
    (u, v), (a, b, _), n, values = ends(graph), graph.edges(), graph.n, np.asarray(values)
    if values.shape != a.shape or values.dtype.kind not in "iuf":
        raise VerificationError(f"the values must be {len(a)} numbers, not {values.dtype} of shape {values.shape}")
    keys = u * n + v if graph.directed else np.minimum(u, v) * n + np.maximum(u, v)
    totals = sum((flows for _, flows in _flows(graph, sources, u, v)), np.zeros(len(u)))
    pairs = max(n * (n - 1), 1) if normalized else 1 if graph.directed else 2
    expected = np.bincount(np.searchsorted(a * n + b, keys), totals, len(a)) / pairs
    if (wrong := ~np.isclose(values, expected, rtol=1e-7, atol=0)).any():
        k = int(wrong.argmax())
        edge = name_edge(vertex_ids(graph), a[k], b[k])
        raise VerificationError(f"the betweenness of {edge} is {values[k]:.12g}, and should be {expected[k]:.12g}")


def _flows(graph: Graph, sources: Any, u: Array, v: Array) -> Iterator[tuple[int, Array]]:
    """Yield each source, and the shares of its shortest paths that pass along each arc (u, v)."""
    from scipy.sparse.csgraph import dijkstra

    sources = np.arange(graph.n) if sources is None else integers(graph, sources, "sources", per_vertex=False)
    A = counts(graph.n, u, v).astype(float)
    with progress("checking", len(sources), "source") as bar:
        for source in sources:
            yield source, _flows_from(source, dijkstra(A, indices=source), u, v)
            bar.update()


def _flows_from(source: int, levels: Array, u: Array, v: Array) -> Array:
    """Follow Brandes, with the numbers of paths as logarithms, which cannot overflow."""
    down = np.flatnonzero((levels[u] + 1 == levels[v]) & (levels[u] < np.inf))
    down = down[levels[u[down]].argsort(kind="stable")]
    steps = [(step, u[step], v[step]) for step in np.split(down, np.flatnonzero(np.diff(levels[u[down]])) + 1)]
    paths, dependency, flows = np.full(len(levels), -np.inf), np.zeros(len(levels)), np.zeros(len(u))
    paths[source] = 0
    for _, a, b in steps:
        np.logaddexp.at(paths, b, paths[a])
    for step, a, b in steps[::-1]:
        flows[step] = np.exp(paths[a] - paths[b]) * (1 + dependency[b])
        np.add.at(dependency, a, flows[step])
    return flows
