"""Triangles, clustering, cores and trusses."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.engine import Array
from lagraphpy.nx_backend.adapters import Adapter
from lagraphpy.nx_backend.offers import SEVERAL_PASSES, offer


def _refuse_parallel_edges(G: Adapter) -> None:
    if G.multigraph:
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")


def _refuse_loops(G: Adapter) -> None:
    if len(G.loops()):
        raise nx.NetworkXNotImplemented(
            "Input graph has self loops which is not permitted; "
            "Consider using G.remove_edges_from(nx.selfloop_edges(G))."
        )


def _for_nodes(G: Adapter, values: Array, nodes: Any) -> Any:
    """Return the value of one node, or a dict for those of several that exist, or for all."""
    if nodes is None:
        return G.keyed(values)
    return values[G.position(nodes)].item() if nodes in G else G.keyed(values, list(map(G.position, G.bunch(nodes))))


def _wedges(G: Adapter) -> Array:
    """Count the pairs of each vertex's neighbours."""
    degrees = G.graph.degrees.copy()
    degrees[G.loops()] -= 1
    return degrees * (degrees - 1) // 2


def _weighted(call: Mapping[str, Any]) -> str | None:
    return None if call["weight"] is None else "clustering is not weighted"


@offer(SEVERAL_PASSES, local=("nodes",))
def triangles(G: Adapter, nodes: Any = None) -> Any:
    if nodes is not None:
        _refuse_parallel_edges(G)
    # Rounding is exact for up to 2⁵¹ triangles at a vertex.
    return _for_nodes(G, np.rint(lg.clustering(G.graph).values * _wedges(G)).astype(np.int64), nodes)


@offer(SEVERAL_PASSES, _weighted, local=("nodes",))
def clustering(G: Adapter, nodes: Any = None, weight: Any = None) -> Any:
    _refuse_parallel_edges(G)
    return _for_nodes(G, lg.clustering(G.graph, definition="fagiolo").values, nodes)


@offer(SEVERAL_PASSES, _weighted, local=("nodes",))
def average_clustering(G: Adapter, nodes: Any = None, weight: Any = None, count_zeros: bool = True) -> float:
    values = [value for value in clustering(G, nodes).values() if value or count_zeros]
    return sum(values) / len(values)


@offer(SEVERAL_PASSES, lambda call: "the graph is directed" if call["G"].is_directed() else None)
def transitivity(G: Adapter) -> float:
    _refuse_parallel_edges(G)
    count = lg.triangle_count(G.graph)
    return count and 3 * count / int(_wedges(G).sum())


@offer(SEVERAL_PASSES)
def core_number(G: Adapter) -> dict[Any, int]:
    _refuse_loops(G)
    return G.keyed(lg.core_numbers(G.graph).values)


@offer(SEVERAL_PASSES)
def k_truss(G: Adapter, k: int) -> nx.Graph:
    _refuse_loops(G)
    # Each edge carries its number for a weight, by which its data is found again.
    u, v, numbers = lg.k_truss(G.reweighted(np.arange(G.graph.m)), max(math.ceil(k), 2)).edges()
    truss = G.without_edges(np.bincount(np.concatenate([u, v]), minlength=len(G)) > 0)
    truss.add_edges_from(G.edges(u if numbers is None else np.sort(numbers)))
    return truss
