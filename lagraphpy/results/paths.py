"""The result of a search for shortest paths."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace
from lagraphpy.results.tree import follow_parents


class ShortestPaths(Result):
    """The ``distances`` from the nearest of the positions ``sources``; ``inf`` where unreached."""

    _picture = "distances"

    def __init__(
        self, graph: Graph, sources: Array, distances: Array, parents: Array | Callable[[], Array], trace: Trace
    ) -> None:
        super().__init__(graph, trace)
        self.sources, self.distances, self._parents = sources, distances, parents

    @cached_property
    def parents(self) -> Array:
        """The position before each vertex on its path, found on first use; -1 where unreached.

        A path has the fewest edges of all the shortest, and a tie goes to the least parent. It starts at a source
        that is its own parent.
        """
        return self._parents() if callable(self._parents) else self._parents

    @property
    def reached(self) -> int:
        """The number of vertices reached, the sources among them."""
        return int(np.count_nonzero(self.distances < np.inf))

    @property
    def vector(self) -> Any:
        """The distances of the reached vertices, as a ``graphblas.Vector``. As a mask, use its structure, ``.S``."""
        return algebra.to_vector(self.distances, self.distances < np.inf)

    def path_to(self, id: Any) -> list[Any]:
        """Return the ids on a shortest path from a source to this vertex."""
        return follow_parents(self.input_graph, self.parents, id)

    def verify(self) -> None:
        """Check that no edge is a short cut, and that the parents give paths of these lengths."""
        verify.shortest_paths(self.input_graph, self.sources, self.distances, self.parents)

    def _farthest(self) -> float:
        return float(self.distances.max(initial=0, where=self.distances < np.inf))

    def summary(self) -> dict[str, Any]:
        sources = self._ids_at(self.sources).tolist()
        source = sources[0] if len(sources) == 1 else sources
        return {"source": source, "reached": self.reached, "farthest": self._farthest()}

    def _facts(self) -> str:
        count, graph = len(self.sources), self.input_graph
        origin = vertex_ids(graph).name(self.sources[0]) if count == 1 else display.counted(count, "source")
        reached = f"reached {self.reached:,} of {graph.n:,} vertices"
        return f"from {origin}, {reached}, the farthest at distance {self._farthest():,.10g}"

    def _first_rows(self) -> tuple[Array, int]:
        return self.distances.argsort(kind="stable")[: min(display.ROWS, self.reached)], self.reached

    def _table(self, rows: Array) -> dict[str, Any]:
        parents = self._ids_or_none(self.parents[rows])
        return {"id": self._ids_at(rows), "distance": self.distances[rows], "parent": parents}
