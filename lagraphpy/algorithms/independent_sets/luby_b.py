"""Luby's algorithm B, in which a vertex stands with a probability that falls with its degree.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
Kanewala, Zalewski, Lumsdaine, "Distributed-memory fast maximal independent set", 2017.
"""

import numpy as np

from lagraphpy.algebra import Election, Undirected, priorities, priority_limit, pull_at, select
from lagraphpy.results import Trace


def luby_b(A: Undirected, election: Election, trace: Trace, seed: int = 0) -> None:
    """Of two neighbours that stand, choose the one with more undecided neighbours, round after round."""
    whole, round = A.whole(), 0
    loops = select(whole, "diag").row_sizes()
    while election.remaining:
        # d<undecided> = A plus.pair undecided
        rows, degrees = np.flatnonzero(election.undecided), -loops
        joined, counts = pull_at(whole, rows, election.undecided.astype(np.int32), "plus_second")
        degrees[joined] += counts
        degrees = degrees[rows]
        stand = stands(A.n, seed, round, rows, degrees)
        r = np.full(A.n, A.n)
        r[rows[stand]] = seniority(A.n, rows[stand], degrees[stand])
        election.stand(r, below=A.n)
        trace.record(*election.round())
        round += 1


def stands(n: int, seed: int, round: int, positions: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Tell which vertices stand in a round: each with probability 1/(2d), and always if d = 0."""
    return (degrees == 0) | (priorities(n, seed, round, positions) < priority_limit(n) // np.maximum(2 * degrees, 1))


def seniority(n: int, positions: np.ndarray, degrees: np.ndarray) -> np.ndarray:
    """Return the value whose least wins between neighbours that stand: greater degree, then lesser position."""
    return positions - degrees * n
