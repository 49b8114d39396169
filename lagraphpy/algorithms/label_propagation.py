"""Communities by synchronous label propagation, as LDBC Graphalytics defines it.

Raghavan, Albert, Kumara, "Near linear time algorithm to detect community structures in large-scale networks", 2007.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import adjacent, vote
from lagraphpy.algorithms.simple import arc_counts
from lagraphpy.errors import require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Communities, Trace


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
    A, labels, changed = arc_counts(graph), np.arange(graph.n), np.ones(graph.n, bool)
    with progress("label propagation", iterations) as bar:
        while len(trace) < iterations:
            # labels<A any.pair changed> = argmax(A plus.pair P): only a neighbour's change can bring another.
            previous, labels = labels, vote(A, labels, rows=adjacent(A, changed), otherwise=labels)
            changed = labels != previous
            trace.record(int(np.count_nonzero(changed)))
            bar.update()
            if not changed.any():
                break
    return Communities(graph, labels, trace, iterations)
