"""Breadth-first search on a grid of ranks, top-down and bottom-up.

Buluç, Beamer, Madduri, Asanović, Patterson, "Distributed-memory breadth-first search on massive graphs", 2017.
"""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real
from typing import Any

import numpy as np

from lagraphpy.algebra import pull_at, push, scatter
from lagraphpy.algorithms.breadth_first import ALPHA, BETA, DIRECTIONS
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.graph import DistributedGraph, share_of
from lagraphpy.distributed.results import DistributedTree
from lagraphpy.engine import Array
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
        self._offered = np.zeros(len(block.columns), bool)
        slots = self.layout.own(sources)
        self._visit(slots, self.layout.positions.take(slots))

    def push(self) -> None:
        """Step top-down: expand the frontier along the grid rows, multiply, and merge along the grid columns."""
        block = self.block
        rows = block.rows_of(self.frontier)
        # q = Aᵀ min.second q
        columns, parents = push(block.pattern, rows, block.rows.vertices.take(rows), "min_second")
        # A vertex that this block has offered a parent before is visited.
        fresh = np.flatnonzero(~self._offered.take(columns))
        self._offered[columns] = True
        slots, parents = block.columns.deliver(columns.take(fresh), parents.take(fresh))
        fresh = np.flatnonzero(self.levels.take(slots) < 0)
        slots, parents = slots.take(fresh), parents.take(fresh)
        if block.columns.team.size > 1:
            # One offer to each slot stands for all, and takes their least.
            self.parents[slots] = offers = np.arange(len(slots))
            standing = self.parents.take(slots).astype(np.int64)
            kept = np.flatnonzero(standing == offers)
            slots, parents = slots.take(kept), scatter(len(slots), standing, parents, "min").take(kept)
        self._visit(slots, parents)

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
            waiting = segment.compress(unfinished.take(slots))
            # q<unfinished> = Aᵀ min.secondi q
            found.append(pull_at(transpose.pattern, waiting, None, "min_secondi", among=in_frontier))
            if step + 1 < team.size:
                unfinished[rows.slots.take(found[-1].indices)] = False
        children, parents = map(np.concatenate, zip(*found, strict=True))
        self._visit(*rows.deliver(children, transpose.columns.vertices.take(parents)))

    def _visit(self, slots: Array, parents: Array) -> None:
        self.level += 1
        self.frontier = slots = slots.astype(np.int64, copy=False)
        self.levels[slots], self.parents[slots] = self.level, parents
        self.size, self.edges = self.layout.team.combine([len(slots), self.block.degrees.take(slots).sum()]).tolist()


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
