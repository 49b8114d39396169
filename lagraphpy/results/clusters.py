"""Partitions other than the connected components."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from lagraphpy import verify
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.edge_set import Forest
from lagraphpy.results.partition import Partition
from lagraphpy.results.trace import Trace
from lagraphpy.results.vertex_set import VertexSet


class StrongComponents(Partition):
    """The strongly connected components, each labelled by its least position."""

    _part = "component"

    def verify(self) -> None:
        """Check that the parts are exactly the strongly connected components."""
        verify.strong_components(self.input_graph, self.labels, canonical=True)


class Communities(Partition):
    """The parts that label propagation found. A label is the position it started from, which may since have left."""

    _part = "label"

    def __init__(self, graph: Graph, labels: Array, trace: Trace, iterations: int) -> None:
        super().__init__(graph, labels, trace)
        self._iterations = iterations

    def verify(self) -> None:
        """Count the votes of every iteration again."""
        verify.label_propagation(self.input_graph, self.labels, iterations=self._iterations)


class Aggregates(Partition):
    """Connected parts around centres that lie three or more steps apart. A label is the position of the centre."""

    _part = "aggregate"

    @property
    def centers(self) -> VertexSet:
        """The centres: a maximal distance-2 independent set."""
        return VertexSet(self.input_graph, self.labels == np.arange(len(self.labels)))

    def verify(self) -> None:
        """Check that the centres are far apart, and that each vertex is within two steps of its own."""
        verify.aggregates(self.input_graph, self.labels)


class Clusters(Partition):
    """The single-linkage clusters, each labelled by its least position, and the ``forest`` that was cut."""

    _part = "cluster"

    def __init__(self, forest: Forest, labels: Array, clusters: int | None, threshold: float | None) -> None:
        super().__init__(forest.input_graph, labels, forest.trace)
        self.forest, self._clusters, self._threshold = forest, clusters, threshold

    @cached_property
    def linkage(self) -> Array:
        """All n - 1 merges, in the form of ``scipy.cluster.hierarchy``, whose observations are the positions.

        SciPy draws no infinite height, so what no finite edge joins is merged at twice the greatest finite weight
        (at 1, if that is 0). It takes no negative height either, so a negative weight is a GraphError.
        """
        graph, (u, v, w) = self.input_graph, self.forest.edges
        u, v = self._positions(u, "edges"), self._positions(v, "edges")
        if (w < 0).any():
            edge = name_edge(vertex_ids(graph), u[w.argmin()], v[w.argmin()])
            raise GraphError(f"SciPy's linkage takes no negative height, and {edge} weighs {w.min()}")
        order = w.argsort(kind="stable")
        heights = w[order].astype(float)
        ceiling = min(2 * float(heights.max(initial=0, where=heights < np.inf)), np.finfo(float).max) or 1.0
        merges = list(zip(u[order].tolist(), v[order].tolist(), np.minimum(heights, ceiling).tolist(), strict=True))
        if self.forest.components > 1:
            merges += [(0, other, ceiling) for other in range(1, graph.n)]
        return _merge_table(graph.n, merges)

    def verify(self) -> None:
        """Check the forest, and that the clusters are what is left when its heaviest edges are cut."""
        self.forest.verify()
        verify.single_linkage(self.input_graph, self.labels, clusters=self._clusters, threshold=self._threshold)


def _merge_table(n: int, merges: list[tuple[int, int, float]]) -> Array:
    """Number the cluster of each merge from n up, and skip the merges within a cluster."""
    above, sizes, rows = list(range(2 * n)), [1] * n, []

    def top(cluster: int) -> int:
        while above[cluster] != cluster:
            above[cluster] = above[above[cluster]]
            cluster = above[cluster]
        return cluster

    for u, v, height in merges:
        a, b = sorted((top(u), top(v)))
        if a != b:
            above[a] = above[b] = len(sizes)
            sizes.append(sizes[a] + sizes[b])
            rows.append((a, b, height, sizes[-1]))
    return np.array(rows, float).reshape(-1, 4)
