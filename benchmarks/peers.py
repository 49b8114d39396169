"""The Python libraries that we are timed against, each given its own structure and its fastest calls."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraphpy as lg
from benchmarks.convert import simple, to_igraph, to_networkit, to_scipy
from benchmarks.problems import require, same_levels, same_partition, same_search, same_weights


@dataclass
class Entry:
    """A call to time, and ``check(our result, its answer)``, which raises if they disagree.

    `others` are further ways to the same kind of answer, by name, that are faster on some graphs.
    """

    call: Callable[[], Any]
    check: Callable[[Any, Any], None]
    others: dict[str, Callable[[], Any]] = field(default_factory=dict)

    def calls(self, library: str) -> dict[str, Callable[[], Any]]:
        return {library: self.call} | {f"{library} ({name})": call for name, call in self.others.items()}


class SciPy:
    def __init__(self, graph: lg.Graph, threads: int) -> None:
        self.graph = graph

    @cached_property
    def full(self) -> sp.csr_array:
        return to_scipy(self.graph)

    @cached_property
    def each_edge_once(self) -> sp.csr_array:
        return self.full if self.graph.directed else sp.triu(self.full, format="csr")

    def bfs(self, source: int) -> Entry:
        matrix = self.full  # directed=True spares SciPy a transpose
        return Entry(
            lambda: csgraph.breadth_first_order(matrix, source, directed=True),
            lambda tree, answer: same_search(tree, *answer),
        )

    def cc(self) -> Entry:
        matrix, full = self.each_edge_once, self.full
        # On a symmetric matrix the strong components are the components, and need no transpose.
        strong = {"strong": lambda: csgraph.connected_components(full, connection="strong")[1]}
        return Entry(
            lambda: csgraph.connected_components(matrix, directed=False)[1],
            same_partition,
            {} if self.graph.directed else strong,
        )

    def msf(self) -> Entry:
        matrix = self.each_edge_once
        return Entry(
            lambda: csgraph.minimum_spanning_tree(matrix),
            lambda forest, answer: same_weights(forest, answer.data),
        )


class NetworKit:
    def __init__(self, graph: lg.Graph, threads: int) -> None:
        import networkit

        networkit.setNumberOfThreads(threads)
        self.nk = networkit
        self.graph = graph

    @cached_property
    def weighted(self) -> Any:
        return to_networkit(simple(self.graph))

    @cached_property
    def undirected(self) -> Any:
        return self.nk.graphtools.toUnweighted(self.weighted)

    @cached_property
    def arcs(self) -> Any:
        return to_networkit(self.graph, weighted=False) if self.graph.directed else self.undirected

    def bfs(self, source: int) -> Entry:
        def check(tree: Any, search: Any) -> None:
            distances = np.array(search.getDistances())
            same_levels(tree, np.where(distances < self.graph.n, distances, -1))

        peer = self.arcs
        return Entry(lambda: self.nk.distance.BFS(peer, source, storePaths=False).run(), check)

    def cc(self) -> Entry:
        peer = self.undirected
        return Entry(
            lambda: self.nk.components.ConnectedComponents(peer).run(),
            lambda parts, answer: same_partition(parts, np.array(answer.getPartition().getVector())),
            {"parallel": lambda: self.nk.components.ParallelConnectedComponents(peer).run()},
        )

    def mis(self) -> Entry:
        peer = self.undirected
        return Entry(
            lambda: self.nk.independentset.Luby().run(peer),
            lambda _, chosen: lg.verify.independent_set(self.graph, np.array(chosen, dtype=bool)),
        )

    def msf(self) -> Entry:
        def solve() -> Any:
            kruskal = self.nk.graph.KruskalMSF(peer)
            kruskal.run()
            return kruskal

        def check(forest: Any, kruskal: Any) -> None:
            same_weights(forest, np.array([peer.weight(u, v) for u, v in kruskal.getForest().iterEdges()]))

        peer = self.weighted
        return Entry(solve, check)


class IGraph:
    def __init__(self, graph: lg.Graph, threads: int) -> None:
        self.graph = graph

    @cached_property
    def peer(self) -> Any:
        return to_igraph(self.graph)

    def bfs(self, source: int) -> Entry:
        peer = self.peer
        return Entry(
            lambda: peer.bfs(source),
            lambda tree, answer: same_search(tree, np.array(answer[0]), np.array(answer[2])),
        )

    def cc(self) -> Entry:
        return self._components("weak")

    def _components(self, mode: str) -> Entry:
        def solve() -> Any:
            # igraph remembers that a graph is connected, and would answer a second call without a search.
            getattr(peer, "__invalidate_cache")()
            return peer.connected_components(mode)

        peer = self.peer
        return Entry(solve, lambda parts, answer: same_partition(parts, np.array(answer.membership)))

    def msf(self) -> Entry:
        peer, weights = self.peer, self.graph.edges()[2] if self.graph.weighted else np.ones(self.graph.m)
        listed = weights.astype(np.float64).tolist()
        return Entry(
            lambda: peer.spanning_tree(listed, return_tree=False),
            lambda forest, edges: same_weights(forest, weights[edges]),
        )


class Textbook:
    """Our own ``lagraphpy.textbook``, whose answers must be those of the default methods."""

    def __init__(self, graph: lg.Graph, threads: int) -> None:
        self.graph = graph

    @cached_property
    def symmetric(self) -> Any:
        return simple(self.graph).matrix

    def bfs(self, source: int) -> Entry:
        def check(tree: Any, answer: Any) -> None:
            same_levels(tree, answer[0].to_dense(-1))
            require(np.array_equal(tree.parents, answer[1].to_dense(-1)), "the parents differ")

        A = self.graph.matrix if self.graph.directed else self.symmetric
        AT = A.T.new() if self.graph.directed else A
        return Entry(lambda: finished(*lg.textbook.bfs(A, source, AT)), check)

    def cc(self) -> Entry:
        A = self.symmetric
        return Entry(
            lambda: finished(lg.textbook.fastsv(A))[0],
            lambda parts, labels: require(np.array_equal(parts.labels, labels.to_dense()), "the labels differ"),
        )

    def mis(self) -> Entry:
        A = self.symmetric
        return Entry(
            lambda: finished(lg.textbook.luby(A))[0],
            lambda ours, chosen: require(np.array_equal(ours.mask, chosen.to_dense(False)), "the sets differ"),
        )

    def msf(self) -> Entry:
        def check(ours: Any, forest: Any) -> None:
            require(all(map(np.array_equal, ours.edges, forest.select("triu").new().to_coo())), "the forests differ")

        A = self.symmetric
        return Entry(lambda: finished(lg.textbook.boruvka(A))[0], check)


def finished(*objects: Any) -> tuple[Any, ...]:
    """Make the engine do the work that it has put off, so that it is timed."""
    for value in objects:
        value.wait()
    return objects


# A library lacks the method of a problem that it cannot solve.
LIBRARIES = {"scipy": SciPy, "networkit": NetworKit, "igraph": IGraph, "textbook": Textbook}
