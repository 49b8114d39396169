"""A number for each vertex."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.algebra import interop
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VerificationError, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_values
from lagraphpy.graph.spelling import show
from lagraphpy.results.lookup import ByVertex, greatest
from lagraphpy.results.trace import Trace


def column_name(name: object, *taken: str) -> str:
    """Return the user's name for some values, which must differ from those of the table's other columns."""
    if not isinstance(name, str) or not name or name in taken:
        raise GraphError(f"name must be text other than {' and '.join(map(repr, taken))}, not {show(name)}")
    return name


def unverifiable(result: Any) -> VerificationError:
    """Return the error for values that no algorithm of the package defines."""
    return VerificationError(
        f"these {type(result).__name__} have no definition to be checked against, so nothing was verified: "
        "pass them to a check in lagraphpy.verify, or override verify() in a subclass"
    )


def extent(values: Array) -> str:
    """Say, for example, ``"from 1 to 3"``."""
    spec = ".6g" if values.dtype.kind == "f" else ","
    return f"from {values.min().item():{spec}} to {values.max().item():{spec}}"


class VertexValues(ByVertex):
    """A number for each vertex: ``values`` by position, and ``result[id]`` by id.

    ``values`` is an array by position, a dict or Series by id, or a GraphBLAS vector, and is copied. Where a vector
    has no entry, ``present`` is false, ``values`` has a zero and the table has a gap. ``name`` heads the column
    in tables, and labels pictures.

    >>> G = lg.Graph.from_edges(["a", "b"], ["b", "c"])
    >>> degrees = lg.VertexValues(G, G.matrix.reduce_rowwise("count"))
    >>> degrees["b"], degrees.top(2)
    (2, [('b', 2), ('a', 1)])
    """

    _picture = "values"
    name = "value"
    _array = "values"

    def __init__(self, graph: Graph, values: Any, trace: Trace | None = None, *, name: str | None = None) -> None:
        require_graph(graph)
        super().__init__(graph, trace)
        if name is not None:
            self.name = column_name(name, "id")
        if interop.is_graphblas(values):
            self.values, self.present = algebra.from_vector(values, graph.n)
        else:
            self.values, self.present = as_values(vertex_ids(graph), values, "array").copy(), np.ones(graph.n, bool)
        if self.values.dtype.kind not in "biuf":
            raise GraphError(f"the values must be real numbers, not {self.values.dtype}")

    @property
    def vector(self) -> Any:
        """The values, as a ``graphblas.Vector``."""
        return algebra.to_vector(self.values, self.present)

    def _present(self, rows: Any = slice(None)) -> Array:
        return self.present[rows]

    def top(self, count: int = 10) -> list[tuple[Any, Any]]:
        """Return ``(id, value)`` for the greatest values, in descending order; ties go by position."""
        rows = self._greatest(require_count("count", count))
        return list(zip(self._ids_at(rows).tolist(), self.values[rows].tolist(), strict=True))

    def _numbered(self) -> Array:
        """Return the positions that have a value other than NaN."""
        return np.flatnonzero(self.present & (self.values == self.values))

    def _greatest(self, count: int) -> Array:
        return greatest(self.values, count, self._numbered())

    def verify(self) -> None:
        """Raise a VerificationError: plain values have no definition to be checked against."""
        raise unverifiable(self)

    def summary(self) -> dict[str, Any]:
        rows = self._numbered()
        if not len(rows):
            return {"least": None, "greatest": None, "greatest_at": None}
        values = self.values[rows]
        where = self._ids_at(rows[[values.argmax()]]).tolist()[0]
        return {"least": values.min().item(), "greatest": values.max().item(), "greatest_at": where}

    def _facts(self) -> str:
        rows = self._numbered()
        facts = display.counted(len(rows), "vertex", "vertices")
        if not len(rows):
            return facts
        values = self.values[rows]
        where = vertex_ids(self.input_graph).name(rows[values.argmax()])
        return f"{facts}, {extent(values)} at vertex {where}"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        rows = self._greatest(count)
        return self._with_vertex_data(self._table(rows), rows), len(self)

    def _table(self, rows: Array) -> dict[str, Any]:
        column: Any = self.values[rows]
        if not (present := self.present[rows]).all():
            import pandas as pd

            column = pd.array(column)
            column[~present] = pd.NA
        return {"id": self._ids_at(rows), self.name: column}


class PageRank(VertexValues):
    """The share of its time that a random walk spends at each vertex."""

    name = "pagerank"

    def __init__(self, graph: Graph, values: Array, trace: Trace, **settings: Any) -> None:
        super().__init__(graph, values, trace)
        self._settings = settings

    def verify(self) -> None:
        """Check the values against the equation, or against a repeat of a fixed number of iterations."""
        verify.pagerank(self.input_graph, self.values, **self._settings)

    def summary(self) -> dict[str, Any]:
        return {"iterations": len(self.trace)} | super().summary()


class Betweenness(VertexValues):
    """The shortest paths that pass through each vertex, from the positions ``sources``."""

    name = "betweenness"

    def __init__(self, graph: Graph, values: Array, trace: Trace, sources: Array, normalized: bool) -> None:
        super().__init__(graph, values, trace)
        self.sources, self._normalized = sources, normalized

    def verify(self) -> None:
        """Count the paths again, one source at a time, which is slower than finding them was."""
        verify.betweenness(self.input_graph, self.values, sources=self.sources, normalized=self._normalized)

    def summary(self) -> dict[str, Any]:
        return {"sources": len(self.sources)} | super().summary()


class Clustering(VertexValues):
    """The share of each vertex's pairs of neighbours that are joined."""

    name = "clustering"

    def __init__(self, graph: Graph, values: Array, trace: Trace, definition: str) -> None:
        super().__init__(graph, values, trace)
        self._definition = definition

    def verify(self) -> None:
        """Count the triangles again."""
        verify.clustering(self.input_graph, self.values, definition=self._definition)

    def summary(self) -> dict[str, Any]:
        return {"mean": float(self.values.mean()) if len(self.values) else None} | super().summary()


class CoreNumbers(VertexValues):
    """For each vertex, the greatest k whose k-core holds it."""

    name = "core"

    def verify(self) -> None:
        """Check that each number is neither too great nor too small."""
        verify.core_numbers(self.input_graph, self.values)


class Coloring(VertexValues):
    """A colour for each vertex, counted from 0, that none of its neighbours has."""

    name = "color"

    @property
    def count(self) -> int:
        """The number of colours."""
        return int(self.values.max(initial=-1)) + 1

    def verify(self) -> None:
        """Check that neighbours differ, and that no vertex could take a lesser colour."""
        verify.coloring(self.input_graph, self.values, greedy=True)

    def summary(self) -> dict[str, Any]:
        return {"colors": self.count}

    def _facts(self) -> str:
        return f"{display.counted(self.input_graph.n, 'vertex', 'vertices')} in {display.counted(self.count, 'color')}"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        colors, sizes = np.unique(self.values, return_counts=True)
        rows = greatest(sizes, count)
        return {self.name: colors[rows], "vertices": sizes[rows]}, len(colors)
