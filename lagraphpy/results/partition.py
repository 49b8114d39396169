"""Partitions of the vertices."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.lookup import JOINING, ByVertex, greatest, refuse_pandas
from lagraphpy.results.trace import Trace
from lagraphpy.results.vertex_set import VertexSet, connections
from lagraphpy.verify.reading import integers, refuse

# A preview names this many members of each part.
_MEMBERS = 3


class Partition(ByVertex):
    """Parts of a graph. ``labels`` gives each vertex the position of the one member that stands for its part.

    ``parts[id]`` is the id of that member. A loop over the partition, and its length, go by the parts.

    >>> parts = lg.connected_components(lg.Graph.from_edges(["a", "b", "x"], ["b", "c", "y"]))
    >>> parts["c"], len(parts), [list(part) for part in parts]
    ('a', 2, [['a', 'b', 'c'], ['x', 'y']])
    """

    _picture = "partition"
    _part = "part"
    _array = "labels"

    def __init__(self, graph: Graph, labels: Array, trace: Trace | None = None) -> None:
        super().__init__(graph, trace)
        self.labels = labels

    @property
    def name(self) -> str:  # type: ignore[override]
        """What a part is called: the name of the column of labels."""
        return self._part

    def _census(self) -> tuple[Array, Array]:
        """Return the distinct labels, ascending, and how many vertices have each."""
        labels = np.asarray(self.labels)
        if not 0 <= labels.min(initial=0) <= labels.max(initial=0) < len(labels):
            return np.unique(labels, return_counts=True)
        sizes = np.bincount(labels)
        return np.flatnonzero(sizes), sizes[sizes > 0]

    @property
    def roots(self) -> Array:
        """The distinct labels, ascending."""
        return self._census()[0]

    @property
    def count(self) -> int:
        """The number of parts."""
        return len(self.roots)

    @property
    def sizes(self) -> Array:
        """The size of each part, in the order of ``roots``."""
        return self._census()[1]

    def _members(self, parts: Any = slice(None)) -> Iterator[Array]:
        """Yield the positions in each part, or in some, which are counted in the order of ``roots``."""
        order, sizes = self.labels.argsort(kind="stable"), self.sizes
        ends = sizes.cumsum()
        return (order[start:end] for start, end in zip((ends - sizes)[parts], ends[parts], strict=True))

    def __iter__(self) -> Iterator[VertexSet]:
        refuse_pandas()
        return (VertexSet._at(self.input_graph, members) for members in self._members())

    def __len__(self) -> int:
        refuse_pandas(JOINING)
        return self.count

    def __contains__(self, key: Any) -> bool:
        if isinstance(key, VertexSet | set):
            return bool(key) and (member := next(iter(key))) in self and self.containing(member) == key
        return super().__contains__(key)

    def _values_at(self, rows: Array) -> Array:
        return self._ids_at(self._positions(self.labels[rows], "labels"))

    @property
    def vector(self) -> Any:
        """The labels, as a full ``graphblas.Vector``."""
        return algebra.to_vector(self.labels)

    def largest(self) -> VertexSet:
        """Return the largest part; of several, the one with the least label."""
        roots, sizes = self._census()
        return VertexSet(self.input_graph, self.labels == (roots[sizes.argmax()] if len(roots) else 0))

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

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        roots, sizes = self._census()
        largest, degrees = greatest(sizes, count), connections(self.input_graph)
        hubs = [self._keys_at(greatest(degrees, _MEMBERS, members)) for members in self._members(largest)]
        columns = {self._part: self._ids_at(roots[largest]), "vertices": sizes[largest], "best_connected": hubs}
        return columns, len(roots)

    def _preview(self) -> tuple[dict[str, Any], int]:
        # A table of one part would only repeat the heading.
        return self.largest()._preview() if self.count == 1 else super()._preview()

    def _table(self, rows: Array) -> dict[str, Any]:
        return {"id": self._ids_at(rows), self._part: self._values_at(rows)}


class Components(Partition):
    """The connected components, each labelled by its least position."""

    _part = "component"

    def verify(self) -> None:
        """Check that the parts are exactly the components."""
        verify.components(self.input_graph, self.labels, canonical=True)
