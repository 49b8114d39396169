"""Connected, weakly connected and strongly connected components."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import networkx as nx
import numpy as np

import lagraphpy as lg
from lagraphpy.algebra.building import arrange
from lagraphpy.nx_backend.adapters import Adapter
from lagraphpy.nx_backend.offers import ONE_PASS, SEVERAL_PASSES, offer
from lagraphpy.results import Partition


def _sets(G: Adapter, parts: Partition) -> Iterator[set[Any]]:
    by_label = arrange(parts.labels, np.arange(len(G)), (len(G), len(G))).pattern
    nodes = G.named(by_label.indices)
    for start, stop in pairwise([*by_label.offsets[parts.roots].tolist(), len(G)]):
        yield set(nodes[start:stop])


def _is_whole(parts: Partition) -> bool:
    if not parts.count:
        raise nx.NetworkXPointlessConcept("Connectivity is undefined for the null graph.")
    return parts.count == 1


@offer(ONE_PASS)
def connected_components(G: Adapter) -> Iterator[set[Any]]:
    return _sets(G, lg.connected_components(G.graph))


@offer(ONE_PASS)
def number_connected_components(G: Adapter) -> int:
    return lg.connected_components(G.graph).count


@offer(ONE_PASS)
def is_connected(G: Adapter) -> bool:
    return _is_whole(lg.connected_components(G.graph))


@offer(ONE_PASS)
def node_connected_component(G: Adapter, n: Any) -> set[Any]:
    return set(G.named(lg.bfs(G.graph, G.mask([n])).levels >= 0))


@offer(ONE_PASS)
def weakly_connected_components(G: Adapter) -> Iterator[set[Any]]:
    return connected_components(G)


@offer(ONE_PASS)
def number_weakly_connected_components(G: Adapter) -> int:
    return number_connected_components(G)


@offer(ONE_PASS)
def is_weakly_connected(G: Adapter) -> bool:
    return is_connected(G)


@offer(SEVERAL_PASSES)
def strongly_connected_components(G: Adapter) -> Iterator[set[Any]]:
    return _sets(G, lg.strongly_connected_components(G.graph))


@offer(SEVERAL_PASSES)
def number_strongly_connected_components(G: Adapter) -> int:
    return lg.strongly_connected_components(G.graph).count


@offer(SEVERAL_PASSES)
def is_strongly_connected(G: Adapter) -> bool:
    return _is_whole(lg.strongly_connected_components(G.graph))
