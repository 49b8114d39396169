"""The result of a breadth-first search."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.algebra.building import arrange
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.result import Result
from lagraphpy.results.trace import Trace


def follow_parents(graph: Graph, parents: Array, id: Any) -> list[Any]:
    """Return the ids on the way from a source, which is its own parent, to the vertex with this id."""
    path = [graph.position(id)]
    if parents[path[0]] < 0:
        raise GraphError(f"vertex {vertex_ids(graph).name(path[0])} was not reached, so there is no path to it")
    while (parent := int(parents[path[-1]])) != path[-1] and len(path) <= graph.n:
        path.append(parent)
    return vertex_ids(graph).at(np.array(path[::-1])).tolist()


class BFSTree(Result):
    """The ``levels`` and ``parents`` of a search from the positions ``sources``; both are -1 where unreached."""

    _picture = "bfs_tree"

    def __init__(
        self,
        graph: Graph,
        sources: Array,
        levels: Array,
        parents: Array,
        trace: Trace | None = None,
        max_depth: int | None = None,
    ) -> None:
        super().__init__(graph, trace)
        self.sources, self.levels, self.parents, self.max_depth = sources, levels, parents, max_depth

    @property
    def reached(self) -> int:
        """The number of vertices reached, the sources among them."""
        return int(np.count_nonzero(self.levels >= 0))

    @property
    def depth(self) -> int:
        """The deepest level."""
        return int(self.levels.max(initial=0))

    @cached_property
    def _by_level(self) -> algebra.Sparse:
        reached = np.flatnonzero(self.levels >= 0)
        return arrange(self.levels[reached], reached, (self.depth + 1, self.input_graph.n)).pattern

    @property
    def order(self) -> Array:
        """The reached positions, by level and then ascending."""
        return self._by_level.indices

    @property
    def level_index(self) -> Array:
        """Where each level starts in ``order``, and then its length: level k is ``order[index[k]:index[k + 1]]``."""
        return self._by_level.offsets

    @property
    def vector(self) -> Any:
        """The parents of the reached vertices, as a ``graphblas.Vector``. As a mask, use its structure, ``.S``."""
        return algebra.to_vector(self.parents, self.levels >= 0)

    def path_to(self, id: Any) -> list[Any]:
        """Return the ids on a shortest path from a source to this vertex."""
        return follow_parents(self.input_graph, self.parents, id)

    def verify(self) -> None:
        verify.bfs(self.input_graph, self.sources, self.levels, self.parents, max_depth=self.max_depth, canonical=True)

    def summary(self) -> dict[str, Any]:
        sources = self._ids_at(self.sources).tolist()
        return {"source": sources[0] if len(sources) == 1 else sources, "reached": self.reached, "depth": self.depth}

    def _facts(self) -> str:
        count, graph = len(self.sources), self.input_graph
        origin = vertex_ids(graph).name(self.sources[0]) if count == 1 else display.counted(count, "source")
        return f"from {origin}, reached {self.reached:,} of {graph.n:,} vertices, depth {self.depth:,}"

    def _first_rows(self) -> tuple[Array, int]:
        nearest = np.flatnonzero((self.levels >= 0) & (self.levels < display.ROWS))
        return nearest[self.levels[nearest].astype(np.int8).argsort(kind="stable")[: display.ROWS]], self.reached

    def _table(self, rows: Array) -> dict[str, Any]:
        return {"id": self._ids_at(rows), "level": self.levels[rows], "parent": self._ids_or_none(self.parents[rows])}
