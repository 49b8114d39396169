"""The check of a minimum spanning forest.

A forest is minimal if each of its edges is the lightest across some cut. The cuts come from merging the forest's own
vertices in stages, each group along the lightest forest edge that leaves it (King 1997).
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.verify.reading import arcs, connect, find_entries, integers, refuse


class _Stage(NamedTuple):
    way_out: Array  # for each group, the lightest forest edge that leaves it, or -1
    merged: Array  # for each group, its group in the next stage


def spanning_forest(
    graph: Graph, u: Any, v: Any, weights: Any = None, *, maximum: bool = False, canonical: bool = False
) -> None:
    """Check that the edges (u, v), with these weights if given, are a spanning forest of least total weight.

    The canonical forest is the least under the order (weight, u, v), and lists its edges by (u, v) with u < v.

    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9])
    >>> lg.verify.spanning_forest(G, [0, 0], [1, 2])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the forest is not optimal: the edge (1, 2) should replace the edge (0, 2)
    """
    u, v = (integers(graph, end, "ends of the edges", per_vertex=False) for end in (u, v))
    if len(u) != len(v) or (weights is not None and np.shape(weights) != u.shape):
        raise VerificationError("the ends and the weights of the edges differ in number")
    if canonical:
        disorder = u >= v
        disorder[1:] |= (u[1:] < u[:-1]) | ((u[1:] == u[:-1]) & (v[1:] < v[:-1]))
        refuse(graph, disorder, "the edge ({}, {}) is out of order", u, v)
    true_weights = _weights(graph, u, v)
    if weights is not None:
        refuse(graph, np.asarray(weights) != true_weights, "the edge ({}, {}) has another weight in the graph", u, v)
    costs = _costs(true_weights, maximum)
    stages = list(_stages(graph, u, v, costs))

    values = graph.adjacency.values
    for a, b, entries in arcs(graph, once=True):
        offered = np.ones(len(a), np.int64) if values is None else values[entries]
        cost = _costs(_weights(graph, a, b) if maximum and graph.directed else offered, maximum)
        edges, groups = np.arange(len(a)), (a, b)
        for stage in stages:
            apart = np.flatnonzero(groups[0] != groups[1])
            edges, cost, groups = edges[apart], cost[apart], (groups[0][apart], groups[1][apart])
            for group in groups:
                rival = stage.way_out[group]
                if (rival < 0).any():
                    refuse(
                        graph,
                        rival < 0,
                        "the forest does not span: the edge ({}, {}) joins two trees",
                        a[edges],
                        b[edges],
                    )
                close = np.flatnonzero(cost <= costs[rival])
                x, y, rival = a[edges[close]], b[edges[close]], rival[close]
                better = cost[close] < costs[rival]
                if canonical:
                    x, y = np.minimum(x, y), np.maximum(x, y)
                    better |= (x < u[rival]) | ((x == u[rival]) & (y < v[rival]))
                complaint = "the forest is not optimal: the edge ({}, {}) should replace the edge ({}, {})"
                refuse(graph, better, complaint, x, y, u[rival], v[rival])
            groups = stage.merged[groups[0]], stage.merged[groups[1]]


def _costs(weights: Array, maximum: bool) -> Array:
    """Return values whose least is the best. Inverting the bits reverses integers without overflow."""
    return weights if not maximum else -weights if weights.dtype.kind == "f" else ~weights


def _weights(graph: Graph, u: Array, v: Array) -> Array:
    """Look up the edges; of two opposite arcs, the lighter counts."""
    forward = find_entries(graph, u, v)
    backward = find_entries(graph, v, u) if graph.directed else forward
    refuse(graph, (forward < 0) & (backward < 0), "the edge ({}, {}) is not in the graph", u, v)
    values = graph.adjacency.values
    if values is None:
        return np.ones(len(u), np.int64)
    return np.minimum(
        values[np.where(forward < 0, backward, forward)], values[np.where(backward < 0, forward, backward)]
    )


def _stages(graph: Graph, u: Array, v: Array, costs: Array) -> Iterator[_Stage]:
    count, edges, groups = graph.n, np.arange(len(u)), (u, v)
    refuse(graph, u == v, "the edge ({}, {}) closes a cycle", u, v)
    while len(edges):
        cost = costs[edges]
        least, way_out = np.full(count, cost.max()), np.full(count, len(u))
        for group in groups:
            np.minimum.at(least, group, cost)
        for group in groups:
            tied = cost == least[group]
            np.minimum.at(way_out, group[tied], edges[tied])
        taken = (way_out[groups[0]] == edges) | (way_out[groups[1]] == edges)
        count, merged = connect(count, groups[0][taken], groups[1][taken])
        yield _Stage(np.where(way_out < len(u), way_out, -1), merged)
        edges, groups = edges[~taken], (merged[groups[0][~taken]], merged[groups[1][~taken]])
        refuse(graph, groups[0] == groups[1], "the edge ({}, {}) closes a cycle", u[edges], v[edges])
    yield _Stage(np.full(count, -1), np.arange(count))
