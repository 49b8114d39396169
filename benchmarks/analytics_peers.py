"""Each peer's fastest calls for the further algorithms. A method gives None where its peer would be wrong."""

import warnings
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph
from scipy.sparse.linalg import eigsh

import lagraphpy as lg
from benchmarks import peers
from benchmarks.convert import to_networkit
from benchmarks.peers import Entry
from benchmarks.problems import Disagreement, same_partition

# The tolerance that igraph's solver has built in.
PAGERANK_TOLERANCE = 1e-10
KATZ_TOLERANCE = 1e-10
EIGENVECTOR_TOLERANCE = 1e-8
DAMPING = 0.85
VOTING_ROUNDS = 10
THRESHOLD = 0.1
# Whatever reads every path of two edges takes minutes where there are many more than this, as on R-MAT.
FEW_WEDGES = 1 << 28


class Given(NamedTuple):
    """What some problems take besides the graph: vertices to start from, pairs to score, and Katz's α."""

    sources: list[int]
    pairs: np.ndarray
    alpha: float


def same_values(ours: Any, theirs: Any, rtol: float = 1e-9) -> None:
    ours, theirs = np.atleast_1d(ours), np.atleast_1d(np.asarray(theirs, float))
    if (wrong := ~np.isclose(ours, theirs, rtol=rtol, atol=0)).any():
        place = wrong.argmax()
        raise Disagreement(f"value {place} is {theirs[place]}, and ours is {ours[place]}")


def same_ranks(ours: Any, theirs: Any) -> None:
    # NetworKit drops what isolated vertices would pass on, which only scales the values.
    if (distance := abs(ours.values - np.array(theirs) / sum(theirs)).sum()) > 10 * PAGERANK_TOLERANCE:
        raise Disagreement(f"the values are {distance:.3g} from ours")


def same_scores(ours: Any, theirs: Any) -> None:
    same_values(ours.values, theirs)


def is_chain(graph: lg.Graph) -> bool:
    """Whether the top eigenvalues are likely too close for NetworKit's iteration to end, or igraph's to succeed."""
    return bool(graph.degrees.max(initial=0) <= 3)


def same_eigenvalue(ours: Any, theirs: Any) -> None:
    """Compare Rayleigh quotients, as an eigenvector's scale and sign are anyone's choice."""
    u, v, _ = ours.input_graph.edges()
    same_values(*((x[u] * x[v]).sum() / (x * x).sum() for x in (ours.values, np.ravel(theirs))), rtol=1e-6)


def labels_everyone(ours: Any, labels: Any) -> None:
    """The peers update labels in place and in their own order, so their communities differ from ours."""
    if len(labels) != len(ours.labels):
        raise Disagreement(f"there are {len(labels)} labels for {len(ours.labels)} vertices")


def ran(algorithm: Any) -> Any:
    algorithm.run()
    return algorithm


class SciPy(peers.SciPy):
    def shortest_paths(self, given: Given) -> Entry:
        matrix = self.full
        return Entry(
            lambda: csgraph.dijkstra(matrix, indices=given.sources[0]), lambda paths, d: same_values(paths.distances, d)
        )

    def eigenvector_centrality(self, _: Given) -> Entry:
        matrix, start = self.full.sign(), np.ones(self.graph.n)
        return Entry(lambda: eigsh(matrix, 1, which="LA", v0=start, tol=EIGENVECTOR_TOLERANCE)[1], same_eigenvalue)

    def strong_components(self, _: Given) -> Entry:
        matrix = self.full
        return Entry(lambda: csgraph.connected_components(matrix, connection="strong")[1], same_partition)

    def single_linkage(self, _: Given) -> Entry:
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

    def shortest_paths(self, given: Given) -> Entry:
        def check(paths: Any, search: Any) -> None:
            distances = np.array(search.getDistances())
            same_values(paths.distances, np.where(distances < 1e300, distances, np.inf))

        peer = self.weighted
        return Entry(lambda: ran(self.nk.distance.Dijkstra(peer, given.sources[0], storePaths=False)), check)

    def pagerank(self, _: Given) -> Entry:
        def solve() -> Any:
            # It stops at the same change between two iterations as we do.
            change, sinks = PAGERANK_TOLERANCE * (1 - DAMPING) / DAMPING, centrality.SinkHandling.DistributeSinks
            ranks = centrality.PageRank(peer, DAMPING, change, distributeSinks=sinks)
            ranks.norm = centrality.Norm.L1_NORM
            return ran(ranks)

        peer, centrality = self.undirected, self.nk.centrality
        return Entry(solve, lambda ours, ranks: same_ranks(ours, ranks.scores()))

    def eigenvector_centrality(self, _: Given) -> Entry | None:
        # Its power iteration has no shift, and so swings on a bipartite graph.
        if not lg.triangle_count(self.graph) or is_chain(self.graph):
            return None
        peer = self.undirected
        return Entry(
            lambda: ran(self.nk.centrality.EigenvectorCentrality(peer, EIGENVECTOR_TOLERANCE)),
            lambda ours, theirs: same_eigenvalue(ours, theirs.scores()),
        )

    def katz(self, given: Given) -> Entry:
        def check(ours: Any, theirs: Any) -> None:
            # It leaves out the walk of no steps, which gives α A x for our x.
            longer = lg.algebra.pull(self.graph.pattern, ours.values, "plus_second")
            same_values(longer / np.linalg.norm(longer), theirs.scores(), rtol=1e-6)

        # Its tolerance is on the length of the vector, where ours is on each value.
        peer, tol = self.undirected, KATZ_TOLERANCE * self.graph.n**0.5
        return Entry(lambda: ran(self.nk.centrality.KatzCentrality(peer, given.alpha, 0, tol)), check)

    def closeness(self, _: Given) -> Entry:
        peer, centrality = self.undirected, self.nk.centrality
        return self._scores(lambda: centrality.Closeness(peer, False, centrality.ClosenessVariant.GENERALIZED))

    def harmonic(self, _: Given) -> Entry:
        peer = self.undirected
        return self._scores(lambda: self.nk.centrality.HarmonicCloseness(peer, normalized=False))

    def jaccard(self, given: Given) -> Entry:
        peer, pairs = self.undirected, given.pairs.tolist()
        return Entry(
            lambda: self.nk.linkprediction.JaccardIndex(peer).runOn(pairs),
            lambda ours, theirs: same_values(ours["jaccard"], [score for _, score in theirs]),
        )

    def triangle_count(self, given: Given) -> Entry:
        def from_coefficients() -> float:
            return float((np.array(self.clustering(given).call().scores()) * pairs).sum()) / 3

        peer, pairs = to_networkit(self.graph, weighted=False), self.graph.degrees * (self.graph.degrees - 1) / 2
        peer.indexEdges()
        others = {"edge scores": lambda: sum(ran(self.nk.sparsification.TriangleEdgeScore(peer)).scores()) / 3}
        if (wedges := pairs.sum()) <= FEW_WEDGES:
            others["global"] = lambda: self.nk.globals.ClusteringCoefficient.exactGlobal(peer) * wedges / 3
        return Entry(from_coefficients, same_values, others)

    def clustering(self, _: Given) -> Entry:
        peer = self.undirected
        return self._scores(lambda: self.nk.centrality.LocalClusteringCoefficient(peer, turbo=True))

    def core_numbers(self, _: Given) -> Entry:
        peer, cores = self.undirected, self.nk.centrality.CoreDecomposition
        entry = self._scores(lambda: cores(peer))
        entry.others["buckets"] = lambda: ran(cores(peer, enforceBucketQueueAlgorithm=True))
        return entry

    def _scores(self, make: Callable[[], Any]) -> Entry:
        return Entry(lambda: ran(make()), lambda ours, theirs: same_values(ours.values, theirs.scores()))

    def strong_components(self, _: Given) -> Entry:
        peer = self.arcs
        return Entry(
            lambda: ran(self.nk.components.StronglyConnectedComponents(peer)),
            lambda parts, answer: same_partition(parts, np.array(answer.getPartition().getVector())),
        )

    def label_propagation(self, _: Given) -> Entry:
        peer = self.undirected
        return Entry(
            lambda: ran(self.nk.community.PLP(peer, updateThreshold=0, maxIterations=VOTING_ROUNDS)),
            lambda parts, answer: labels_everyone(parts, answer.getPartition().getVector()),
        )

    def maximal_matching(self, _: Given) -> Entry:
        def check(_: Any, matcher: Any) -> None:
            pairs = [(u, v) for u, v in enumerate(matcher.getMatching().getVector()) if u < v < self.graph.n]
            lg.verify.matching(self.graph, *np.array(pairs).T)

        peer = self.undirected
        # With no weights, its edges are already in the order that the second variant needs.
        in_order = {"sorted": lambda: ran(self.nk.matching.SuitorMatcher(peer, sortSuitor=True))}
        return Entry(lambda: ran(self.nk.matching.SuitorMatcher(peer, sortSuitor=False)), check, in_order)


class IGraph(peers.IGraph):
    def shortest_paths(self, given: Given) -> Entry:
        peer, weights = self.peer, self.graph.edges()[2].astype(float).tolist()
        return Entry(
            lambda: peer.distances(given.sources[0], weights=weights)[0],
            lambda paths, d: same_values(paths.distances, d),
        )

    def pagerank(self, _: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.pagerank(damping=DAMPING), same_ranks)

    def betweenness(self, given: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.betweenness(sources=given.sources), same_scores)

    def edge_betweenness(self, given: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.edge_betweenness(sources=given.sources), same_scores)

    def personalized_pagerank(self, given: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.personalized_pagerank(damping=DAMPING, reset_vertices=given.sources), same_ranks)

    def eigenvector_centrality(self, _: Given) -> Entry | None:
        import igraph

        if is_chain(self.graph):
            return None

        def solve() -> Any:
            # It warns of a graph that is not connected.
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                return peer.eigenvector_centrality(arpack_options=options)

        peer, options = self.peer, igraph.ARPACKOptions()
        options.tol = EIGENVECTOR_TOLERANCE
        return Entry(solve, same_eigenvalue)

    def closeness(self, _: Given) -> Entry:
        def check(ours: Any, theirs: Any) -> None:
            # It does not scale by the share of the vertices that are reached.
            labels = lg.connected_components(self.graph).labels
            same_scores(ours, np.nan_to_num(theirs) * (np.bincount(labels)[labels] - 1) / (self.graph.n - 1))

        return Entry(self.peer.closeness, check)

    def harmonic(self, _: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.harmonic_centrality(normalized=False), same_scores)

    def jaccard(self, given: Given) -> Entry:
        peer, pairs = self.peer, list(map(tuple, given.pairs.tolist()))
        return Entry(
            lambda: peer.similarity_jaccard(pairs=pairs, loops=False),
            lambda ours, theirs: same_values(ours["jaccard"], theirs),
        )

    def triangle_count(self, _: Given) -> Entry:
        peer, wedges = self.peer, int((self.graph.degrees * (self.graph.degrees - 1) // 2).sum())
        return Entry(lambda: peer.transitivity_undirected() * wedges / 3, same_values)

    def clustering(self, _: Given) -> Entry:
        peer = self.peer
        return Entry(lambda: peer.transitivity_local_undirected(mode="zero"), same_scores)

    def core_numbers(self, _: Given) -> Entry:
        return Entry(self.peer.coreness, same_scores)

    def strong_components(self, _: Given) -> Entry:
        return self._components("strong")

    def coloring(self, _: Given) -> Entry:
        return Entry(self.peer.vertex_coloring_greedy, lambda _, colors: lg.verify.coloring(self.graph, colors))


LIBRARIES = {"scipy": SciPy, "networkit": NetworKit, "igraph": IGraph}
TITLES = {"scipy": "SciPy", "networkit": "NetworKit", "igraph": "igraph"}
