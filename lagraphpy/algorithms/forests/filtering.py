"""Borůvka with a filter: span the lightest edges first, then read only the rows outside the giant tree.

Osipov, Sanders, Singler, "The Filter-Kruskal minimum spanning tree algorithm", 2009.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, pull, select
from lagraphpy.algebra.building import arrange, blocks
from lagraphpy.algebra.edge_array import EdgeArray
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.pointers import commonest
from lagraphpy.algorithms.forests.boruvka import Boruvka, tree_labels
from lagraphpy.algorithms.forests.ties import all_tie, first_round
from lagraphpy.results import Trace

Edges = tuple[Array, Array, Array]

# Edges in the light part, for each vertex that has any.
_LIGHT_EDGES = 1.5
# With fewer entries than this many for each vertex, or in all, the filter saves less than it costs.
_FILTER_FROM_DEGREE = 9
_FILTER_FROM_ENTRIES = 1 << 13
_SAMPLE = 1 << 12


def filtered_boruvka(A: Undirected, best: str, trace: Trace) -> Edges:
    """Return the edges of the forest, sorted by (u, v)."""
    if A.nvals < _FILTER_FROM_ENTRIES or not all_tie(A.sides[0]):
        return _light_then_heavy(A, best, trace)
    pattern, weights = Undirected(*(side.with_values(None) for side in A.sides)), A.sides[0].values
    a, b, stars = first_round(pattern)
    trace.record(A.n - len(a), len(a))
    u, v, _ = _light_then_heavy(pattern, best, trace, stars)
    forest = arrange(np.append(np.minimum(a, b), u), np.append(np.maximum(a, b), v), (A.n, A.n)).pattern
    return forest.row_indices(), forest.indices.copy(), np.full(forest.nvals, 1 if weights is None else weights[0])


def _light_then_heavy(A: Undirected, best: str, trace: Trace, stars: Array | None = None) -> Edges:
    """Return the edges of the forest, or those that it has beyond the trees whose roots are given in ``stars``."""
    filtering = A.nvals >= max(_FILTER_FROM_DEGREE * A.n, _FILTER_FROM_ENTRIES)
    has_edges = np.logical_or.reduce([side.offsets[1:] > side.offsets[:-1] for side in A.sides])
    if filtering:
        sides = _light_part(A, _LIGHT_EDGES * int(np.count_nonzero(has_edges)), best)
    else:
        sides = [select(side, "triu", 1) for side in A.sides]
    upper = Undirected(*sides).whole()
    u, v, w = upper.row_indices(), upper.indices, _weights(upper)
    run, edges = Boruvka(len(u), A.n, trace), EdgeArray(_pairs(u, v), upper.values, best)
    history = run.span(edges, A.n) if stars is None else run.resume(edges, stars, has_edges)
    del edges
    light = _take((u, v, w), np.flatnonzero(run.chosen))
    if not filtering:
        return light

    labels = tree_labels(history, A.n)
    u, v, w = _edges_between_trees(A, labels, has_edges, best)
    run = Boruvka(len(u), run.components, trace)
    ends = _pairs(labels.take(u), labels.take(v))
    run.span(EdgeArray(ends, w, best, lambda numbers: u.take(numbers) * A.n + v.take(numbers)), A.n)
    return _merged(light, _take((u, v, w), np.flatnonzero(run.chosen)), A.n)


def _pairs(u: Array, v: Array) -> Array:
    ends = np.empty((len(u), 2), np.int64)
    for block in blocks(len(u), 1 << 14):
        ends[block, 0], ends[block, 1] = u[block], v[block]
    return ends


def _merged(ordered: Edges, others: Edges, n: int) -> Edges:
    u, v, w = (np.concatenate(pair) for pair in zip(ordered, others, strict=True))
    # The stable sort merges runs that are in order already.
    return _take((u, v, w), (u * n + v).argsort(kind="stable"))


def _take(edges: Edges, places: Array) -> Edges:
    return edges[0].take(places), edges[1].take(places), edges[2].take(places)


def _weights(A: Sparse) -> Array:
    return np.ones(A.nvals, np.int32) if A.values is None else A.values


def _light_part(A: Undirected, count: float, best: str) -> list[Sparse]:
    """Return, from each side, the upper triangle of about the first ``count`` edges in (weight, u) order."""
    side = A.sides[0]
    entries = np.linspace(0, side.nvals - 1, _SAMPLE).astype(np.int64)
    lesser_end = np.minimum(side.row_of(entries), side.indices[entries])
    weights = np.ones(_SAMPLE, np.int32) if side.values is None else side.values[entries]
    cost = weights if best == "min" else -weights if weights.dtype.kind == "f" else ~weights
    last = np.lexsort((lesser_end, cost))[min(int(_SAMPLE * 2 * count / A.nvals), _SAMPLE - 1)]
    return [_up_to(side, weights[last], int(lesser_end[last]) + 1, best) for side in A.sides]


def _up_to(A: Sparse, weight: np.generic, row: int, best: str) -> Sparse:
    """Return the upper triangle of the edges that are better than ``weight``, or equal to it and before ``row``."""
    better = "<" if best == "min" else ">"
    top = select(select(A.row_range(0, row), better + "=", weight), "triu", 1)
    bottom = select(select(A.row_range(row, A.shape[0]), better, weight), "triu", row + 1)
    offsets = np.concatenate([top.offsets[:-1], bottom.offsets + top.nvals])
    values = None if A.values is None else np.concatenate([_weights(top), _weights(bottom)])
    return Sparse._adopt(offsets, np.concatenate([top.indices, bottom.indices]), values, A.shape[1])


def _edges_between_trees(A: Undirected, labels: Array, has_edges: Array, best: str) -> Edges:
    """Return, with u < v, the edges that may yet join two trees: of a vertex's edges into the giant, only the best."""
    in_giant = labels == commonest(labels, has_edges)
    found = []
    for rows, B in A.rows(np.flatnonzero(has_edges & ~in_giant)):
        weights, sizes = _weights(B), B.row_sizes()
        u, inward = np.repeat(rows, sizes), in_giant.take(B.indices)
        # b = B min.first giant. Where many entries tie, the first of each row will do: it is the least edge.
        bound = pull(B.with_values(weights), None, f"{best}_first", among=in_giant)
        tied = np.flatnonzero(inward & (weights == np.repeat(bound, sizes)))
        wanted = ~inward & (u < B.indices)
        if len(tied) > len(rows):
            firsts = tied.searchsorted(B.offsets)
            tied = tied.take(firsts[:-1].compress(firsts[:-1] < firsts[1:]))
        wanted[tied] = True
        u, v, w = _take((u, B.indices, weights), np.flatnonzero(wanted))
        found.append(_take((np.minimum(u, v), np.maximum(u, v), w), np.flatnonzero(labels.take(u) != labels.take(v))))
    u, v, w = (np.concatenate(column) for column in zip(*found, strict=True))
    return u, v, w
