"""Luby's methods: each round chooses an independent set among the undecided, and retires its neighbours.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
Kanewala, Zalewski, Lumsdaine, "Parallel asynchronous distributed-memory maximal independent set algorithm with
work ordering", 2017.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from lagraphpy.algebra import priorities, pull_at, select
from lagraphpy.algebra.hashing import priority_limit
from lagraphpy.algebra.masks import members
from lagraphpy.algorithms.independent_sets.election import Election
from lagraphpy.engine import Array

# A window of more vertices than this is halved when a round decides less than this share of it.
_LEAST_WINDOW = 128
_STALLED = 1 / 8
# With shorter rows, or fewer entries, windows save less than their passes over n cost.
_WINDOWS_FROM_DEGREE = 6
_WINDOWS_FROM_ENTRIES = 1 << 16
# A smaller matrix is read from cache, and half as many windows take 5 to 15% less time.
_DOUBLING_FROM_ENTRIES = 1 << 22


def luby_round(election: Election, standing: Array) -> None:
    """Choose the standing vertices that have the least r of their neighbourhood."""
    r, undecided = election.r, election.undecided
    A, rows = election.A._at_hand(standing)
    # m<standing> = A min.second r.  No two values tie, so r = m only across a self-loop.
    least = A.min_neighbor(r, rows)
    wins = r.take(standing) <= least
    winners, opposed = standing.compress(wins), rows.compress(wins & (least != election.infinity))
    election.admit(winners, len(opposed), A.neighbors(opposed) if len(opposed) else ())
    election.record(undecided, len(standing), len(winners))


def luby_av(election: Election, limit: int) -> None:
    """Run rounds on fixed priorities, which are distinct and below ``limit``.

    A vertex waits only for neighbours of lesser priority, so the vertices can be settled in windows, best first, with
    the same outcome. Most of a later window has been retired by then, and its rows are never read.
    """
    r = election.r
    waiting: list[Array] = []
    for bound in _window_bounds(election, limit):
        standing = members(r < bound)
        while len(standing) or waiting or not len(election.trace):
            luby_round(election, standing)
            before, standing = len(standing), election.still_undecided(standing)
            if len(standing) > max(_LEAST_WINDOW, (1 - _STALLED) * before):
                later = r[standing] > np.median(r[standing])
                waiting.append(standing[later])
                standing = standing[~later]
            while waiting and not len(standing):
                standing = election.still_undecided(waiting.pop())


def _window_bounds(election: Election, limit: int) -> list[int]:
    """Start with about one vertex in each neighbourhood, and double or quadruple the bound from there."""
    degree = election.A.nvals // max(election.undecided, 1)
    windowed = degree >= _WINDOWS_FROM_DEGREE and election.A.nvals >= _WINDOWS_FROM_ENTRIES
    step = 1 if election.A.nvals >= _DOUBLING_FROM_ENTRIES else 2
    return [limit >> shift for shift in reversed(range(0, degree.bit_length() + 1 if windowed else 1, step))]


def luby_a(election: Election, seed: int) -> None:
    """Run rounds in which every undecided vertex draws a fresh priority; those of round 0 are there already."""
    standing = np.flatnonzero(election.r != election.infinity)
    for round in count(1):
        luby_round(election, standing)
        if not len(standing := election.still_undecided(standing)):
            return
        election.r[standing] = priorities(election.A.n, seed, round, standing)


def stands(n: int, seed: int, round: int, positions: Array, degrees: Array) -> Array:
    """Tell which vertices stand in a round of Luby B: each with probability 1/(2d), and always if d = 0."""
    return (degrees == 0) | (priorities(n, seed, round, positions) < priority_limit(n) // np.maximum(2 * degrees, 1))


def seniority(n: int, positions: Array, degrees: Array) -> Array:
    """Return the value whose least wins between neighbours that stand: greater degree, then lesser position."""
    return positions - degrees * n


def luby_b(election: Election, seed: int) -> None:
    """Run rounds in which a vertex stands with a probability that falls with its degree."""
    A, n, r = election.A.whole(), election.A.n, election.r
    loops = select(A, "diag").row_sizes()
    rows = np.flatnonzero(r != election.infinity)
    for round in count():
        # d<undecided> = A plus.second undecided. No row is empty, so each has a sum.
        degrees = pull_at(A, rows, (r != election.infinity).astype(np.int32), "plus_second").values - loops[rows]
        stand = stands(n, seed, round, rows, degrees)
        # Those that do not stand hold n, which loses to every seniority.
        r[rows] = np.where(stand, seniority(n, rows, degrees), n)
        luby_round(election, rows[stand])
        if not len(rows := election.still_undecided(rows)):
            return
