"""A round of Luby's algorithm, in which the standing vertices that hold the least value around them are chosen.

    winners<standing> = r < A min.second r
    decided<winners ∪ A any.pair winners> = true

The subgraph that remains is never built: a vertex that is not standing holds ∞.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.masked import near_entry, next_entry
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.sparse import frozen, require_length
from lagraphpy.engine import Array, Out, compiling, inline, library, loop, no_unrolling, prefetch, team

# With shorter rows, or fewer entries, windows save less than their passes over the vertices cost.
_WINDOWS_FROM_DEGREE = 6
_WINDOWS_FROM_ENTRIES = 1 << 16
_SAMPLE = 1 << 10
# The least work for a block: cells of a plain pass, or scattered rows.
_CELLS = 4 * team.GRAIN
_ROWS = team.GRAIN // 4
# Longer rows than this are worth asking for several cache lines at a time.
_LONG_ROW = 4


class Tally(NamedTuple):
    """The numbers of vertices that were undecided before a round, that stood in it, and that won."""

    undecided: int
    candidates: int
    selected: int


class Election:
    """An independent set of ``A`` in the making: the vertices ``chosen`` so far, and those still ``undecided``.

    Both are boolean arrays. Only ``candidates`` start undecided. Those to ``include`` start chosen, and their
    neighbours retired. ``remaining`` counts the undecided, and ``standing`` those of them in the next round.

    >>> election = lg.algebra.Election(lg.generators.path(5).undirected_view)
    >>> election.stand(np.array([3, 1, 4, 5, 9]))
    >>> election.round(), election.round(), election.chosen.nonzero()[0]
    (Tally(undecided=5, candidates=5, selected=1), Tally(undecided=2, candidates=2, selected=1), array([1, 3]))
    """

    def __init__(self, A: Undirected, candidates: Array | None = None, include: Array | None = None) -> None:
        self._A, self._compiled = A, compiling(A._size)
        self.chosen, self._undecided = np.zeros(A.n, bool), team.full(A.n, True, bool)
        self._values, self._standing = np.empty(0, np.int32), np.empty(0, index_type(A.n))
        if candidates is not None:
            require_length(candidates, A.n, "set of candidates")
            self._undecided &= candidates
        if include is not None:
            require_length(include, A.n, "set to include")
            self._admit(np.flatnonzero(include))
        self.remaining = int(np.count_nonzero(self._undecided))

    @property
    def undecided(self) -> Array:
        """Which vertices are neither chosen nor retired."""
        return frozen(self._undecided)

    @property
    def standing(self) -> int:
        """The number of vertices in the next round."""
        return len(self._standing)

    def stand(self, r: Array, below: Any = None) -> None:
        """Let the undecided vertices stand with the values ``r``: all, or those whose value is ``below`` a bound.

        The least value wins, and of equal ones the least position. The greatest value of its type never stands.
        """
        require_length(r, self._A.n, "vector")
        library.type_name(r.dtype)
        infinity = library.identity("min", r.dtype)
        bound = infinity if below is None else r.dtype.type(below)
        if not self._compiled:
            self._standing = np.flatnonzero(self._undecided & (r < bound))
            # The product knows no positions, so it is given ranks, which never tie.
            self._values = np.full(len(r), library.identity("min", np.dtype(np.int64)))
            self._values[self._standing[r[self._standing].argsort(kind="stable")]] = np.arange(self.standing)
            return
        if self._values.dtype != r.dtype or len(self._values) != len(r):
            self._values = np.empty(len(r), r.dtype)
        arguments = r, bound, infinity, self._undecided, self._values
        self._standing = team.collect(_stand, len(r), *arguments, dtype=self._standing.dtype, grain=_CELLS)

    def round(self) -> Tally:
        """Choose the standing vertices with the least value around them, and retire their neighbours."""
        standing = self._standing
        if self._compiled:
            long_rows = self._A.nvals > _LONG_ROW * self._A.n
            arguments = standing, self._A._rows, long_rows, self._values, self.chosen, self._undecided
            return self._close(sum(team.apply(_elect, len(standing), *arguments, grain=_ROWS)))
        # No two values tie, so a value equals the least of its neighbours' only across a self-loop.
        winners = standing[self._values[standing] <= self._A.min_neighbor(self._values, standing)]
        self._admit(winners)
        return self._close(len(winners))

    def one_by_one(self) -> Tally:
        """Decide all the standing vertices, as more rounds would, but in turn from the least value, on one thread."""
        order = self._standing[self._values[self._standing].argsort(kind="stable")]
        if self._compiled or compiling(self._A._size, rounds=len(order) // 2):
            order, state = order.astype(index_type(self._A.n), copy=False), (self.chosen, self._undecided)
            blocks = team.spans(len(order))
            return self._close(sum(_elect_in_turn(*block, order, self._A._rows, *state) for block in blocks))
        for vertex in order:
            if self._undecided[vertex]:
                self._admit(np.array([vertex]))
        return self._close(int(np.count_nonzero(self.chosen[order])))

    def _admit(self, winners: Array) -> None:
        self.chosen[winners], self._undecided[winners] = True, False
        if self._compiled:
            state = self.chosen, self._undecided
            team.apply(_admit, len(winners), winners, self._A._rows, *state, grain=_ROWS)
        else:
            for neighbors in self._A.neighbors(winners):
                self._undecided[neighbors] = False

    def _close(self, selected: int) -> Tally:
        """End a round: those who have been decided stand no longer."""
        standing, infinity = self._standing, library.identity("min", self._values.dtype)
        tally = Tally(self.remaining, len(standing), selected)
        if self._compiled:
            arguments = standing, infinity, self._undecided, self._values
            self._standing = team.collect(_withdraw, len(standing), *arguments, dtype=standing.dtype, grain=_CELLS)
        else:
            self._values[~self._undecided] = infinity
            self._standing = standing[self._undecided[standing]]
        self.remaining = int(np.count_nonzero(self._undecided))
        return tally


def windows(A: Undirected, r: Array) -> list[Any]:
    """Return rising bounds on ``r``, and then None. The first lets about one vertex in each neighbourhood stand.

    >>> G = lg.generators.uniform(4096)
    >>> [None if bound is None else int(bound) for bound in lg.algebra.windows(G.undirected_view, np.arange(4096))]
    [255, 1025, None]
    """
    degree = A.nvals // max(A.n, 1)
    if degree < _WINDOWS_FROM_DEGREE or A.nvals < _WINDOWS_FROM_ENTRIES:
        return [None]
    sample = np.sort(r[:: len(r) // _SAMPLE | 1])
    return [*(sample[len(sample) >> shift] for shift in reversed(range(2, degree.bit_length() + 1, 2))), None]


@loop
def _stand(
    start: int, stop: int, r: Array, bound: Any, infinity: Any, undecided: Array, values: Out, found: Out
) -> int:
    count = 0
    for v in range(start, stop):
        stands = undecided[v] & (r[v] < bound)
        values[v], found[start + count] = r[v] if stands else infinity, v
        count += stands
    return count


@inline
def _is_least(v: int, sides: Any, values: Array) -> bool:
    """``r[v] < (A min.second r)[v]``, stopping at the first better neighbour."""
    mine = values[v]
    for offsets, indices, kept in sides:
        end = offsets[v + 1]
        entry = next_entry(kept, offsets[v], end)
        while entry < end:
            u = indices[entry]
            if values[u] <= mine and (values[u] < mine or u < v):
                return False
            entry = next_entry(kept, entry + 1, end)
    return True


@inline
def _choose(v: int, sides: Any, chosen: Out, undecided: Out) -> None:
    chosen[v], undecided[v] = True, False
    for offsets, indices, kept in sides:
        end = offsets[v + 1]
        entry = next_entry(kept, offsets[v], end)
        while entry < end:
            undecided[indices[entry]] = False
            entry = next_entry(kept, entry + 1, end)


@loop
def _elect(
    start: int, stop: int, standing: Array, sides: Any, long_rows: bool, values: Array, chosen: Out, undecided: Out
) -> int:
    """Only ``values`` decide, and no thread writes them. A vertex that is seen to have retired would have lost."""
    no_unrolling()
    count = 0
    for k in range(start, stop):
        if k + 16 < stop:
            for offsets, indices, kept in sides:
                prefetch(offsets, standing[k + 16])
                first = near_entry(kept, offsets[standing[k + 6]])
                prefetch(indices, first)
                if long_rows:
                    for line in range(8, 32, 8):
                        prefetch(indices, first + line)
        if undecided[standing[k]] and _is_least(standing[k], sides, values):
            _choose(standing[k], sides, chosen, undecided)
            count += 1
    return count


@loop
def _elect_in_turn(start: int, stop: int, order: Array, sides: Any, chosen: Out, undecided: Out) -> int:
    count = 0
    for k in range(start, stop):
        if undecided[order[k]]:
            _choose(order[k], sides, chosen, undecided)
            count += 1
    return count


@loop
def _admit(start: int, stop: int, winners: Array, sides: Any, chosen: Out, undecided: Out) -> None:
    for k in range(start, stop):
        _choose(winners[k], sides, chosen, undecided)


@loop
def _withdraw(start: int, stop: int, standing: Array, infinity: Any, undecided: Array, values: Out, found: Out) -> int:
    count = 0
    for k in range(start, stop):
        v = standing[k]
        values[v], found[start + count] = values[v] if undecided[v] else infinity, v
        count += undecided[v]
    return count
