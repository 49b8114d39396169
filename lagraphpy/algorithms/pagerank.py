"""PageRank by power iteration.

Page, Brin, Motwani, Winograd, "The PageRank citation ranking: bringing order to the web", 1999.
"""

from __future__ import annotations

import math
from numbers import Real
from typing import Any

import numpy as np

from lagraphpy.algebra import PowerIteration, Sparse, pull
from lagraphpy.engine import Array
from lagraphpy.errors import ConvergenceError, GraphError, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.shares import as_shares
from lagraphpy.progress import progress
from lagraphpy.results import PageRank, Trace

TOLERANCE = 1e-8
MOST_ITERATIONS = 10_000
# No change is known to be smaller than the rounding of the values.
_ROUNDING = 2.0**-55


def pagerank(
    graph: Graph,
    *,
    damping: float = 0.85,
    tol: float | None = None,
    iterations: int | None = None,
    weighted: bool = False,
    personalization: Any = None,
) -> PageRank:
    """Find the share of its time that a random walk spends at each vertex. The values sum to 1.

    The walk follows arcs, and undirected edges both ways. A self-loop is one more edge to follow. From a vertex with
    no way out, it always jumps. A jump lands on any vertex alike, unless there is a ``personalization``.

    Parameters
    ----------
    graph : Graph
    damping : float
        The probability of following an edge rather than jumping.
    tol : float, optional
        A bound on the L1 distance from the exact values, not scaled by n; by default 1e-8. With ``damping=1`` it
        bounds only the last change. Not to reach it is a ConvergenceError.
    iterations : int, optional
        Alone, the exact number of steps to take, as in Graphalytics. With ``tol``, the most that are allowed.
    weighted : bool
        Follow edges in proportion to their weights, which must be finite and not negative.
    personalization : dict or Series by id, or vertex set, optional
        Where the walk starts and where its jumps land: in proportion to these amounts, with none for a vertex that is
        left out, or evenly on the set. An array of floats, or a result with values, gives an amount for each position.

    Examples
    --------
    >>> lg.pagerank(lg.Graph.from_edges(["a", "b", "c"], ["c", "c", "a"], directed=True)).values.round(3)
    array([0.464, 0.05 , 0.486])
    """
    require_graph(graph)
    if not isinstance(damping, Real) or not 0 <= damping <= 1:
        raise GraphError(f"damping must be a number from 0 to 1, not {damping!r}")
    if tol is not None and (not isinstance(tol, Real) or not tol > 0):
        raise GraphError(f"tol must be a positive number, not {tol!r}")
    damping, fixed = float(damping), tol is None and iterations is not None
    tol = TOLERANCE if tol is None else float(tol)
    # The error is at most damping / (1 - damping) times the last change.
    enough = tol * (1 - damping) / damping if 0.5 < damping < 1 else tol
    limit = _steps_to(enough, damping) if iterations is None else require_count("iterations", iterations)

    trace, n = Trace("change"), max(graph.n, 1)
    p = None if personalization is None else as_shares(vertex_ids(graph), personalization, "personalization")
    incoming, leaving = _transitions(graph, weighted)
    sinks = np.flatnonzero(leaving == 0)
    share = damping / np.where(leaving == 0, np.inf, leaving)
    r, change = PowerIteration(incoming, np.full(graph.n, 1 / n) if p is None else p, share, p), math.inf
    with progress("PageRank", limit if fixed else None) as bar:
        while len(trace) < limit and (fixed or change > enough):
            # r = (1 - α + α Σ r<sinks>) p + Aᵀ plus.times (α r / out), where p is 1 / n unless it is personal
            jumping = 1 - damping + damping * r.values.take(sinks).sum()
            change = max(r.step(jumping / n if p is None else jumping), _ROUNDING)
            trace.record(change)
            bar.update()
    if not fixed and change > enough and graph.n:
        raise ConvergenceError(
            f"PageRank did not reach tol={tol:g} in {limit:,} iterations: the last change was {change:.3g}"
        )
    settings = {"damping": damping, "tol": tol, "iterations": limit if fixed else None, "weighted": weighted}
    return PageRank(graph, r.values, trace, personalization=p, **settings)


def _steps_to(change: float, damping: float) -> int:
    """Return the steps after which only rounding can keep the change above this, as each shrinks it by ``damping``."""
    if damping == 1:
        return MOST_ITERATIONS
    needed = math.log(min(max(change, _ROUNDING), 1) / 4) / math.log(max(damping, 0.1))
    return min(math.ceil(needed) + 10, MOST_ITERATIONS)


def _transitions(graph: Graph, weighted: bool) -> tuple[Sparse, Array]:
    """Return the matrix that gathers from in-neighbours, and the weight that leaves each vertex."""
    if not weighted or graph.adjacency.values is None:
        return graph.transpose.with_values(None), graph.degrees
    A, ids, weights = graph.pattern, vertex_ids(graph), graph.adjacency.values.astype(float, copy=False)
    if (wrong := (weights < 0) | (weights == np.inf)).any():
        entry = int(wrong.argmax())
        edge = name_edge(ids, A.row_of(entry), A.indices[entry])
        raise GraphError(f"PageRank needs finite weights that are not negative, and {edge} weighs {weights[entry]:g}")
    leaving = pull(A.with_values(weights), None, "plus_first")
    if (wrong := (leaving > 1e290) | ((leaving > 0) & (leaving < 1e-290))).any():
        raise GraphError(f"the weights that leave vertex {ids.name(wrong.argmax())} are too extreme: rescale them")
    return graph.transpose, leaving
