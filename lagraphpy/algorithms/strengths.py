"""Weights as the strengths of ties, which is how communities and spectral centralities read them."""

from __future__ import annotations

import math
from numbers import Real

import numpy as np

from lagraphpy.algebra import Sparse, pull
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import vertex_ids


def ties(graph: Graph, problem: str) -> Sparse:
    """Return the adjacency matrix as a pattern, or in doubles. Raise a GraphError at a negative or infinite weight."""
    A = graph.adjacency
    if A.values is None:
        return A
    weights = A.values.astype(float, copy=False)
    if weights.min(initial=0) < 0 or weights.max(initial=0) == np.inf:
        entry = int(((weights < 0) | (weights == np.inf)).argmax())
        edge = name_edge(vertex_ids(graph), A.row_of(entry), A.indices[entry])
        raise GraphError(f"{problem} needs finite weights that are not negative, and {edge} weighs {weights[entry]:g}")
    return A.with_values(weights)


def strengths(A: Sparse) -> Array:
    """Return the weight in each row: ``A plus.first 1``."""
    return A.row_sizes() if A.values is None else pull(A, None, "plus_first")


def require_amount(name: str, value: object, *, positive: bool = False) -> float:
    """Return ``value`` as a float, or raise a GraphError unless it is finite and not negative."""
    if not isinstance(value, Real) or not 0 <= float(value) < math.inf or (positive and not value):
        raise GraphError(f"{name} must be a finite number {'above' if positive else 'of at least'} 0, not {value!r}")
    return float(value)
