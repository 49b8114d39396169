"""The check of a breadth-first search."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.graph import Graph
from lagraphpy.verify.reading import arcs, integers, refuse


def bfs(
    graph: Graph,
    sources: Any,
    levels: Any,
    parents: Any = None,
    *,
    max_depth: int | None = None,
    canonical: bool = False,
) -> None:
    """Check that ``levels`` are the distances from the sources (-1 if unreached), and ``parents`` a tree of them.

    The canonical parent is the least position on the level before.

    >>> lg.verify.bfs(lg.generators.path(3), [0], [0, 1, 3])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the edge (1, 2) leads to a vertex that is unreached or over a level deeper
    """
    levels = integers(graph, levels, "levels")
    n, deepest = graph.n, graph.n if max_depth is None else min(max_depth, graph.n)
    is_source = np.zeros(n, bool)
    is_source[integers(graph, np.atleast_1d(sources), "sources", per_vertex=False)] = True
    refuse(graph, (levels == 0) != is_source, "vertex {} must be on level 0 exactly if it is a source")
    refuse(graph, (levels < -1) | (levels > deepest), f"the level of vertex {{}} is outside -1..{deepest}")
    parents = None if parents is None else integers(graph, parents, "parents")

    least_parent, parent_is_right = np.full(n, n), np.zeros(n, bool)
    for u, v, _ in arcs(graph):
        here, there = levels[u], levels[v]
        skips = (here >= 0) & (here < deepest) & ((there < 0) | (there > here + 1))
        refuse(graph, skips, "the edge ({}, {}) leads to a vertex that is unreached or over a level deeper", u, v)
        down = np.flatnonzero((here >= 0) & (there == here + 1))
        u, v = u[down], v[down]
        np.minimum.at(least_parent, v, u)
        if parents is not None:
            parent_is_right[v[parents[v] == u]] = True
    refuse(graph, (levels > 0) & (least_parent == n), "vertex {} has no edge from the level before its own")

    if parents is not None:
        refuse(graph, is_source & (parents != np.arange(n)), "the source {} is not its own parent")
        refuse(graph, (levels < 0) & (parents != -1), "vertex {} is unreached but has a parent")
        refuse(graph, (levels > 0) & ~parent_is_right, "the parent of vertex {} is no neighbour on the level before")
        if canonical:
            refuse(graph, (levels > 0) & (parents != least_parent), "the parent of vertex {} is not its least one")
