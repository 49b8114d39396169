"""The k-truss, by removing the edges that lie in too few triangles.

Cohen, "Trusses: cohesive subgraphs for social network analysis", 2008.
Davis, "Graph algorithms via SuiteSparse:GraphBLAS: triangle counting and k-truss", 2018.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra import Sparse, extract, intersect, keep, mirror, multiply, orient, overlaps, transpose
from lagraphpy.algorithms.simple import simple_pattern
from lagraphpy.engine import Array
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.progress import progress

# Breaking the triangles of an edge costs this many times as much as counting them. Two trusses of R-MAT 15 took
# 890, 530 and 640 ms with 3, 30 and 300.
_BREAKING = 30
# The cost of rebuilding the matrices, for each edge, in entries read by a count.
_REBUILDING = 100


def k_truss(graph: Graph, k: int) -> Graph:
    """Return the largest subgraph in which every edge lies in at least k - 2 triangles.

    It is undirected and has no self-loops. Weights play no part, but the edges keep them and their attributes; of two
    opposite arcs the lighter is kept. All the vertices stay, as with a filter: ``T.subgraph(T.degrees > 0)`` drops
    those that are left without edges.

    Examples
    --------
    >>> lg.k_truss(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]), 3).degrees
    array([2, 2, 2, 0])
    """
    require_graph(graph)
    needed, graph = require_count("k", k) - 2, graph.to_undirected()
    A, settled = simple_pattern(graph), needed <= 0
    with progress("k-truss", unit=" edges") as bar:
        while not settled:
            edges = transpose(orient(A))
            alive, settled = peel(edges, support(A, edges, bar), needed, bar)
            A = mirror(keep(edges, alive))
    return _restricted(graph, A)


def support(A: Sparse, edges: Sparse, bar: Any) -> Array:
    """Return the number of triangles on each of the edges: ``C<edges> = A plus.pair Aᵀ``."""
    counts, numbered = np.zeros(edges.nvals, np.int64), edges.with_values(np.arange(edges.nvals))
    for rows, C in overlaps(A, A, edges):
        places = intersect(extract(numbered, rows), C).values
        assert places is not None and C.values is not None
        counts[places] = C.values
        bar.update(C.nvals)
    return counts


def peel(edges: Sparse, counts: Array, needed: int, bar: Any) -> tuple[Array, bool]:
    """Remove weak edges round by round, reading only their own triangles, while that is cheaper than a fresh count.

    Return which edges are left, and whether they are the truss.
    """
    m, n = edges.nvals, edges.shape[0]
    v, u = edges.row_indices(), edges.indices
    cost = (edges.row_sizes() + np.bincount(u, minlength=n)).take(u)
    budget, E = (int(cost.sum()) + _REBUILDING * m) // _BREAKING, None
    alive, leaving, weak = np.ones(m, bool), np.zeros(m, bool), np.flatnonzero(counts < needed)
    while len(weak):
        leaving[weak] = True
        bar.update(len(weak))
        if len(breaking := weak.compress(counts.take(weak) > 0)):
            if cost.take(breaking).sum() > budget:
                return ~leaving, False
            E = mirror(edges.with_values(np.arange(m))) if E is None else E
            # For each triangle on edge breaking[i], row i has the number of its edge at v, and then at u.
            at_u = extract(E, u.take(breaking))
            at_v = multiply(Sparse(np.arange(len(breaking) + 1), v.take(breaking), ncols=n), E, "min_second", mask=at_u)
            own, a, b = breaking.repeat(at_v.row_sizes()), intersect(at_u, at_v).values, at_v.values
            assert a is not None and b is not None
            # A triangle is broken once, by the least of its edges that leave first.
            broken = alive[a] & alive[b] & ~(leaving[a] & (a < own)) & ~(leaving[b] & (b < own))
            breaking = np.concatenate([a[broken], b[broken]])
            np.subtract.at(counts, breaking, 1)
        alive[weak] = False
        weak = np.unique(breaking[alive[breaking] & (counts[breaking] < needed)])
    return alive, True


def _restricted(graph: Graph, A: Sparse) -> Graph:
    """Return the graph's edges that A has, with their weights and attributes."""
    weights, attributes = graph.adjacency.values, dict(graph.attributes)
    if weights is not None or attributes:
        numbered = graph.pattern.with_values(np.arange(graph.pattern.nvals))
        entries = intersect(numbered, A).values
        weights = None if weights is None else weights[entries]
        attributes = {name: column[entries] for name, column in attributes.items()}
    ids = vertex_ids(graph).held
    return Graph.from_csr(A.offsets, A.indices, weights, directed=False, ids=ids, attributes=attributes, copy=False)
