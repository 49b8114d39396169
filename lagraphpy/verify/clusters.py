"""The checks of strong components, propagated labels, aggregates and single-linkage clusters."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.graph import Graph, edge
from lagraphpy.verify.matrices import both_ways, counts, ends, sums
from lagraphpy.verify.reading import connect, integers, refuse


def _least_members(labels: Array) -> Array:
    _, first, part = np.unique(labels, return_index=True, return_inverse=True)
    return first[part]


def _require_same_parts(graph: Graph, labels: Array, expected: Array) -> None:
    given, right, vertices = _least_members(labels), _least_members(expected), np.arange(graph.n)
    refuse(graph, right[given] != right, "vertices {} and {} have one label, but belong apart", given, vertices)
    refuse(graph, given[right] != given, "vertices {} and {} belong together, but have two labels", right, vertices)


def strong_components(graph: Graph, labels: Any, *, canonical: bool = False) -> None:
    """Check that two vertices have the same integer label exactly when each can reach the other.

    The canonical label is the least position in the component.

    >>> lg.verify.strong_components(lg.Graph.from_edges([0], [1], directed=True), [0, 0])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: vertices 0 and 1 have one label, but belong apart
    """
    from scipy.sparse.csgraph import connected_components

    labels = integers(graph, labels, "labels")
    _require_same_parts(graph, labels, connected_components(counts(graph.n, *ends(graph)), connection="strong")[1])
    if canonical:
        refuse(graph, labels != _least_members(labels), "the label of vertex {} is not the least position in its part")


def label_propagation(graph: Graph, labels: Any, *, iterations: int = 10) -> None:
    """Check that the labels are the outcome of that many rounds of voting, from a label for each position.

    >>> lg.verify.label_propagation(lg.generators.path(3), [1, 1, 1], iterations=1)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: vertex 1 should have the label of vertex 0
    """
    labels, S = integers(graph, labels, "labels"), both_ways(graph)
    vertices = expected = np.arange(graph.n)
    for _ in range(iterations if S.nnz else 0):
        tally = (S @ counts(graph.n, vertices, expected)).tocoo()
        most, winner = np.zeros(graph.n, np.int64), np.full(graph.n, graph.n)
        np.maximum.at(most, tally.row, tally.data)
        tied = tally.data == most[tally.row]
        np.minimum.at(winner, tally.row[tied], tally.col[tied].astype(np.int64))
        previous, expected = expected, np.where(most > 0, winner, expected)
        if np.array_equal(previous, expected):
            break
    refuse(graph, labels != expected, "vertex {} should have the label of vertex {}", vertices, expected)


def aggregates(graph: Graph, labels: Any) -> None:
    """Check that the labels are centres three or more steps apart, each within two steps of all its part.

    >>> lg.verify.aggregates(lg.generators.path(3), [0, 0, 2])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the centre 2 has the neighbour 1 outside its part
    """
    labels = integers(graph, integers(graph, labels, "labels"), "labels", per_vertex=False)
    refuse(graph, labels[labels] != labels, "the label of vertex {} is not in its part")
    u, v = both_ways(graph).tocoo().coords
    # Centres that keep all their neighbours can be neither neighbours nor share one.
    near, inside = labels == np.arange(graph.n), labels[u] == labels[v]
    refuse(graph, near[u] & ~inside, "the centre {} has the neighbour {} outside its part", u, v)
    for _ in range(2):
        near[v[near[u] & inside]] = True
    refuse(graph, ~near, "vertex {} is over two steps from its centre")


def single_linkage(graph: Graph, labels: Any, *, clusters: int | None = None, threshold: float | None = None) -> None:
    """Check the parts that merging along edges in the order (weight, u, v) gives, to that count or that weight.

    >>> lg.verify.single_linkage(lg.Graph.from_edges([0, 1], [1, 2], [1, 5]), [0, 1, 1], clusters=2)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: vertices 1 and 2 have one label, but belong apart
    """
    labels, (u, v, w) = integers(graph, labels, "labels"), graph.edges()
    w = np.ones(len(u), np.int64) if w is None else w
    if threshold is not None:
        light = (edge("weight") <= threshold).evaluate({"weight": w}, len(w))
        u, v = u[light], v[light]
    elif clusters is not None and graph.n:
        from scipy.sparse.csgraph import minimum_spanning_tree

        order = np.lexsort((np.maximum(u, v), np.minimum(u, v), w))
        ranks = sums(graph.n, u[order], v[order], np.arange(1.0, len(u) + 1))
        merges = order[np.sort(minimum_spanning_tree(ranks).data).astype(np.int64)[: graph.n - clusters] - 1]
        u, v = u[merges], v[merges]
    _require_same_parts(graph, labels, connect(graph.n, u, v)[1])
