"""Shortest paths, strong components, PageRank and betweenness, in both forms, against NetworkX and SciPy."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csgraph

import lagraphpy as lg
from lagraphpy import edge_betweenness


@st.composite
def graphs(draw, weights=(0, 0.1, 0.7, 1, 2, 50), directed=None):
    """Graphs with named vertices, self-loops and many components, some of them filtered."""
    n, rng = draw(st.integers(1, 16)), np.random.default_rng(draw(st.integers(0, 2**32)))
    ids = np.array([f"v{k:02}" for k in range(n)], object)
    u, v = ids[rng.integers(0, n, (2, n * draw(st.sampled_from([1, 2, 8]))))]
    directed = directed or draw(st.booleans())
    graph = lg.Graph.from_edges(u, v, rng.choice(weights, len(u)), ids=ids, directed=directed, duplicates="min")
    return graph.filter(lg.edge("weight") != 2) if draw(st.booleans()) else graph


@settings(max_examples=100)
@given(graph=graphs(np.arange(-2.0, 9), directed=True) | graphs())
def test_distances_are_bellman_fords_or_the_error_has_a_whole_negative_cycle(form, graph):
    H = graph.to_networkx()
    H = H.subgraph(nx.descendants(H, "v00") | {"v00"}).copy()
    if not nx.negative_edge_cycle(H):
        expected = nx.single_source_bellman_ford_path_length(H, "v00")
        assert lg.shortest_paths(graph, "v00").distances.tolist() == [expected.get(v, np.inf) for v in graph.ids]
        return
    with pytest.raises(lg.NegativeCycleError) as caught:
        lg.shortest_paths(graph, "v00")
    cycle = pickle.loads(pickle.dumps(caught.value)).cycle
    assert cycle[0] == cycle[-1] and len(set(cycle)) == len(cycle) - 1 and nx.path_weight(H, cycle, "weight") < 0


def test_a_long_negative_cycle_is_whole_and_its_message_short(form):
    n = 300
    graph = lg.Graph.from_edges(np.arange(n), (np.arange(n) + 1) % n, [1.0] * (n - 1) + [-n], directed=True)
    with pytest.raises(lg.NegativeCycleError, match=r"0 → 1 → .* → \.\.\. \(300 edges\)$") as caught:
        lg.shortest_paths(graph, 5)
    assert caught.value.cycle == [*range(n), 0]


def test_a_negative_cycle_whose_gain_rounding_comes_to_hide_is_found(form):
    graph = lg.Graph.from_edges([0, 1, 2], [1, 2, 1], [-(2.0**53) + 4, -1, 0], directed=True)
    with pytest.raises(lg.NegativeCycleError) as caught:
        lg.shortest_paths(graph, 0)
    assert caught.value.cycle == [1, 2, 1]


@given(graph=graphs(directed=True))
def test_strong_components_are_networkxs(form, graph):
    expected = {v: min(part) for part in nx.strongly_connected_components(graph.to_networkx()) for v in part}
    assert dict(zip(graph.ids, graph.ids[lg.strongly_connected_components(graph).labels], strict=True)) == expected


@settings(max_examples=30)
@given(graph=graphs(), weighted=st.booleans(), amounts=st.lists(st.sampled_from([0, 0.5, 3]), max_size=4))
def test_personalised_pagerank_is_networkxs(form, graph, weighted, amounts):
    amounts = dict(zip(graph.ids[::-1], [1, *amounts], strict=False))
    weight = "weight" if weighted else None
    expected = nx.pagerank(graph.to_networkx(), personalization=amounts, weight=weight, tol=1e-13, max_iter=999)
    ranks = lg.pagerank(graph, personalization=amounts, weighted=weighted)
    assert sum(abs(ranks[v] - expected[v]) for v in expected) <= 1.01e-8
    ranks.verify()
    lg.pagerank(graph, personalization=amounts, weighted=weighted, iterations=3).verify()


def test_a_personalization_has_many_spellings():
    graph = lg.Graph.from_edges(list("abc"), list("bcd"), directed=True)
    mask, expected = np.array([0, 1, 1, 0], bool), lg.pagerank(graph, personalization={"b": 2, "c": 2})
    assert expected["a"] == 0
    results = lg.VertexSet(graph, mask), lg.VertexValues(graph, 3 * mask)
    for spelling in (["c", "b"], {"b", "c"}, mask, 1e308 * mask, pd.Series({"c": 1, "b": 1}), *results):
        assert np.array_equal(lg.pagerank(graph, personalization=spelling).values, expected.values)
    with pytest.raises(lg.VerificationError):
        lg.verify.pagerank(graph, expected.values)


@pytest.mark.parametrize(
    ("amounts", "complaint"),
    [({"z": 1}, "'z'"), ({"a": -1}, "'a' -1"), ({"a": np.nan}, "'a' nan"), ({"a": "x"}, "number"), ([], "nothing")],
)
def test_a_bad_personalization_names_its_cause(amounts, complaint):
    with pytest.raises(lg.GraphError, match=complaint):
        lg.pagerank(lg.Graph.from_edges(["a"], ["b"]), personalization=amounts)


@settings(max_examples=30)
@given(graph=graphs(), normalized=st.booleans())
def test_betweenness_of_vertices_and_edges_is_networkxs(form, graph, normalized):
    H, some = graph.to_networkx(), graph.ids[::3].tolist()
    expected = nx.betweenness_centrality(H, normalized=normalized)
    assert lg.betweenness(graph, normalized=normalized).values.tolist() == pytest.approx(
        [*map(expected.get, graph.ids)]
    )
    for load, expected in (
        (edge_betweenness(graph, normalized=normalized), nx.edge_betweenness_centrality(H, normalized=normalized)),
        (edge_betweenness(graph, sources=some), nx.edge_betweenness_centrality_subset(H, some, list(H))),
    ):
        assert {edge: load[edge] for edge in expected} == pytest.approx(expected)
        assert len(load.to_pandas()) == graph.m
        load.verify()


def test_betweenness_adds_up_its_batches(monkeypatch):
    monkeypatch.setattr("lagraphpy.algebra.path_counts._PLACES", 34 * 5)
    with lg.threads(1):
        result = lg.betweenness(lg.Graph.from_networkx(club := nx.karate_club_graph()), normalized=True)
    assert len(result.trace) == 7
    assert dict(enumerate(result.values)) == pytest.approx(nx.betweenness_centrality(club))


def diamonds(count, tail=0):
    """A chain of 4-cycles with 2^count shortest paths from end to end, and a plain path from its start."""
    top, end = 3 * np.arange(count), 3 * count + np.arange(1, tail + 1)
    u = np.concatenate([top, top, top + 1, top + 2, np.append(0, end)[:-1]])
    return lg.Graph.from_edges(u, np.concatenate([top + 1, top + 2, top + 3, top + 3, end]))


def test_betweenness_survives_more_paths_than_a_double_holds():
    values = lg.betweenness(diamonds(1100), sources=[0, 3300]).values
    assert values[3:-1:3] == pytest.approx(3300 / 2)


def test_paths_are_rescaled_for_as_long_as_their_ratios_fit(form):
    edge_betweenness(diamonds(1100, tail=900), sources=[0]).verify()
    with pytest.raises(lg.GraphError, match=r"vertex \d+ has too many more shortest paths"):
        edge_betweenness(diamonds(2000, tail=4000), sources=[0])


def test_wide_rounds_and_batches_give_one_answer_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr("lagraphpy.algebra.path_counts._PLACES", 1)
    graph = lg.generators.rmat(13, 24, seed=1, directed=True)
    sources = graph.degrees.argsort()[-9:]

    def answers():
        results = lg.pagerank(graph), lg.betweenness(graph, sources=sources), edge_betweenness(graph, sources=sources)
        paths = lg.shortest_paths(graph, sources[0])
        return [*(each.values for each in results), lg.strongly_connected_components(graph).labels, paths.distances]

    with lg.compiled(False):
        plain = answers()
    with lg.compiled(True), lg.threads(1):
        alone = answers()
    assert np.array_equal(alone[-1], csgraph.dijkstra(graph.to_scipy(), indices=sources[0]))
    assert all(np.allclose(a, b, rtol=1e-10, atol=0) for a, b in zip(plain, alone, strict=True))
    for threads in (2, 7):
        with lg.compiled(True), lg.threads(threads):
            assert all(map(np.array_equal, answers(), alone))


def test_sequential_loops_resume_where_they_left_off():
    n = 600_000
    ring = lg.Graph.from_edges(np.arange(n), (np.arange(n) + 1) % n, np.ones(n), directed=True)
    assert not lg.strongly_connected_components(ring).labels.any()
    assert np.array_equal(lg.betweenness(ring, sources=[0]).values[1:], np.arange(n - 1)[::-1])
    paths = lg.shortest_paths(ring, 0)
    assert np.array_equal(paths.distances, np.arange(n)) and len(paths.trace) == n
