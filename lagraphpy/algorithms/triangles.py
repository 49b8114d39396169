"""Triangles and clustering coefficients, by masked products.

Azad, Buluç, Gilbert, "Parallel triangle counting and enumeration using matrix algebra", 2015.
Fagiolo, "Clustering in complex directed networks", 2007.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import extract, intersect, orient, overlaps, pull, transpose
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
    below = transpose(L)
    with progress("triangles", int(np.count_nonzero(below.row_sizes())), " vertices") as bar:
        # C<Lᵀ> = L plus.pair Lᵀ
        for rows, C in overlaps(L, L, below):
            total += int(pull(C, None, "plus_first").sum())
            bar.update(len(rows))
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
    L = orient(S)
    below, closed = transpose(L), np.zeros(graph.n, np.int64)
    # A triangle's corners are i, the least, and j and k. Entry (j, i) of C<Lᵀ> = S plus.times Lᵀ counts the k.
    # That is each triangle once for j and once for k, and so twice for i.
    if definition == "fagiolo" or not graph.directed:
        products, weights = [(S, L, 2, 1)], below
    else:
        # Only the edge opposite a corner counts by its arcs.
        products, weights = [(S.with_values(None), L, 2, 0), (S, L.with_values(None), 0, 1)], below.with_values(None)
    with progress("clustering", len(products) * int(np.count_nonzero(below.row_sizes())), " vertices") as bar:
        for left, right, for_j, for_i in products:
            for rows, C in overlaps(left, right, below):
                if weights.values is not None:
                    C = intersect(C, extract(weights, rows), "times")
                assert C.values is not None
                closed[rows] += for_j * pull(C, None, "plus_first")
                np.add.at(closed, C.indices, for_i * C.values)
                trace.record(len(rows))
                bar.update(len(rows))
    neighbors = S.row_sizes()
    spokes = pull(S, None, "plus_first") if definition == "fagiolo" else neighbors
    pairs = spokes * (spokes - 1) - 2 * (spokes - neighbors)
    return Clustering(graph, closed / np.maximum(pairs * (2 if graph.directed else 1), 1), trace, definition)
