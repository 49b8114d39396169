"""Connected components: a short search paints the giant, if there is one, and FastSV labels the rest.

Zhang, Azad, Hu, "FastSV: a distributed-memory connected component algorithm with fast convergence", 2020.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import scatter
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.breadth_first import Search, Switch
from lagraphpy.distributed.graph import DistributedGraph, Share, share_of
from lagraphpy.distributed.packing import distinct
from lagraphpy.distributed.results import DistributedComponents
from lagraphpy.engine import Array
from lagraphpy.errors import require_choice
from lagraphpy.results import Trace

# A small-world graph is painted well within this many levels, which cut R-MAT 20 on two ranks from 221 to 47 ms.
# On any other graph the search stops there, having cost little.
_SEARCH_LEVELS = 16
# Labels are pushed once under one vertex in this many has a new one. On a 512² grid, 2 to 32 were within 7%.
_PUSH_PENALTY = 8


def connected_components(graph: DistributedGraph, *, method: str = "fastsv") -> DistributedComponents:
    """Give the labels of ``lagraphpy.connected_components``. The one method is ``"fastsv"``.

    >>> lg.distributed.connected_components(lg.distributed.scatter(lg.Graph.from_edges([0, 2], [1, 3]))).count
    2
    """
    share = share_of(graph)
    with share.solving("connected_components", method):
        trace, sent = Trace("step", "components"), share.grid.sent
        with share.team.agreeing():
            require_choice("distributed method", method, ("fastsv",))
        parent = share.layout.positions.copy()
        _fastsv(share.undirected, parent, _paint(share, parent, trace), trace)
        return DistributedComponents(share, trace, sent, parent)


def _paint(share: Share, parent: Array, trace: Trace) -> Array:
    """Make a star of the vertices around the greatest hub; return the slots whose labels may still change."""
    block, team, n = share.undirected, share.team, share.layout.n
    unsettled = block.degrees > 0
    degree, hub = share.hub(block)
    if degree:
        search, switch = Search(block, np.array([hub])), Switch(n, team.total(block.pattern.nvals))
        while search.size and search.level < _SEARCH_LEVELS:
            search.push() if switch.choose(search) == "push" else search.pull(block)
        painted = search.levels >= 0
        slots = np.flatnonzero(painted)
        parent[slots] = team.combine([parent[slots[:1]].min(initial=n)], "MIN")[0]
        if not search.size:
            unsettled &= ~painted
        trace.record("search", n + 1 - team.total(len(slots)))
    return np.flatnonzero(unsettled)


def _fastsv(block: Block, f: Array, slots: Array, trace: Trace) -> None:
    """Turn the stars ``f`` into the components, in place. No edge leaves the vertices in ``slots``."""
    layout, team = block.layout, block.layout.team
    gp, mngp, changed = f.copy(), f.copy(), slots
    while count := team.total(len(changed)):
        # mngp = min(mngp, A min.second gp), where only the gp that changed can matter
        if count * _PUSH_PENALTY > layout.n:
            np.minimum(mngp, block.pull(gp, "min"), out=mngp)
        else:
            reached, offers = block.push(changed, gp)
            mngp = scatter(len(f), reached, offers, "min", initial=mngp)
        least, grandparent = mngp.take(slots), gp.take(slots)

        # f[f[u]] = min(f[f[u]], mngp[u]), with one offer from each rank to each parent
        hooking = np.flatnonzero(least < grandparent)
        parents, codes = distinct(f.take(slots.take(hooking)))
        hooked, offers = layout.tell(parents, scatter(len(parents), codes, least.take(hooking), "min"))
        f[:] = scatter(len(f), hooked, offers, "min", initial=f)

        # f = min(f, mngp, gp);  gp = f[f]
        f[slots] = parents = np.minimum(f.take(slots), np.minimum(least, grandparent))
        gp[slots] = above = layout.look_up(f, parents)
        changed = slots.compress(above != grandparent)
        trace.record("fastsv", team.total(np.count_nonzero(f == layout.positions)))
