"""The check of a maximal independent set."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.verify.reading import arcs, refuse


def independent_set(graph: Graph, mask: Any, *, candidates: Any = None, include: Any = None) -> None:
    """Check that no edge joins two members, and that every other candidate has a neighbour among them.

    All three sets are boolean masks. Direction and self-loops are ignored.

    >>> lg.verify.independent_set(lg.generators.path(3), [True, False, False])
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the set is not maximal: vertex 2 could join it
    """
    require_graph(graph)
    mask = _booleans(graph, mask, "set")
    candidates = np.ones(graph.n, bool) if candidates is None else _booleans(graph, candidates, "candidates")
    include = np.zeros(graph.n, bool) if include is None else _booleans(graph, include, "included vertices")
    refuse(graph, include & ~mask, "vertex {} was to be included, and is not in the set")
    refuse(graph, mask & ~candidates & ~include, "vertex {} is in the set, and is not a candidate")
    covered = mask.copy()
    for u, v, _ in arcs(graph, once=True):
        at_u, at_v = mask[u], mask[v]
        refuse(graph, at_u & at_v & (u != v), "the set is not independent: it has both ends of the edge ({}, {})", u, v)
        covered[v[at_u]] = covered[u[at_v]] = True
    refuse(graph, candidates & ~covered, "the set is not maximal: vertex {} could join it")


def _booleans(graph: Graph, values: Any, what: str) -> Array:
    array = np.asarray(values)
    if array.shape != (graph.n,) or (array.size and array.dtype != bool):
        raise VerificationError(f"the {what} must be {graph.n} booleans, not {array.dtype} of shape {array.shape}")
    return array.astype(bool, copy=False)
