"""Borůvka's algorithm on arrays of edges that stay on their ranks. Only each tree's best offer is sent.

As on one machine, the lightest edges are spanned first, and then only the rows outside the giant tree are read.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, extract, scatter, select
from lagraphpy.algebra.pointers import commonest
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.graph import DistributedGraph, share_of
from lagraphpy.distributed.grouping import distinct
from lagraphpy.distributed.results import DistributedForest
from lagraphpy.engine import Array
from lagraphpy.errors import require_choice
from lagraphpy.results import Trace

# Edges for each vertex in the light part, which is taken only if that is under a third of them. On R-MAT 20 and two
# ranks, 1, 1.5 and 2.5 took 504, 568 and 872 ms; but 1 leaves a fifth of a uniform graph outside the giant.
_LIGHT_EDGES = 1.5
_SAMPLE = 1 << 12

# The row and the column in a block, and the weight.
Entries = tuple[Array, Array, Array]


def minimum_spanning_forest(
    graph: DistributedGraph, *, method: str = "edge-array", maximum: bool = False
) -> DistributedForest:
    """Find the forest of ``lagraphpy.minimum_spanning_forest``. The one method is ``"edge-array"``.

    >>> G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9])
    >>> lg.distributed.minimum_spanning_forest(lg.distributed.scatter(G)).weight
    3
    """
    share = share_of(graph)
    with share.solving("minimum_spanning_forest", method, maximum):
        trace, sent = Trace("components", "edges"), share.grid.sent
        with share.team.agreeing():
            require_choice("distributed method", method, ("edge-array",))
        block, best = share.undirected, "max" if maximum else "min"
        A = block.pattern.with_values(block.values.get("weight"))
        trees, entries = _Trees(block, best, trace), share.team.total(A.nvals)
        filtering = entries > 6 * _LIGHT_EDGES * graph.n
        first = _light_part(block, A, best, entries) if filtering else _upper(block, _entries(A))
        trees.span(first, block.rows.vertices, block.columns.vertices)
        if filtering:
            labels = trees.labels()
            at_rows, at_columns = block.rows.fetch(labels), block.columns.fetch(labels)
            giant = _giant(block, labels)
            trees.span(_between_trees(block, A, best, at_rows == giant, at_columns == giant), at_rows, at_columns)
        edges = share.layout.sorted_edges(*map(np.concatenate, zip(*trees.chosen, strict=True)))
        return DistributedForest(share, trace, sent, edges, bool(maximum))


class _Trees:
    """The forest so far. A tree is named by its root, whose owner decides for it."""

    def __init__(self, block: Block, best: str, trace: Trace) -> None:
        self.block, self.layout, self.best, self.trace = block, block.layout, best, trace
        self.parents, self.count = self.layout.positions.copy(), self.layout.n
        self.chosen: list[tuple[Array, ...]] = []

    def labels(self) -> Array:
        """Return the root of each own vertex."""
        self.layout.jump(self.parents, np.flatnonzero(self.parents != self.layout.positions))
        return self.parents

    def span(self, entries: Entries, row_roots: Array, column_roots: Array) -> None:
        """Add to the forest until none of these entries joins two trees."""
        layout, (rows, columns, w) = self.layout, entries
        u, v = self.block.rows.vertices.take(rows), self.block.columns.vertices.take(columns)
        u, v = np.minimum(u, v), np.maximum(u, v)
        self.chosen.append((u[:0], v[:0], w[:0]))
        # ends[:, k] are the two trees of edge k, as places in roots.
        roots, ends = _in_use(np.concatenate([row_roots, column_roots]), np.stack([rows, columns + len(row_roots)]))
        edges = np.arange(len(w))
        while True:
            roots, codes = distinct(roots)
            ends = codes.take(ends)
            apart = np.flatnonzero(ends[0] != ends[1])
            ends, edges = ends.take(apart, axis=1), edges.take(apart)
            if not (considered := layout.team.total(len(edges))):
                return
            roots, ends = _in_use(roots, ends)
            # e = Eᵀ min.second (w, u, v): each rank offers each tree its lightest edge
            halves = _lightest(len(roots), ends.reshape(-1), np.tile(edges, 2), (w, u, v), self.best)
            here, there = ends.take(halves), ends.take(halves + len(edges), mode="wrap")
            offered = edges.take(halves, mode="wrap")
            self._hook(*layout.tell(roots.take(here), roots.take(there), *(key.take(offered) for key in (w, u, v))))
            self.trace.record(self.count, considered)
            roots = layout.look_up(self.parents, roots)

    def _hook(self, slots: Array, others: Array, w: Array, u: Array, v: Array) -> None:
        """Hook each root along the lightest edge that it was offered, and point it at its new root."""
        layout, parents = self.layout, self.parents
        slots = slots.astype(np.int64)
        taken = _lightest(len(parents), slots, np.arange(len(slots)), (w, u, v), self.best)
        slots, others = slots.take(taken), others.take(taken)
        parents[slots] = others
        # Of two that chose each other, the lesser stays a root.
        own, above = layout.positions.take(slots), layout.look_up(parents, others)
        mutual = above == own
        parents[slots] = np.where(mutual, np.minimum(own, others), above)
        taken = taken.compress(~mutual | (own > others))
        self.chosen.append((u.take(taken), v.take(taken), w.take(taken)))
        self.count -= layout.team.total(len(taken))
        layout.jump(parents, slots.compress(~mutual))


def _in_use(roots: Array, ends: Array) -> tuple[Array, Array]:
    """Drop the roots that are at no edge's end, and renumber the ends."""
    used = np.zeros(len(roots), bool)
    used[ends] = True
    kept, places = np.flatnonzero(used), np.empty(len(roots), np.int64)
    places[kept] = np.arange(len(kept))
    return roots.take(kept), places.take(ends)


def _lightest(count: int, groups: Array, edges: Array, keys: tuple[Array, ...], best: str) -> Array:
    """Return the k for which ``edges[k]`` comes first in ``groups[k]``: best by the first key, least by the rest."""
    places, served = np.arange(len(groups)), np.zeros(count, bool)
    served[groups] = True
    for key, monoid in zip(keys, (best, "min", "min"), strict=False):
        if len(places) == np.count_nonzero(served):
            break
        values = key.take(edges)
        tied = np.flatnonzero(scatter(count, groups, values, monoid).take(groups) == values)
        places, groups, edges = places.take(tied), groups.take(tied), edges.take(tied)
    return places


def _entries(A: Sparse, first_row: int = 0) -> Entries:
    return A.row_indices() + first_row, A.indices, np.ones(A.nvals, np.int64) if A.values is None else A.values


def _take(entries: Entries, places: Array) -> Entries:
    return entries[0].take(places), entries[1].take(places), entries[2].take(places)


def _joined(parts: list[Entries]) -> Entries:
    rows, columns, weights = map(np.concatenate, zip(*parts, strict=True))
    return rows, columns, weights


def _upper(block: Block, entries: Entries) -> Entries:
    return _take(
        entries, np.flatnonzero(block.rows.vertices.take(entries[0]) < block.columns.vertices.take(entries[1]))
    )


def _light_part(block: Block, A: Sparse, best: str, total: int) -> Entries:
    """Return the upper triangle of a first stretch of the edges in (weight, u) order, cut where a sample says."""
    team, places = block.layout.team, np.arange(0, A.nvals, total // _SAMPLE + 1)
    lesser = np.minimum(block.rows.vertices.take(A.row_of(places)), block.columns.vertices.take(A.indices[places]))
    weights = np.ones(len(places), np.int64) if A.values is None else A.values[places]
    weights, lesser = team.pool(weights)[1], team.pool(lesser)[1]
    cost = weights if best == "min" else -weights if weights.dtype.kind == "f" else ~weights
    last = np.lexsort((lesser, cost))[int(len(cost) * 2 * _LIGHT_EDGES * block.layout.n / total)]
    row, better = int(block.rows.vertices.searchsorted(lesser[last], "right")), "<" if best == "min" else ">"
    top = _entries(select(A.row_range(0, row), better + "=", weights[last]))
    bottom = _entries(select(A.row_range(row, A.shape[0]), better, weights[last]), row)
    return _joined([_upper(block, top), _upper(block, bottom)])


def _giant(block: Block, labels: Array) -> int:
    """Guess from a sample which root has the most vertices."""
    team, labels = block.layout.team, labels.compress(block.degrees > 0)
    return commonest(team.pool(labels[:: len(labels) * team.size // _SAMPLE | 1])[1])


def _between_trees(block: Block, A: Sparse, best: str, giant_rows: Array, giant_columns: Array) -> Entries:
    """Return the edges that may yet join two trees, each once: of a row's edges into the giant, only the best."""
    found = []
    for rows in block.chunks(np.flatnonzero(~giant_rows)):
        local_rows, columns, weights = _entries(extract(A, rows))
        entries, inward = (rows.take(local_rows), columns, weights), giant_columns.take(columns)
        into = np.flatnonzero(inward)
        into = into.take(_lightest(len(rows), local_rows.take(into), into, (weights, columns), best))
        found += [_take(entries, into), _upper(block, _take(entries, np.flatnonzero(~inward)))]
    return _joined(found)
