"""Borůvka's algorithm on an array of edges.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.edge_array import EdgeArray
from lagraphpy.algebra.pointers import flatten
from lagraphpy.engine import Array
from lagraphpy.results import Trace

# Where components have more edges than this each, a round drops few of them. The lightest few for each component
# are then spanned first, and one contraction drops most of the rest.
_CROWDED = 12
_LIGHT_EDGES = 3
_FEW_EDGES = 1 << 12

# For each round, the root that each component joined, and the roots in the order of their new numbers.
History = list[tuple[Array, Array]]


class Boruvka:
    """A run that marks the edges it takes in ``chosen``, and counts down the ``components`` of the whole graph."""

    def __init__(self, edges: int, components: int, trace: Trace) -> None:
        self.chosen, self.components, self.trace = np.zeros(edges, bool), components, trace

    def span(self, edges: EdgeArray, count: int) -> History:
        """Join ``count`` components until no edge is left between them."""
        history, filtered = [], False
        while considered := len(edges):
            crowded = considered > max(_CROWDED * count, _FEW_EDGES) and not filtered
            light = edges.lighter_part(_LIGHT_EDGES * count) if crowded else None
            if light is None:
                parents, roots = self._hook(edges, count)
            else:
                parents = tree_labels(self.span(light, count), count)
                roots = np.flatnonzero(parents == np.arange(count))
            edges.contract(numbered(parents, roots))
            history.append((parents, roots))
            count, filtered = len(roots), light is not None
            self.trace.record(self.components, considered)
        return history

    def _hook(self, edges: EdgeArray, count: int) -> tuple[Array, Array]:
        # e = Eᵀ min.second rank: each component finds its lightest edge, and hooks onto the other end
        halves, owners = edges.lightest(count)
        self.chosen[edges.numbers.take(halves >> 1)] = True
        other_halves = halves ^ 1
        parents = np.arange(count)
        parents[owners] = edges.ends.reshape(-1).take(other_halves)
        # Two components that chose each other hold the two halves of one edge. The first stays a root.
        roots = owners[:-1].compress(other_halves[:-1] == halves[1:])
        parents[roots] = roots
        self.components -= len(owners) - len(roots)
        return flatten(parents), roots


def numbered(parents: Array, roots: Array) -> Array:
    """Return the place of each one's parent among ``roots``. A component left out of them must have no edge."""
    number = np.empty(len(parents), index_type(len(parents)))
    number[roots] = np.arange(len(roots))
    return number.take(parents)


def tree_labels(history: History, count: int) -> Array:
    """Return, for each of the ``count`` components that a span began with, the one that stands for its tree."""
    labels = None
    for parents, roots in reversed(history):
        if labels is not None:
            parents[roots] = roots.take(labels)
        labels = parents.take(parents)
    return np.arange(count) if labels is None else labels
