"""The result of a search for shortest paths."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from lagraphpy import algebra, verify
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results.trace import Trace
from lagraphpy.results.tree import Search


class ShortestPaths(Search):
    """The ``distances`` from the nearest of the positions ``sources``; ``inf`` where unreached.

    ``paths[id]`` is the distance of a vertex that was reached.
    """

    _picture = "distances"
    name = "distance"
    _array = "distances"

    def __init__(
        self, graph: Graph, sources: Array, distances: Array, parents: Array | Callable[[], Array], trace: Trace
    ) -> None:
        super().__init__(graph, trace)
        self.sources, self._distances, self._parents = sources.copy(), distances, parents

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "_distances" not in state:
            # A pickle of version 0.1 holds one array of distances, which its function for the parents shares.
            state["_distances"], state["sources"] = state.pop("distances"), state["sources"].copy()
            state["_parents"] = state.pop("parents", state["_parents"])
        vars(self).update(state)

    @cached_property
    def distances(self) -> Array:
        """The distance of each position. Writing to it changes the tables and lookups, but never the paths."""
        # The parents are yet to be found from the original.
        return self._distances.copy() if callable(self._parents) else self._distances

    @cached_property
    def parents(self) -> Array:
        """The position before each vertex on its path, found on first use; -1 where unreached.

        A path has the fewest edges of all the shortest, and a tie goes to the least parent. It starts at a source
        that is its own parent.
        """
        return self._parents_now().copy()

    def _parents_now(self) -> Array:
        self._parents = parents = self._parents() if callable(self._parents) else self._parents
        return parents

    def _present(self, rows: Any = slice(None)) -> Array:
        return self.distances[rows] < np.inf

    @property
    def vector(self) -> Any:
        """The distances of the reached vertices, as a ``graphblas.Vector``. As a mask, use its structure, ``.S``."""
        return algebra.to_vector(self.distances, self._present())

    def verify(self) -> None:
        """Check that no edge is a short cut, and that the parents give paths of these lengths."""
        verify.shortest_paths(self.input_graph, self.sources, self.distances, self.parents)

    def _farthest(self) -> float:
        return float(self.distances.max(initial=0, where=self._present()))

    def summary(self) -> dict[str, Any]:
        return self._reach() | {"farthest": self._farthest()}

    def _facts(self) -> str:
        return f"{super()._facts()}, the farthest at distance {self._farthest():,.10g}"
