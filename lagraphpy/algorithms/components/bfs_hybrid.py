"""Components by painting large regions with simultaneous searches, and then repairing their borders."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import EdgeArray, Trees, Undirected, push, scatter
from lagraphpy.algebra.building import index_type
from lagraphpy.algorithms.components.fastsv import link
from lagraphpy.engine.library import Array, identity
from lagraphpy.graph import Graph
from lagraphpy.results import Trace

# One seed for this many vertices, and a bound on the levels, keep a long path from taking a step for each vertex.
_VERTICES_PER_SEED = 1021
_MOST_LEVELS = 64
# A frontier with more than one entry in this many is spread by a product over the whole matrix.
_PULL_FROM = 8


def bfs_hybrid(graph: Graph, trace: Trace) -> Array:
    """Return the least position in each vertex's component."""
    A, vertices = graph.undirected_view, np.arange(graph.n)
    frontier = np.flatnonzero(graph.degrees)[::_VERTICES_PER_SEED]
    colors, unpainted = vertices.copy(), np.ones(graph.n, bool)
    count = graph.n
    while len(frontier) and len(trace) < _MOST_LEVELS:
        unpainted[frontier] = False
        # q<unpainted> = A min.second q: the lesser colour wins where two meet
        frontier, reached = _spread(A, graph.degrees, frontier, colors[frontier], unpainted)
        colors[frontier] = reached
        trace.record("paint", count := count - len(frontier))

    # Hook along the edges between colours, an unpainted vertex being a colour of its own.
    f = Trees(scatter(graph.n, colors, vertices, "min").take(colors))
    link(f, EdgeArray(A, f))
    trace.record("repair", f.count)
    return f.labels()


def _spread(A: Undirected, degrees: Array, frontier: Array, colors: Array, unpainted: Array) -> tuple[Array, Array]:
    if len(A.sides) == 1 and _PULL_FROM * degrees[frontier].sum() < A.nvals:
        return push(A.sides[0], frontier, colors, "min_second", mask=unpainted)
    blank = identity("min", index_type(A.n))
    offered = np.full(A.n, blank)
    offered[frontier] = colors
    rows = np.flatnonzero(unpainted)
    least = A.min_neighbor(offered, rows)
    return rows[least != blank], least[least != blank]
