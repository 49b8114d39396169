"""A filter for Borůvka: span the lightest edges first, then read only the rows outside the giant tree.

Osipov, Sanders, Singler, "The Filter-Kruskal minimum spanning tree algorithm", 2009.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected, select
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.edge_array import EdgeArray, pairs
from lagraphpy.algebra.pointers import commonest
from lagraphpy.algorithms.forests.boruvka import Boruvka
from lagraphpy.algorithms.forests.crossing import beside_the_giant, between_trees
from lagraphpy.algorithms.forests.strips import Edges, collected, take_edges, upper_strips
from lagraphpy.engine import Array
from lagraphpy.results import Trace

# Edges in the light part, for each vertex that has any.
_LIGHT_EDGES = 1.5
_SAMPLE = 1 << 12
# An entry outside the giant tree costs as much as this many in a pass over the whole matrix.
_OUTSIDE_PENALTY = 3


def has_edges(A: Undirected) -> Array:
    """Tell which vertices have an edge."""
    return np.logical_or.reduce([side.offsets[1:] > side.offsets[:-1] for side in A.sides])


def light_part(A: Undirected, best: str) -> Edges:
    """Return the first edges in (weight, u) order, enough for a giant tree, sorted by (u, v)."""
    side, count = A.sides[0], _LIGHT_EDGES * int(np.count_nonzero(has_edges(A)))
    entries = np.linspace(0, side.nvals - 1, _SAMPLE).astype(np.int64)
    lesser_end = np.minimum(side.row_of(entries), side.indices[entries])
    weights = np.ones(_SAMPLE, np.int32) if side.values is None else side.values[entries]
    cost = weights if best == "min" else -weights if weights.dtype.kind == "f" else ~weights
    last = np.lexsort((lesser_end, cost))[min(int(_SAMPLE * 2 * count / A.nvals), _SAMPLE - 1)]
    weight, row, better = weights[last], int(lesser_end[last]) + 1, "<" if best == "min" else ">"

    def light(strip: Sparse, start: int) -> Sparse:
        return select(strip, better + "=" if start < row else better, weight)

    return collected(upper_strips(A, light, row), int(1.25 * count))


def join_trees(A: Undirected, labels: Array, trees: int, best: str, trace: Trace) -> Edges:
    """Return the edges that the forest has beyond so many trees, each labelled by one of its vertices."""
    joined = has_edges(A)
    in_giant = labels == commonest(labels, joined)
    outside = np.flatnonzero(joined & ~in_giant)
    # Number the trees densely, the giant first.
    own = labels.take(outside)
    roots, number = outside.compress(own == outside), np.zeros(A.n, index_type(A.n))
    number[roots] = np.arange(1, len(roots) + 1)
    number[outside] = number.take(own)
    entries = sum(int(side.offsets[1:].take(outside).sum() - side.offsets.take(outside).sum()) for side in A.sides)
    if in_order := _OUTSIDE_PENALTY * entries > A.nvals:
        u, v, w = between_trees(A, number)
    else:
        u, v, w = beside_the_giant(A, number, in_giant, outside, best)
    run = Boruvka(len(u), trees, trace)
    tie_break = None if in_order else lambda edges: u.take(edges) * A.n + v.take(edges)
    run.span(EdgeArray(pairs(number.take(u), number.take(v)), w, best, tie_break), len(roots) + 1)
    return take_edges((u, v, w), np.flatnonzero(run.chosen))
