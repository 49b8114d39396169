"""Maximal independent sets."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra import priorities
from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.hashing import priority_limit
from lagraphpy.algebra.masks import members
from lagraphpy.algebra.matrices import squeeze
from lagraphpy.algorithms.independent_sets.election import Election
from lagraphpy.algorithms.independent_sets.luby import luby_a, luby_av, luby_b
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_choice, require_integer
from lagraphpy.graph import Graph
from lagraphpy.graph.assembly import Parts
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.selections import as_mask, as_values
from lagraphpy.results import IndependentSet

METHODS = ("luby-av", "luby-a", "luby-b")
# Leaving out the isolated vertices pays where under one vertex in this many has an edge.
_ISOLATED_PENALTY = 3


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

    plain = method == "luby-av" and priority is None and candidates is None and include is None
    if plain and (chosen := _among_few(graph, seed)) is not None:
        return chosen
    if method == "luby-b":
        luby_b(election := Election(graph, np.zeros(graph.n, np.int64), candidates, include), seed)
    elif priority is not None:
        luby_av(election := Election(graph, _ranks(graph, priority), candidates, include), graph.n)
    elif method == "luby-a":
        luby_a(election := Election(graph, priorities(graph.n, seed), candidates, include), seed)
    else:
        luby_av(election := Election(graph, priorities(graph.n, seed), candidates, include), priority_limit(graph.n))
    return IndependentSet(graph, election.chosen, election.trace, candidates, include)


def _among_few(graph: Graph, seed: int) -> IndependentSet | None:
    """Where few vertices have an edge, as after a strict filter, hold the election among those alone."""
    A = graph.pattern
    if graph.directed or A.nvals > graph.n:
        return None
    chosen = A.offsets[1:] == A.offsets[:-1]
    if _ISOLATED_PENALTY * (graph.n - int(np.count_nonzero(chosen))) >= graph.n:
        return None
    joined = members(~chosen)
    core = Graph._of(Parts(squeeze(A, joined), {}, VertexIds(range(len(joined))), False))
    election = Election(core, priorities(graph.n, seed, 0, joined), None, None, absent=graph.n - core.n)
    luby_av(election, priority_limit(graph.n))
    chosen[joined] = election.chosen
    return IndependentSet(graph, chosen, election.trace)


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
