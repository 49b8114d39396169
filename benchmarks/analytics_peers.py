"""Each peer's fastest calls for the further algorithms. Every method takes the sources, which most do not need."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

import lagraphpy as lg
from benchmarks import peers
from benchmarks.convert import to_networkit
from benchmarks.peers import Entry
from benchmarks.problems import Disagreement, same_partition

# The tolerance that igraph's solver has built in.
PAGERANK_TOLERANCE = 1e-10
DAMPING = 0.85
VOTING_ROUNDS = 10
THRESHOLD = 0.1
# Whatever reads every path of two edges takes minutes where there are many more than this, as on R-MAT.
FEW_WEDGES = 1 << 28


def same_values(ours: Any, theirs: Any, rtol: float = 1e-9) -> None:
    ours, theirs = np.atleast_1d(ours), np.atleast_1d(np.asarray(theirs, float))
    if (wrong := ~np.isclose(ours, theirs, rtol=rtol, atol=0)).any():
        place = wrong.argmax()
        raise Disagreement(f"value {place} is {theirs[place]}, and ours is {ours[place]}")


def same_ranks(ours: Any, theirs: Any) -> None:
    # NetworKit drops what isolated vertices would pass on, which only scales the values.
    if (distance := abs(ours.values - np.array(theirs) / sum(theirs)).sum()) > 10 * PAGERANK_TOLERANCE:
        raise Disagreement(f"the values are {distance:.3g} from ours")


def labels_everyone(ours: Any, labels: Any) -> None:
    """The peers update labels in place and in their own order, so their communities differ from ours."""
    if len(labels) != len(ours.labels):
        raise Disagreement(f"there are {len(labels)} labels for {len(ours.labels)} vertices")


def ran(algorithm: Any) -> Any:
    algorithm.run()
    return algorithm


class SciPy(peers.SciPy):
    def shortest_paths(self, starts: list[int]) -> Entry:
        matrix = self.full
        return Entry(
            lambda: csgraph.dijkstra(matrix, indices=starts[0]), lambda paths, d: same_values(paths.distances, d)
        )

    def strong_components(self, _: list[int]) -> Entry:
        matrix = self.full
        return Entry(lambda: csgraph.connected_components(matrix, connection="strong")[1], same_partition)

    def single_linkage(self, _: list[int]) -> Entry:
        def solve() -> Any:
            forest = sp.csr_array(csgraph.minimum_spanning_tree(matrix))
            forest.data[forest.data > THRESHOLD] = 0
            forest.eliminate_zeros()
            return csgraph.connected_components(forest, directed=False)[1]

        matrix = self.each_edge_once
        return Entry(solve, same_partition)


class NetworKit(peers.NetworKit):
    @cached_property
    def weighted(self) -> Any:
        return to_networkit(self.graph)

    def shortest_paths(self, starts: list[int]) -> Entry:
        def check(paths: Any, search: Any) -> None:
            distances = np.array(search.getDistances())
            same_values(paths.distances, np.where(distances < 1e300, distances, np.inf))

        peer = self.weighted
        return Entry(lambda: ran(self.nk.distance.Dijkstra(peer, starts[0], storePaths=False)), check)

    def pagerank(self, _: list[int]) -> Entry:
        def solve() -> Any:
            # It stops at the same change between two iterations as we do.
            change, sinks = PAGERANK_TOLERANCE * (1 - DAMPING) / DAMPING, centrality.SinkHandling.DistributeSinks
            ranks = centrality.PageRank(peer, DAMPING, change, distributeSinks=sinks)
            ranks.norm = centrality.Norm.L1_NORM
            return ran(ranks)

        peer, centrality = self.undirected, self.nk.centrality
        return Entry(solve, lambda ours, ranks: same_ranks(ours, ranks.scores()))

    def triangle_count(self, _: list[int]) -> Entry:
        def from_coefficients() -> float:
            return float((np.array(self.clustering([]).call().scores()) * pairs).sum()) / 3

        peer, pairs = to_networkit(self.graph, weighted=False), self.graph.degrees * (self.graph.degrees - 1) / 2
        peer.indexEdges()
        others = {"edge scores": lambda: sum(ran(self.nk.sparsification.TriangleEdgeScore(peer)).scores()) / 3}
        if (wedges := pairs.sum()) <= FEW_WEDGES:
            others["global"] = lambda: self.nk.globals.ClusteringCoefficient.exactGlobal(peer) * wedges / 3
        return Entry(from_coefficients, same_values, others)

    def clustering(self, _: list[int]) -> Entry:
        peer = self.undirected
        return self._scores(lambda: self.nk.centrality.LocalClusteringCoefficient(peer, turbo=True))

    def core_numbers(self, _: list[int]) -> Entry:
        peer, cores = self.undirected, self.nk.centrality.CoreDecomposition
        entry = self._scores(lambda: cores(peer))
        entry.others["buckets"] = lambda: ran(cores(peer, enforceBucketQueueAlgorithm=True))
        return entry

    def _scores(self, make: Callable[[], Any]) -> Entry:
        return Entry(lambda: ran(make()), lambda ours, theirs: same_values(ours.values, theirs.scores()))

    def strong_components(self, _: list[int]) -> Entry:
        peer = self.arcs
        return Entry(
            lambda: ran(self.nk.components.StronglyConnectedComponents(peer)),
            lambda parts, answer: same_partition(parts, np.array(answer.getPartition().getVector())),
        )

    def label_propagation(self, _: list[int]) -> Entry:
        peer = self.undirected
        return Entry(
            lambda: ran(self.nk.community.PLP(peer, updateThreshold=0, maxIterations=VOTING_ROUNDS)),
            lambda parts, answer: labels_everyone(parts, answer.getPartition().getVector()),
        )

    def maximal_matching(self, _: list[int]) -> Entry:
        def check(_: Any, matcher: Any) -> None:
            pairs = [(u, v) for u, v in enumerate(matcher.getMatching().getVector()) if u < v < self.graph.n]
            lg.verify.matching(self.graph, *np.array(pairs).T)

        peer = self.undirected
        return Entry(lambda: ran(self.nk.matching.SuitorMatcher(peer, sortSuitor=False)), check)


class IGraph(peers.IGraph):
    def shortest_paths(self, starts: list[int]) -> Entry:
        peer, weights = self.peer, self.graph.edges()[2].astype(float).tolist()
        return Entry(
            lambda: peer.distances(starts[0], weights=weights)[0], lambda paths, d: same_values(paths.distances, d)
        )

    def pagerank(self, _: list[int]) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.pagerank(damping=DAMPING), same_ranks)

    def betweenness(self, starts: list[int]) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.betweenness(sources=starts), lambda ours, theirs: same_values(ours.values, theirs))

    def triangle_count(self, _: list[int]) -> Entry:
        peer, wedges = self.peer, int((self.graph.degrees * (self.graph.degrees - 1) // 2).sum())
        return Entry(lambda: peer.transitivity_undirected() * wedges / 3, same_values)

    def clustering(self, _: list[int]) -> Entry:
        peer = self.peer
        return Entry(
            lambda: peer.transitivity_local_undirected(mode="zero"),
            lambda ours, theirs: same_values(ours.values, theirs),
        )

    def core_numbers(self, _: list[int]) -> Entry:
        return Entry(self.peer.coreness, lambda ours, theirs: same_values(ours.values, theirs))

    def strong_components(self, _: list[int]) -> Entry:
        return self._components("strong")

    def coloring(self, _: list[int]) -> Entry:
        return Entry(self.peer.vertex_coloring_greedy, lambda _, colors: lg.verify.coloring(self.graph, colors))


LIBRARIES = {"scipy": SciPy, "networkit": NetworKit, "igraph": IGraph}
TITLES = {"scipy": "SciPy", "networkit": "NetworKit", "igraph": "igraph"}
