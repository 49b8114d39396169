"""Triangles and clustering coefficients, by masked products.

Azad, Buluç, Gilbert, "Parallel triangle counting and enumeration using matrix algebra", 2015.
Fagiolo, "Clustering in complex directed networks", 2007.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import closed_wedges, multiply, orient, pull, select
from lagraphpy.algorithms.simple import arc_counts
from lagraphpy.errors import require_choice
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Clustering, Trace

DEFINITIONS = ("graphalytics", "fagiolo")


def triangle_count(graph: Graph) -> int:
    """Count the sets of three vertices that are all neighbours, ignoring direction, weights and self-loops.

    Examples
    --------
    >>> lg.triangle_count(lg.generators.path(5).power(2))
    3
    """
    require_graph(graph)
    L, total = orient(graph.undirected_view.whole()), 0
    with progress("triangles", graph.n, " vertices") as bar:
        # C<L> = L plus.pair L
        for _, C in closed_wedges(L, L):
            total += int(pull(C, None, "plus_first").sum())
            bar.update(C.shape[0])
    return total


def clustering(graph: Graph, *, definition: str = "graphalytics") -> Clustering:
    """Find the share of each vertex's pairs of neighbours that are joined; 0 with fewer than two neighbours.

    Weights and self-loops are ignored.

    Parameters
    ----------
    graph : Graph
    definition : {"graphalytics", "fagiolo"}
        These differ only on a directed graph. Graphalytics counts the arcs among a vertex's d distinct in- and
        out-neighbours, out of d(d - 1). Fagiolo, whom NetworkX follows, counts twice a neighbour that is both.

    Examples
    --------
    >>> lg.clustering(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3])).values.round(2)
    array([1.  , 1.  , 0.33, 0.  ])
    """
    require_graph(graph)
    require_choice("definition", definition, DEFINITIONS)
    trace, S = Trace("vertices"), arc_counts(graph)
    spokes = S if definition == "fagiolo" else S.with_values(None)
    closed, L = np.zeros(graph.n), orient(S)
    with progress("clustering", graph.n, " vertices") as bar:
        # C<A> = A plus.times L, whose row sums count each edge among the neighbours once
        for rows, C in closed_wedges(spokes, L):
            closed[rows] = pull(C, None, "plus_first")
            if spokes.values is not None:
                twice = select(spokes.row_range(rows.start, rows.stop), "==", 2)
                closed[rows] += pull(
                    multiply(spokes.row_range(rows.start, rows.stop), L, "plus_times", mask=twice), None, "plus_first"
                )
            trace.record(C.shape[0])
            bar.update(C.shape[0])
    degrees = pull(spokes, None, "plus_first")
    pairs = degrees * (degrees - 1) - 2 * (degrees - spokes.row_sizes())
    return Clustering(graph, closed * (1 if graph.directed else 2) / np.maximum(pairs, 1), trace, definition)
