"""Luby's methods: each round chooses an independent set among the undecided, and retires its neighbours.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
Kanewala, Zalewski, Lumsdaine, "Parallel asynchronous distributed-memory maximal independent set algorithm with
work ordering", 2017.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from lagraphpy.algebra import priorities, pull, select
from lagraphpy.algebra.engine import Array, identity
from lagraphpy.algebra.hashing import priority_limit
from lagraphpy.algorithms.independent_sets.election import Election

# A window of more vertices than this is halved when a round decides less than this share of it.
_LEAST_WINDOW = 128
_STALLED = 1 / 8


def luby_round(election: Election, r: Array, standing: Array) -> Array:
    """Choose the standing vertices that have the least r of their neighbourhood. A decided vertex has r = ∞."""
    # m<standing> = A min.second r.  No two values tie, so r = m only across a self-loop.
    winners = standing.compress(r.take(standing) <= election.A.min_neighbor(r, standing))
    election.admit(winners, r, identity("min", r.dtype))
    return winners


def luby_av(election: Election, r: Array, limit: int) -> None:
    """Run rounds on fixed priorities ``r``, distinct and below ``limit``, which are used up.

    A vertex waits only for neighbours of lesser priority, so the vertices can be settled in windows, best first, with
    the same outcome. Most of a later window has been retired by then, and its rows are never read.
    """
    undecided = election.undecided
    np.maximum(r, ~undecided * identity("min", r.dtype), out=r)
    for bound in _window_bounds(election, limit):
        windows = [np.flatnonzero(r < bound)]
        while windows:
            standing = windows.pop()
            standing = standing.compress(undecided.take(standing))
            if not len(standing):
                continue
            before = int(np.count_nonzero(undecided))
            winners = luby_round(election, r, standing)
            election.record(before, len(standing), len(winners))
            rest = standing.compress(undecided.take(standing))
            if len(rest) > max(_LEAST_WINDOW, (1 - _STALLED) * len(standing)):
                later = r[rest] > np.median(r[rest])
                windows += [rest[later], rest[~later]]
            else:
                windows.append(rest)
    if not len(election.trace) and election.chosen.any():
        election.record(0, 0, 0)


def _window_bounds(election: Election, limit: int) -> list[int]:
    degree = election.A.nvals / max(int(np.count_nonzero(election.undecided)), 1)
    shifts = range(int(degree).bit_length(), 0, -1) if degree >= 6 and election.A.nvals > 1 << 16 else ()
    return [*(limit >> shift for shift in shifts), limit]


def luby_a(election: Election, seed: int) -> None:
    """Run rounds in which every undecided vertex draws a fresh priority."""
    n, standing = election.A.n, np.flatnonzero(election.undecided)
    dtype = priorities(n, positions=standing[:0]).dtype
    r = np.full(n, identity("min", dtype))
    for round in count():
        r[standing] = priorities(n, seed, round, standing)
        election.record(len(standing), len(standing), len(luby_round(election, r, standing)))
        if not len(standing := standing.compress(election.undecided.take(standing))):
            return


def stands(n: int, seed: int, round: int, positions: Array, degrees: Array) -> Array:
    """Tell which vertices stand in a round of Luby B: each with probability 1/(2d), and always if d = 0."""
    return (degrees == 0) | (priorities(n, seed, round, positions) < priority_limit(n) // np.maximum(2 * degrees, 1))


def seniority(n: int, positions: Array, degrees: Array) -> Array:
    """Return the value whose least wins between neighbours that stand: greater degree, then lesser position."""
    return positions - degrees * n


def luby_b(election: Election, seed: int) -> None:
    """Run rounds in which a vertex stands with a probability that falls with its degree."""
    A, n = election.A.whole(), election.A.n
    loops = select(A, "diag").row_sizes()
    rows = np.flatnonzero(election.undecided)
    for round in count():
        # d<undecided> = A plus.second undecided
        degrees = pull(A, election.undecided.astype(np.int32), "plus_second")[rows] - loops[rows]
        stand = stands(n, seed, round, rows, degrees)
        r = np.full(n, identity("min", rows.dtype))
        r[rows[stand]] = seniority(n, rows[stand], degrees[stand])
        election.record(len(rows), int(stand.sum()), len(luby_round(election, r, rows[stand])))
        if not len(rows := rows[election.undecided[rows]]):
            return
