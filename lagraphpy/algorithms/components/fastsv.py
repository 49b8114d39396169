"""FastSV with sampling: find the giant component from a few edges, and then read only the rows outside it.

Zhang, Azad, Hu, "FastSV: a distributed-memory connected component algorithm with fast convergence", 2020.
Sutton, Ben-Nun, Barak, "Optimizing parallel graph connectivity computation via subgraph sampling", 2018.
"""

import numpy as np

from lagraphpy import Graph
from lagraphpy.algebra import EdgeArray, Trees, first_neighbors
from lagraphpy.results import Trace

# The sample is one row in this many.
SAMPLE = 251


def fastsv(graph: Graph, trace: Trace) -> np.ndarray:
    """Return the least position in each vertex's component."""
    A = graph.undirected_view
    # g = A min.secondi 1;  f = min(v, g, g[g]), and then f = f[f]
    f = Trees(first_neighbors(A))
    trace.record("first neighbours", f.count)
    for step, every in (("sample", SAMPLE), ("outside the giant", 1)):
        if f.count > 1:
            link(f, EdgeArray(A, f, "any", every=every))
            trace.record(step, f.count)
    return f.labels()


def link(f: Trees, edges: EdgeArray) -> None:
    """Run FastSV's rounds until the two ends of every edge are in one tree.

    Shortcutting runs to its end in every round. The grandparent gp is then the root, so the paper's stochastic and
    aggressive hookings are one assignment, and an edge inside a tree need never be read again.
    """
    while len(edges):
        # mngp = A min.second gp
        roots, least = edges.lesser_neighbors()
        # Hooking: f[f[u]] = min(f[f[u]], mngp[u])
        f.hook(roots, least)
        # Shortcutting: f = f[f]
        f.pointer_jump()
        edges.contract()
