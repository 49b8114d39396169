"""FastSV with sampling: find the giant component from a few edges, then read only the rows outside it.

Sutton, Ben-Nun, Barak, "Optimizing parallel graph connectivity computation via subgraph sampling", 2018.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Undirected, pull_at
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.pointers import commonest, flatten
from lagraphpy.algorithms.components.fastsv import merge_trees
from lagraphpy.graph import Graph
from lagraphpy.results import Trace

# Besides the roots, every so-many-th vertex adds its last neighbour to the sample.
_SAMPLE_STRIDE = 32
# Sampling pays where there are at least this many entries for each tree.
_ENTRIES_PER_TREE = 64
# An extracted entry costs about as much as this many in a product over the whole matrix.
_EXTRACT_PENALTY = 10


def sampled_fastsv(graph: Graph, trace: Trace) -> Array:
    """Return the least position in each vertex's component."""
    A, vertices = graph.undirected_view, np.arange(graph.n)
    degrees = graph.degrees + graph.transpose.row_sizes() if graph.directed else graph.degrees
    has_edges = degrees > 0

    # f = min(v, A min.secondi 1): each vertex hooks onto its first neighbour
    labels = flatten(A.pull(None, "min_secondi", initial=vertices))
    is_root = labels == vertices
    count = int(np.count_nonzero(is_root))
    trace.record("first neighbours", count)

    sample = is_root & has_edges
    if 1 < np.count_nonzero(sample) <= A.nvals // _ENTRIES_PER_TREE:
        sample[::_SAMPLE_STRIDE] = True
        u, v = _last_neighbors(A, np.flatnonzero(sample))
        labels, joins = merge_trees(labels, labels.take(u), labels.take(v))
        trace.record("sample", count := count - joins)

    while len(outside := np.flatnonzero(has_edges & (labels != commonest(labels, has_edges)))):
        if _EXTRACT_PENALTY * int(degrees.take(outside).sum()) <= A.nvals:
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
    return labels


def _last_neighbors(A: Undirected, rows: Array) -> tuple[Array, Array]:
    """Return the edges ``(v, A max.secondi 1)`` for v in ``rows``."""
    found = [pull_at(side, rows, None, "max_secondi") for side in A.sides]
    return np.concatenate([last.indices for last in found]), np.concatenate([last.values for last in found])


def edges_between(A: Undirected, labels: Array, rows: Array) -> tuple[Array, Array]:
    """Return the labels at both ends of the edges that lead from ``rows`` to another label."""
    starts, ends = [], []
    for chunk, B in A.rows(rows):
        here, there = np.repeat(labels.take(chunk), B.row_sizes()), labels.take(B.indices)
        apart = np.flatnonzero(here != there)
        starts.append(here.take(apart))
        ends.append(there.take(apart))
    return np.concatenate(starts), np.concatenate(ends)
