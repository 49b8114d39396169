"""PageRank and betweenness."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.algebra import pull
from lagraphpy.engine import Array
from lagraphpy.nx_backend.adapters import Adapter
from lagraphpy.nx_backend.offers import PASS_PER_NODE, SEVERAL_PASSES, offer
from lagraphpy.nx_backend.weights import survey


def _shares(G: Adapter, amounts: Mapping[Any, float] | None, default: Array) -> Array:
    if amounts is None:
        return default
    values = np.array([amounts.get(node, 0) for node in G.nodes.tolist()], float)
    return values / values.sum()


@offer(SEVERAL_PASSES, lambda call: survey(call["G"], call["weight"]).adding)
def pagerank(
    G: Adapter,
    alpha: float = 0.85,
    personalization: Mapping[Any, float] | None = None,
    max_iter: int = 100,
    tol: float = 1e-06,
    nstart: Mapping[Any, float] | None = None,
    weight: Any = "weight",
    dangling: Mapping[Any, float] | None = None,
) -> dict[Any, float]:
    """Iterate here, as NetworkX's starts, jumps and rule for stopping are not those of ``lagraphpy.pagerank``."""
    if not (n := len(G)):
        return {}
    if personalization is not None and not sum(amount for node, amount in personalization.items() if node in G):
        raise ZeroDivisionError("the personalization adds up to zero")
    uniform = np.full(n, 1 / n)
    r, jump = _shares(G, nstart, uniform), _shares(G, personalization, uniform)
    escape = _shares(G, dangling, jump)

    graph = G.weighted(weight, "sum")
    outgoing, incoming = (
        A if A.values is None else A.with_values(A.values.astype(float, copy=False))
        for A in (graph.adjacency, graph.transpose)
    )
    leaving = pull(outgoing, None, "plus_first") if graph.weighted else graph.degrees
    sinks = leaving == 0
    share, semiring = 1 / np.where(sinks, np.inf, leaving), "plus_times" if graph.weighted else "plus_second"
    for _ in range(max_iter):
        # r = α (Aᵀ plus.times (r / out) + Σ r<sinks> escape) + (1 - α) jump
        previous, r = r, alpha * (pull(incoming, r * share, semiring) + r[sinks].sum() * escape) + (1 - alpha) * jump
        if abs(r - previous).sum() < n * tol:
            return G.keyed(r)
    raise nx.PowerIterationFailedConvergence(max_iter)


def _not_by_hops(call: Mapping[str, Any]) -> str | None:
    if call["weight"] is not None:
        return "paths are measured in hops, not by weight"
    return "k is zero" if call["k"] == 0 else None


@offer(PASS_PER_NODE, _not_by_hops)
def betweenness_centrality(
    G: Adapter,
    k: int | None = None,
    normalized: bool = True,
    weight: Any = None,
    endpoints: bool = False,
    seed: Any = None,
) -> dict[Any, float]:
    n = len(G)
    sampled = k is not None and k != n
    sources = G.mask(nx.utils.create_py_random_state(seed).sample(G.nodes.tolist(), k)) if sampled else np.ones(n, bool)
    # Ordered pairs, from the sources only.
    directions = 1 if G.directed else 2
    paths = lg.betweenness(G.graph, sources=sources).values * directions
    # The vertices that may be an end of a path that is counted at v, and the sources among them.
    ends, starts = (n, np.full(n, sources.sum())) if endpoints else (n - 1, sources.sum() - sources)
    if endpoints:
        paths += _paths_ending(G, sources)
    if ends < 2:
        return G.keyed(paths)
    per_source = paths / np.where(starts > 0, starts, np.nan)
    return G.keyed(per_source / (ends - 1) if normalized else per_source * ends / directions)


def _paths_ending(G: Adapter, sources: Array) -> Array:
    """Count at each vertex the pairs (source, vertex that it reaches) of which it is one."""
    counts = np.zeros(len(G))
    for source in np.flatnonzero(sources):
        reached = lg.bfs(G.graph, np.arange(len(G)) == source).levels > 0
        counts += reached
        counts[source] += reached.sum()
    return counts
