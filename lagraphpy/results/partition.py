"""Partitions of the vertices."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace
from lagraphpy.results.vertex_set import VertexSet
from lagraphpy.verify.reading import integers, refuse


class Partition(Result):
    """Parts of a graph. ``labels`` gives each vertex the position of the one member that stands for its part."""

    _picture = "partition"
    _part = "part"

    def __init__(self, graph: Graph, labels: Array, trace: Trace | None = None) -> None:
        super().__init__(graph, trace)
        self.labels = labels

    @property
    def roots(self) -> Array:
        """The distinct labels, ascending."""
        return np.flatnonzero(self.labels == np.arange(len(self.labels)))

    @property
    def count(self) -> int:
        """The number of parts."""
        return len(self.roots)

    @property
    def sizes(self) -> Array:
        """The size of each part, in the order of ``roots``."""
        sizes = np.bincount(self.labels)
        return sizes[sizes > 0]

    @property
    def vector(self) -> Any:
        """The labels, as a full ``graphblas.Vector``."""
        return algebra.to_vector(self.labels)

    def largest(self) -> VertexSet:
        """Return the largest part; of several, the one with the least label."""
        return VertexSet(self.input_graph, self.labels == np.bincount(self.labels, minlength=1).argmax())

    def containing(self, id: Any) -> VertexSet:
        """Return the part that holds this vertex."""
        return VertexSet(self.input_graph, self.labels == self.labels[self.input_graph.position(id)])

    def verify(self) -> None:
        """Check that each label is a member of its own part."""
        graph = self.input_graph
        labels = integers(graph, integers(graph, self.labels, "labels"), "labels", per_vertex=False)
        refuse(graph, labels[labels] != labels, "the label of vertex {} is not in its part")

    def summary(self) -> dict[str, Any]:
        sizes = self.sizes
        return {f"{self._part}s": len(sizes), f"largest_{self._part}": int(sizes.max(initial=0))}

    def _facts(self) -> str:
        sizes = self.sizes
        largest = f"the largest with {sizes.max(initial=0):,} of {self.input_graph.n:,} vertices"
        return f"{display.counted(len(sizes), self._part)}, {largest}"

    def _table(self, rows: Array) -> dict[str, Any]:
        return {"id": self._ids_at(rows), self._part: self._ids_at(self.labels[rows])}


class Components(Partition):
    """The connected components, each labelled by its least position."""

    _part = "component"

    def verify(self) -> None:
        """Check that the parts are exactly the components."""
        verify.components(self.input_graph, self.labels, canonical=True)
