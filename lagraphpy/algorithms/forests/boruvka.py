"""Borůvka's algorithm on an array of edges.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.edge_array import EdgeArray
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.pointers import flatten
from lagraphpy.results import Trace


def boruvka(edges: EdgeArray, count: int, trace: Trace, components: int) -> tuple[Array, list[tuple[Array, Array]]]:
    """Span ``count`` vertices; return a mask of the chosen edges, and the history of the merges.

    ``components`` is the number that the whole graph has at the start, for the trace.
    """
    chosen, history = np.zeros(len(edges), bool), []
    while len(edges):
        # e = Eᵀ min.second rank: each component finds its lightest edge
        halves = edges.lightest(count)
        # Two components that chose each other hold the two halves of one edge. The second stays a root.
        mutual = np.append(halves[:-1] == halves[1:] ^ 1, False)
        ends = edges.ends.reshape(-1)
        roots = ends.take(halves.compress(mutual) ^ 1)
        parents = np.arange(count)
        parents[ends.take(halves)] = ends.take(halves ^ 1)
        parents[roots] = roots
        chosen[edges.numbers.take(halves >> 1)] = True
        flatten(parents)

        # Number the new components densely. One that found no edge is finished, and gets no number.
        number = np.empty(count, np.int64)
        number[roots] = np.arange(len(roots))
        components -= len(halves) - len(roots)
        considered, count = len(edges), len(roots)
        edges.contract(number.take(parents))
        history.append((parents, roots))
        trace.record(components, considered)
    return chosen, history


def tree_labels(history: list[tuple[Array, Array]], count: int) -> Array:
    """Return, for each of the ``count`` vertices of a run, one vertex that stands for its tree."""
    labels = None
    for parents, roots in reversed(history):
        if labels is not None:
            parents[roots] = roots.take(labels)
        labels = parents.take(parents)
    return np.arange(count) if labels is None else labels
