"""The further algorithms agree with NetworkX, directed and undirected, with zero weights, loops and many components."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraphpy as lg
from tests import samples


@st.composite
def graphs(draw, weights=(0, 0, 0.1, 0.7, 1, 2, 50), min_vertices=0):
    """Hypothesis's own lists repeat their items, which leaves few triangles, so it draws a seed instead."""
    n, rng = draw(st.integers(min_vertices, 20)), np.random.default_rng(draw(st.integers(0, 2**32)))
    u, v = rng.integers(0, max(n, 1), (2, n * draw(st.sampled_from([1, 2, 3, 6]))))
    w = rng.choice(weights, len(u)) if rng.random() < 0.8 else None
    return lg.Graph.from_edges(u, v, w, n=n, directed=draw(st.booleans()), duplicates="min")


def loopless(graph):
    H = graph.to_networkx()
    H.remove_edges_from(list(nx.selfloop_edges(H)))
    return H


def assert_values(result, expected, **tolerance):
    assert dict(enumerate(result.values.tolist())) == pytest.approx(expected, **tolerance)
    result.verify()


def assert_distances(paths, expected):
    assert paths.distances.tolist() == [expected.get(v, np.inf) for v in range(paths.input_graph.n)]
    paths.verify()


@given(graphs(min_vertices=1), st.data())
def test_distances_are_dijkstras(graph, data):
    sources, H = data.draw(st.lists(st.integers(0, graph.n - 1), min_size=1, max_size=2)), graph.to_networkx()
    paths, expected = lg.shortest_paths(graph, sources), nx.multi_source_dijkstra_path_length(H, sources)
    assert_distances(paths, expected)
    for target, distance in expected.items():
        path = paths.path_to(target)
        assert path[0] in sources and path[-1] == target
        assert sum(H.edges[edge].get("weight", 1) for edge in nx.utils.pairwise(path)) == pytest.approx(distance)


@settings(max_examples=200)
@given(graphs(range(-2, 9), min_vertices=1))
def test_negative_weights_give_bellman_fords_distances_or_its_error(graph):
    H = graph.to_networkx()
    reachable = H.subgraph(nx.descendants(H, 0) | {0}).copy()
    if nx.negative_edge_cycle(reachable):
        with pytest.raises(lg.NegativeCycleError, match="negative cycle"):
            lg.shortest_paths(graph, 0)
    else:
        assert_distances(lg.shortest_paths(graph, 0), nx.single_source_bellman_ford_path_length(reachable, 0))


@given(graphs(), st.booleans(), st.sampled_from([0, 0.3, 0.85, 0.95]), st.sampled_from([1e-2, 1e-10]))
def test_pagerank_is_within_its_tolerance(graph, weighted, damping, tol):
    weight = "weight" if weighted else None
    expected = nx.pagerank(graph.to_networkx(), damping, weight=weight, tol=1e-14, max_iter=2000)
    ranks = lg.pagerank(graph, damping=damping, weighted=weighted, tol=tol)
    assert sum(abs(ranks[v] - expected[v]) for v in expected) <= tol + 1e-11
    assert ranks.values.sum() == pytest.approx(min(graph.n, 1))
    ranks.verify()


@given(graphs(), st.booleans())
def test_exact_betweenness(graph, normalized):
    expected = nx.betweenness_centrality(graph.to_networkx(), normalized=normalized)
    assert_values(lg.betweenness(graph, normalized=normalized), expected)


@given(graphs(min_vertices=3), st.sets(st.integers(0, 2)))
def test_betweenness_from_given_sources(graph, sources):
    expected = nx.betweenness_centrality_subset(graph.to_networkx(), sources, range(graph.n))
    assert_values(lg.betweenness(graph, sources=list(sources)), expected)


@given(graphs())
def test_triangle_count(graph):
    expected = sum(nx.triangles(graph.to_networkx().to_undirected()).values()) // 3
    count = lg.triangle_count(graph)
    assert count == expected and type(count) is int
    lg.verify.triangle_count(graph, count)


@given(graphs())
def test_fagiolos_clustering_is_networkxs(graph):
    assert_values(lg.clustering(graph, definition="fagiolo"), nx.clustering(graph.to_networkx()))


@given(graphs())
def test_default_clustering_is_the_density_of_the_neighbourhood(graph):
    H = loopless(graph)
    assert_values(lg.clustering(graph), {v: nx.density(H.subgraph(nx.all_neighbors(H, v))) for v in H})


@given(graphs())
def test_core_numbers(graph):
    assert_values(lg.core_numbers(graph), nx.core_number(loopless(graph)))


@settings(max_examples=150)
@given(graphs(), st.sampled_from([3, 4, 5, 6, 2, 0]))
def test_k_truss(graph, k):
    truss = lg.k_truss(graph, k)
    assert nx.utils.edges_equal(
        truss.to_networkx().edges(data=True), nx.k_truss(loopless(graph.to_undirected()), k).edges(data=True)
    )
    assert truss.n == graph.n and not truss.directed
    lg.verify.k_truss(graph, k, *truss.edges()[:2])


@settings(max_examples=150)
@given(graphs())
def test_strong_components(graph):
    expected = {
        v: min(part) for part in nx.strongly_connected_components(graph.to_networkx().to_directed()) for v in part
    }
    parts = lg.strongly_connected_components(graph)
    assert dict(enumerate(parts.labels.tolist())) == expected
    parts.verify()


@given(graphs(), st.integers(0, 9))
def test_labels_are_those_of_counting_votes_by_hand(graph, iterations):
    H, labels = loopless(graph), list(range(graph.n))
    for _ in range(iterations):
        votes = [Counter(labels[u] for u in nx.all_neighbors(H, v)) for v in range(graph.n)]
        labels = [max(sorted(tally), key=tally.get, default=own) for tally, own in zip(votes, labels, strict=True)]
    parts = lg.label_propagation(graph, iterations=iterations)
    assert parts.labels.tolist() == labels
    assert (parts.count, parts.sizes.sum()) == (len(set(labels)), graph.n)
    parts.verify()


@given(graphs(), st.integers(0, 3))
def test_coloring_is_proper_and_greedy(graph, seed):
    colors = lg.coloring(graph, seed=seed)
    order = colors.values.argsort().tolist()
    assert_values(colors, nx.greedy_color(loopless(graph).to_undirected(), lambda *_: order))


@given(graphs(), st.integers(0, 3))
def test_matching_is_maximal(graph, seed):
    matching, H = lg.maximal_matching(graph, seed=seed), loopless(graph.to_undirected())
    edges = list(zip(*(column.tolist() for column in matching.edges), strict=True))
    assert nx.is_maximal_matching(H, {(u, v) for u, v, _ in edges})
    assert edges == sorted(edges) and all(u < v and H[u][v].get("weight", 1) == w for u, v, w in edges)
    assert all(matching.mates[u] == v and matching.mates[v] == u for u, v, _ in edges)
    matching.verify()


@given(graphs(), st.integers(0, 3))
def test_aggregates_surround_an_independent_set_of_the_square(graph, seed):
    parts, H = lg.coarsen(graph, seed=seed), graph.to_networkx().to_undirected()
    assert parts.centers == lg.maximal_independent_set(graph.to_undirected().power(2), seed=seed)
    for v in H:
        steps = nx.single_source_shortest_path_length(H, v, 2)
        assert parts.labels[v] == min((steps[center], center) for center in parts.centers if center in steps)[1]
    assert graph.contract(parts).n == parts.count
    parts.verify()


@given(graphs(), st.sampled_from([-1, 0, 0.5, 1, np.inf]))
def test_single_linkage_at_a_threshold_gives_the_components_of_the_light_edges(graph, threshold):
    H = graph.to_undirected().to_networkx()
    H.remove_edges_from([(u, v) for u, v, w in H.edges(data="weight", default=1) if w > threshold])
    parts = lg.single_linkage(graph, threshold=threshold)
    assert dict(enumerate(parts.labels.tolist())) == {v: min(part) for part in nx.connected_components(H) for v in part}
    parts.verify()
    again = lg.single_linkage(graph, clusters=parts.count)
    assert again.labels.tolist() == parts.labels.tolist()
    again.verify()


@given(samples.graphs())
def test_extreme_weights_and_huge_ids_give_verified_answers(graph):
    for algorithm in (lg.pagerank, lg.core_numbers, lg.maximal_matching, lg.single_linkage):
        algorithm(graph).verify()
    assert lg.k_truss(graph, 3).ids.tolist() == graph.ids.tolist()
    try:
        paths = lg.shortest_paths(graph, graph.ids[:1])
    except lg.GraphError:
        assert graph.adjacency.values.min() < 0
    else:
        paths.verify()
