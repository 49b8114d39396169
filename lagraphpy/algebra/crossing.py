"""The edges that join different trees, picked out of the matrix: ``E = A<f[u] ≠ f[v]>``."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.nearest import lighter, put_weight, weight_at
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team

Edges = tuple[Array, Array, Array | None]

# The light part has this many edges for each vertex that has any, which is enough for a giant tree.
_LIGHT_EDGES = 1.0
# With fewer entries than this for each vertex, spanning a light part first saves less than it costs.
_LIGHT_FROM_DEGREE = 9
_SAMPLE = 1 << 12
# Entries are listed so many at a time, which stay in the cache until they are tested.
_PIECE = 1 << 15


class Limit(NamedTuple):
    """The edges that are lighter than ``weight``, or as heavy and with their lesser end below ``row``."""

    weight: Any
    row: int


def light_limits(A: Undirected, best: str = "min") -> list[Limit | None]:
    """Return the limits up to which edges are best spanned in turn: in a dense graph a light part, and then None.

    >>> lg.algebra.light_limits(lg.algebra.Undirected(lg.generators.grid(9, 9).adjacency))
    [None]
    """
    side = A.sides[0]
    if A.nvals < max(_LIGHT_FROM_DEGREE * A.n, _SAMPLE):
        return [None]
    entries = np.linspace(0, side.nvals - 1, _SAMPLE).astype(np.int64)
    lesser_end = np.minimum(side.row_of(entries), side.indices[entries])
    weights = np.ones(_SAMPLE, np.int64) if side.values is None else side.values[entries]
    share = 2 * _LIGHT_EDGES * A.n * _have_edges(A, _some_vertices(A.n)).mean() / A.nvals
    last = np.lexsort((lesser_end, costs(weights, best)))[int(_SAMPLE * share)]
    return [Limit(weights[last], int(lesser_end[last]) + 1), None]


def costs(weights: Array, best: str) -> Array:
    """Return values that ascend from the best weight. Inverting the bits reverses integers without overflow."""
    return weights if best == "min" else -weights if weights.dtype.kind == "f" else ~weights


def _some_vertices(n: int) -> Array:
    # An odd stride does not fall into step with a numbering that is built on powers of two.
    return np.arange(0, n, n // 500 | 1)


def _have_edges(A: Undirected, vertices: Array) -> Array:
    return np.logical_or.reduce([side.offsets[vertices + 1] > side.offsets[vertices] for side in A.sides])


def crossing(A: Undirected, labels: Array, best: str, limit: Limit | None, every: int) -> Edges:
    """Return ``(u, v, weights)``, with u < v, for the edges between trees that are within the limit.

    An edge is in the rows of both its ends, so the rows of the giant tree need not be read. With ``every`` above 1,
    only one row in so many is. Without weights, of a run of entries in a row that reach one tree, the first will do.
    """
    some = _some_vertices(A.n)
    trees, sizes = np.unique(labels[some[_have_edges(A, some)]], return_counts=True)
    giant = int(trees[sizes.argmax()]) if len(trees) else -1
    find = _find_compiled if compiling(A._size) else _find_plain
    pieces = [piece for side in A.sides for piece in find(side, labels, giant, best, limit, every)]
    u, v, weights = zip(*pieces, strict=True)
    return team.concatenate(u), team.concatenate(v), None if weights[0] is None else team.concatenate(weights)


def _find_plain(A: Sparse, labels: Array, giant: int, best: str, limit: Limit | None, every: int) -> list[Edges]:
    u, v, weights = A.row_indices(), A.indices, np.ones(A.nvals, np.int64) if A.values is None else A.values
    wanted = (u % every == 0) & (labels[u] != giant) & (labels[u] != labels[v])
    wanted &= (u < v) | (labels[v] == giant) | (every > 1)
    if limit is not None:
        bound = costs(np.array([limit.weight], weights.dtype), best)
        wanted &= (costs(weights, best) < bound) | ((weights == limit.weight) & (np.minimum(u, v) < limit.row))
    entries = np.flatnonzero(wanted)
    if A.values is None:
        entries = entries[(np.diff(u[entries], prepend=-1) != 0) | (np.diff(labels[v[entries]], prepend=-1) != 0)]
    u, v = np.sort([u[entries], v[entries]], axis=0).astype(labels.dtype)
    return [(u, v, None if A.values is None else weights[entries])]


def _find_compiled(A: Sparse, labels: Array, giant: int, best: str, limit: Limit | None, every: int) -> list[Edges]:
    n, dtype, rows = A.shape[0], np.dtype(np.int64) if A.values is None else A.dtype, (A.offsets, A.indices, A.values)
    bound = None if limit is None else (dtype.type(limit.weight), limit.row)
    list_entries, test_entries = (kernel.given(HEAVIEST=best == "max") for kernel in (_list_entries, _test_entries))

    def find(span: tuple[int, int]) -> list[Edges]:
        (start, stop), pieces, entries = span, list[Edges](), np.empty(_PIECE, np.int64)
        start += -start % every
        while start < stop or not pieces:
            room = max(_PIECE, int(A.offsets[start + 1] - A.offsets[start]) if start < stop else 0)
            entries = entries if len(entries) >= room else np.empty(room, np.int64)
            u, v = np.empty((2, room), index_type(n))
            weights = None if A.values is None else np.empty(room, dtype)
            start, count = list_entries(start, stop, every, rows, labels, giant, bound, u, entries)
            count = test_entries(count, every > 1, rows, labels, giant, bound, entries, u, v, weights)
            pieces.append((u[:count].copy(), v[:count].copy(), None if weights is None else weights[:count].copy()))
        return pieces

    return [piece for pieces in team.each(find, team.spans(n, every * team.GRAIN // 8)) for piece in pieces]


@inline
def _within(bound: Any, weight: Any, lesser_end: int) -> bool:
    if bound is None:
        return True
    return lighter(weight, bound[0]) | ((weight == bound[0]) & (lesser_end < bound[1]))


@loop
def _list_entries(
    start: int, stop: int, every: int, rows: Any, labels: Array, giant: int, bound: Any, owners: Out, entries: Out
) -> tuple[int, int]:
    """List the light entries of rows outside the giant, while there is room. Return the next row, and their number."""
    offsets, _, values = rows
    count = 0
    for u in range(start, stop, every):
        if labels[u] != giant:
            if count + offsets[u + 1] - offsets[u] > len(owners):
                return u, count
            # An entry whose lesser end is its column is left to that row, unless the row is in the giant.
            for entry in range(offsets[u], offsets[u + 1]):
                owners[count], entries[count] = u, entry
                count += _within(bound, weight_at(values, entry), 0)
    return stop, count


@loop
def _test_entries(
    listed: int,
    both_ways: bool,
    rows: Any,
    labels: Array,
    giant: int,
    bound: Any,
    entries: Array,
    lesser: Out,
    greater: Out,
    weights: Out | None,
) -> int:
    """Keep the listed entries that join two trees, and return their number. ``lesser`` comes with their rows."""
    _, indices, values = rows
    count, last_row, last_tree = 0, -1, -1
    for k in range(listed):
        if k + 32 < listed:
            prefetch(indices, entries[k + 32])
            prefetch(labels, indices[entries[k + 12]])
        u, v, weight = lesser[k], indices[entries[k]], weight_at(values, entries[k])
        tree = labels[v]
        wanted = (tree != labels[u]) & ((u < v) | (tree == giant) | both_ways) & _within(bound, weight, min(u, v))
        if weights is None:
            repeated = (u == last_row) & (tree == last_tree)
            last_row, last_tree = u if wanted else last_row, tree if wanted else last_tree
            wanted &= not repeated
        lesser[count], greater[count] = min(u, v), max(u, v)
        put_weight(weights, count, weight)
        count += wanted
    return count
