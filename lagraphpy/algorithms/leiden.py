"""Communities of high modularity, each of them connected, by the Leiden algorithm.

Vertices move to better communities; each community is refined into connected parts; and the parts become the
vertices of the next level, ``Pᵀ A P``. Many vertices choose at once, and an independent set of their moves is made.
In the refinement a vertex takes the best part, where the paper draws one of the well-connected parts at random.

Traag, Waltman, van Eck, "From Louvain to Leiden: guaranteeing well-connected communities", 2019.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lagraphpy.algebra import Grouping, Sparse, contract, priorities, scatter, select, transpose, union
from lagraphpy.algorithms.modularity import modularity
from lagraphpy.algorithms.strengths import require_amount, strengths, ties
from lagraphpy.engine import Array
from lagraphpy.errors import require_count, require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import LeidenCommunities, Trace

# Vertices stop moving when a sweep over those that wait adds less than this to the modularity.
TOLERANCE = 1e-4


class Level(NamedTuple):
    """A graph whose vertices stand for connected sets of the input's, and the strength k of each."""

    A: Sparse
    k: Array


def leiden(graph: Graph, *, resolution: float = 1, seed: int = 0, iterations: int = 2) -> LeidenCommunities:
    """Divide the vertices into connected communities, with many edges inside them and few between.

    Weights count, as the strengths of ties, and must be finite and not negative. Direction is ignored: opposite arcs
    add up. The answer depends on the seed, and not on the number of threads. The trace has a row for each level.

    Parameters
    ----------
    graph : Graph
    resolution : float
        Above 1 it gives smaller communities, and below 1 larger ones.
    seed : int
    iterations : int
        The number of passes through the levels. Each starts from the answer of the one before, and may improve it.

    Examples
    --------
    >>> parts = lg.leiden(lg.Graph.from_edges(list("abcdefc"), list("bcaefdd")))  # two triangles and a bridge
    >>> parts.labels, round(parts.modularity, 3)
    (array([0, 0, 0, 3, 3, 3]), 0.357)
    """
    require_graph(graph)
    resolution, seed = require_amount("resolution", resolution), require_integer("seed", seed)
    iterations, trace = require_count("iterations", iterations, 1), Trace("iteration", "vertices", "communities")
    first, labels = first_level(graph), np.arange(graph.n)
    with progress("Leiden", unit=" levels") as bar:
        for iteration in range(iterations if first.k.any() else 0):
            level, communities, vertex_of = first, labels, np.arange(graph.n)
            while True:
                n = len(level.k)
                r = priorities(n, seed, len(trace))
                start, communities = communities, move(level, communities, resolution, r)
                parts, count = numbered(refine(level, communities, resolution, r))
                trace.record(iteration, n, numbered(communities)[1])
                bar.update()
                if count < n:
                    # A = Pᵀ A P, k = Pᵀ k, and each part starts in the community that it came from.
                    level = Level(contract(level.A, parts, count, "plus"), scatter(count, parts, level.k, "plus"))
                    communities, vertex_of = (
                        least_members(scatter(count, parts, communities, "min"), n),
                        parts[vertex_of],
                    )
                elif (start == np.arange(n)).all():
                    break
                else:
                    # No two vertices of a community gain by being together, so all are better off alone.
                    communities = np.arange(n)
            labels = least_members(vertex_of, graph.n)
    return LeidenCommunities(graph, labels, trace, resolution, modularity(graph, labels, resolution=resolution))


def move(level: Level, communities: Array, resolution: float, r: Array) -> Array:
    """Move vertices to their best communities. A vertex looks again if it was held back, or a neighbour has moved."""
    total, waiting = level.k.sum(), np.ones(len(r), bool)
    groups = Grouping(*level, communities, price=resolution / total, priority=r)
    while True:
        before = groups.gain
        for batch in batches(waiting, r):
            moves = groups.best_moves(batch)
            made = groups.make_independent(moves)
            waiting[batch] = False
            waiting[moves.vertices[~made]] = True
            groups.mark_outsiders(moves.vertices[made], waiting)
        if 2 * (groups.gain - before) / total < TOLERANCE:
            return groups.labels


def refine(level: Level, communities: Array, resolution: float, r: Array) -> Array:
    """Grow parts within each community. Only a vertex that is still alone may move, so each part stays connected."""
    groups = Grouping(*level, np.arange(len(r)), price=resolution / level.k.sum(), priority=r, within=communities)
    waiting = np.ones(len(r), bool)
    while waiting.any():
        for batch in batches(waiting, r):
            moves = groups.best_moves(batch[groups.volumes[batch] == level.k[batch]])
            made = groups.make_independent(moves)
            waiting[batch] = False
            waiting[moves.vertices[~made]] = True
    return groups.labels


def batches(waiting: Array, r: Array) -> Iterator[Array]:
    """Split the waiting vertices at random. With more batches, more of them choose knowing the others' moves."""
    vertices = np.flatnonzero(waiting)
    count = min(int(len(vertices) ** 0.25), 16)
    batch = (r[vertices] % max(count, 1)).astype(np.uint8)
    for number in range(count):
        yield vertices.compress(batch == number)


def first_level(graph: Graph) -> Level:
    """Return the symmetric matrix, with its weights scaled to integers whose sums are exact in any order."""
    A = ties(graph, "leiden")
    if A.values is not None:
        shift = 60 - A.nvals.bit_length() - np.frexp(A.values.max(initial=0))[1]
        A = A.with_values(np.ceil(np.ldexp(A.values, shift)).astype(np.int64))
        A = A if np.all(A.values) else select(A, ">", 0)
    if graph.directed:
        A = A.with_values(np.ones(A.nvals, np.int64)) if A.values is None else A
        A = union(A, transpose(A), "plus")
        return Level(A, strengths(A))
    # A self-loop has both its ends at its vertex.
    return Level(A, strengths(A) + strengths(select(A, "diag")))


def numbered(labels: Array) -> tuple[Array, int]:
    """Number the labels in use from 0, and count them."""
    used = np.zeros(len(labels), bool)
    used[labels] = True
    return (used.cumsum() - 1)[labels], int(np.count_nonzero(used))


def least_members(labels: Array, limit: int) -> Array:
    """Label each group by its least position. The labels given are below ``limit``."""
    return scatter(limit, labels, np.arange(len(labels)), "min")[labels]
