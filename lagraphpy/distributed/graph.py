"""A graph that is split among the ranks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import Any

import numpy as np

from lagraphpy import display
from lagraphpy.algebra.sparse import frozen
from lagraphpy.distributed.assembly import Batch, arcs, assemble, both_ways
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.filters import require_same_filter
from lagraphpy.distributed.gathered import PickledAsGraph
from lagraphpy.distributed.ids import SplitIds
from lagraphpy.engine import Array, compiling
from lagraphpy.engine.settings import compiled
from lagraphpy.errors import GraphError
from lagraphpy.graph import Condition, Graph
from lagraphpy.graph.filter_functions import FunctionCondition
from lagraphpy.graph.filters import Filter, as_condition


class Share:
    """What one rank has of a graph. ``whole`` makes the same Graph on one machine, and is only for rank 0."""

    def __init__(self, block: Block, ids: SplitIds, directed: bool, whole: Callable[[], Graph]) -> None:
        self.block, self.ids, self.directed, self.whole = block, ids, directed, whole
        self.layout, self.grid, self.team = block.layout, block.layout.grid, block.layout.team
        self.weighted, self.entries = "weight" in block.values, self.team.total(block.pattern.nvals)

    @cached_property
    def transpose(self) -> Block:
        """The block whose rows list in-neighbours."""
        if not self.directed:
            return self.block
        return assemble(self.layout, self.ids, (Batch(v, u, {}) for u, v, _ in arcs(self.block, ())), {})

    @cached_property
    def undirected(self) -> Block:
        """The block of the undirected view, in which the lesser weight of two opposite arcs counts."""
        if not self.directed:
            return self.block
        dtypes = {"weight": self.block.values["weight"].dtype} if self.weighted else {}
        return assemble(self.layout, self.ids, both_ways(arcs(self.block, dtypes)), dtypes)

    @contextmanager
    def solving(self, *call: Any) -> Iterator[None]:
        """Run an algorithm as ``Grid.together`` does, with every step compiled if the ranks' shares are large."""
        size = (self.layout.n + self.entries) // self.team.size
        with self.grid.together(*call), compiled(compiling(size)):
            yield

    def hub(self, block: Block) -> tuple[int, int]:
        """Return the greatest degree in a matrix, and the least position that has it."""
        degrees = block.degrees
        greatest = int(self.team.combine([np.max(degrees, initial=0)], "MAX")[0])
        first = self.layout.positions[degrees == greatest].min(initial=self.layout.n)
        return greatest, int(self.team.combine([first], "MIN")[0])


class DistributedGraph:
    """An immutable graph of which each rank holds one block. ``read``, ``rmat`` and ``scatter`` make one.

    Every rank must call the methods; the properties do not communicate.

    >>> lg.distributed.scatter(lg.generators.path(5))
    <DistributedGraph: undirected, 5 vertices, 8 entries, weighted, on a 1 × 1 grid>
    """

    def __init__(self, share: Share) -> None:
        self._share = share

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self._share.layout.n

    @property
    def directed(self) -> bool:
        """Whether the edges are arcs."""
        return self._share.directed

    @property
    def weighted(self) -> bool:
        """Whether the edges have weights."""
        return self._share.weighted

    @property
    def grid(self) -> tuple[int, int]:
        """The rows and the columns of the grid of ranks."""
        return self._share.grid.shape

    @property
    def rank(self) -> int:
        """This rank's number in the communicator."""
        return self._share.team.rank

    @property
    def threads(self) -> int:
        """The threads that this rank uses: its share of the host's cores, or fewer under ``lagraphpy.threads``."""
        return self._share.grid.threads

    @property
    def entries(self) -> int:
        """The stored entries on all the ranks. An undirected edge has two, and a self-loop one."""
        return self._share.entries

    @property
    def local_entries(self) -> int:
        """The stored entries in this rank's block."""
        return self._share.block.pattern.nvals

    @property
    def positions(self) -> Array:
        """The positions of this rank's own vertices. A split array, such as a result's, has a value for each."""
        return frozen(self._share.layout.positions)

    def count_degrees(self) -> Array:
        """Return ``Graph.degrees`` at this rank's ``positions``."""
        with self._share.grid.together("count_degrees"):
            return frozen(self._share.block.degrees)

    def count_edges(self) -> int:
        """Return ``Graph.m``: an undirected edge once, a self-loop once."""
        share = self._share
        with share.grid.together("count_edges"):
            return self.entries if self.directed else (self.entries + share.team.total(share.block.loops.sum())) // 2

    def filter(self, /, condition: Filter, **values: Any) -> DistributedGraph:
        """Keep the edges that pass a condition or a function, as ``Graph.filter`` does. No edge changes its rank.

        >>> D = lg.distributed.scatter(lg.Graph.from_edges([1, 2, 3], [2, 3, 4], attributes={"count": [0, 4, 7]}))
        >>> D.filter("count > 0").count_edges(), D.filter(lambda count, least: count >= least, least=5).count_edges()
        (2, 1)
        """
        share = self._share
        with share.solving("filter"):
            with share.team.agreeing():
                condition = as_condition(condition, values)
                block = share.block.filtered(condition.evaluate(share.block.values, self.local_entries))
            require_same_filter(share.team, condition)
            later = PickledAsGraph if isinstance(condition, FunctionCondition) else partial
            return DistributedGraph(Share(block, share.ids, share.directed, later(_filter, share.whole, condition)))

    def __repr__(self) -> str:
        sizes = display.counted(self.n, "vertex", "vertices"), display.counted(self.entries, "entry", "entries")
        facts = "directed" if self.directed else "undirected", *sizes, "weighted" if self.weighted else "unweighted"
        return f"<DistributedGraph: {', '.join(facts)}, on a {self.grid[0]} × {self.grid[1]} grid>"


def _filter(whole: Callable[[], Graph], condition: Condition) -> Graph:
    return whole().filter(condition)


def share_of(graph: DistributedGraph) -> Share:
    """Return this rank's share of a graph, for the package's own use."""
    if not isinstance(graph, DistributedGraph):
        raise GraphError(
            f"expected a DistributedGraph, not a {type(graph).__name__}: make one with distributed.read, "
            "distributed.rmat or distributed.scatter"
        )
    return graph._share
