"""An array of the edges between trees, read as their incidence matrix E, which has a row for each edge."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.crossing import crossing
from lagraphpy.algebra.light import costs
from lagraphpy.algebra.nearest import Hooks, lighter, put_weight, weight_at
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.pointers import Trees
from lagraphpy.algebra.products import scatter
from lagraphpy.engine import Array, Out, atomic_min, compare_and_swap, compiling, inline, loop, prefetch, team
from lagraphpy.errors import GraphError, require_choice, require_count

_NO_OFFER = 2**63 - 1
# A key has this many bits for an edge's number, below those that follow its weight.
_NUMBER_BITS = 36
_NUMBER = (1 << _NUMBER_BITS) - 1


class EdgeArray:
    """The edges of ``A`` between different ``trees``, in the order (weight, u, v), with the ``best`` weight first.

    It may leave out an edge where a better one joins the same trees, and if ``best`` is "any", wherever the others
    connect as much. With ``every`` it holds a sample: the edges of one row in so many.

    >>> A = lg.algebra.Undirected(lg.Graph.from_edges([0, 1, 2, 0], [1, 2, 3, 3], [1, 7, 2, 5]).adjacency)
    >>> trees = lg.algebra.Trees(np.array([0, 0, 2, 2]))
    >>> edges = lg.algebra.EdgeArray(A, trees)
    >>> hooks = edges.lightest()
    >>> len(edges), sorted(zip(hooks.roots.tolist(), hooks.parents.tolist())), int(hooks.weights.max())
    (2, [(0, 0), (2, 0)], 5)
    """

    def __init__(self, A: Undirected, trees: Trees, best: str = "min", *, every: int = 1) -> None:
        require_choice("best", best, ("min", "max", "any"))
        if trees.n != A.n:
            raise GraphError(f"the trees have {trees.n} vertices, but the matrix has {A.n}")
        self._trees, self._best, self._compiled = trees, best, compiling(A._size)
        labels = trees._flatten()
        columns = zip(*crossing(A, labels, best, require_count("every", every, least=1)), strict=True)
        self._edges: Any = tuple(None if pieces[0] is None else team.concatenate(pieces) for pieces in columns)
        del columns  # the pieces, whose memory the arrays below can use
        u, v, _ = self._edges
        # The trees at the two ends of each edge, and its key. Each block is kept compact where it lies.
        self._blocks = team.spans(len(u)) if self._compiled else [(0, len(u))]
        if self._compiled:
            self._ends, self._keys = np.empty(2 * len(u), labels.dtype), np.empty(len(u), np.int64)
            self._offers = team.full(A.n if len(u) else 0, _NO_OFFER, np.int64)
            kernel = _place.given(HEAVIEST=best == "max")
            team.apply(kernel, self._blocks, self._edges, labels, self._ends, self._keys)
        else:
            weights = np.ones(len(u), int) if self._edges[2] is None else self._edges[2]
            order = np.lexsort((v, u, costs(weights, best)))
            self._edges = u[order], v[order], None if self._edges[2] is None else weights[order]
            self._ends, self._keys = labels[np.column_stack(self._edges[:2])], np.arange(len(u))

    def __len__(self) -> int:
        return sum(stop - start for start, stop in self._blocks)

    def lesser_neighbors(self) -> tuple[Array, Array]:
        """Return the roots beside a lesser one, and the least such for each: ``A min.second f`` between the trees."""
        if not self._compiled:
            least = scatter(self._trees.n, self._ends.max(axis=1), self._ends.min(axis=1), "min")
            roots = np.flatnonzero(least < self._trees.n)
            return roots, least[roots]
        roots = self._offered(_offer_lesser)
        least = np.empty_like(roots)
        team.apply(_take_offers, len(roots), roots, self._offers, least)
        return roots, least

    def lightest(self) -> Hooks:
        """Hook each tree along its lightest edge, ``Eᵀ min.second rank``. Of a mutual pair, the lesser stays a root."""
        u, v, weights = self._edges
        if not self._compiled:
            least = scatter(self._trees.n, self._ends, self._keys, "min")
            roots = np.flatnonzero(least < len(u))
            chosen = least[roots]
            others = self._ends[self._keys.searchsorted(chosen)].sum(axis=1) - roots
            stays = (least[others] == chosen) & (roots < others)
            edges = u[chosen], np.where(stays, u[chosen], v[chosen]), None if weights is None else weights[chosen]
            return Hooks(roots, np.where(stays, roots, others), *edges)
        roots = self._offered(_offer_edges.given(HEAVIEST=self._best == "max"), self._edges, self._keys)
        parents, ends = np.empty_like(roots), np.empty((2, len(roots)), u.dtype)
        edges = ends[0], ends[1], None if weights is None else np.empty(len(roots), weights.dtype)
        team.apply(_follow_offers, len(roots), roots, self._edges, self._keys, self._ends, self._offers, parents, edges)
        team.apply(_take_offers, len(roots), roots, self._offers, None)
        return Hooks(roots, parents, *edges)

    def contract(self) -> None:
        """After each hook and pointer jump, move the ends to their new roots, and drop the edges inside one tree."""
        f = self._trees._parents
        if self._compiled:
            stops = team.apply(_contract, self._blocks, f, self._ends, self._keys)
            self._blocks = [(start, stop) for (start, _), stop in zip(self._blocks, stops, strict=True) if stop > start]
        else:
            apart = f[self._ends[:, 0]] != f[self._ends[:, 1]]
            self._ends, self._keys = f[self._ends[apart]], self._keys[apart]
            self._blocks = [(0, len(self._keys))]

    def _offered(self, kernel: Any, *arguments: Any) -> Array:
        """Run a kernel that makes offers to the trees, and return those that had one, in no order."""
        found = np.empty_like(self._ends)
        counts = team.apply(kernel, self._blocks, *arguments, self._ends, self._offers, found)
        return team.concatenate(
            [found[:0], *(found[2 * b[0] :][:c] for b, c in zip(self._blocks, counts, strict=True))]
        )


@inline
def _rough_rank(weights: Array | None, number: int, lesser_end: int) -> Any:
    """Return 28 bits that never fall as the edges get worse: the top of the weight as a float32."""
    if weights is None:
        return min(lesser_end, 1 << 26)
    bits = np.int64(np.float32(np.float32(weights[number]) + np.float32(0.0)).view(np.int32))
    rank = (bits ^ ((bits >> 31) & 0x7FFFFFFF)) >> 4
    return ~rank if lighter(1, 0) else rank


@loop
def _place(start: int, stop: int, edges: Any, labels: Array, ends: Out, keys: Out) -> None:
    u, v, weights = edges
    for k in range(start, stop):
        ends[2 * k], ends[2 * k + 1] = labels[u[k]], labels[v[k]]
        keys[k] = _rough_rank(weights, k, u[k]) << _NUMBER_BITS | k


@loop
def _offer_lesser(start: int, stop: int, ends: Array, offers: Out, found: Out) -> int:
    count = 0
    for k in range(start, stop):
        lesser, greater = min(ends[2 * k], ends[2 * k + 1]), max(ends[2 * k], ends[2 * k + 1])
        if lesser < offers[greater]:
            found[2 * start + count] = greater
            count += atomic_min(offers, greater, lesser) == _NO_OFFER
    return count


@loop
def _take_offers(start: int, stop: int, roots: Array, offers: Out, taken: Out | None) -> None:
    for k in range(start, stop):
        if taken is not None:
            taken[k] = offers[roots[k]]
        offers[roots[k]] = _NO_OFFER


@inline
def _precedes(offer: int, held: int, edges: Any, keys: Array) -> bool:
    """Compare two offers, each a rough rank above a place in the array. Equal ranks are settled by (weight, u, v)."""
    if offer >> _NUMBER_BITS != held >> _NUMBER_BITS:
        return offer < held
    u, v, weights = edges
    a, b = keys[offer & _NUMBER] & _NUMBER, keys[held & _NUMBER] & _NUMBER
    if weight_at(weights, a) != weight_at(weights, b):
        return lighter(weight_at(weights, a), weight_at(weights, b))
    return u[a] < u[b] if u[a] != u[b] else v[a] < v[b] if v[a] != v[b] else a < b


@loop
def _offer_edges(start: int, stop: int, edges: Any, keys: Array, ends: Array, offers: Out, found: Out) -> int:
    count = 0
    for half in range(2 * start, 2 * stop):
        if half + 32 < 2 * stop:
            prefetch(offers, ends[half + 32])
        tree, offer = ends[half], keys[half >> 1] & ~_NUMBER | half >> 1
        held = offers[tree]
        while _precedes(offer, held, edges, keys):
            expected, held = held, compare_and_swap(offers, tree, held, offer)
            if held == expected:
                found[2 * start + count] = tree
                count += held == _NO_OFFER
                break
    return count


@loop
def _follow_offers(
    start: int, stop: int, roots: Array, edges: Any, keys: Array, ends: Array, offers: Array, parents: Out, chosen: Out
) -> None:
    (u, v, weights), (chosen_u, chosen_v, chosen_weights) = edges, chosen
    for k in range(start, stop):
        if k + 24 < stop:
            prefetch(offers, roots[k + 24])
            far, near = offers[roots[k + 16]] & _NUMBER, offers[roots[k + 8]] & _NUMBER
            prefetch(ends, 2 * far)
            prefetch(keys, far)
            prefetch(offers, ends[2 * near] + ends[2 * near + 1] - roots[k + 8])
        root, offer = roots[k], offers[roots[k]]
        place = offer & _NUMBER
        other, number = ends[2 * place] + ends[2 * place + 1] - root, keys[place] & _NUMBER
        stays = (offers[other] == offer) & (root < other)
        parents[k], chosen_u[k], chosen_v[k] = root if stays else other, u[number], u[number] if stays else v[number]
        put_weight(chosen_weights, k, weight_at(weights, number))


@loop
def _contract(start: int, stop: int, f: Array, ends: Out, keys: Out) -> int:
    kept = start
    for k in range(start, stop):
        a, b = f[ends[2 * k]], f[ends[2 * k + 1]]
        ends[2 * kept], ends[2 * kept + 1], keys[kept] = a, b, keys[k]
        kept += a != b
    return kept
