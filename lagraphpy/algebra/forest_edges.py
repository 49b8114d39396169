"""The edges along which trees were hooked, as one list in the order (u, v)."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from lagraphpy.algebra import sorting
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.nearest import Hooks, put_weight, weight_at
from lagraphpy.algebra.pointers import as_vertices
from lagraphpy.algebra.sparse import require_length
from lagraphpy.engine import Array, Out, compiling, loop, team


def forest_edges(n: int, rounds: Sequence[Hooks]) -> tuple[Array, Array, Array]:
    """Return ``(u, v, weights)`` for the hooks of one round or more among n vertices, with u < v, and no edge twice.

    >>> G = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [5, 3, 4])
    >>> lg.algebra.forest_edges(4, [lg.algebra.lightest_edges(lg.algebra.Undirected(G.adjacency))])
    (array([0, 1, 2]), array([1, 2, 3]), array([5, 3, 4]))
    """
    parts = [(as_vertices(hooks.u, n, "end"), as_vertices(hooks.v, n, "end"), hooks.weights) for hooks in rounds]
    for a, b, values in parts:
        require_length(b, len(a), "list of ends")
        require_length(a if values is None else values, len(a), "list of weights")
    if not compiling(2 * n) or not sorting.fits((n, n)):
        *ends, given = zip(*parts, strict=True)
        u, v = np.sort([np.concatenate(side) for side in ends], axis=0).astype(np.int64)
        order = np.unique(np.column_stack([u, v]), axis=0, return_index=True)[1]
        order = order[u[order] != v[order]]
        return u[order], v[order], np.ones(len(order), np.int64) if given[0] is None else np.concatenate(given)[order]

    blocks = [(*span, *part) for part in parts for span in team.spans(len(part[0]), 8 * team.GRAIN)]
    sizes = team.each(lambda block: _count(*block[:4]), blocks)
    places, count = [0, *accumulate(sizes)], sum(sizes)
    lesser, greater = np.empty((2, count), index_type(n))
    unsorted = None if parts[0][2] is None else np.empty(count, parts[0][2].dtype)
    team.each(lambda k: _list(*blocks[k], places[k], places[k + 1], lesser, greater, unsorted), range(len(blocks)))
    _, v, order, _, _ = sorting.sort_entries(lesser, greater, (n, n), False, index_type(count))
    u, weights = np.empty_like(v), np.empty(len(v), np.int64 if unsorted is None else unsorted.dtype)
    team.apply(_gather, len(v), order, lesser, unsorted, u, weights)
    return u, v, weights


def _count(start: int, stop: int, a: Array, b: Array) -> int:
    """Count the hooks that are along an edge."""
    return int(np.count_nonzero(a[start:stop] != b[start:stop]))


@loop
def _list(
    start: int, stop: int, a: Array, b: Array, values: Array | None, place: int, end: int, u: Out, v: Out, w: Out | None
) -> None:
    for k in range(start, stop):
        if place < end:
            u[place], v[place] = min(a[k], b[k]), max(a[k], b[k])
            put_weight(w, place, weight_at(values, k))
            place += a[k] != b[k]


@loop
def _gather(start: int, stop: int, order: Array, lesser: Array, values: Array | None, u: Out, weights: Out) -> None:
    for k in range(start, stop):
        u[k], weights[k] = lesser[order[k]], weight_at(values, order[k])
