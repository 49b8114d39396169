"""Luby's methods on a grid of ranks. Only the vertices that stand, win or retire in a round are sent.

Kanewala, Zalewski, Lumsdaine, "Parallel asynchronous distributed-memory maximal independent set algorithm with
work ordering", 2017.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from lagraphpy.algebra import priorities, scatter
from lagraphpy.algebra.hashing import priority_limit
from lagraphpy.algorithms.independent_sets.luby import seniority, stands
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.graph import DistributedGraph, share_of
from lagraphpy.distributed.results import DistributedSet
from lagraphpy.engine.library import Array, identity
from lagraphpy.errors import require_choice, require_integer
from lagraphpy.results import Trace

# Each window of priorities ends 2 to this power times as far on as the one before. On R-MAT 20 and two ranks,
# 1, 2 and 3 took 155, 126 and 129 ms, and a single window 177.
_WINDOW_BITS = 2


def maximal_independent_set(graph: DistributedGraph, *, method: str = "luby-av", seed: int = 0) -> DistributedSet:
    """Choose the set that ``lagraphpy.maximal_independent_set`` does for this method and seed.

    >>> G = lg.generators.path(9)
    >>> lg.distributed.maximal_independent_set(lg.distributed.scatter(G)).gather() == lg.maximal_independent_set(G)
    True
    """
    share = share_of(graph)
    with share.grid.together("maximal_independent_set", method, seed):
        trace, sent = Trace("undecided", "candidates", "selected"), share.grid.sent
        with share.team.agreeing():
            require_choice("method", method, tuple(_METHODS))
            seed = require_integer("seed", seed)
        election = _Election(share.undirected, trace)
        _METHODS[method](election, seed)
        return DistributedSet(share, trace, sent, election.chosen)


class _Election:
    """The state of this rank's vertices.

    On all the ranks together, ``remaining`` are undecided, and ``left`` of those stood in the last round.
    """

    def __init__(self, block: Block, trace: Trace) -> None:
        self.block, self.layout, self.trace = block, block.layout, trace
        # A vertex without edges stands in the first round and wins, so no product need look at it.
        self.chosen = block.degrees == 0
        self.undecided = ~self.chosen
        self.remaining, self.left, self._unopposed = self.layout.n, 0, int(np.count_nonzero(self.chosen))
        self.open_columns = np.ones(len(block.columns), bool)
        self._rivals: Array | None = None

    def round(self, standing: Array, r: Array) -> Array:
        """Choose the standing slots that have the least r among their standing neighbours; return those left."""
        block, nobody = self.block, identity("min", r.dtype)
        if self._rivals is None:
            self._rivals = np.full(len(block.columns), nobody)
        columns, self._rivals[columns] = block.columns.announce(standing, r)
        # m<standing> = A min.second r.  No two values tie, so r = m only across a self-loop.
        slots, least = block.pull_at(standing, self._rivals, "min")
        self._rivals[columns] = nobody
        self.chosen[standing] = True
        self.chosen[slots.compress(least < r.take(slots))] = False
        winners = standing.compress(self.chosen.take(standing))

        retired = np.flatnonzero(block.neighbors(winners) & self.open_columns)
        self.open_columns[retired] = False
        self.undecided[winners] = self.undecided[block.columns.deliver(retired)[0]] = False

        left = standing.compress(self.undecided.take(standing))
        extra, self._unopposed = self._unopposed, 0
        counts = len(standing) + extra, len(winners) + extra, np.count_nonzero(self.undecided), len(left)
        before = self.remaining
        stood, won, self.remaining, self.left = self.layout.team.combine(counts).tolist()
        self.trace.record(before, stood, won)
        return left


def _luby_av(election: _Election, seed: int) -> None:
    """Settle fixed priorities in windows, best first. Most of a later window is retired before its rows are read."""
    layout = election.layout
    r, limit = priorities(layout.n, seed, 0, layout.positions), priority_limit(layout.n)
    entries, rows = layout.team.combine([election.block.pattern.nvals, np.count_nonzero(election.undecided)]).tolist()
    for shift in reversed(range(0, (entries // max(rows, 1)).bit_length() + 1, _WINDOW_BITS)):
        standing = np.flatnonzero(election.undecided & (r < limit >> shift))
        while election.remaining:
            standing = election.round(standing, r)
            if not election.left:
                break


def _luby_a(election: _Election, seed: int) -> None:
    """Run rounds in which every undecided vertex draws a fresh priority."""
    layout, standing = election.layout, np.flatnonzero(election.undecided)
    r = np.empty(len(layout), priorities(layout.n, positions=standing[:0]).dtype)
    for round in count():
        if not election.remaining:
            return
        r[standing] = priorities(layout.n, seed, round, layout.positions.take(standing))
        standing = election.round(standing, r)


def _luby_b(election: _Election, seed: int) -> None:
    """Run rounds in which a vertex stands with a probability that falls with its degree."""
    block, layout = election.block, election.layout
    r = np.empty(len(layout), np.int64)
    for round in count():
        if not election.remaining:
            return
        slots, degrees = np.flatnonzero(election.undecided), block.degrees
        if round:
            # d<undecided> = A plus.second undecided
            rows, counts = block.pull_at(slots, block.columns.fetch(election.undecided).astype(layout.dtype), "plus")
            degrees = scatter(len(layout), rows, counts, "plus")
        degrees = (degrees.take(slots) - block.loops.take(slots)).astype(np.int64)
        positions = layout.positions.take(slots).astype(np.int64)
        stand = stands(layout.n, seed, round, positions, degrees)
        r[slots[stand]] = seniority(layout.n, positions[stand], degrees[stand])
        election.round(slots[stand], r)


_METHODS = {"luby-av": _luby_av, "luby-a": _luby_a, "luby-b": _luby_b}
