"""Colouring by repeated maximal independent sets.

Luby, "A simple parallel algorithm for the maximal independent set problem", 1986.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algorithms.independent_sets import maximal_independent_set
from lagraphpy.errors import require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import Coloring, Trace

# The uncoloured get a graph of their own when under one in this many, which spares reading the edges to the rest.
# That renumbers them, so the colours that a seed gives depend on this number.
_SHRINK = 8


def coloring(graph: Graph, *, seed: int = 0) -> Coloring:
    """Colour the vertices 0, 1, 2, ... so that neighbours differ, ignoring direction, weights and self-loops.

    Each colour is a maximal independent set of the vertices still uncoloured, so no vertex's colour exceeds its
    degree. The colours depend on the seed, and on nothing else.

    Examples
    --------
    >>> lg.coloring(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3])).count
    3
    """
    require_graph(graph)
    seed, trace = require_integer("seed", seed), Trace("uncolored", "selected")
    colors, uncolored = np.zeros(graph.n, np.int64), np.ones(graph.n, bool)
    rest, positions = graph, np.arange(graph.n)
    with progress("coloring", graph.n, " vertices") as bar:
        while left := int(np.count_nonzero(uncolored)):
            if left * _SHRINK < rest.n:
                rest, positions, uncolored = rest.subgraph(uncolored), positions[uncolored], np.ones(left, bool)
            chosen = maximal_independent_set(rest, seed=seed + len(trace), candidates=uncolored)
            colors[positions[chosen.mask]] = len(trace)
            uncolored &= ~chosen.mask
            trace.record(left, len(chosen))
            bar.update(len(chosen))
    return Coloring(graph, colors, trace)
