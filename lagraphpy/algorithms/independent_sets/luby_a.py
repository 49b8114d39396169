"""Luby's algorithm A, in which every undecided vertex draws a fresh value in each round.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
"""

from lagraphpy.algebra import Election, Undirected, priorities
from lagraphpy.results import Trace


def luby_a(A: Undirected, election: Election, trace: Trace, seed: int = 0) -> None:
    """Choose, round after round, the vertices that draw the least value among their undecided neighbours."""
    round = 0
    while election.remaining:
        election.stand(priorities(A.n, seed, round))
        # winners<undecided> = r < A min.second r;  retired = A any.pair winners
        trace.record(*election.round())
        round += 1
