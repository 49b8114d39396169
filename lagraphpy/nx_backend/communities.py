"""Modularity, Leiden's communities and Jaccard similarity."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import chain, islice, repeat
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.nx_backend.adapters import Adapter
from lagraphpy.nx_backend.offers import ONE_PASS, PASS_PER_NODE, offer
from lagraphpy.nx_backend.weights import survey

_PAIRS_AT_A_TIME = 1 << 16


def _not_strengths(call: Mapping[str, Any]) -> str | None:
    if not isinstance(call["resolution"], int | float) or not 0 <= call["resolution"] < np.inf:
        return "the resolution is not a finite number of at least 0"
    return survey(call["G"], call["weight"]).dijkstra


@offer(ONE_PASS, _not_strengths)
def modularity(G: Adapter, communities: Any, weight: Any = "weight", resolution: float = 1) -> float:
    communities, labels = list(communities), np.full(len(G), -1)
    for label, community in enumerate(communities):
        labels[[G.position(node) for node in community if node in G]] = label
    if sum(map(len, communities)) != len(G) or (labels < 0).any():
        raise nx.community.quality.NotAPartition(G.original, communities)
    if not G.weights(weight).any():
        raise ZeroDivisionError("the weights add up to zero")
    return lg.modularity(G.weighted(weight, "sum"), labels, resolution=resolution)


# NetworkX has no Leiden of its own to leave a small graph to.
@offer(0, lambda call: _not_strengths(call) if call["max_level"] is None else "only the last level is kept")
def leiden_communities(
    G: Adapter, weight: Any = "weight", resolution: float = 1, max_level: int | None = None, seed: Any = None
) -> list[set[Any]]:
    seed = int(nx.utils.create_py_random_state(seed).random() * 2**53)
    communities: dict[int, set[Any]] = {}
    for node, label in G.keyed(lg.leiden(G.weighted(weight, "sum"), resolution=resolution, seed=seed).labels).items():
        communities.setdefault(label, set()).add(node)
    return list(communities.values())


@offer(PASS_PER_NODE, local=("ebunch",))
def jaccard_coefficient(G: Adapter, ebunch: Any = None) -> Iterator[tuple[Any, Any, float]]:
    def scored(pairs: Iterator[Any]) -> Iterator[tuple[Any, Any, float]]:
        while block := list(islice(pairs, _PAIRS_AT_A_TIME)):
            positions = np.array(list(map(G.position, chain.from_iterable(block))))
            scores = lg.jaccard(G.graph, G.graph.ids[positions].reshape(-1, 2))["jaccard"].tolist()
            yield from ((u, v, score) for (u, v), score in zip(block, scores, strict=True))

    if ebunch is None:
        return scored(_non_edges(G))
    given = [(u, v) for u, v in ebunch]
    for node in chain.from_iterable(given):
        if node not in G:
            raise nx.NodeNotFound(f"Node {node} not in G.")
    return scored(iter(given))


def _non_edges(G: Adapter) -> Iterator[tuple[Any, Any]]:
    A = G.graph.pattern
    for u, node in enumerate(G.nodes.tolist()):
        apart = np.arange(len(G)) > u
        apart[A.row_range(u, u + 1).indices] = False
        yield from zip(repeat(node), G.named(apart))
