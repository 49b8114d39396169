"""Breadth-first search that switches between pushing from the frontier and pulling into the unvisited.

Beamer, Asanović, Patterson, "Direction-optimizing breadth-first search", 2012.
Yang, Buluç, Owens, "Implementing push-pull efficiently in GraphBLAS", 2018.
"""

import numpy as np

from lagraphpy import Graph
from lagraphpy.algebra import Search
from lagraphpy.results import Trace


def push_pull(
    graph: Graph, sources: np.ndarray, direction: str, last_level: int, alpha: float, beta: float
) -> tuple[np.ndarray, np.ndarray, Trace]:
    """Return the level of each vertex, its least neighbour on the level before, and a row for each level."""
    A, trace = graph.pattern, Trace("frontier", "direction")
    search = Search(A, graph.degrees, sources)
    pulling, previous, unexplored = direction == "pull", 0, A.nvals

    while (frontier := search.size) and search.level < last_level:
        # Pull when a growing frontier has over 1/α of the unexplored edges, until one shrinks to under n/β vertices.
        if direction == "auto" and pulling:
            pulling = frontier > previous or frontier >= graph.n / beta
        elif direction == "auto" and frontier > previous and search.edges_at_most() > unexplored / alpha:
            pulling = search.edges() > unexplored / alpha
            unexplored -= 0 if pulling else search.edges()

        if pulling:
            # q<¬visited> = Aᵀ min.secondi visited
            search.pull(graph.transpose if graph.directed else A)
            sizes = np.array([frontier])
        else:
            # q<¬visited> = Aᵀ min.secondi q, for as many narrow levels as cannot tip the rule above
            sizes = search.push_levels(last_level, unexplored / alpha if direction == "auto" else np.inf)
        trace.extend(sizes, "pull" if pulling else "push")
        previous = sizes[-1]

    return *search.finish(), trace
