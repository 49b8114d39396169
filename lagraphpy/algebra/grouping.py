"""Vertices in groups, and the moves from group to group that raise the modularity.

With ``P[v, labels[v]] = 1`` and a strength k for each vertex, the volumes of the groups are ``K = Pᵀ k``, and

    score[v, c] = (A plus.first P)[v, c] - price k[v] K[c]

is what v is worth to group c, where v itself is left out of both terms. Weights, strengths and volumes are integers,
so that no sum depends on its order.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.matrices import extract, keep, multiply
from lagraphpy.algebra.products import scatter
from lagraphpy.algebra.sparse import Sparse, as_indices, frozen, require_length, require_positions, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team
from lagraphpy.errors import GraphError

_NOTHING = np.empty(0, np.int64)
_ROWS_AHEAD = 4


class Moves(NamedTuple):
    """``vertices[i]`` would join the group ``targets[i]``, to which it has ``links[i]`` more weight than to its own."""

    vertices: Array
    targets: Array
    links: Array


class Grouping:
    """A group for each vertex of a symmetric matrix, which changes as moves are made.

    Parameters
    ----------
    A : Sparse
        A pattern, or positive int64 weights. The diagonal is not read.
    strengths, labels : integer arrays
        A label is any position.
    price : float
        For modularity, the resolution over the sum of the strengths.
    priority : integer array
        A different number for each label. Of two groups that score the same, the one with the lesser is better.
    within : integer array, optional
        A region for each vertex. Entries between two regions are not read.

    Examples
    --------
    >>> G, each = lg.generators.path(4, weighted=False), np.arange(4)
    >>> groups = Grouping(G.pattern, G.degrees, each, price=1 / 6, priority=each)
    >>> moves = groups.best_moves(each)
    >>> moves.targets, groups.make_independent(moves), groups.labels
    (array([1, 0, 3, 2]), array([ True, False,  True, False]), array([1, 1, 3, 3]))
    """

    # Once a large matrix has paid for the compiler, the small ones contracted from it use the loops too.
    _most_work = 0

    def __init__(
        self, A: Sparse, strengths: Array, labels: Array, *, price: float, priority: Array, within: Array | None = None
    ) -> None:
        require_sparse(A)
        n = A.shape[0]
        if A.shape[1] != n or (A.values is not None and (A.dtype != np.int64 or A.values.min(initial=1) < 1)):
            raise GraphError("the matrix must be square, and a pattern or of positive int64 weights")
        self._A, self._price, self._round = A, float(price), 0
        self._strengths, self._priority = _one_each(strengths, n, "strengths"), _one_each(priority, n, "priorities")
        self._labels = _one_each(labels, n, "labels").copy()
        self._within = _NOTHING if within is None else _one_each(within, n, "regions")
        self._volumes = scatter(n, self._labels, self._strengths, "plus")
        # For each group, the last round in which a vertex joined it, or minus the last in which one left.
        self._changed = np.zeros(n, np.int64)
        self._tallies: list[tuple[Array, Array]] = []
        self._grain = max(2 * team.GRAIN * n // (A.nvals + 4 * n + 1), 1)
        self.gain = 0.0
        """The sum of the rises in score of the moves made, or somewhat less."""

    @property
    def labels(self) -> Array:
        """The group of each vertex: a read-only view, which follows the moves."""
        return frozen(self._labels)

    @property
    def volumes(self) -> Array:
        """The sum of the strengths in each group: a read-only view, which follows the moves."""
        return frozen(self._volumes)

    def best_moves(self, vertices: Array) -> Moves:
        """Return ``argmax score[v, :]`` over the neighbours' groups, for the vertices that would gain by it."""
        vertices = self._positions(vertices)
        targets, links = self._best_compiled(vertices) if self._compiling() else self._best_plain(vertices)
        moving = np.flatnonzero(targets >= 0)
        return Moves(vertices.take(moving), targets.take(moving), links.take(moving))

    def make_independent(self, moves: Moves) -> Array:
        """Make a greedy independent set of the moves, in their order, and return a mask of those made.

        Two moves conflict if one joins the group that the other leaves. Without that, neither can lessen the other's
        links. A move is also dropped if those before it have changed the volumes so that it no longer gains. So
        every move made raises the modularity. This is sequential, but reads no edges.
        """
        vertices, targets, links = self._positions(moves[0]), self._positions(moves[1]), as_indices(moves[2], "links")
        for column in (targets, links):
            require_length(column, len(vertices), "list of moves")
        self._round += 1
        made, make = np.zeros(len(vertices), bool), _make if self._compiling() else _make.function
        state = self._strengths, self._price, self._round, self._labels, self._volumes, self._changed
        self.gain += make(vertices, targets, links, *state, made)
        return made

    def mark_outsiders(self, vertices: Array, marks: Array) -> None:
        """Mark the neighbours that these vertices have in other groups: ``marks |= A<between groups> any.pair x``."""
        A, labels, vertices = self._A, self._labels, self._positions(vertices)
        require_length(marks, len(labels), "mask")
        if self._compiling():
            team.apply(_mark, len(vertices), vertices, A.offsets, A.indices, labels, marks, grain=2 * self._grain)
        else:
            rows = extract(A, vertices)
            marks[rows.indices[labels[rows.indices] != labels[vertices][rows.row_indices()]]] = True

    def _positions(self, vertices: Array) -> Array:
        vertices = as_indices(vertices, "positions")
        require_positions(vertices, len(self._labels), "position")
        return vertices

    def _compiling(self) -> bool:
        Grouping._most_work = max(Grouping._most_work, len(self._labels) + self._A.nvals)
        return compiling(Grouping._most_work, self._round)

    def _best_plain(self, vertices: Array) -> tuple[Array, Array]:
        n, labels, K, rows = len(self._labels), self._labels, self._volumes, extract(self._A, vertices)
        u, v = vertices[rows.row_indices()], rows.indices
        rows = keep(rows, (u != v) & (self._within[u] == self._within[v]) if len(self._within) else u != v)
        tally = multiply(rows, Sparse._adopt(np.arange(n + 1), labels, None, n), "plus_first")
        i, c, weight = tally.row_indices(), tally.indices, np.asarray(tally.values)
        own, k = labels[vertices][i], self._strengths[vertices][i]
        at_home = np.zeros(len(vertices), np.int64)
        at_home[i[c == own]] = weight[c == own]
        more = weight - at_home[i]
        gain = np.where(c == own, 0, _gain(more, k, K[own], K[c], self._price))
        # The best of a row is written last.
        order = np.lexsort((-self._priority[c], gain))
        order = order[gain[order] > 0]
        targets, links = np.full(len(vertices), -1), np.zeros(len(vertices), np.int64)
        targets[i[order]], links[i[order]] = c[order], more[order]
        return targets, links

    def _best_compiled(self, vertices: Array) -> tuple[Array, Array]:
        def task(block: tuple[int, int]) -> None:
            try:
                tally = self._tallies.pop()
            except IndexError:
                tally = np.zeros(n, np.int64), np.empty(n, np.int64)
            _best(*block, vertices, *matrix, *state, *tally, targets, links)
            self._tallies.append(tally)

        A, n = self._A, len(self._labels)
        matrix = A.offsets, A.indices, _NOTHING if A.values is None else A.values
        state = self._within, self._labels, self._strengths, self._volumes, self._price, self._priority
        targets, links = np.empty(len(vertices), np.int64), np.empty(len(vertices), np.int64)
        team.each(task, team.spans(len(vertices), self._grain))
        return targets, links


def _one_each(values: Array, n: int, what: str) -> Array:
    values = as_indices(values, what)
    require_length(values, n, f"array of {what}")
    return values


@inline
def _gain(links: Any, strength: Any, old_volume: Any, new_volume: Any, price: float) -> Any:
    """``score[v, new] - score[v, old]``."""
    return links - price * strength * (new_volume - old_volume + strength)


@loop
def _best(
    start: int,
    stop: int,
    vertices: Array,
    offsets: Array,
    indices: Array,
    weights: Array,
    within: Array,
    labels: Array,
    strengths: Array,
    volumes: Array,
    price: float,
    priority: Array,
    tally: Out,
    met: Out,
    targets: Out,
    links: Out,
) -> None:
    for i in range(start, stop):
        if i + 2 * _ROWS_AHEAD < stop:
            prefetch(offsets, vertices[i + 2 * _ROWS_AHEAD])
            prefetch(strengths, vertices[i + _ROWS_AHEAD])
            prefetch(labels, vertices[i + _ROWS_AHEAD])
            for ahead in (0, 8, 16):
                prefetch(indices, offsets[vertices[i + _ROWS_AHEAD]] + ahead)
                prefetch(weights, offsets[vertices[i + _ROWS_AHEAD]] + ahead)
        v = vertices[i]
        first, count = offsets[v], offsets[v + 1] - offsets[v]
        # Three short passes keep many reads from memory under way at once.
        for j in range(count):
            c = met[j] = labels[indices[first + j]]
            prefetch(tally, c)
            prefetch(volumes, c)
        for j in range(count):
            u = indices[first + j]
            counted = u != v and (len(within) == 0 or within[u] == within[v])
            tally[met[j]] += counted * (weights[first + j] if len(weights) else 1)
        own = labels[v]
        at_home, strength, volume, tally[own] = tally[own], strengths[v], volumes[own], 0
        target, most, more = -1, 0.0, 0
        for j in range(count):
            c = met[j]
            weight, tally[c] = tally[c], 0
            gain = _gain(weight - at_home, strength, volume, volumes[c], price)
            if (gain >= most) & (weight > 0) and (gain > most or (target >= 0 and priority[c] < priority[target])):
                target, most, more = c, gain, weight - at_home
        targets[i], links[i] = target, more


@loop
def _make(
    vertices: Array,
    targets: Array,
    links: Array,
    strengths: Array,
    price: float,
    round: int,
    labels: Out,
    volumes: Out,
    changed: Out,
    made: Out,
) -> float:
    total = 0.0
    for i in range(len(vertices)):
        v, new = vertices[i], targets[i]
        old, strength = labels[v], strengths[v]
        gain = _gain(links[i], strength, volumes[old], volumes[new], price)
        if gain > 0 and changed[old] != round and changed[new] != -round:
            labels[v], changed[old], changed[new], made[i] = new, -round, round, True
            volumes[old] -= strength
            volumes[new] += strength
            total += gain
    return total


@loop
def _mark(start: int, stop: int, vertices: Array, offsets: Array, indices: Array, labels: Array, marks: Out) -> None:
    for i in range(start, stop):
        v = vertices[i]
        for entry in range(offsets[v], offsets[v + 1]):
            u = indices[entry]
            if not marks[u] and labels[u] != labels[v]:
                marks[u] = True
