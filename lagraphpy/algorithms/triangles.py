"""Triangles and clustering coefficients, by masked products.

Azad, Buluç, Gilbert, "Parallel triangle counting and enumeration using matrix algebra", 2015.
Fagiolo, "Clustering in complex directed networks", 2007.
"""

from __future__ import annotations

from lagraphpy.algebra import orient, orient_both_ways, overlap_sums, pull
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
    L = orient(graph.undirected_view.whole())
    with progress("triangles", graph.n, " vertices") as bar:
        # C<L> = L plus.pair Lᵀ
        return int(overlap_sums(L, L, L, bar.update)[0].sum())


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
    L, below = orient_both_ways(S)
    by_arcs = graph.directed and definition == "graphalytics"
    with progress("clustering", graph.n * (2 if by_arcs else 1), " vertices") as bar:

        def report(vertices: int) -> None:
            trace.record(vertices)
            bar.update(vertices)

        # A triangle's corners are i, the least, and j and k. Entry (j, i) of C<Lᵀ> = S plus.times Lᵀ counts the k.
        # That is each triangle once for j and once for k, and so twice for i.
        if by_arcs:
            # Only the edge opposite a corner counts by its arcs.
            at_j, _ = overlap_sums(S.with_values(None), L, below.with_values(None), report)
            _, at_i = overlap_sums(S, L.with_values(None), below.with_values(None), report)
        else:
            at_j, at_i = overlap_sums(S, L, below, report)
    d = S.row_sizes()
    if graph.directed:
        spokes = d if by_arcs else pull(S, None, "plus_first")
        pairs = 2 * (spokes * (spokes - 1) - 2 * (spokes - d))
    else:
        pairs = (d - 1) * d
    return Clustering(graph, (2 * at_j + at_i) / pairs.clip(1, out=pairs), trace, definition)
