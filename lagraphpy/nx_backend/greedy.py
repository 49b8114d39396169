"""Maximal independent sets and matchings."""

from __future__ import annotations

from typing import Any

import networkx as nx

import lagraphpy as lg
from lagraphpy.nx_backend.adapters import Adapter
from lagraphpy.nx_backend.offers import ONE_PASS, SEVERAL_PASSES, offer


@offer(SEVERAL_PASSES)
def maximal_independent_set(G: Adapter, nodes: Any = None, seed: Any = None) -> list[Any]:
    random = nx.utils.create_py_random_state(seed)
    if nodes:
        nodes = set(nodes)
        if not all(node in G for node in nodes):
            raise nx.NetworkXUnfeasible(f"{nodes} is not a subset of the nodes of G")
        given = G.mask(nodes)
        if given[lg.algebra.push(G.graph.pattern, given, None, "any_pair").indices].any():
            raise nx.NetworkXUnfeasible(f"{nodes} is not an independent set of G")
    else:
        given = G.mask(G.named([random.choice(range(len(G)))]))
    chosen = lg.maximal_independent_set(G.graph, seed=int(random.random() * 2**53), include=given)
    return G.named(given) + G.named(chosen.mask & ~given)


@offer(ONE_PASS)
def maximal_matching(G: Adapter) -> set[tuple[Any, Any]]:
    u, v, _ = lg.maximal_matching(G.graph).edges
    return set(zip(G.named(u), G.named(v), strict=True))
