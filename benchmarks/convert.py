"""Hand a Graph to each Python peer in the peer's own structure. None of this is timed."""

from typing import Any

import numpy as np
import scipy.sparse as sp

import lagraphpy as lg


def simple(graph: lg.Graph) -> lg.Graph:
    """Return the undirected view without self-loops, for the peers that take nothing else."""
    if not graph.directed and not lg.algebra.select(graph.adjacency, "diag").nvals:
        return graph
    u, v, w = graph.edges()
    proper = u != v
    weights = None if w is None else w[proper]
    return lg.Graph.from_edges(u[proper], v[proper], weights, n=graph.n, duplicates="min")


def to_scipy(graph: lg.Graph) -> sp.csr_array:
    """Return CSR with the types that ``scipy.sparse.csgraph`` takes without a copy: float64 and int32."""
    matrix = sp.csr_array(graph.to_scipy())
    arrays = matrix.data.astype(np.float64), matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    return sp.csr_array(arrays, shape=matrix.shape)


def to_networkit(graph: lg.Graph, weighted: bool = True) -> Any:
    import networkit as nk

    u, v, w = graph.edges()
    ends = u.astype(np.uint64), v.astype(np.uint64)
    weighted = weighted and graph.weighted
    peer = nk.Graph(graph.n, weighted=weighted, directed=graph.directed)
    peer.addEdges((w.astype(np.float64), ends) if weighted else ends)
    return peer


def to_igraph(graph: lg.Graph) -> Any:
    """Return an igraph whose edges are numbered as in ``graph.edges()``, which gives their weights."""
    import igraph

    u, v, _ = graph.edges()
    peer = igraph.Graph(graph.n, directed=graph.directed)
    peer.add_edges(zip(u.tolist(), v.tolist(), strict=True))
    return peer
