"""Modularity: the share of the weight that lies within communities, less the share that chance would put there.

Newman, Girvan, "Finding and evaluating community structure in networks", 2004.
Leicht, Newman, "Community structure in directed networks", 2008.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algebra import select, transpose
from lagraphpy.algorithms.strengths import require_amount, strengths, ties
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_groups, as_mask
from lagraphpy.graph.spelling import listed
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
        by id; the name of a column of the vertex data; or a list of sets of ids.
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
    if A.values is not None:
        A = A.with_values(A.values / (A.values.max(initial=0) or 1))
    inside = labels.repeat(A.row_sizes()) == labels.take(A.indices)
    within = np.count_nonzero(inside) if A.values is None else (A.values * inside).sum()
    if graph.directed:
        leaving, entering = strengths(A), strengths(transpose(A))
    else:
        loops = strengths(select(A, "diag"))
        within += loops.sum()
        leaving = entering = strengths(A) + loops
    if not (total := leaving.sum()):
        return 0.0
    # Q = trace(Pᵀ A P) / ΣA - resolution (Pᵀ A 1)·(Pᵀ Aᵀ 1) / (ΣA)²
    by_chance = np.bincount(labels, leaving / total) * np.bincount(labels, entering / total)
    return float(within / total - resolution * by_chance.sum())


def _as_labels(graph: Graph, parts: Any) -> Array:
    """Return the community of each vertex, counted from 0."""
    ids, parts = vertex_ids(graph), list(parts) if isinstance(parts, Iterator | set | frozenset) else parts
    if isinstance(parts, str):
        parts = _column(graph, parts)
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


def _column(graph: Graph, name: str) -> Any:
    data = graph.vertex_data
    if name not in data.columns:
        known = (
            f"it has {listed(list(data.columns))}" if len(data.columns) else "give a table as vertices= (--vertices)"
        )
        raise GraphError(f"the vertex data has no column {name!r}: {known}")
    if (missing := data[name].isna().to_numpy()).any():
        raise GraphError(f"vertex {vertex_ids(graph).name(missing.argmax())} has no value in the column {name!r}")
    return data[name]
