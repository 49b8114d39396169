"""The edge-array method, which keeps as many edges out of the array as the graph allows."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected
from lagraphpy.algebra.building import blocks, gather
from lagraphpy.algebra.edge_array import EdgeArray, pairs
from lagraphpy.algebra.pointers import flatten
from lagraphpy.algorithms.forests.boruvka import Boruvka, History, numbered, tree_labels
from lagraphpy.algorithms.forests.filtering import has_edges, join_trees, light_part
from lagraphpy.algorithms.forests.first_round import edges_to, first_round, sift
from lagraphpy.algorithms.forests.merging import MOST_VERTICES, keyed, merged
from lagraphpy.algorithms.forests.strips import Edges, collected, take_edges, upper_strips
from lagraphpy.results import Trace

# With fewer entries, the plain array is the fastest.
_FEW_ENTRIES = 1 << 13
# With fewer entries than this many for each vertex, the filter saves less than it costs.
_FILTER_FROM_DEGREE = 9


def edge_array(A: Undirected, best: str, trace: Trace) -> Edges:
    """Return the edges of the forest, sorted by (u, v)."""
    if A.nvals < _FEW_ENTRIES or A.n > MOST_VERTICES:
        return _span(collected(upper_strips(A)), A.n, best, trace)[0]
    filtering, weights = A.nvals >= _FILTER_FROM_DEGREE * A.n, A.sides[0].values
    if _all_tie(A.sides[0]):
        u, v, _ = _rows_first(Undirected(*(side.with_values(None) for side in A.sides)), best, trace, filtering)
        return u, v, np.full(len(u), 1 if weights is None else weights[0])
    if not filtering:
        return _rows_first(Undirected(A.whole()), best, trace, filtering)
    light, history = _span(light_part(A, best), A.n, best, trace)
    heavy = join_trees(A, tree_labels(history, A.n), A.n - len(light[0]), best, trace)
    return merged([keyed(light), keyed(heavy)], A.n)


def _span(edges: Edges, n: int, best: str, trace: Trace) -> tuple[Edges, History]:
    u, v, w = edges
    run = Boruvka(len(u), n, trace)
    history = run.span(EdgeArray(pairs(u, v), w, best), n)
    return take_edges(edges, np.flatnonzero(run.chosen)), history


def _rows_first(A: Undirected, best: str, trace: Trace, filtering: bool) -> Edges:
    """Run the first round on the matrix, and the others on the edges that it leaves between trees."""
    parents, weights, roots = first_round(A, best)
    trees, tied = len(roots), A.sides[0].values is None
    roots = roots.compress(has_edges(A).take(roots))
    trace.record(trees, A.n - trees if tied else A.nvals // 2)
    if len(roots) <= 1:
        return merged([edges_to(parents, weights)], A.n, tied=tied)
    stars = flatten(parents.copy())
    u, v, w = edges = light_part(A, best) if filtering else collected(upper_strips(A), A.nvals // 2)
    chosen, apart, ends = sift(u, v, parents, numbered(stars, roots))
    run = Boruvka(len(apart), trees, trace)
    history = run.span(EdgeArray(ends, None if tied else gather(w, apart), best), len(roots))
    del ends
    later = apart.compress(run.chosen)
    if filtering:
        heavy = join_trees(A, tree_labels([(stars, roots), *history], A.n), run.components, best, trace)
        return merged([edges_to(parents, weights), keyed(take_edges(edges, later)), keyed(heavy)], A.n, tied=tied)
    chosen[later] = True
    return take_edges(edges, np.flatnonzero(chosen))


def _all_tie(A: Sparse) -> bool:
    """Tell whether every entry has the very same value."""
    if A.values is None or not A.nvals:
        return True
    bits = A.values.view(f"u{A.values.itemsize}")
    return all((bits[block] == bits[0]).all() for block in blocks(len(bits)))
