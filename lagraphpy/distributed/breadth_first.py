"""Breadth-first search on a grid of ranks, top-down and bottom-up.

Buluç, Beamer, Madduri, Asanović, Patterson, "Distributed-memory breadth-first search on massive graphs", 2017.
"""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from lagraphpy.algorithms.breadth_first import ALPHA, BETA, DIRECTIONS
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.graph import DistributedGraph, share_of
from lagraphpy.distributed.packing import marked, take
from lagraphpy.distributed.products import Reach, first_among
from lagraphpy.distributed.results import DistributedTree
from lagraphpy.engine import Array, Out, compiling, loop
from lagraphpy.errors import GraphError, require_choice, require_count
from lagraphpy.graph.ids import as_ids
from lagraphpy.results import Trace


def bfs(
    graph: DistributedGraph,
    source: Any,
    *,
    direction: str = "auto",
    max_depth: int | None = None,
    alpha: float = ALPHA,
    beta: float = BETA,
) -> DistributedTree:
    """Search as ``lagraphpy.bfs`` does, from an id or a list of ids.

    The answer is the same, except that a pull on a grid of several columns may choose any parent on the level before.

    >>> lg.distributed.bfs(lg.distributed.scatter(lg.generators.path(4)), 1).gather().levels
    array([1, 0, 1, 2])
    """
    share = share_of(graph)
    several = isinstance(source, Iterable) and not isinstance(source, str | bytes)
    # A set's order differs from process to process.
    asked = [source] if not several else sorted(source, key=repr) if isinstance(source, set) else list(source)
    with share.solving("bfs", asked, direction, max_depth, alpha, beta):
        trace, sent = Trace("frontier", "direction"), share.grid.sent
        if isinstance(source, tuple | frozenset) and share.ids.positions(np.fromiter([source], object))[0] >= 0:
            asked = [source]
        with share.team.agreeing():
            require_choice("direction", direction, DIRECTIONS)
            last_level = graph.n if max_depth is None else require_count("max_depth", max_depth)
            switch, ids = Switch(graph.n, graph.entries, alpha, beta), as_ids(asked, "source")
        sources = np.unique(share.ids.require(ids))
        search, least_parents = Search(share.block, sources), True
        while search.size and search.level < last_level:
            size, step = search.size, switch.choose(search) if direction == "auto" else direction
            if step == "push":
                search.push()
            else:
                search.pull(share.transpose)
                least_parents = graph.grid[1] == 1
            trace.record(size, step)
        return DistributedTree(share, trace, sent, sources, search.levels, search.parents, max_depth, least_parents)


class Search:
    """A search in progress. ``frontier`` has this rank's slots; ``size`` and ``edges`` count it on all the ranks."""

    def __init__(self, block: Block, sources: Array) -> None:
        self.block, self.layout, self.level = block, block.layout, -1
        self.levels, self.parents = np.full((2, len(self.layout)), -1, self.layout.dtype)
        self._reach = Reach(block.pattern)
        slots = self.layout.own(sources).astype(self.layout.dtype)
        self._visit(slots, self.layout.positions.take(slots))

    def push(self) -> None:
        """Step top-down: expand the frontier along the grid rows, multiply, and merge along the grid columns."""
        block = self.block
        # q = Aᵀ min.secondi q
        columns, rows = self._reach.push(*block.rows.announce(self.frontier))
        self._visit(*block.columns.deliver(columns, take(block.rows.vertices, rows)))

    def pull(self, transpose: Block) -> None:
        """Step bottom-up, in a sub-step for each grid column.

        In each, a rank looks for the parents of one teammate's vertices, and then passes on the bitmap of those that
        have one, so that no rank searches for a vertex that is finished.
        """
        rows, team = transpose.rows, transpose.rows.team
        in_frontier = transpose.columns.fetch(self.levels == self.level)
        unfinished = np.zeros(self.layout.capacity, bool)
        unfinished[: len(self.layout)] = self.levels < 0
        found = []
        for step in range(team.size):
            unfinished = team.pass_on(unfinished) if step else unfinished
            segment, slots = rows.by_owner[(team.rank - step) % team.size]
            # q<unfinished> = Aᵀ min.secondi q
            found.append(first_among(transpose.pattern, take(segment, marked(unfinished, slots)), in_frontier))
            if step + 1 < team.size:
                unfinished[take(rows.slots, found[-1][0])] = False
        children, parents = map(np.concatenate, zip(*found, strict=True))
        self._visit(*rows.deliver(children, take(transpose.columns.vertices, parents)))

    def _visit(self, slots: Array, parents: Array) -> None:
        """Make the next level of the unvisited among these slots, each with the least parent that it is offered."""
        self.level += 1
        if compiling(len(slots)):
            found = np.empty_like(slots)
            count, edges = _visit(slots, parents, self.level, self.block.degrees, self.levels, self.parents, found)
            self.frontier = found[:count]
        else:
            order = np.flatnonzero(self.levels[slots] < 0)
            order = order[parents[order].argsort()]
            self.frontier, first = np.unique(slots[order], return_index=True)
            self.levels[self.frontier], self.parents[self.frontier] = self.level, parents[order[first]]
            edges = self.block.degrees[self.frontier].sum()
        self.size, self.edges = self.layout.team.combine([len(self.frontier), edges]).tolist()


@loop
def _visit(
    slots: Array, offers: Array, level: int, degrees: Array, levels: Out, parents: Out, found: Out
) -> tuple[int, int]:
    count = edges = 0
    for k in range(len(slots)):
        slot = slots[k]
        if levels[slot] < 0:
            levels[slot], parents[slot], found[count] = level, offers[k], slot
            count, edges = count + 1, edges + degrees[slot]
        elif levels[slot] == level:
            parents[slot] = min(parents[slot], offers[k])
    return count, edges


class Switch:
    """Beamer's rule for the direction of the next step."""

    def __init__(self, n: int, entries: int, alpha: float = ALPHA, beta: float = BETA) -> None:
        for name, value in (("alpha", alpha), ("beta", beta)):
            if not isinstance(value, Real) or not value > 0:
                raise GraphError(f"{name} must be a positive number, not {value!r}")
        self.alpha, self.few_vertices, self.unexplored_edges = alpha, n / beta, entries
        self.direction, self.previous = "push", 0

    def choose(self, search: Search) -> str:
        growing, self.previous = search.size > self.previous, search.size
        if growing and search.edges * self.alpha > self.unexplored_edges:
            self.direction = "pull"
        elif not growing and search.size < self.few_vertices:
            self.direction = "push"
        if self.direction == "push":
            self.unexplored_edges -= search.edges
        return self.direction
