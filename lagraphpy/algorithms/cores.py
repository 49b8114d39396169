"""Core numbers, by peeling.

Dasari, Ranjan, Zubair, "ParK: an efficient algorithm for k-core decomposition on multicore processors", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Peeling
from lagraphpy.algorithms.simple import arc_counts
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import CoreNumbers, Trace


def core_numbers(graph: Graph) -> CoreNumbers:
    """Find for each vertex the greatest k such that it lies in a subgraph whose degrees are all k or more.

    Weights and self-loops are ignored. In a directed graph a degree is in-degree plus out-degree, as in NetworkX,
    so two opposite arcs both count; after ``to_undirected()`` they count once.

    Examples
    --------
    >>> lg.core_numbers(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3])).values
    array([2, 2, 2, 1])
    """
    require_graph(graph)
    trace, cores = Trace("k", "peeled"), np.zeros(graph.n, np.int64)
    left = Peeling(arc_counts(graph) if graph.directed else graph.pattern)
    with progress("cores", graph.n, " vertices") as bar:
        while len(left):
            k = left.least_degree()
            # peeled = degrees ≤ k;  degrees -= A plus.times peeled
            for peeled, sizes in left.peel(k):
                cores[peeled] = k
                if k:
                    trace.extend(k, sizes)
                bar.update(len(peeled))
    return CoreNumbers(graph, cores, trace)
