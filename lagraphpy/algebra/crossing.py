"""The edges that join different trees, picked out of the matrix: ``E = A<f[u] ≠ f[v]>``.

An edge is in the rows of both its ends. So once one tree is a giant, with most of the entries, its rows need not be
read, and of another row's edges to it the best will do. Where any edge will do, a row is read only as far as its first
edge to the giant. Edges then count from either end, so that one is missed only if both its ends have joined the giant.

Without weights, of a run of edges in a row that reach one tree, the first will do.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from lagraphpy.algebra.light import costs
from lagraphpy.algebra.nearest import lighter, put_weight, weight_at
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, no_unrolling, prefetch, team

Edges = tuple[Array, Array, Array | None]

# Edges are gathered in pieces of about so many, which stay in the cache.
_PIECE = 8 * team.GRAIN
_NO_GIANT = -1


def crossing(A: Undirected, labels: Array, best: str, every: int) -> list[Edges]:
    """Return pieces of ``(u, v, weights)``, with u < v. With ``every`` above 1, only one row in so many is read."""
    # An odd stride does not fall into step with a numbering that is built on powers of two.
    ends = np.concatenate([side.indices[:: side.nvals // 500 | 1] for side in A.sides])
    trees, sizes = np.unique(labels[ends], return_counts=True)
    giant = int(trees[sizes.argmax()]) if 2 * sizes.max(initial=0) > sizes.sum() else _NO_GIANT
    if not compiling(A._size):
        return [_plain(side, labels, giant, best, every) for side in A.sides]
    if giant == _NO_GIANT and every == 1:
        return [piece for side in A.sides for piece in _from_all_rows(side, labels)]
    return [piece for side in A.sides for piece in _from_some_rows(side, labels, giant, best, every)]


def _plain(A: Sparse, labels: Array, giant: int, best: str, every: int) -> Edges:
    u, v, weights = A.row_indices(), A.indices, np.ones(A.nvals, np.int64) if A.values is None else A.values
    read, hasty = (u % every == 0) & (labels[u] != giant) & (labels[u] != labels[v]), best == "any" and giant >= 0
    if hasty:
        reached = np.append(0, np.cumsum(labels[v] == giant))
        read &= reached[:-1] == reached[A.offsets[u]]
    inward = np.flatnonzero(read & (labels[v] == giant))
    inward = inward[np.lexsort((costs(weights[inward], best), u[inward]))]
    others = np.flatnonzero(read & (labels[v] != giant) & ((u < v) | (every > 1 or hasty)))
    if A.values is None:
        others = others[(np.diff(u[others], prepend=-1) != 0) | (np.diff(labels[v[others]], prepend=-1) != 0)]
    entries = np.append(inward[np.diff(u[inward], prepend=-1) != 0], others)
    u, v = np.sort([u[entries], v[entries]], axis=0).astype(labels.dtype)
    return u, v, None if A.values is None else weights[entries]


def _room(A: Sparse, labels: Array, size: int) -> Edges:
    weights = None if A.values is None else np.empty(size, A.dtype)
    return np.empty(size, labels.dtype), np.empty(size, labels.dtype), weights


def _first(edges: Edges, count: int) -> Edges:
    u, v, weights = edges
    return u[:count].copy(), v[:count].copy(), None if weights is None else weights[:count].copy()


def _from_all_rows(A: Sparse, labels: Array) -> list[Edges]:
    def find(span: tuple[int, int]) -> Edges:
        room = _room(A, labels, int(A.offsets[span[1]] - A.offsets[span[0]]) + 1)
        return _first(room, _read_entries(*span, (A.offsets, A.indices, A.values), labels, *room))

    starts = A.offsets.searchsorted(np.arange(_PIECE, A.nvals, _PIECE)).tolist()
    return team.each(find, list(pairwise([0, *starts, A.shape[0]])))


def _from_some_rows(A: Sparse, labels: Array, giant: int, best: str, every: int) -> list[Edges]:
    kernel, matrix = _read_rows.given(HEAVIEST=best == "max"), (A.offsets, A.indices, A.values)

    def find(span: tuple[int, int]) -> list[Edges]:
        rows, pieces, place = np.empty(span[1] - span[0], labels.dtype), list[Edges](), 0
        rows = rows[: _list_rows(*span, every, A.offsets, labels, giant, rows)]
        while place < len(rows) or not pieces:
            longest = int(A.offsets[rows[place] + 1] - A.offsets[rows[place]]) if len(rows) else 0
            room = _room(A, labels, _PIECE + longest)
            place, count = kernel(place, rows, matrix, labels, giant, every > 1 or best == "any", best == "any", *room)
            pieces.append(_first(room, count))
        return pieces

    return [piece for pieces in team.each(find, team.spans(-(-len(labels) // every), 1 << 9)) for piece in pieces]


@loop
def _read_entries(
    start: int, stop: int, matrix: Any, labels: Array, lesser: Out, greater: Out, weights: Out | None
) -> int:
    """Read the entries of some rows in one run. A loop over each row would mispredict the end of every short one."""
    offsets, indices, values = matrix
    first, size = offsets[start], offsets[stop] - offsets[start]
    for k in range(size):
        lesser[k] = 0
    for row in range(start, stop):
        lesser[offsets[row] - first] = row
    count = u = 0
    for k in range(size):
        u, v = max(u, lesser[k]), indices[first + k]
        lesser[count], greater[count] = u, v
        put_weight(weights, count, weight_at(values, first + k))
        count += (u < v) & (labels[u] != labels[v])
    if weights is not None:
        return count
    kept, last_row, last_tree = 0, -1, -1
    for k in range(count):
        u, v = lesser[k], greater[k]
        lesser[kept], greater[kept] = u, v
        kept += (u != last_row) | (labels[v] != last_tree)
        last_row, last_tree = u, labels[v]
    return kept


@loop
def _list_rows(start: int, stop: int, every: int, offsets: Array, labels: Array, giant: int, rows: Out) -> int:
    count = 0
    for u in range(start * every, stop * every, every):
        rows[count] = u
        count += (labels[u] != giant) & (offsets[u + 1] > offsets[u])
    return count


@inline
def _prefetch_row(indices: Array, values: Array | None, first: int) -> None:
    for entry in range(first, first + 32, 8):
        prefetch(indices, entry)
        if values is not None:
            prefetch(values, entry)


@loop
def _read_rows(
    start: int,
    rows: Array,
    matrix: Any,
    labels: Array,
    giant: int,
    both_ways: bool,
    hasty: bool,
    lesser: Out,
    greater: Out,
    weights: Out | None,
) -> tuple[int, int]:
    """Read rows while there is room for their edges. Return the place of the next row, and the number of edges."""
    no_unrolling()
    offsets, indices, values = matrix
    count = 0
    for k in range(start, len(rows)):
        if k + 12 < len(rows):
            prefetch(offsets, rows[k + 12])
            _prefetch_row(indices, values, offsets[rows[k + 4]])
        u = rows[k]
        first, end, mine = offsets[u], offsets[u + 1], labels[u]
        if count + end - first >= len(lesser):
            return k, count
        inward, least, last, floor = -1, weight_at(values, first), -1, -1 if both_ways else u
        for entry in range(first, end):
            if entry + 12 < end:
                prefetch(labels, indices[entry + 12])
            v, weight = indices[entry], weight_at(values, entry)
            tree = labels[v]
            if tree == giant:
                better = (inward < 0) | lighter(weight, least)
                inward, least = v if better else inward, weight if better else least
                if hasty:
                    break
            elif tree != mine and v > floor and (weights is not None or tree != last):
                lesser[count], greater[count], last = min(u, v), max(u, v), tree
                put_weight(weights, count, weight)
                count += 1
        if inward >= 0:
            lesser[count], greater[count] = min(u, inward), max(u, inward)
            put_weight(weights, count, least)
            count += 1
    return len(rows), count
