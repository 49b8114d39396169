"""Borůvka's algorithm on arrays of edges that stay on their ranks. Only each tree's best offer is sent.

As on one machine, the lightest edges are spanned first, and then only the rows outside the giant tree are read.

Bader, Cong, "Fast shared-memory algorithms for computing the minimum spanning forest of sparse graphs", 2006.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra.light import Limit, costs
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.edges import EdgeArray, Edges, between, lightest, upper
from lagraphpy.distributed.graph import DistributedGraph, share_of
from lagraphpy.distributed.packing import take
from lagraphpy.distributed.results import DistributedForest
from lagraphpy.engine import Array
from lagraphpy.errors import require_choice
from lagraphpy.results import Trace

# Edges in the light part for each vertex that has any; 1 leaves a fifth of a uniform graph outside the giant.
# It is taken only if that is under a third of them.
_LIGHT_EDGES = 1.5
_SAMPLE = 1 << 12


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
        trees, rows, columns, limit = _Trees(block, best, trace), block.rows, block.columns, _light_limit(block, best)
        trees.span(EdgeArray(block, upper(block, best, limit), rows.vertices, columns.vertices))
        if limit is not None:
            labels = trees.labels()
            at_rows, at_columns = rows.fetch(labels), columns.fetch(labels)
            rest = between(block, best, at_rows, at_columns, _giant(block, labels))
            trees.span(EdgeArray(block, rest, at_rows, at_columns))
        w, u, v = map(np.concatenate, zip(*trees.chosen, strict=True))
        edges = share.layout.sorted_edges(u, v, w)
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

    def span(self, E: EdgeArray) -> None:
        """Add to the forest until none of these edges, on any rank, joins two trees."""
        layout = self.layout
        self.chosen.append(tuple(key[:0].copy() for key in E.edges))
        while considered := layout.team.total(len(E)):
            # e = Eᵀ min.second (w, u, v): each rank offers each tree its lightest edge
            places = lightest(len(E.roots), E.ends, E.edges, self.best)
            trees, offered = take(E.ends, places), places >> 1
            roots, others = take(E.roots, trees), take(E.roots, take(E.ends, places ^ 1))
            slots, others, w, u, v = layout.tell(roots, others, *(take(key, offered) for key in E.edges))
            self._hook(slots, others, (w, u, v))
            self.trace.record(self.count, considered)
            E.contract(trees, layout.look_up(self.parents, roots))

    def _hook(self, slots: Array, others: Array, offers: Edges) -> None:
        """Hook each root along the lightest edge that it was offered, and point it at its new root."""
        layout, parents = self.layout, self.parents
        taken = lightest(len(parents), slots, offers, self.best)
        slots, others = take(slots, taken), take(others, taken)
        parents[slots] = others
        # Of two that chose each other, the lesser stays a root.
        own, above = take(layout.positions, slots), layout.look_up(parents, others)
        mutual = above == own
        parents[slots] = np.where(mutual, np.minimum(own, others), above)
        taken = taken.compress(~mutual | (own > others))
        self.chosen.append(tuple(take(key, taken) for key in offers))
        self.count -= layout.team.total(len(taken))
        layout.jump(parents, slots.compress(~mutual))


def _light_limit(block: Block, best: str) -> Limit | None:
    """Return where a sample says that the light part ends, in (weight, u) order; None if the graph is too sparse."""
    A, team = block.pattern, block.layout.team
    entries, vertices = team.combine([A.nvals, np.count_nonzero(block.degrees)]).tolist()
    if entries <= 6 * _LIGHT_EDGES * vertices:
        return None
    places = np.arange(0, A.nvals, entries // _SAMPLE + 1)
    lesser = np.minimum(block.rows.vertices[A.row_of(places)], block.columns.vertices[A.indices[places]])
    weights = block.values["weight"][places] if "weight" in block.values else np.ones(len(places), np.int64)
    weights, lesser = team.pool(weights)[1], team.pool(lesser)[1]
    last = np.lexsort((lesser, costs(weights, best)))[int(len(weights) * 2 * _LIGHT_EDGES * vertices / entries)]
    return Limit(weights[last], int(lesser[last]) + 1)


def _giant(block: Block, labels: Array) -> int:
    """Guess from a sample which root has the most vertices."""
    team, labels = block.layout.team, labels.compress(block.degrees > 0)
    roots, sizes = np.unique(team.pool(labels[:: len(labels) * team.size // _SAMPLE | 1])[1], return_counts=True)
    return int(roots[sizes.argmax()])
