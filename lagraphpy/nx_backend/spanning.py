"""Spanning trees and edges: those of NetworkX's Kruskal, ties included, and in its order."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.engine import Array
from lagraphpy.nx_backend.adapters import Adapter, Native
from lagraphpy.nx_backend.offers import SEVERAL_PASSES, offer
from lagraphpy.nx_backend.weights import survey

_ALGORITHMS = ("kruskal", "prim", "boruvka", "borůvka")


def _best_first(weights: Array, maximum: bool) -> Array:
    """Sort by weight, and equal weights by number."""
    if maximum:
        return len(weights) - 1 - weights[::-1].argsort(kind="stable")[::-1]
    return weights.argsort(kind="stable")


def _forest(G: Adapter, weight: Any, maximum: bool) -> Array:
    """Return the numbers of the forest's edges, the best first. An edge that weighs NaN is left out."""
    weights = G.weights(weight)
    usable = np.flatnonzero(weights == weights)
    if isinstance(G, Native) and len(usable) == len(weights):
        # These edges are numbered in the order (u, v), which is how our forests break ties.
        u, v, _ = lg.minimum_spanning_forest(G.weighted(weight, "min"), maximum=maximum).edges
        numbers = (G.ends[0] * len(G) + G.ends[1]).searchsorted(u * len(G) + v)
        return numbers[_best_first(weights[numbers], maximum)]
    order = usable[_best_first(weights[usable], maximum)]
    ranks = lg.minimum_spanning_forest(G.reweighted(np.arange(len(order)), edges=order)).edges[2]
    return order[np.bincount(ranks, minlength=len(order)) > 0]


def _edges(
    G: Adapter, maximum: bool, algorithm: str, weight: Any, keys: bool, data: bool, ignore_nan: bool
) -> Iterator[tuple[Any, ...]]:
    if G.directed:
        raise nx.NetworkXNotImplemented("not implemented for directed type")
    if algorithm not in _ALGORITHMS:
        raise ValueError(f"{algorithm} is not a valid choice for an algorithm.")
    if G.multigraph and algorithm.startswith("bor"):
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
    weights = G.weights(weight)
    refused = [] if ignore_nan else list(G.edges(np.flatnonzero(weights != weights)[:1]))
    chosen = G.edges(_forest(G, weight, maximum))
    width = 3 if G.multigraph and keys else 2

    def generate() -> Iterator[tuple[Any, ...]]:
        if refused:
            raise ValueError(f"NaN found as an edge weight. Edge {refused[0]}")
        for edge in chosen:
            yield edge[:width] + edge[-1:] if data else edge[:width]

    return generate()


def _tree(G: Adapter, maximum: bool, weight: Any, algorithm: str, ignore_nan: bool) -> nx.Graph:
    edges = _edges(G, maximum, algorithm, weight, True, True, ignore_nan)
    tree = G.without_edges(np.arange(len(G)))
    tree.add_edges_from(edges)
    return tree


def _incomparable(call: Mapping[str, Any]) -> str | None:
    return survey(call["G"], call["weight"]).comparing


@offer(SEVERAL_PASSES, _incomparable)
def minimum_spanning_edges(
    G: Adapter,
    algorithm: str = "kruskal",
    weight: Any = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[tuple[Any, ...]]:
    return _edges(G, False, algorithm, weight, keys, data, ignore_nan)


@offer(SEVERAL_PASSES, _incomparable)
def maximum_spanning_edges(
    G: Adapter,
    algorithm: str = "kruskal",
    weight: Any = "weight",
    keys: bool = True,
    data: bool = True,
    ignore_nan: bool = False,
) -> Iterator[tuple[Any, ...]]:
    return _edges(G, True, algorithm, weight, keys, data, ignore_nan)


@offer(SEVERAL_PASSES, _incomparable)
def minimum_spanning_tree(
    G: Adapter, weight: Any = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> nx.Graph:
    return _tree(G, False, weight, algorithm, ignore_nan)


@offer(SEVERAL_PASSES, _incomparable)
def maximum_spanning_tree(
    G: Adapter, weight: Any = "weight", algorithm: str = "kruskal", ignore_nan: bool = False
) -> nx.Graph:
    return _tree(G, True, weight, algorithm, ignore_nan)
