"""Closeness and harmonic centrality, from a breadth-first search for each vertex.

Wasserman, Faust, "Social network analysis: methods and applications", 1994.
Boldi, Vigna, "Axioms for centrality", 2014.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import distance_sums
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Closeness, Trace


def closeness(graph: Graph, *, harmonic: bool = False) -> Closeness:
    """Score each vertex by how few steps the others need to reach it. Weights and self-loops are ignored.

    Closeness is one over the mean distance from the vertices that can reach it, times the share of the others that
    can. With ``harmonic``, the score is the sum of 1 / distance over them. Both are NetworkX's, and on a directed
    graph both measure the paths that arrive. The time is in proportion to n × m.

    Examples
    --------
    >>> G = lg.generators.path(3)
    >>> lg.closeness(G).values.round(3), lg.closeness(G, harmonic=True).values
    (array([0.667, 1.   , 0.667]), array([1.5, 2. , 1.5]))
    """
    require_graph(graph)
    trace = Trace("sources")
    with progress("closeness", graph.n, " vertices") as bar:

        def done(sources: int) -> None:
            trace.record(sources)
            bar.update(sources)

        reached, distances, reciprocals = distance_sums(graph.transpose, done)
    if harmonic:
        return Closeness(graph, reciprocals, trace, harmonic=True)
    return Closeness(graph, reached / np.maximum(distances, 1) * (reached / max(graph.n - 1, 1)), trace, harmonic=False)
