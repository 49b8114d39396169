"""FastSV with sampling: find the giant component from a few edges, then read only the rows outside it.

Sutton, Ben-Nun, Barak, "Optimizing parallel graph connectivity computation via subgraph sampling", 2018.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, pull_at
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.masks import is_thin, members
from lagraphpy.algebra.pointers import commonest, flatten
from lagraphpy.algorithms.components.fastsv import merge_trees
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results import Trace

# Besides the roots, every so-many-th vertex adds its last neighbour to the sample.
_SAMPLE_STRIDE = 31
# Sampling pays where there are at least this many entries for each tree.
_ENTRIES_PER_TREE = 64
# The rows outside the giant are sampled before they are read, if they are longer than this.
_ENTRIES_PER_ROW = 8
# An extracted entry costs about as much as this many in a product over the whole matrix.
_EXTRACT_PENALTY = 10


def sampled_fastsv(graph: Graph, trace: Trace) -> Array:
    """Return the least position in each vertex's component."""
    A = graph.undirected_view
    degrees = graph.degrees + graph.transpose.row_sizes() if graph.directed else graph.degrees
    has_edges = degrees > 0

    labels, roots = _first_neighbor_forest(A, has_edges)
    count = graph.n - int(np.count_nonzero(has_edges)) + len(roots)
    trace.record("first neighbours", count)
    if len(roots) <= 1:
        return labels

    def outside_the_giant() -> tuple[Array | None, int]:
        """Return those rows and the number of their entries; None, for all rows, where most seem to lie outside."""
        outside, some = has_edges & (labels != commonest(labels, has_edges)), slice(None, None, graph.n // 500 | 1)
        if not is_thin(outside, 2) and 2 * (degrees[some] @ outside[some]) > degrees[some].sum():
            return None, A.nvals
        rows = members(outside)
        return rows, int(degrees.take(rows).sum())

    if len(roots) <= A.nvals // _ENTRIES_PER_TREE:
        sample = np.zeros(graph.n, bool)
        sample[roots] = sample[::_SAMPLE_STRIDE] = True
        labels, joins = merge_trees(labels, *_to_last_neighbors(A, labels, sample))
        trace.record("sample", count := count - joins)

    outside, entries = outside_the_giant()
    if outside is not None and _worth_sampling(len(outside), entries, graph.n):
        labels, joins = merge_trees(labels, *_to_last_neighbors(A, labels, outside))
        trace.record("sample", count := count - joins)
        outside, entries = outside_the_giant()

    while entries:
        if outside is not None and _EXTRACT_PENALTY * entries <= A.nvals:
            labels, joins = merge_trees(labels, *edges_between(A, labels, outside))
            trace.record("outside the giant", count - joins)
            break
        # There is no giant yet. mngp = A min.second f gives each vertex on a border one edge across it.
        least = A.min_neighbor(labels.astype(index_type(graph.n)))
        border = np.flatnonzero(least < labels)
        labels, joins = merge_trees(labels, labels.take(border), least.take(border).astype(np.int64))
        trace.record("all rows", count := count - joins)
        if not joins:
            break
        outside, entries = outside_the_giant()
    return labels


def _worth_sampling(rows: int, entries: int, n: int) -> bool:
    return entries > max(n // 2, _ENTRIES_PER_ROW * rows) and _EXTRACT_PENALTY * rows <= n


def _first_neighbor_forest(A: Undirected, has_edges: Array) -> tuple[Array, Array]:
    """Join each vertex to its first neighbour; return the least vertex of each one's tree, and the roots with edges."""
    # f = A min.secondi 1
    first = A.pull(None, "min_secondi")
    roots = [first[:0]]

    def descend(block: slice) -> None:
        vertices, f = np.arange(block.start, block.stop), first[block]
        if not has_edges[block].all():
            np.minimum(f, vertices + has_edges[block] * A.n, out=f)
        # f = min(f, f[f]), which is at most v, since v is a neighbour of its own first neighbour
        np.minimum(f, first.take(f), out=f)
        roots.append(vertices.compress((f == vertices) & has_edges[block]))

    return flatten(first, descend), np.concatenate(roots)


def _to_last_neighbors(A: Undirected, labels: Array, rows: Array) -> tuple[Array, Array]:
    """Return the labels at both ends of the edges ``(v, A max.secondi 1)``, for v in ``rows``."""
    u, v = zip(*(pull_at(side, rows, None, "max_secondi") for side in A.sides), strict=True)
    return labels.take(np.concatenate(u)), labels.take(np.concatenate(v))


def edges_between(A: Undirected, labels: Array, rows: Array) -> tuple[Array, Array]:
    """Return the labels at both ends of the edges that lead from ``rows`` to another label."""
    starts, ends = [], []
    for chunk, B in A.rows(rows):
        here, there = np.repeat(labels.take(chunk), B.row_sizes()), labels.take(B.indices)
        apart = np.flatnonzero(here != there)
        starts.append(here.take(apart))
        ends.append(there.take(apart))
    return np.concatenate(starts), np.concatenate(ends)
