"""What all searches share, and the result of a breadth-first search."""

from __future__ import annotations

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, display, verify
from lagraphpy.algebra.building import arrange
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.spelling import show
from lagraphpy.results.lookup import ByVertex, greatest
from lagraphpy.results.result import EditedError
from lagraphpy.results.trace import Trace

_SPARE_LEVELS = 1 << 20


class Search(ByVertex):
    """How far each vertex is from the positions ``sources``, and the ``parents`` that lead back to them."""

    sources: Array
    _lacking = "was not reached"

    @abstractmethod
    def _parents_now(self) -> Array:
        """Return the parents, without a copy."""

    @property
    def reached(self) -> int:
        """The number of vertices reached, the sources among them."""
        return int(np.count_nonzero(self._present()))

    def path_to(self, id: Any) -> list[Any]:
        """Return the ids on a shortest path from a source to this vertex."""
        parents, path = self._parents_now(), [self.input_graph.position(id)]
        if parents[path[0]] < 0:
            reason = f"{self._lacks(path[0])}, so there is no path to it"
            raise GraphError(f"{reason}, or else the parents were changed" if id in self else reason)
        # A source is its own parent.
        while (parent := int(parents[path[-1]])) != path[-1]:
            if not 0 <= parent < len(parents) or len(path) == len(parents):
                raise EditedError("the array 'parents'")
            path.append(parent)
        return self._ids_at(np.array(path[::-1])).tolist()

    def _reach(self) -> dict[str, Any]:
        sources = self._ids_at(self.sources).tolist()
        return {"source": sources[0] if len(sources) == 1 else sources, "reached": self.reached}

    def _facts(self) -> str:
        count = len(self.sources)
        origin = show(self._ids_at(self.sources)[0]) if count == 1 else display.counted(count, "source")
        return f"from {origin}, reached {self.reached:,} of {self.input_graph.n:,} vertices"

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        reached = self._rows()
        rows = greatest(-getattr(self, self._array), count, reached)
        return self._with_vertex_data(self._table(rows), rows), len(reached)

    def _table(self, rows: Array) -> dict[str, Any]:
        parents = self._ids_or_none(self._parents_now()[rows])
        return {"id": self._ids_at(rows), self.name: self._values_at(rows), "parent": parents}


class BFSTree(Search):
    """The ``levels`` and ``parents`` of a search from the positions ``sources``; both are -1 where unreached.

    ``tree[id]`` is the level of a vertex that was reached.

    >>> dict(lg.bfs(lg.Graph.from_edges(["a", "b", "x"], ["b", "c", "y"]), "a"))
    {'a': 0, 'b': 1, 'c': 2}
    """

    _picture = "bfs_tree"
    name = "level"
    _array = "levels"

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

    def _present(self, rows: Any = slice(None)) -> Array:
        return self.levels[rows] >= 0

    def _parents_now(self) -> Array:
        return self.parents

    @property
    def depth(self) -> int:
        """The deepest level."""
        return int(self.levels.max(initial=0))

    @cached_property
    def _by_level(self) -> algebra.Sparse:
        reached = self._rows()
        # The index has an entry for every level, and the user may have put a huge one in place of -1.
        if self.depth > 2 * self.input_graph.n + _SPARE_LEVELS:
            raise EditedError("the array 'levels'")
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

    def verify(self) -> None:
        verify.bfs(self.input_graph, self.sources, self.levels, self.parents, max_depth=self.max_depth, canonical=True)

    def summary(self) -> dict[str, Any]:
        return self._reach() | {"depth": self.depth}

    def _facts(self) -> str:
        return f"{super()._facts()}, depth {self.depth:,}"
