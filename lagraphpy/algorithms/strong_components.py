"""Strongly connected components: one search each way for the giant, then least labels each way for the rest.

Fleischer, Hendrickson, Pınar, "On identifying strongly connected components in parallel", 2000.
Slota, Rajamanickam, Madduri, "BFS and coloring-based parallel algorithms for strongly connected components and
related problems", 2014.
"""

from __future__ import annotations

from itertools import count

import numpy as np

from lagraphpy.algebra import Search, Sparse, extract, keep, priorities, pull, push, scatter, transpose
from lagraphpy.algorithms.components import connected_components
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph
from lagraphpy.progress import progress
from lagraphpy.results import StrongComponents, Trace

# A step pulls when more than one vertex in this many is on the frontier.
_WIDE = 32
# A search that averages fewer vertices a level than this, for as many levels, is on a chain.
_THIN = 16
# What a push costs before it does any work, in vertices of a pull.
_PUSH_COST = 4096


def strongly_connected_components(graph: Graph) -> StrongComponents:
    """Label each vertex with the least position among those that it reaches and that reach it.

    Paths follow arcs, and ignore weights and self-loops. An undirected graph gives its connected components.

    Examples
    --------
    >>> lg.strongly_connected_components(lg.Graph.from_edges([0, 1, 2], [1, 2, 1], directed=True)).labels
    array([0, 1, 1])
    """
    require_graph(graph)
    if not graph.directed:
        parts = connected_components(graph)
        return StrongComponents(graph, parts.labels, parts.trace)
    trace, labels = Trace("undecided", "decided"), np.arange(graph.n)
    A, T = graph.pattern, graph.transpose.with_values(None)
    through = graph.degrees * T.row_sizes()
    undecided = through > 0
    if undecided.any():
        pivot = int(through.argmax())
        if (below := reached(A, T, pivot)) is not None and (above := reached(T, A, pivot)) is not None:
            giant = below & above
            labels[giant] = giant.argmax()
            undecided &= ~giant
    vertices = np.flatnonzero(undecided)
    trace.record(graph.n, graph.n - len(vertices))

    with progress("strong components", len(vertices), " vertices") as bar:
        A = extract(A, vertices, vertices)
        for round in count():
            if not (n := len(vertices)):
                break
            T, r = transpose(A), priorities(n, round=round).astype(np.int64) << n.bit_length() | np.arange(n)
            above, below = least_reached(T, A, r), least_reached(A, T, r)
            # A vertex whose best ancestor is its best descendant is in that one's component.
            decided = above == below
            members, leaders = vertices[decided], above[decided] & ((1 << n.bit_length()) - 1)
            labels[members] = scatter(n, leaders, members, "min").take(leaders)
            # The ends of an arc within a component agree on both, so the other arcs can go.
            u, v = A.row_indices(), A.indices
            A = keep(A, (above.take(u) == above.take(v)) & (below.take(u) == below.take(v)))
            rest = np.flatnonzero(~decided & (A.row_sizes() > 0))
            A, vertices = extract(A, rest, rest), vertices.take(rest)
            trace.record(n, n - len(rest))
            bar.update(n - len(rest))
    return StrongComponents(graph, labels, trace)


def reached(A: Sparse, T: Sparse, source: int) -> Array | None:
    """Tell which vertices the source reaches along A, whose transpose is T; give up on a long thin chain."""
    search, found = Search(A, A.row_sizes(), np.array([source])), 0
    while search.size:
        found += search.pull(T) if search.size * _WIDE > A.shape[0] else search.push()
        if found < _THIN * (search.level - _THIN):
            return None
    return search.finish()[0] >= 0


def least_reached(A: Sparse, T: Sparse, r: Array) -> Array:
    """Return the least r that each vertex reaches along A: the fixed point of ``f = min(f, A min.second f)``.

    The low bits of r are its vertex, so f also points to a vertex within reach, and jumping along those pointers
    crosses a long chain in few rounds.
    """
    n, f = len(r), r
    position = (1 << n.bit_length()) - 1
    while True:
        previous, f = f, pull(A, f, "min_second", initial=f)
        f = f.take(f & position)
        changed = f != previous
        if np.count_nonzero(changed) * _WIDE > n:
            continue
        # Where jumps do not help, pushes from the few that changed keep a round from costing n.
        frontier = np.flatnonzero(changed)
        for _ in range(n // _PUSH_COST):
            touched, offers = push(T, frontier, f.take(frontier), "min_second")
            better = offers < f.take(touched)
            f[frontier := touched[better]] = offers[better]
            if not 0 < len(frontier) * _WIDE <= n:
                break
        if not len(frontier):
            return f
