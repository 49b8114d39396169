"""The centralities. Those that iterate do so here, because NetworkX has its own starts and rules for stopping."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.algebra import Sparse, distance_sums, pull
from lagraphpy.algorithms.spectral import plus_times, unit
from lagraphpy.engine import Array
from lagraphpy.nx_backend.adapters import Adapter, adapt
from lagraphpy.nx_backend.offers import PASS_PER_NODE, SEVERAL_PASSES, offer
from lagraphpy.nx_backend.weights import survey


def _shares(G: Adapter, amounts: Mapping[Any, float] | None, default: Array) -> Array:
    if amounts is None:
        return default
    values = np.array([amounts.get(node, 0) for node in G.nodes.tolist()], float)
    return values / values.sum()


def _doubles(A: Sparse) -> Sparse:
    return A if A.values is None else A.with_values(A.values.astype(float, copy=False))


def _cannot_add(call: Mapping[str, Any]) -> str | None:
    return survey(call["G"], call["weight"]).adding


@offer(SEVERAL_PASSES, _cannot_add)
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
    if not (n := len(G)):
        return {}
    if personalization is not None and not sum(amount for node, amount in personalization.items() if node in G):
        raise ZeroDivisionError("the personalization adds up to zero")
    uniform = np.full(n, 1 / n)
    r, jump = _shares(G, nstart, uniform), _shares(G, personalization, uniform)
    escape = _shares(G, dangling, jump)

    graph = G.weighted(weight, "sum")
    outgoing, incoming = _doubles(graph.adjacency), _doubles(graph.transpose)
    leaving = pull(outgoing, None, "plus_first") if graph.weighted else graph.degrees
    sinks = leaving == 0
    share = 1 / np.where(sinks, np.inf, leaving)
    for _ in range(max_iter):
        # r = α (Aᵀ plus.times (r / out) + Σ r<sinks> escape) + (1 - α) jump
        previous, r = r, alpha * (plus_times(incoming, r * share) + r[sinks].sum() * escape) + (1 - alpha) * jump
        if abs(r - previous).sum() < n * tol:
            return G.keyed(r)
    raise nx.PowerIterationFailedConvergence(max_iter)


def _cannot_start(call: Mapping[str, Any]) -> str | None:
    if call["nstart"] is not None and set(call["nstart"]) != set(adapt(call["G"]).nodes.tolist()):
        return "nstart does not have exactly the nodes of the graph"
    return _cannot_add(call)


def _by_position(G: Adapter, amounts: Mapping[Any, float]) -> Array:
    return np.array([amounts[node] for node in G.nodes.tolist()], float)


@offer(SEVERAL_PASSES, _cannot_start)
def eigenvector_centrality(
    G: Adapter, max_iter: int = 100, tol: float = 1e-06, nstart: Mapping[Any, float] | None = None, weight: Any = None
) -> dict[Any, float]:
    if not (n := len(G)):
        raise nx.NetworkXPointlessConcept("the graph has no nodes, and so no eigenvector")
    x = np.ones(n) if nstart is None else _by_position(G, nstart)
    if not x.any():
        raise nx.NetworkXError("initial vector cannot have all zero values")
    x, incoming = x * (1 / float(x.sum())), _doubles(G.weighted(weight or None, "min").transpose)
    for _ in range(max_iter):
        # x = (I + Aᵀ) plus.times x, scaled to length 1
        previous, x = x, _direction(plus_times(incoming, x, initial=x))
        if abs(x - previous).sum() < n * tol:
            return G.keyed(x)
    raise nx.PowerIterationFailedConvergence(max_iter)


@offer(SEVERAL_PASSES, _cannot_start)
def katz_centrality(
    G: Adapter,
    alpha: float = 0.1,
    beta: Any = 1.0,
    max_iter: int = 1000,
    tol: float = 1e-06,
    nstart: Mapping[Any, float] | None = None,
    normalized: bool = True,
    weight: Any = None,
) -> dict[Any, float]:
    if not (n := len(G)):
        return {}
    try:
        b: Any = float(beta)
    except (TypeError, ValueError):
        if set(beta) != set(G.nodes.tolist()):
            raise nx.NetworkXError("beta must be a number, or a dict with one for each node") from None
        b = _by_position(G, beta)
    x = np.zeros(n) if nstart is None else _by_position(G, nstart)
    incoming = _doubles(G.weighted(weight, "min").transpose)
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(max_iter):
            # x = α Aᵀ plus.times x + β
            previous, x = x, alpha * plus_times(incoming, x) + b
            if abs(x - previous).sum() < n * tol:
                return G.keyed(_direction(x) if normalized else x)
    raise nx.PowerIterationFailedConvergence(max_iter)


def _direction(x: Array) -> Array:
    """Scale x to length 1, though its squares might overflow."""
    return unit(x / (abs(x).max() or 1))


def _by_weight(call: Mapping[str, Any]) -> str | None:
    return None if call["distance"] is None else "paths are measured in hops, not by weight"


def _hops(G: Adapter, graph: lg.Graph, node: Any) -> Array:
    if node not in G:
        raise nx.NodeNotFound(f"Source {node} is not in G")
    return lg.bfs(graph, G.mask([node])).levels


@offer(PASS_PER_NODE, _by_weight, local=("u",))
def closeness_centrality(G: Adapter, u: Any = None, distance: Any = None, wf_improved: bool = True) -> Any:
    if u is None:
        reached, total, _ = distance_sums(G.graph.transpose)
    else:
        hops = _hops(G, G.reverse, u)
        reached, total = (hops > 0).sum(), hops[hops > 0].sum()
    values = reached / np.maximum(total, 1) * (reached / max(len(G) - 1, 1) if wf_improved else 1)
    return G.keyed(values) if u is None else float(values)


@offer(PASS_PER_NODE, _by_weight, local=("nbunch", "sources"))
def harmonic_centrality(G: Adapter, nbunch: Any = None, distance: Any = None, sources: Any = None) -> dict[Any, float]:
    targets, starts, values = G.mask(G.bunch(nbunch)), G.mask(G.bunch(sources)), np.zeros(len(G))
    if targets.all() and starts.all():
        values = lg.closeness(G.graph, harmonic=True).values
    elif starts.sum() <= targets.sum():
        for node in G.named(starts):
            hops = _hops(G, G.graph, node)
            values[hops > 0] += 1 / hops[hops > 0]
    else:
        for node in G.named(targets):
            hops = _hops(G, G.reverse, node)
            values[G.position(node)] = (1 / hops[starts & (hops > 0)]).sum()
    return G.keyed(values, targets)


def _not_by_hops(call: Mapping[str, Any]) -> str | None:
    if call["weight"] is not None:
        return "paths are measured in hops, not by weight"
    return "k is zero" if call["k"] == 0 else None


def _sample(G: Adapter, k: int | None, seed: Any) -> Array:
    """Return a mask of the k sources that NetworkX would draw, or of all."""
    if k is None:
        return np.ones(len(G), bool)
    return G.mask(nx.utils.create_py_random_state(seed).sample(G.nodes.tolist(), k))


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
    sources = _sample(G, None if k == n else k, seed)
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


@offer(PASS_PER_NODE, _not_by_hops)
def edge_betweenness_centrality(
    G: Adapter, k: int | None = None, normalized: bool = True, weight: Any = None, seed: Any = None
) -> dict[tuple[Any, ...], float]:
    n, sources, (u, v) = len(G), _sample(G, k, seed), G.ends
    if not len(u):
        return {}
    paths = lg.edge_betweenness(G.graph, sources=sources, normalized=normalized).values * (n / sources.sum())
    # Parallel edges share their paths equally.
    _, pair, parallel = np.unique(u * n + v, return_inverse=True, return_counts=True)
    edges = (edge[:-1] for edge in G.edges(np.arange(len(u))))
    return dict(zip(edges, (paths / parallel)[pair].tolist(), strict=True))
