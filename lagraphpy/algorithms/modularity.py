"""Modularity: the share of the weight that lies within communities, less the share that chance would put there.

Newman, Girvan, "Finding and evaluating community structure in networks", 2004.
Leicht, Newman, "Community structure in directed networks", 2008.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algorithms.strengths import require_amount, ties
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_groups, as_mask
from lagraphpy.results import VertexSet


def modularity(graph: Graph, parts: Any, *, resolution: float = 1) -> float:
    """Score a division into communities: near 0 is no better than chance, and the best divisions approach 1.

    Weights count, and must be finite and not negative. As in NetworkX, an undirected self-loop adds twice to a
    degree, and a directed graph has Leicht and Newman's modularity. With no weight at all, the score is 0.

    Parameters
    ----------
    graph : Graph
    parts
        A partition, such as that of ``leiden``; a label for each vertex, as an array by position or a dict or Series
        by id; or a list of sets of ids.
    resolution : float
        Above 1 it favours smaller communities, and below 1 larger ones.

    Examples
    --------
    >>> G = lg.Graph.from_edges(list("abcdefc"), list("bcaefdd"))  # two triangles and a bridge
    >>> round(lg.modularity(G, [{"a", "b", "c"}, {"d", "e", "f"}]), 3)
    0.357
    """
    require_graph(graph)
    resolution, labels = require_amount("resolution", resolution), _as_labels(graph, parts)
    A = ties(graph, "modularity")
    u, v = A.row_indices(), A.indices
    w = np.ones(A.nvals) if A.values is None else A.values / (A.values.max(initial=0) or 1)
    if not graph.directed:
        w[u == v] *= 2
    if not (total := w.sum()):
        return 0.0
    # With C = Pᵀ A P / ΣA:  Q = trace(C) - resolution (C 1)·(Cᵀ 1)
    source, target = labels[u], labels[v]
    leaving, entering = (np.bincount(end, w, graph.n) / total for end in (source, target))
    return float(w[source == target].sum() / total - resolution * (leaving * entering).sum())


def _as_labels(graph: Graph, parts: Any) -> Array:
    """Return the community of each vertex, counted from 0."""
    ids, parts = vertex_ids(graph), list(parts) if isinstance(parts, Iterator | set | frozenset) else parts
    if not isinstance(parts, list | tuple) or not all(isinstance(p, set | frozenset | list | VertexSet) for p in parts):
        return as_groups(ids, parts)[0]
    labels = np.full(graph.n, -1)
    for label, part in enumerate(filter(len, parts)):
        members = np.flatnonzero(as_mask(ids, part)) if isinstance(part, VertexSet) else graph.positions(list(part))
        if (taken := labels[members] >= 0).any():
            raise GraphError(f"vertex {ids.name(members[taken.argmax()])} is in two communities")
        labels[members] = label
    if (labels < 0).any():
        raise GraphError(f"vertex {ids.name(labels.argmin())} is in no community")
    return labels
