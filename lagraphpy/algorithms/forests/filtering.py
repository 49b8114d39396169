"""Borůvka with a filter: span the lightest edges first, then read only the rows outside the giant tree.

Osipov, Sanders, Singler, "The Filter-Kruskal minimum spanning tree algorithm", 2009.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, select
from lagraphpy.algebra.building import arrange, blocks, index_type
from lagraphpy.algebra.edge_array import EdgeArray
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.pointers import commonest
from lagraphpy.algorithms.forests.boruvka import Boruvka, tree_labels
from lagraphpy.algorithms.forests.crossing import beside_the_giant, between_trees
from lagraphpy.algorithms.forests.strips import Edges, collected, take_edges, upper_strips
from lagraphpy.algorithms.forests.ties import all_tie, first_round
from lagraphpy.results import Trace

# Edges in the light part, for each vertex that has any.
_LIGHT_EDGES = 1.5
# With fewer entries than this many for each vertex, or in all, the filter saves less than it costs.
_FILTER_FROM_DEGREE = 9
_FILTER_FROM_ENTRIES = 1 << 13
_SAMPLE = 1 << 12
# An entry outside the giant tree costs as much as this many in a pass over the whole matrix.
_OUTSIDE_PENALTY = 3


def filtered_boruvka(A: Undirected, best: str, trace: Trace) -> Edges:
    """Return the edges of the forest, sorted by (u, v)."""
    if A.nvals < _FILTER_FROM_ENTRIES or not all_tie(A.sides[0]):
        return _light_then_heavy(A, best, trace)
    pattern, weights = Undirected(*(side.with_values(None) for side in A.sides)), A.sides[0].values
    a, b, stars = first_round(pattern)
    trace.record(A.n - len(a), len(a))
    if _worth_filtering(A):
        u, v, _ = _light_then_heavy(pattern, best, trace, stars)
    else:
        u, v, _ = _join_trees(pattern, stars, A.n - len(a), best, trace)
    forest = arrange(np.append(np.minimum(a, b), u), np.append(np.maximum(a, b), v), (A.n, A.n)).pattern
    return forest.row_indices(), forest.indices.copy(), np.full(forest.nvals, 1 if weights is None else weights[0])


def _light_then_heavy(A: Undirected, best: str, trace: Trace, stars: Array | None = None) -> Edges:
    """Return the edges of the forest, or those that it has beyond the trees whose roots are given in ``stars``."""
    filtering, has_edges = _worth_filtering(A), _has_edges(A)
    if filtering:
        u, v, w = _light_part(A, _LIGHT_EDGES * int(np.count_nonzero(has_edges)), best)
    else:
        u, v, w = collected(upper_strips(A), A.nvals // 2)
    run, edges = Boruvka(len(u), A.n, trace), EdgeArray(_pairs(u, v), w if stars is None else None, best)
    history = run.span(edges, A.n) if stars is None else run.resume(edges, stars, has_edges)
    del edges
    light = take_edges((u, v, w), np.flatnonzero(run.chosen))
    if not filtering:
        return light
    del u, v, w
    return _merged(light, _join_trees(A, tree_labels(history, A.n), run.components, best, trace), A.n)


def _join_trees(A: Undirected, labels: Array, trees: int, best: str, trace: Trace) -> Edges:
    """Return the edges that the forest has beyond so many trees, each labelled by one of its vertices."""
    has_edges = _has_edges(A)
    in_giant = labels == commonest(labels, has_edges)
    outside = np.flatnonzero(has_edges & ~in_giant)
    entries = sum(int(side.offsets[1:].take(outside).sum() - side.offsets.take(outside).sum()) for side in A.sides)
    if in_order := _OUTSIDE_PENALTY * entries > A.nvals:
        u, v, w = between_trees(A, labels)
    else:
        u, v, w = beside_the_giant(A, labels, in_giant, outside, best)
    # Number the trees densely, the giant first.
    roots, number = outside.compress(labels.take(outside) == outside), np.zeros(A.n, index_type(A.n))
    number[roots] = np.arange(1, len(roots) + 1)
    run, ends = Boruvka(len(u), trees, trace), _pairs(*(number.take(labels.take(end)) for end in (u, v)))
    tie_break = None if in_order else lambda edges: u.take(edges) * A.n + v.take(edges)
    run.span(EdgeArray(ends, w, best, tie_break), len(roots) + 1)
    return take_edges((u, v, w), np.flatnonzero(run.chosen))


def _worth_filtering(A: Undirected) -> bool:
    return A.nvals >= max(_FILTER_FROM_DEGREE * A.n, _FILTER_FROM_ENTRIES)


def _has_edges(A: Undirected) -> Array:
    return np.logical_or.reduce([side.offsets[1:] > side.offsets[:-1] for side in A.sides])


def _pairs(u: Array, v: Array) -> Array:
    ends = np.empty((len(u), 2), np.int64)
    for block in blocks(len(u), 1 << 14):
        ends[block, 0], ends[block, 1] = u[block], v[block]
    return ends


def _merged(ordered: Edges, others: Edges, n: int) -> Edges:
    u, v, w = (np.concatenate(pair) for pair in zip(ordered, others, strict=True))
    # The stable sort merges runs that are in order already.
    return take_edges((u, v, w), (u * n + v).argsort(kind="stable"))


def _light_part(A: Undirected, count: float, best: str) -> Edges:
    """Return about the first ``count`` edges in (weight, u) order, sorted by (u, v)."""
    side = A.sides[0]
    entries = np.linspace(0, side.nvals - 1, _SAMPLE).astype(np.int64)
    lesser_end = np.minimum(side.row_of(entries), side.indices[entries])
    weights = np.ones(_SAMPLE, np.int32) if side.values is None else side.values[entries]
    cost = weights if best == "min" else -weights if weights.dtype.kind == "f" else ~weights
    last = np.lexsort((lesser_end, cost))[min(int(_SAMPLE * 2 * count / A.nvals), _SAMPLE - 1)]
    weight, row, better = weights[last], int(lesser_end[last]) + 1, "<" if best == "min" else ">"

    def light(strip: Sparse, start: int) -> Sparse:
        return select(strip, better + "=" if start < row else better, weight)

    return collected(upper_strips(A, light, row), int(1.25 * count))
