"""The checks of colourings and matchings."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.verify.matrices import both_ways, counts, ends
from lagraphpy.verify.reading import find_entries, integers, refuse


def coloring(graph: Graph, colors: Any, *, greedy: bool = False) -> None:
    """Check that no edge but a self-loop joins two vertices of one colour.

    With ``greedy``, each vertex must also have the least colour, from 0, that its neighbours leave free.

    >>> lg.verify.coloring(lg.generators.path(3), [0, 1, 1])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: both ends of the edge (1, 2) have one colour
    """
    colors = integers(graph, colors, "colours")
    u, v = both_ways(graph).tocoo().coords
    refuse(graph, colors[u] == colors[v], "both ends of the edge ({}, {}) have one colour", u, v)
    if greedy:
        refuse(graph, (colors < 0) | (colors >= graph.n), f"the colour of vertex {{}} is outside 0..{graph.n - 1}")
        below = colors[v] < colors[u]
        seen = np.diff(counts(graph.n, u[below], colors[v[below]]).indptr)
        refuse(graph, seen != colors, "vertex {} could take a lesser colour")


def matching(graph: Graph, u: Any, v: Any) -> None:
    """Check that the edges (u, v) are in the graph, share no end, and leave no edge with both ends free.

    >>> lg.verify.matching(lg.generators.path(4), [0], [1])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the matching is not maximal: the edge (2, 3) could join it
    """
    u, v = (integers(graph, end, "ends of the edges", per_vertex=False) for end in (u, v))
    if len(u) != len(v):
        raise VerificationError("the ends of the edges differ in number")
    absent = (find_entries(graph, u, v) < 0) & (find_entries(graph, v, u) < 0)
    refuse(graph, absent, "the edge ({}, {}) is not in the graph", u, v)
    uses = np.bincount(np.append(u, v), minlength=graph.n)
    refuse(graph, uses > 1, "vertex {} is matched twice")
    a, b = ends(graph)
    refuse(graph, uses[a] + uses[b] == 0, "the matching is not maximal: the edge ({}, {}) could join it", a, b)
