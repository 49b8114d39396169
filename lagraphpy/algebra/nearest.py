"""One neighbour for each vertex, by a reduction of its row: the first round of FastSV and of Borůvka's algorithm."""

from __future__ import annotations

from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.matrices import keep, union
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.products import pull
from lagraphpy.engine import Array, Out, compiling, inline, loop, no_unrolling, prefetch, team
from lagraphpy.errors import require_choice


class Hooks(NamedTuple):
    """Each of ``roots`` hooks onto the tree ``parents[k]``, along the edge ``(u[k], v[k])`` of weight ``weights[k]``.

    A root that stays one has itself for a parent, and ``u[k] == v[k]`` for no edge. Without weights, all edges weigh 1.
    """

    roots: Array
    parents: Array
    u: Array
    v: Array
    weights: Array | None


def first_neighbors(A: Undirected) -> Array:
    """Return ``f = min(v, g, g[g])`` for ``g = A min.secondi 1``, the least neighbour, which is first in its row.

    The second step joins the leaves of a hub that are less than the hub.

    >>> lg.algebra.first_neighbors(lg.Graph.from_edges([0, 1, 2], [3, 2, 3]).undirected_view).tolist()
    [0, 1, 1, 0]
    """
    if not compiling(A._size):
        first, vertices = A.pull(None, "min_secondi", initial=A.n), np.arange(A.n)
        first = np.where(first < A.n, first, vertices)
        return np.minimum.reduce([vertices, first, first[first]]).astype(index_type(A.n))
    first, least = np.empty(A.n, index_type(A.n)), np.empty(A.n, index_type(A.n))
    team.apply(_first_neighbors, A.n, tuple((side.offsets, side.indices) for side in A.sides), first)
    team.apply(_two_steps, A.n, first, least, grain=8 * team.GRAIN)
    return least


@loop
def _first_neighbors(start: int, stop: int, sides: Any, least: Out) -> None:
    """A vertex without neighbours gets itself."""
    for v in range(start, stop):
        first = len(least)
        for offsets, indices in sides:
            prefetch(indices, offsets[min(v + 32, stop)])
            if len(indices):
                # An empty row reads its successor's entry and ignores it, which is faster than a branch.
                u = indices[min(offsets[v], len(indices) - 1)]
                first = min(first, u + len(least) * (offsets[v] == offsets[v + 1]))
        least[v] = first if first < len(least) else v


@loop
def _two_steps(start: int, stop: int, first: Array, least: Out) -> None:
    for v in range(start, stop):
        least[v] = min(v, first[v], first[first[v]])


def lightest_edges(A: Undirected, best: str = "min") -> Hooks:
    """Hook each vertex along its lightest edge, ``A min.first 1``, or its heaviest if ``best`` is ``"max"``.

    Ties go to the least neighbour. Of two that chose each other the lesser stays a root, as does a vertex whose choice
    is a self-loop.

    >>> G = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [5, 3, 4])
    >>> lg.algebra.lightest_edges(lg.algebra.Undirected(G.adjacency)).parents.tolist()
    [1, 1, 1, 2]
    """
    require_choice("best", best, ("min", "max"))
    vertices, values = np.arange(A.n, dtype=index_type(A.n)), A.sides[0].values
    if compiling(A._size):
        nearest, weights = np.empty_like(vertices), None if values is None else np.empty(A.n, values.dtype)
        team.apply(_nearest.given(HEAVIEST=best == "max"), A.n, weighted_sides(A), nearest, weights)
        team.apply(_part_pairs, A.n, nearest)
        return Hooks(vertices, nearest, vertices, nearest, weights)
    B, nearest, weights = reduce(partial(union, combine=best), A.sides), vertices.copy(), None
    if values is not None:
        weights = pull(B, None, f"{best}_first")
        B = keep(B, weights[B.row_indices()] == B.values)
    joined = B.row_sizes() > 0
    nearest[joined] = B.indices[B.offsets[:-1][joined]]
    if weights is not None and B.values is not None:
        # The reduction does not tell 0.0 from -0.0.
        weights[joined] = B.values[B.offsets[:-1][joined]]
    nearest = np.where((nearest[nearest] == vertices) & (vertices < nearest), vertices, nearest)
    return Hooks(vertices, nearest, vertices, nearest, weights)


def weighted_sides(A: Undirected) -> tuple[Any, ...]:
    """Return each side's arrays, as loops take them."""
    return tuple((side.offsets, side.indices, side.values) for side in A.sides)


# Loops are given True for a maximum spanning forest.
HEAVIEST = False


@inline
def lighter(a: Any, b: Any) -> bool:
    """Whether weight a comes before weight b."""
    return a > b if HEAVIEST else a < b


@inline
def weight_at(values: Array | None, entry: int) -> Any:
    """Return an entry's weight, which is 1 where there are none. A plain 1 would turn a uint64 into a float."""
    return np.uint8(1) if values is None else values[entry]


@inline
def put_weight(values: Out | None, entry: int, weight: Any) -> None:
    """Write a weight, unless there are none."""
    if values is not None:
        values[entry] = weight


@inline
def _lightest_entry(values: Array | None, first: int, end: int) -> int:
    place = first
    if values is not None:
        least = values[first]
        for entry in range(first + 1, end):
            better = lighter(values[entry], least)
            place, least = entry if better else place, values[entry] if better else least
    return place


@loop
def _nearest(start: int, stop: int, sides: Any, nearest: Out, weights: Out | None) -> None:
    no_unrolling()
    for v in range(start, stop):
        nearest[v], found = v, False
        for offsets, indices, values in sides:
            if offsets[v] < offsets[v + 1]:
                entry = _lightest_entry(values, offsets[v], offsets[v + 1])
                u, weight, held = indices[entry], weight_at(values, entry), weight_at(weights, v)
                if not found or lighter(weight, held) or (weight == held and u < nearest[v]):
                    nearest[v], found = u, True
                    put_weight(weights, v, weight)


@loop
def _part_pairs(start: int, stop: int, nearest: Out) -> None:
    """Whether or not another thread has changed ``nearest[u]`` yet, the test comes out the same."""
    for v in range(start, stop):
        u = nearest[v]
        nearest[v] = v if (nearest[u] == v) & (v < u) else u
