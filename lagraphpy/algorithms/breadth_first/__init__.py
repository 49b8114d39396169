"""Breadth-first search."""

from __future__ import annotations

from numbers import Real
from typing import Any

from lagraphpy.algorithms.breadth_first.push_pull import push_pull
from lagraphpy.errors import GraphError, require_choice, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_sources
from lagraphpy.results import BFSTree

DIRECTIONS = ("auto", "push", "pull")
# On R-MAT and uniform graphs, α from 4 to 14 and β from 18 to 2000 time alike; α = 40 is slower.
ALPHA = 14.0
BETA = 200.0


def bfs(
    graph: Graph,
    source: Any,
    *,
    direction: str = "auto",
    max_depth: int | None = None,
    alpha: float = ALPHA,
    beta: float = BETA,
) -> BFSTree:
    """Find the level and the parent of every vertex that the source reaches.

    The search follows arcs, and ignores weights and self-loops. A vertex's parent is its least neighbour, by
    position, on the level before, whichever direction found it.

    Parameters
    ----------
    graph : Graph
    source : id, list of ids or vertex set
    direction : {"auto", "push", "pull"}
    max_depth : int, optional
        The last level to visit.
    alpha, beta : float
        ``"auto"`` turns to pull when a growing frontier has more than 1/alpha of the unexplored edges, and back to
        push when a shrinking one has under 1/beta of the vertices.

    Examples
    --------
    >>> tree = lg.bfs(lg.Graph.from_edges(["a", "b", "d"], ["b", "c", "e"]), "a")
    >>> tree.levels, tree.path_to("c")
    (array([ 0,  1,  2, -1, -1]), ['a', 'b', 'c'])
    """
    require_graph(graph)
    require_choice("direction", direction, DIRECTIONS)
    last_level = graph.n if max_depth is None else require_count("max_depth", max_depth)
    sources = as_sources(vertex_ids(graph), source)
    for name, value in (("alpha", alpha), ("beta", beta)):
        if not isinstance(value, Real) or not value > 0:
            raise GraphError(f"{name} must be a positive number, not {value!r}")
    return BFSTree(graph, sources, *push_pull(graph, sources, direction, last_level, alpha, beta), max_depth)
