"""The k-truss, by removing the edges that lie in too few triangles.

Cohen, "Trusses: cohesive subgraphs for social network analysis", 2008.
Davis, "Graph algorithms via SuiteSparse:GraphBLAS: triangle counting and k-truss", 2018.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra import Sparse, extract, keep, mirror, multiply, select, union
from lagraphpy.algebra.engine import Array
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.progress import progress

_FEW = 16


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
    A = select(graph.pattern, "offdiag")
    with progress("k-truss", unit=" edges") as bar:
        while needed > 0 and A.nvals:
            U = support(A, bar)
            weak = U.values < needed
            if np.count_nonzero(weak) * _FEW <= U.nvals:
                A = mirror(keep(U.with_values(None), peel(U, needed, bar)))
                break
            A = mirror(keep(U.with_values(None), ~weak))
    return _restricted(graph, A)


def support(A: Sparse, bar: Any) -> Sparse:
    """Return the upper triangle of A, with the number of triangles on each edge."""
    U = select(A, "triu")
    C = multiply(A, A, "plus_pair", mask=U)
    return union(U.with_values(np.zeros(U.nvals, np.int64)), C, "plus")


def peel(U: Sparse, needed: int, bar: Any) -> Array:
    """Tell which edges survive, where each round reads only the triangles of the edges that it removes."""
    assert U.values is not None
    m, n = U.nvals, U.shape[0]
    E, u, v, counts = mirror(U.with_values(np.arange(m))), U.row_indices(), U.indices, U.values.copy()
    swap = E.row_sizes().take(u) > E.row_sizes().take(v)
    u, v = np.where(swap, v, u), np.where(swap, u, v)
    alive, leaving, weak = np.ones(m, bool), np.zeros(m, bool), np.flatnonzero(counts < needed)
    while len(weak):
        bar.update(len(weak))
        leaving[weak] = True
        # Row i of these has, for each triangle on edge weak[i], the number of its edge at v and at u.
        at_v = multiply(_picker(v[weak], n), E, "min_second", mask=extract(E, u[weak]))
        at_u = multiply(_picker(u[weak], n), E, "min_second", mask=at_v)
        own, a, b = weak.repeat(at_v.row_sizes()), at_u.values, at_v.values
        # A triangle is broken once, by the least of its edges that leave first.
        broken = alive[a] & alive[b] & ~(leaving[a] & (a < own)) & ~(leaving[b] & (b < own))
        sides = np.concatenate([a[broken], b[broken]])
        np.subtract.at(counts, sides, 1)
        alive[weak] = False
        weak = np.unique(sides[alive[sides] & (counts[sides] < needed)])
    return alive


def _picker(rows: Array, n: int) -> Sparse:
    return Sparse(np.arange(len(rows) + 1), rows, ncols=n)


def _restricted(graph: Graph, A: Sparse) -> Graph:
    """Return the graph's edges that A has, with their weights and attributes."""
    weights, attributes = graph.adjacency.values, dict(graph.attributes)
    if weights is not None or attributes:
        numbered = graph.pattern.with_values(np.arange(graph.pattern.nvals))
        entries = multiply(_picker(np.arange(graph.n), graph.n), numbered, "min_second", mask=A).values
        weights = None if weights is None else weights[entries]
        attributes = {name: column[entries] for name, column in attributes.items()}
    ids = vertex_ids(graph).held
    return Graph.from_csr(A.offsets, A.indices, weights, directed=False, ids=ids, attributes=attributes, copy=False)
