"""The edges along which trees were hooked, as one list in the order (u, v)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.nearest import Hooks, put_weight, weight_at
from lagraphpy.algebra.pointers import as_vertices
from lagraphpy.algebra.sparse import require_length
from lagraphpy.engine import Array, Out, atomic_add, compiling, inline, loop, team


def forest_edges(n: int, rounds: Sequence[Hooks]) -> tuple[Array, Array, Array]:
    """Return ``(u, v, weights)`` for the hooks of one round or more among n vertices, with u < v.

    >>> G = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [5, 3, 4])
    >>> lg.algebra.forest_edges(4, [lg.algebra.lightest_edges(lg.algebra.Undirected(G.adjacency))])
    (array([0, 1, 2]), array([1, 2, 3]), array([5, 3, 4]))
    """
    parts = [(as_vertices(hooks.u, n, "end"), as_vertices(hooks.v, n, "end"), hooks.weights) for hooks in rounds]
    for a, b, values in parts:
        require_length(b, len(a), "list of ends")
        require_length(a if values is None else values, len(a), "list of weights")
    if not compiling(2 * n):
        *ends, given = zip(*parts, strict=True)
        u, v = np.sort([np.concatenate(side) for side in ends], axis=0).astype(np.int64)
        order = np.lexsort((v, u))
        order = order[u[order] != v[order]]
        return u[order], v[order], np.ones(len(order), np.int64) if given[0] is None else np.concatenate(given)[order]

    # A counting sort by u. `places` holds the size of each row, then its start, and in the end its stop.
    places, spans = team.full(n, 0, index_type(n + sum(len(a) for a, _, _ in parts))), team.spans(n)
    for a, b, _ in parts:
        team.apply(_count, len(a), a, b, places)
    totals = team.each(lambda span: int(places[slice(*span)].sum()), spans)
    firsts, count = np.cumsum([0, *totals]).tolist(), sum(totals)
    team.each(lambda k: _start_rows(*spans[k], firsts[k], places), range(len(spans)))
    u, v = np.empty(count, np.int64), np.empty(count, np.int64)
    weights = None if parts[0][2] is None else np.empty(count, parts[0][2].dtype)
    for a, b, values in parts:
        team.apply(_deal, len(a), a, b, values, places, u, v, weights)
    team.apply(_sort_rows, n, places, u, v, weights)
    return u, v, team.full(count, 1, np.int64) if weights is None else weights


@loop
def _count(start: int, stop: int, a: Array, b: Array, sizes: Out) -> None:
    for k in range(start, stop):
        atomic_add(sizes, min(a[k], b[k]), a[k] != b[k])


@loop
def _start_rows(start: int, stop: int, first: int, places: Out) -> None:
    for row in range(start, stop):
        places[row], first = first, first + places[row]


@loop
def _deal(
    start: int, stop: int, a: Array, b: Array, values: Array | None, places: Out, u: Out, v: Out, weights: Out | None
) -> None:
    for k in range(start, stop):
        if a[k] != b[k]:
            place = atomic_add(places, min(a[k], b[k]), 1)
            u[place], v[place] = min(a[k], b[k]), max(a[k], b[k])
            put_weight(weights, place, weight_at(values, k))


@inline
def _shell_sort(first: int, end: int, v: Out, weights: Out | None) -> None:
    gap = 1
    while 9 * gap < end - first:
        gap = 3 * gap + 1
    while gap:
        for k in range(first + gap, end):
            column, weight, place = v[k], weight_at(weights, k), k
            while place >= first + gap and v[place - gap] > column:
                v[place] = v[place - gap]
                put_weight(weights, place, weight_at(weights, place - gap))
                place -= gap
            v[place] = column
            put_weight(weights, place, weight)
        gap //= 3


@loop
def _sort_rows(start: int, stop: int, stops: Array, u: Array, v: Out, weights: Out | None) -> None:
    if start < stop:
        first = stops[start - 1] if start else 0
        for k in range(first + 1, stops[stop - 1]):
            if (u[k] == u[k - 1]) & (v[k] < v[k - 1]):
                _shell_sort(stops[u[k] - 1] if u[k] else 0, stops[u[k]], v, weights)
