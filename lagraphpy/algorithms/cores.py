"""Core numbers, by peeling.

Dasari, Ranjan, Zubair, "ParK: an efficient algorithm for k-core decomposition on multicore processors", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import pull, push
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
    trace, A = Trace("k", "peeled"), arc_counts(graph)
    semiring = "plus_first" if graph.directed else "plus_pair"
    degrees, cores = pull(A, None, semiring), np.zeros(graph.n, np.int64)
    left = np.flatnonzero(degrees)
    with progress("cores", len(left), " vertices") as bar:
        while len(left):
            held = degrees.take(left)
            k = int(held.min())
            peeled = left.compress(held == k)
            while len(peeled):
                cores[peeled] = k
                trace.record(k, len(peeled))
                bar.update(len(peeled))
                # degrees -= Aᵀ plus.pair peeled
                touched, lost = push(A, peeled, None, semiring)
                before = degrees.take(touched)
                degrees[touched] = after = before - lost
                peeled = touched.compress((before > k) & (after <= k))
            left = left.compress(degrees.take(left) > k)
    return CoreNumbers(graph, cores, trace)
