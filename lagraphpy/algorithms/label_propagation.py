"""Communities by synchronous label propagation, as LDBC Graphalytics defines it.

Raghavan, Albert, Kumara, "Near linear time algorithm to detect community structures in large-scale networks", 2007.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, extract, pull, push, vote
from lagraphpy.algorithms.simple import arc_counts
from lagraphpy.engine import Array
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Communities, Trace

# A share of the entries below one in this many is few.
_FEW = 8


def label_propagation(graph: Graph, *, iterations: int = 10) -> Communities:
    """Start each vertex with its position as a label, and let all take their neighbours' commonest, again and again.

    A tie goes to the least label. In- and out-neighbours both vote, so one that is both votes twice. Weights and
    self-loops are ignored. The answer is the labels after exactly ``iterations`` rounds: they need not settle, and
    on a bipartite graph they swap for ever. The trace counts the labels that ``changed``.

    Examples
    --------
    >>> lg.label_propagation(lg.Graph.from_edges([0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3])).labels
    array([0, 0, 0, 3, 3, 3])
    """
    require_graph(graph)
    iterations, trace = require_count("iterations", iterations), Trace("changed")
    A, labels = arc_counts(graph), np.arange(graph.n)
    votes = A.row_sizes() if A.values is None else pull(A, None, "plus_first")
    voters = np.flatnonzero(votes)
    with progress("label propagation", iterations) as bar:
        for round in range(iterations):
            previous = labels
            labels = first_round(A) if round == 0 and A.values is None else next_round(A, votes, labels, voters)
            changed = np.flatnonzero(labels != previous)
            trace.record(len(changed))
            bar.update()
            if not len(changed):
                break
            # Only a vertex whose neighbour has changed can change next.
            few = _FEW * votes.take(changed).sum() < A.nvals
            voters = push(A, changed, None, "any_pair").indices if few else np.flatnonzero(votes)
    return Communities(graph, labels, trace, iterations)


def first_round(A: Sparse) -> Array:
    """While all labels differ, the least neighbour wins: ``A min.secondi 1``."""
    n = A.shape[0]
    least = pull(A, None, "min_secondi")
    return np.where(least < n, least, np.arange(n))


def next_round(A: Sparse, votes: Array, labels: Array, voters: Array) -> Array:
    """Return the labels after a vote at each of ``voters``.

    A few labels soon lead. Their votes are counted by a pull each, and only the rows that another might still win
    are tallied in full.
    """
    after, sizes = labels.copy(), A.row_sizes()
    if _FEW * sizes.take(voters).sum() > A.nvals:
        sampled, counts = np.unique(labels.take(A.indices[:: A.nvals // 250 | 1]), return_counts=True)
        most, uncounted = np.zeros_like(votes), votes.copy()
        for leader in sampled[_FEW * counts > counts.sum()]:
            got = pull(A, (labels == leader).astype(np.int32), "plus_second" if A.values is None else "plus_times")
            np.putmask(after, got > most, leader)
            np.maximum(most, got, out=most)
            uncounted -= got
        voters = np.flatnonzero((most <= uncounted) & (votes > 0))
    if 2 * sizes.take(voters).sum() > A.nvals:
        after[voters] = vote(A, labels).take(voters)
    else:
        after[voters] = vote(extract(A, voters), labels)
    return after
