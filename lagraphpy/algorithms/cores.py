"""Core numbers, by peeling.

Dasari, Ranjan, Zubair, "ParK: an efficient algorithm for k-core decomposition on multicore processors", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import pull, select
from lagraphpy.algebra.accumulator import Accumulator
from lagraphpy.algebra.building import index_type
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
    trace, dtype = Trace("k", "peeled"), index_type(8 * graph.n)
    if graph.directed:
        A = arc_counts(graph)
        start = pull(A, None, "plus_first")
        degrees = Accumulator(start, A, "plus_times")
    else:
        # A self-loop may stay in the matrix: it lowers only the degree of a vertex that has gone.
        start = (graph.degrees - select(graph.pattern, "diag").row_sizes()).astype(dtype)
        degrees = Accumulator(start, graph.pattern, "plus_second")
    cores, left, gone = np.zeros(graph.n, np.int64), np.flatnonzero(start), np.iinfo(start.dtype).max
    degrees.put(np.flatnonzero(start == 0), gone)
    with progress("cores", staying := len(left), " vertices") as bar:
        while staying:
            held = degrees.take(left)
            k = int(held.min())
            peeled = left.compress(held == k)
            # The list is tidied only when a good part of it has gone. Those hold a degree above any real one.
            if 4 * staying < 3 * len(left):
                left = left.compress(held < gone // 2)
            while len(peeled):
                cores[peeled] = k
                degrees.put(peeled, gone)
                trace.record(k, len(peeled))
                bar.update(len(peeled))
                if not (staying := staying - len(peeled)):
                    break
                # degrees -= Aᵀ plus.times peeled
                peeled = degrees.push(peeled, np.full(len(peeled), -1, start.dtype), k + 1, among=left)
    return CoreNumbers(graph, cores, trace)
