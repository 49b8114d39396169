"""Borůvka's algorithm on the two layouts that keep a matrix between rounds.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, contract, pointer_jump, pull, scatter, select
from lagraphpy.algorithms.forests.ranking import RankedEdges
from lagraphpy.engine import Array
from lagraphpy.results import Trace


def adjacency_lists(A: Undirected, best: str, trace: Trace) -> tuple[Array, Array, Array]:
    """Keep each component's merged list of edges, by contracting the matrix in every round."""
    ranked = RankedEdges(A, best)
    R, component, chosen = ranked.matrix(), np.arange(A.n), []
    while R.nvals:
        # e = R min.first 1
        lightest = pull(R, None, "min_first")
        merged, count = _merge(ranked, lightest, component)
        chosen.append(lightest[lightest != ranked.no_edge])
        # R = offdiag(Pᵀ R P), over min
        edges, R = R.nvals // 2, select(contract(R, merged, count, "min"), "offdiag")
        component = merged[component]
        trace.record(count, edges)
    return ranked.edges(chosen)


def vertex_lists(A: Undirected, best: str, trace: Trace) -> tuple[Array, Array, Array]:
    """Keep the matrix as it is, and the vertices of each component."""
    ranked = RankedEdges(A, best)
    R, component, count, chosen = ranked.matrix(), np.arange(A.n), A.n, []
    while (outgoing := np.repeat(component, R.row_sizes()) != component[R.indices]).any():
        # e = P min.second (R<outgoing> min.first 1): the least for each vertex, and then for each component
        by_vertex = pull(R.with_values(np.where(outgoing, np.asarray(R.values), ranked.no_edge)), None, "min_first")
        lightest = scatter(count, component, by_vertex, "min")
        merged, count = _merge(ranked, lightest, component)
        chosen.append(lightest[lightest != ranked.no_edge])
        component = merged[component]
        trace.record(count, R.nvals // 2)
    return ranked.edges(chosen)


def _merge(ranked: RankedEdges, lightest: Array, component: Array) -> tuple[Array, int]:
    """Hook each component along its lightest edge; return its new number, and how many there then are."""
    parents, own = np.arange(len(lightest)), np.arange(len(lightest))
    hooking = np.flatnonzero(lightest != ranked.no_edge)
    edge = lightest[hooking]
    parents[hooking] = component[ranked.u[edge]] + component[ranked.v[edge]] - hooking
    # Of two that chose each other, the lesser stays a root.
    is_root = (parents[parents] == own) & (own <= parents)
    return (np.cumsum(is_root) - 1)[pointer_jump(np.where(is_root, own, parents))], int(is_root.sum())
