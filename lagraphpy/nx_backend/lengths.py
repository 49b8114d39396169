"""Layers of a search, and lengths of shortest paths. A dict of lengths lists the nearest nodes first."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.engine import Array
from lagraphpy.nx_backend.adapters import Adapter, reversed_graph
from lagraphpy.nx_backend.offers import ONE_PASS, SEVERAL_PASSES, offer
from lagraphpy.nx_backend.weights import judge, survey

Lengths = dict[Any, Any]


def _require(G: Adapter, node: Any, message: str = "Node {} not found in graph") -> None:
    if node not in G:
        raise nx.NodeNotFound(message.format(node))


def _hops(G: Adapter, graph: lg.Graph, source: Any, cutoff: float | None) -> Lengths:
    depth = None if cutoff is None or cutoff >= len(G) else math.ceil(cutoff) if cutoff > 0 else 0
    tree = lg.bfs(graph, G.mask([source]), max_depth=depth)
    return G.keyed(tree.levels, tree.order)


@offer(ONE_PASS)
def bfs_layers(G: Adapter, sources: Any) -> Iterator[list[Any]]:
    sources = [sources] if sources in G else list(sources)
    for source in sources:
        if source not in G:
            raise nx.NetworkXError(f"The node {source} is not in the graph.")
    if sources:
        tree = lg.bfs(G.graph, G.mask(sources))
        nodes = G.named(tree.order)
        for start, stop in pairwise(tree.level_index.tolist()):
            yield nodes[start:stop]


@offer(ONE_PASS, local=("distance",))
def descendants_at_distance(G: Adapter, source: Any, distance: int) -> set[Any]:
    if source not in G:
        raise nx.NetworkXError(f"The node {source} is not in the graph.")
    if not 0 <= distance < len(G):
        return set()
    return set(G.named(lg.bfs(G.graph, G.mask([source]), max_depth=int(distance)).levels == distance))


@offer(ONE_PASS, local=("cutoff",))
def single_source_shortest_path_length(G: Adapter, source: Any, cutoff: float | None = None) -> Lengths:
    _require(G, source, "Source {} is not in G")
    return _hops(G, G.graph, source, cutoff)


@offer(ONE_PASS, local=("cutoff",))
def single_target_shortest_path_length(G: Adapter, target: Any, cutoff: float | None = None) -> Lengths:
    _require(G, target, "Target {} is not in G")
    return _hops(G, G.reverse, target, cutoff)


@offer(SEVERAL_PASSES, local=("cutoff",))
def all_pairs_shortest_path_length(G: Adapter, cutoff: float | None = None) -> Iterator[tuple[Any, Lengths]]:
    return ((node, _hops(G, G.graph, node, cutoff)) for node in G.nodes.tolist())


def _hop_count(G: Adapter, source: Any, target: Any) -> int:
    """Return the distance in hops, or -1."""
    _require(G, source, "Source {} is not in G")
    _require(G, target, "Target {} is not in G")
    return int(lg.bfs(G.graph, G.mask([source])).levels[G.position(target)])


@offer(ONE_PASS, local=("target",))
def has_path(G: Adapter, source: Any, target: Any) -> bool:
    return _hop_count(G, source, target) >= 0


class _Metric:
    """Distances under one attribute: ints if all the weights are, and else floats."""

    def __init__(self, G: Adapter, weight: Any, backwards: bool = False) -> None:
        graph = G.weighted(weight, "min")
        self.G, self.graph = G, reversed_graph(graph) if backwards else graph
        weights = graph.adjacency.values
        self.whole = weights is None or weights.dtype.kind != "f"
        # The survey behind can_run is out of date if a weight was since assigned to directly.
        if weights is not None and (reason := judge(weights, len(G)).adding):
            raise NotImplementedError(reason)

    def distances(self, sources: Iterable[Any]) -> Array:
        try:
            return lg.shortest_paths(self.graph, self.G.mask(sources)).distances
        except lg.NegativeCycleError:
            raise nx.NetworkXUnbounded("Negative cycle detected.") from None

    def lengths(self, sources: list[Any], cutoff: float | None = None) -> Lengths:
        distances = self.distances(sources)
        within = distances < np.inf
        if cutoff is not None:
            within &= ~(distances > cutoff) | self.G.mask(sources)
        reached = np.flatnonzero(within)
        if self.whole:
            distances = np.where(within, distances, 0).astype(np.int64)
        return self.G.keyed(distances, reached[distances[reached].argsort(kind="stable")])

    def length(self, source: Any, target: Any) -> Any:
        if source == target:
            return 0
        distances = self.distances([source])
        if target not in self.G or (distance := distances[self.G.position(target)]) == np.inf:
            raise nx.NetworkXNoPath(f"Node {target} not reachable from {source}")
        return int(distance) if self.whole else float(distance)


def _dijkstra(call: Mapping[str, Any]) -> str | None:
    return survey(call["G"], call["weight"]).dijkstra


def _bellman_ford(call: Mapping[str, Any]) -> str | None:
    return survey(call["G"], call["weight"]).adding


@offer(SEVERAL_PASSES, _dijkstra, local=("cutoff",))
def multi_source_dijkstra_path_length(
    G: Adapter, sources: Any, cutoff: float | None = None, weight: Any = "weight"
) -> Lengths:
    if not sources:
        raise ValueError("sources must not be empty")
    sources = list(sources)
    for source in sources:
        _require(G, source)
    return _Metric(G, weight).lengths(sources, cutoff)


@offer(SEVERAL_PASSES, _dijkstra, local=("cutoff",))
def single_source_dijkstra_path_length(
    G: Adapter, source: Any, cutoff: float | None = None, weight: Any = "weight"
) -> Lengths:
    return multi_source_dijkstra_path_length(G, [source], cutoff, weight)


@offer(SEVERAL_PASSES, _dijkstra, local=("target",))
def dijkstra_path_length(G: Adapter, source: Any, target: Any, weight: Any = "weight") -> Any:
    _require(G, source)
    return _Metric(G, weight).length(source, target)


@offer(SEVERAL_PASSES, _dijkstra, local=("cutoff",))
def all_pairs_dijkstra_path_length(
    G: Adapter, cutoff: float | None = None, weight: Any = "weight"
) -> Iterator[tuple[Any, Lengths]]:
    metric = _Metric(G, weight)
    return ((node, metric.lengths([node], cutoff)) for node in G.nodes.tolist())


@offer(SEVERAL_PASSES, _bellman_ford)
def single_source_bellman_ford_path_length(G: Adapter, source: Any, weight: Any = "weight") -> Lengths:
    _require(G, source, "Source {} not in G")
    return _Metric(G, weight).lengths([source])


@offer(SEVERAL_PASSES, _bellman_ford)
def bellman_ford_path_length(G: Adapter, source: Any, target: Any, weight: Any = "weight") -> Any:
    return dijkstra_path_length(G, source, target, weight)


@offer(SEVERAL_PASSES, _bellman_ford)
def all_pairs_bellman_ford_path_length(G: Adapter, weight: Any = "weight") -> Iterator[tuple[Any, Lengths]]:
    return all_pairs_dijkstra_path_length(G, None, weight)


def _by_method(call: Mapping[str, Any]) -> str | None:
    return _dijkstra(call) if call["method"] == "dijkstra" else _bellman_ford(call)


@offer(ONE_PASS, _by_method, local=("target",))
def shortest_path_length(
    G: Adapter, source: Any = None, target: Any = None, weight: Any = None, method: str = "dijkstra"
) -> Any:
    if method not in ("dijkstra", "bellman-ford"):
        raise ValueError(f"method not supported: {method}")
    if weight is None:
        return _unweighted_length(G, source, target)
    if source is not None and target is not None:
        return dijkstra_path_length(G, source, target, weight)
    if source is not None:
        return single_source_dijkstra_path_length(G, source, None, weight)
    if target is None:
        return all_pairs_dijkstra_path_length(G, None, weight)
    _require(G, target)
    return _Metric(G, weight, backwards=True).lengths([target])


def _unweighted_length(G: Adapter, source: Any, target: Any) -> Any:
    if source is None:
        return all_pairs_shortest_path_length(G) if target is None else single_target_shortest_path_length(G, target)
    if target is None:
        return single_source_shortest_path_length(G, source)
    if (count := _hop_count(G, source, target)) < 0:
        raise nx.NetworkXNoPath(f"No path between {source} and {target}.")
    return count
