"""One view of both kinds of graph that reach the backend: NetworkX's, and our own.

Positions follow the order of the nodes, and edges are numbered in the order in which NetworkX lists them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, compress, repeat
from typing import Any

import networkx as nx
import numpy as np

from lagraphpy import algebra
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.foreign import edge_data, plain_values
from lagraphpy.graph.vertex_data import to_dicts
from lagraphpy.nx_backend.weights import as_numbers


class Adapter(ABC):
    """A graph as the backend's functions need it."""

    __networkx_backend__ = "lagraphpy"
    # The node at each position, the graph to run on where weights do not matter, and the ends of each edge.
    nodes: Array
    graph: Graph
    ends: tuple[Array, Array]

    def __init__(self, original: Any) -> None:
        self.original = original
        self.directed: bool = original.is_directed()
        self.multigraph: bool = original.is_multigraph()

    def __contains__(self, node: Any) -> bool:
        return node in self.original

    def __len__(self) -> int:
        return len(self.nodes)

    @abstractmethod
    def position(self, node: Any) -> int:
        """Return the position of a node."""

    @abstractmethod
    def weights(self, name: Any) -> Array:
        """Return an attribute of each edge, with 1 where it is missing."""

    @abstractmethod
    def weighted(self, name: Any, duplicates: str) -> Graph:
        """Return the graph with an attribute for weights; ``duplicates`` merges those of parallel edges."""

    @abstractmethod
    def edges(self, numbers: Array) -> Iterator[tuple[Any, ...]]:
        """Yield ``(u, v, data)``, or ``(u, v, key, data)`` in a multigraph, for the edges with these numbers."""

    @abstractmethod
    def without_edges(self, positions: Array) -> nx.Graph:
        """Return a NetworkX graph of some nodes, with their data and the graph's."""

    def reweighted(self, weights: Array | None, duplicates: str = "min", edges: Any = slice(None)) -> Graph:
        """Return the graph of some edges, or of all, with these weights."""
        u, v = (end[edges] for end in self.ends)
        return Graph.from_positions(u, v, weights, ids=range(len(self)), directed=self.directed, duplicates=duplicates)

    @cached_property
    def reverse(self) -> Graph:
        """The graph with its arcs turned round."""
        return reversed_graph(self.graph)

    def bunch(self, nodes: Any) -> list[Any]:
        """Return one node, or those of several that exist, or all for None."""
        if nodes is None:
            return self.nodes.tolist()
        if nodes in self:
            return [nodes]
        try:
            return [node for node in dict.fromkeys(nodes) if node in self]
        except TypeError as error:
            raise nx.NetworkXError(f"{nodes} is neither a node of the graph nor a sequence of nodes.") from error

    def mask(self, nodes: Iterable[Any]) -> Array:
        """Return some nodes as a boolean for each position."""
        mask = np.zeros(len(self), bool)
        mask[list(map(self.position, nodes))] = True
        return mask

    def named(self, where: Any) -> list[Any]:
        """Return the nodes of a mask, or at some positions."""
        return self.nodes[where].tolist()

    def keyed(self, values: Array, where: Any = slice(None)) -> dict[Any, Any]:
        """Return the values at some positions, or at all, by node."""
        return dict(zip(self.named(where), values[where].tolist(), strict=True))

    def loops(self) -> Array:
        """Return the positions that have a self-loop."""
        return algebra.select(self.graph.pattern, "diag").indices


class Foreign(Adapter):
    """A NetworkX graph. NetworkX keeps this between calls, so each part of it is converted only once."""

    def __init__(self, original: nx.Graph) -> None:
        super().__init__(original)
        self._weights: dict[Any, Array] = {}
        self._weighted: dict[Any, Graph] = {}

    @cached_property
    def _neighbors(self) -> dict[Any, Any]:
        # The row of a multigraph's view may have fewer items than its length says.
        return {node: row if type(row) is dict else {v: row[v] for v in row} for node, row in self.original.adjacency()}

    @cached_property
    def _positions(self) -> dict[Any, int]:
        return dict(zip(self._neighbors, range(len(self._neighbors)), strict=True))

    @cached_property
    def nodes(self) -> Array:  # type: ignore[override]
        return np.fromiter(self._neighbors, object, len(self._neighbors))

    @cached_property
    def _pairs(self) -> tuple[Array, Array, Array]:
        """The ends of each pair of neighbours, and which entries of the adjacency list such a pair first."""
        rows = self._neighbors.values()
        u = np.repeat(np.arange(len(rows)), np.fromiter(map(len, rows), np.int64, len(rows)))
        v = np.fromiter(map(self._positions.__getitem__, chain.from_iterable(rows)), np.int64, len(u))
        first = np.ones(len(u), bool) if self.directed else u <= v
        return u[first], v[first], first

    @cached_property
    def _pair_data(self) -> list[Any]:
        entries = chain.from_iterable(row.values() for row in self._neighbors.values())
        return list(compress(entries, self._pairs[2].tolist()))

    @cached_property
    def _data(self) -> list[Any]:
        return [data for keyed in self._pair_data for data in keyed.values()] if self.multigraph else self._pair_data

    @cached_property
    def ends(self) -> tuple[Array, Array]:  # type: ignore[override]
        u, v, _ = self._pairs
        if not self.multigraph:
            return u, v
        parallel = np.fromiter(map(len, self._pair_data), np.int64, len(u))
        return u.repeat(parallel), v.repeat(parallel)

    @cached_property
    def graph(self) -> Graph:  # type: ignore[override]
        return self.reweighted(None)

    def position(self, node: Any) -> int:
        return self._positions[node]

    def weights(self, name: Any) -> Array:
        if name not in self._weights:
            ones = name is None
            self._weights[name] = (
                np.ones(len(self.ends[0]), np.int64) if ones else as_numbers([data.get(name, 1) for data in self._data])
            )
        return self._weights[name]

    def weighted(self, name: Any, duplicates: str) -> Graph:
        key = name, duplicates if self.multigraph else "min"
        if name is None and key[1] == "min":
            return self.graph
        if key not in self._weighted:
            weights = self.weights(name)
            self._weighted[key] = self.reweighted(weights.astype(float) if key[1] == "sum" else weights, key[1])
        return self._weighted[key]

    def edges(self, numbers: Array) -> Iterator[tuple[Any, ...]]:
        columns = [list(chain.from_iterable(self._pair_data)), self._data] if self.multigraph else [self._data]
        chosen = numbers.tolist()
        ends = (self.named(end[numbers]) for end in self.ends)
        return zip(*ends, *(map(column.__getitem__, chosen) for column in columns), strict=True)

    def without_edges(self, positions: Array) -> nx.Graph:
        result, data = self.original.__class__(), self.original.nodes
        result.graph.update(self.original.graph)
        result.add_nodes_from((node, data[node]) for node in self.named(positions))
        return result


class Native(Adapter):
    """A lagraphpy Graph. Its edge data are ``"weight"``, if it is weighted, and its attributes."""

    def __init__(self, original: Graph) -> None:
        super().__init__(original)
        self.graph, self.nodes = original, original.ids

    @cached_property
    def _first(self) -> Array:
        """The entries of the adjacency matrix that list an edge first."""
        A = self.graph.pattern
        return np.arange(A.nvals) if self.directed else np.flatnonzero(A.row_indices() <= A.indices)

    @cached_property
    def ends(self) -> tuple[Array, Array]:  # type: ignore[override]
        return self.graph.edges()[:2]

    def position(self, node: Any) -> int:
        return self.graph.position(node)

    def column(self, name: Any) -> Array | None:
        """Return an attribute of each entry of the adjacency matrix, or None if there is none."""
        return self.graph.adjacency.values if name == "weight" else self.graph.attributes.get(name)

    def weights(self, name: Any) -> Array:
        column = self.column(name)
        return np.ones(self.graph.m, np.int64) if column is None else column[self._first]

    def weighted(self, name: Any, duplicates: str) -> Graph:
        A, column = self.graph.pattern, self.column(name)
        if column is self.graph.adjacency.values:
            return self.graph
        weights = column.astype(np.int64) if column is not None and column.dtype == bool else column
        return Graph.from_csr(A.offsets, A.indices, weights, directed=self.directed, copy=False)

    def edges(self, numbers: Array) -> Iterator[tuple[Any, ...]]:
        names = ["weight"] * self.graph.weighted + list(self.graph.attributes)
        entries = self._first[numbers]
        columns = [plain_values(column[entries]) for column in map(self.column, names) if column is not None]
        rows = zip(*columns, strict=True) if columns else repeat((), len(numbers))
        data = (edge_data(names, row) for row in rows)
        return zip(*(self.named(end[numbers]) for end in self.ends), data, strict=True)

    def without_edges(self, positions: Array) -> nx.Graph:
        result = nx.DiGraph() if self.directed else nx.Graph()
        data = to_dicts(self.graph.vertex_data.iloc[positions], len(nodes := self.named(positions)))
        result.add_nodes_from(zip(nodes, data, strict=True))
        return result


def reversed_graph(graph: Graph) -> Graph:
    """Return a graph with the same positions, and with its arcs turned round."""
    A = graph.transpose
    return Graph.from_csr(A.offsets, A.indices, A.values, directed=True, copy=False) if graph.directed else graph


def adapt(graph: Any) -> Adapter:
    """Wrap whatever NetworkX passed as the graph."""
    if isinstance(graph, Graph):
        return Native(graph)
    if isinstance(graph, Foreign):
        # A view changes with the graph behind it, and NetworkX does not then clear the view's cache.
        return Foreign(graph.original) if nx.is_frozen(graph.original) else graph
    return Foreign(graph)
