"""What rank 0 needs to make an ordinary result without having the graph."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any

from lagraphpy import verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.ids import VertexIds
from lagraphpy.results import BFSTree


class DeferredGraph(Graph):
    """A Graph that knows its vertices, and reads or generates its edges only if they are asked for."""

    # Previews leave a graph with this mark unread.
    _deferred = True

    def __init__(self, ids: VertexIds, directed: bool, weighted: bool, whole: Callable[[], Graph]) -> None:
        self._known = ids, directed, weighted, whole

    def __getattr__(self, name: str) -> Any:
        if name != "_parts":
            raise AttributeError(f"'Graph' object has no attribute {name!r}")
        self.__setstate__(self._known[3]().__getstate__())
        return vars(self)[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return DeferredGraph, self._known

    @classmethod
    def _of(cls, parts: Any) -> Graph:
        return Graph._of(parts)

    @property
    def _ids(self) -> VertexIds:
        return self._known[0]

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self._ids)

    @property
    def ids(self) -> Array:
        """The id at each position."""
        return self._ids.array

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs."""
        return self._known[1]

    @property
    def weighted(self) -> bool:
        """Whether the edges have weights."""
        return self._known[2]


class PickledAsGraph(partial[Graph]):
    """A call that makes a Graph, and that cannot be pickled because it holds a user's function. Its Graph can."""

    def __reduce__(self) -> tuple[Any, ...]:
        return partial, (copy, self())


class AnyParentTree(BFSTree):
    """A search in which a vertex's parent is any of its neighbours on the level before."""

    def verify(self) -> None:
        verify.bfs(self.input_graph, self.sources, self.levels, self.parents, max_depth=self.max_depth)
