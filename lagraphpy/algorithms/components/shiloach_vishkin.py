"""Components by hooking and pointer jumping.

Shiloach, Vishkin, "An O(log n) parallel connectivity algorithm", 1982.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import hook, pointer_jump
from lagraphpy.algebra.building import index_type
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.results import Trace


def shiloach_vishkin(graph: Graph, trace: Trace) -> Array:
    """Return the least position in each vertex's component."""
    A, labels = graph.undirected_view, np.arange(graph.n)
    while True:
        # m = A min.second f
        least = A.min_neighbor(labels.astype(index_type(graph.n)))
        border = np.flatnonzero(least < labels)
        # f[f[v]] = min(f[f[v]], m[v]), then f = f[f] until every tree is a star
        labels = pointer_jump(hook(labels, labels[border], least[border]))
        trace.record("hook", int(np.count_nonzero(labels == np.arange(graph.n))))
        if not len(border):
            return labels
