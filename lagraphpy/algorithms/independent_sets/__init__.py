"""Maximal independent sets."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra import Election, priorities
from lagraphpy.algebra.building import index_type
from lagraphpy.algorithms.independent_sets.luby import luby
from lagraphpy.algorithms.independent_sets.luby_a import luby_a
from lagraphpy.algorithms.independent_sets.luby_b import luby_b
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_choice, require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import name_edge
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.selections import as_mask, as_values
from lagraphpy.results import IndependentSet, Trace

METHODS = ("luby-av", "luby-a", "luby-b")


def maximal_independent_set(
    graph: Graph,
    *,
    method: str = "luby-av",
    seed: int = 0,
    priority: Any = None,
    candidates: Any = None,
    include: Any = None,
) -> IndependentSet:
    """Choose vertices so that no two are neighbours and every other has a chosen neighbour.

    Direction, weights and self-loops are ignored. The set depends on the method and the seed, and on nothing else.

    Parameters
    ----------
    graph : Graph
    method : {"luby-av", "luby-a", "luby-b"}
        ``"luby-av"`` gives the set of the sequential greedy rule, in ascending (priority, position).
    seed : int
    priority : array by position, or dict or Series by id, optional
        For ``"luby-av"``: the least goes first. By default ``algebra.priorities(n, seed)``.
    candidates : vertex set, optional
        Only these may be chosen, and the set is maximal among them. Anything that ``Graph.subgraph`` takes.
    include : vertex set, optional
        Vertices that are in the set from the start, candidates or not. They must be independent.

    Examples
    --------
    >>> G = lg.generators.path(5)
    >>> list(lg.maximal_independent_set(G, priority=G.degrees)), list(lg.maximal_independent_set(G, include=[1, 4]))
    ([0, 2, 4], [1, 4])
    """
    require_graph(graph)
    require_choice("method", method, METHODS)
    seed = require_integer("seed", seed)
    if priority is not None and method != "luby-av":
        raise GraphError(f'{method!r} draws its own priorities in every round: priority= needs method="luby-av"')
    candidates, include = (None if s is None else as_mask(vertex_ids(graph), s) for s in (candidates, include))

    A, trace = graph.undirected_view, Trace("undecided", "candidates", "selected")
    if include is not None:
        _require_independent(graph, include)

    election = Election(A, candidates, include)
    if method == "luby-av":
        luby(A, election, trace, seed, None if priority is None else _ranks(graph, priority))
    else:
        (luby_a if method == "luby-a" else luby_b)(A, election, trace, seed)
    if not len(trace):
        trace.record(0, 0, 0)
    return IndependentSet(graph, election.chosen, trace, candidates, include)


def _require_independent(graph: Graph, include: Array) -> None:
    # They are independent exactly if, standing alone, all win.
    trial = Election(graph.undirected_view, include)
    trial.stand(priorities(graph.n))
    if trial.standing == trial.round().selected:
        return
    for rows, B in graph.undirected_view.rows(np.flatnonzero(include)):
        u, v = rows[B.row_indices()], B.indices
        if (inside := include[v] & (u != v)).any():
            edge = name_edge(vertex_ids(graph), u[inside.argmax()], v[inside.argmax()])
            raise GraphError(f"include is not independent: it has both ends of {edge}")


def _ranks(graph: Graph, priority: Any) -> Array:
    """Return each vertex's place in ascending (priority, position)."""
    values = as_values(vertex_ids(graph), priority, "priority")
    if values.dtype.kind not in "biufM" and graph.n:
        raise GraphError(f"priorities must be 64-bit numbers or dates, not {values.dtype}")
    if (missing := values != values).any():
        raise GraphError(f"the priority of vertex {vertex_ids(graph).name(missing.argmax())} is NaN")
    ranks = np.empty(graph.n, index_type(graph.n))
    ranks[values.argsort(kind="stable")] = np.arange(graph.n)
    return ranks
