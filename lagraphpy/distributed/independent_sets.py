"""Luby's methods on a grid of ranks. Only the vertices that stand, win or retire in a round are sent.

Kanewala, Zalewski, Lumsdaine, "Parallel asynchronous distributed-memory maximal independent set algorithm with
work ordering", 2017.
"""

from __future__ import annotations

from itertools import count
from typing import Any

import numpy as np

from lagraphpy.algebra import extract, priorities, scatter
from lagraphpy.algebra.hashing import priority_limit
from lagraphpy.algorithms.independent_sets.luby_b import seniority, stands
from lagraphpy.distributed.graph import DistributedGraph, Share, share_of
from lagraphpy.distributed.ids import name_edge
from lagraphpy.distributed.packing import marked, put, take
from lagraphpy.distributed.products import close, least
from lagraphpy.distributed.results import DistributedSet
from lagraphpy.distributed.selections import split_mask, split_priorities
from lagraphpy.engine.library import Array, identity
from lagraphpy.errors import GraphError, require_choice, require_integer
from lagraphpy.results import Trace

METHODS = ("luby-av", "luby-a", "luby-b")
# Each window of priorities ends 2 to this power times as far on as the one before. On R-MAT 20 and two ranks,
# 1, 2 and 3 took 155, 126 and 129 ms, and a single window 177.
_WINDOW_BITS = 2
# A retired column that is sent in a list costs as much as this many in a bitmap of them all.
_LIST_PENALTY = 10


def maximal_independent_set(
    graph: DistributedGraph,
    *,
    method: str = "luby-av",
    seed: int = 0,
    priority: Any = None,
    candidates: Any = None,
    include: Any = None,
) -> DistributedSet:
    """Choose the set that ``lagraphpy.maximal_independent_set`` does for these arguments.

    ``priority``, ``candidates`` and ``include`` may be whole, as on one machine and the same on every rank. They may
    also be split, so that no rank needs memory for all the vertices: an array with a value for each of
    ``graph.positions``, or another distributed set.

    >>> D = lg.distributed.scatter(lg.generators.path(5))
    >>> list(lg.distributed.maximal_independent_set(D, priority=D.count_degrees()).gather())
    [0, 2, 4]
    >>> list(lg.distributed.maximal_independent_set(D, include=[1, 4]).gather())
    [1, 4]
    """
    share = share_of(graph)
    terms = {"priority": priority, "candidates": candidates, "include": include}
    with share.solving("maximal_independent_set", method, *(name for name in terms if terms[name] is not None), seed):
        trace, sent, layout = Trace("undecided", "candidates", "selected"), share.grid.sent, share.layout
        with share.team.agreeing():
            require_choice("method", method, METHODS)
            seed = require_integer("seed", seed)
            if priority is not None and method != "luby-av":
                raise GraphError(
                    f'{method!r} draws its own priorities in every round: priority= needs method="luby-av"'
                )
        candidates = None if candidates is None else split_mask(share, candidates, "candidates")
        include = None if include is None else split_mask(share, include, "include")
        election = _Election(share, trace, candidates, include)
        columns = election.block.columns
        if priority is not None:
            election.hold(columns.fetch(r := layout.places(split_priorities(share, priority))))
            _luby_av(election, r, layout.n)
        elif method == "luby-av":
            # A block draws its columns' priorities for itself.
            election.hold(priorities(layout.n, seed, 0, columns.vertices))
            _luby_av(election, priorities(layout.n, seed, 0, layout.positions), priority_limit(layout.n))
        else:
            (_luby_a if method == "luby-a" else _luby_b)(election, seed)
        return DistributedSet(share, trace, sent, election.chosen, candidates, include)


class _Election:
    """The state of this rank's vertices, and of its block's columns.

    A column is ``open`` until its vertex is retired, and then holds ∞ in ``rivals``. A chosen one may stay open, as it
    is in no undecided row. On all the ranks together, ``remaining`` are undecided, and ``left`` of those stood last.
    """

    def __init__(self, share: Share, trace: Trace, candidates: Array | None, include: Array | None) -> None:
        self.block, self.layout, self.trace = share.undirected, share.layout, trace
        columns, self.chosen = self.block.columns, np.zeros(len(self.layout), bool)
        self.undecided = ~self.chosen if candidates is None else candidates.copy()
        self.open = np.ones(len(columns), bool) if candidates is None else columns.fetch(candidates)
        self.rivals = np.zeros(len(columns), np.int32)
        if include is not None:
            _require_independent(share, include)
            included = np.flatnonzero(include)
            self._admit(included, close(self.block.pattern, self.block.rows.announce(included)[0], self.open))
        self.remaining, self.left = share.team.total(np.count_nonzero(self.undecided)), 0
        # A vertex without edges stands in the first round and wins, so no product need look at it.
        alone = self.undecided & (self.block.degrees == 0)
        self.chosen |= alone
        self.undecided ^= alone
        self._unopposed = int(np.count_nonzero(alone))

    def hold(self, r: Array) -> None:
        """Take over a priority for each column, for the rounds that follow."""
        self.rivals = r if self.open.all() else np.maximum(r, ~self.open * identity("min", r.dtype), out=r)

    def round(self, standing: Array, r: Array) -> Array:
        """Choose the standing slots whose r is less than all their neighbours hold; return those left undecided."""
        A, side = self.block.pattern, self.block.rows
        rows, values = side.announce(standing, r)
        # winners<standing> = r < A min.second r;  retired = A any.pair winners
        if side.team.size == 1:
            # The rows are whole, so the block needs nobody's word on who wins.
            wins, retired = least(A, rows, values, self.rivals, self.open)
            winners = standing.compress(wins)
        else:
            wins = self.undecided.copy()
            put(wins, side.deliver(rows.compress(~least(A, rows, values, self.rivals)[0]))[0], False)
            winners = take(standing, marked(wins, standing))
            retired = close(A, side.announce(winners)[0], self.open)
        self._admit(winners, retired)

        left = take(standing, marked(self.undecided, standing))
        extra, self._unopposed = self._unopposed, 0
        counts = len(standing) + extra, len(winners) + extra, np.count_nonzero(self.undecided), len(left)
        before = self.remaining
        stood, won, self.remaining, self.left = self.layout.team.combine(counts).tolist()
        self.trace.record(before, stood, won)
        return left

    def _admit(self, winners: Array, retired: Array) -> None:
        """Choose some slots. Tell the owners of the columns that they retire, who tell the other blocks."""
        side = self.block.columns
        put(self.chosen, winners, True)
        put(self.undecided, winners, False)
        retiring, indices = side.team.combine([len(retired), len(side)]).tolist()
        if retiring * _LIST_PENALTY > indices:
            side.veto(self.undecided, self.open)
            self.open = side.fetch(self.undecided)
            self.hold(self.rivals)
        else:
            put(self.undecided, slots := side.deliver(retired)[0], False)
            put(self.open, columns := side.announce(slots)[0], False)
            put(self.rivals, columns, identity("min", self.rivals.dtype))


def _require_independent(share: Share, include: Array) -> None:
    block = share.undirected
    chunks, included = block.chunks(block.rows_of(np.flatnonzero(include))), block.columns.fetch(include)
    with share.team.agreeing(share.ids.spell):
        for rows in chunks:
            B = extract(block.pattern, rows)
            u, v = block.rows.vertices[rows[B.row_indices()]], block.columns.vertices[B.indices]
            if (inside := included[B.indices] & (u != v)).any():
                edge = name_edge(*sorted([u[inside.argmax()], v[inside.argmax()]]))
                raise GraphError(f"include is not independent: it has both ends of {edge}")


def _luby_av(election: _Election, r: Array, limit: int) -> None:
    """Settle distinct priorities below ``limit`` in windows, best first.

    Most of a later window is retired before its rows are read.
    """
    degrees = election.block.degrees
    entries, rows = election.layout.team.combine([election.block.pattern.nvals, np.count_nonzero(degrees)]).tolist()
    for shift in reversed(range(0, (entries // max(rows, 1)).bit_length() + 1, _WINDOW_BITS)):
        standing = _slots(election, election.undecided & (r < limit >> shift))
        while election.remaining:
            standing = election.round(standing, r)
            if not election.left:
                break


def _slots(election: _Election, mask: Array) -> Array:
    return np.flatnonzero(mask).astype(election.layout.dtype)


def _luby_a(election: _Election, seed: int) -> None:
    """Run rounds in which every undecided vertex draws a fresh priority."""
    layout, standing = election.layout, _slots(election, election.undecided)
    for round in count():
        if not election.remaining:
            return
        election.hold(priorities(layout.n, seed, round, election.block.columns.vertices))
        standing = election.round(standing, priorities(layout.n, seed, round, layout.positions))


def _luby_b(election: _Election, seed: int) -> None:
    """Run rounds in which a vertex stands with a probability that falls with its degree."""
    block, layout = election.block, election.layout
    r = np.empty(len(layout), np.int64)
    for round in count():
        if not election.remaining:
            return
        slots, degrees = _slots(election, election.undecided), block.degrees
        if election.remaining < layout.n:
            # d<undecided> = A plus.second undecided
            rows, counts = block.pull_at(slots, election.open.astype(layout.dtype), "plus")
            degrees = scatter(len(layout), rows, counts, "plus")
        degrees = (degrees.take(slots) - block.loops.take(slots)).astype(np.int64)
        positions = layout.positions.take(slots).astype(np.int64)
        stand = stands(layout.n, seed, round, positions, degrees)
        r[slots[stand]] = seniority(layout.n, positions[stand], degrees[stand])
        # Those that do not stand hold n, which loses to every seniority.
        election.rivals = np.full(len(block.columns), layout.n)
        columns, election.rivals[columns] = block.columns.announce(slots[stand], r)
        election.round(slots[stand], r)
