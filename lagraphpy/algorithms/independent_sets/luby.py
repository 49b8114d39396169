"""Luby's algorithm on fixed random values, which gives the set of the sequential greedy rule.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
Blelloch, Fineman, Shun, "Greedy sequential maximal independent set and matching are parallel on average", 2012.
"""

import numpy as np

from lagraphpy.algebra import Election, Undirected, priorities, windows
from lagraphpy.results import Trace

# A round that leaves more than this share of its vertices undecided has met long chains of rising values.
STALLED = 7 / 8


def luby(A: Undirected, election: Election, trace: Trace, seed: int = 0, r: np.ndarray | None = None) -> None:
    """Choose, round after round, the vertices whose value r is the least among their undecided neighbours.

    A vertex waits only for neighbours of lesser value, so the vertices can be settled in windows, best first, with
    the same outcome. Most of a later window has been retired by then, and its rows are never read.
    """
    if r is None:
        r = priorities(A.n, seed)
    for bound in windows(A, r):
        election.stand(r, below=bound)
        while before := election.standing:
            # winners<standing> = r < A min.second r;  retired = A any.pair winners
            trace.record(*election.round())
            if election.standing > STALLED * before:
                # Such a chain would take a round for every two of its vertices.
                trace.record(*election.one_by_one())
