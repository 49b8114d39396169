"""Closeness, eigenvector and Katz centrality and Jaccard similarity agree with NetworkX."""

import signal
import sys
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algebra import distance_sums
from lagraphpy.algorithms import similarity
from tests.algorithms.test_against_networkx import assert_values, graphs


@given(graphs(), st.booleans())
def test_closeness_is_networkx_s(graph, compiled):
    with lg.compiled(compiled):
        assert_values(lg.closeness(graph), nx.closeness_centrality(graph.to_networkx()))
        assert_values(lg.closeness(graph, harmonic=True), nx.harmonic_centrality(graph.to_networkx()))


@pytest.mark.parametrize(
    "graph", [lg.generators.rmat(9, directed=True), lg.generators.grid(21, 17, isolated=70, shuffle=True)]
)
def test_batched_searches_give_the_plain_sums_on_any_number_of_threads(graph):
    with lg.compiled(False):
        plain = distance_sums(graph.pattern)
    for count in (1, 2, 7):
        with lg.compiled(True), lg.threads(count):
            assert all(map(np.array_equal, distance_sums(graph.pattern), plain))


def test_searches_that_hand_back_to_python_go_on_where_they_were():
    n, ended = 4000, []
    with lg.threads(1):
        sums = distance_sums(lg.generators.path(n).pattern, ended.append)
    v = np.arange(n)
    assert len(ended) > 1 and sum(ended) == n
    assert np.array_equal(sums.distances, v * (v + 1) // 2 + (n - v) * (n - v - 1) // 2)


@given(graphs(weights=(0.2, 0.7, 1, 2), min_vertices=1), st.booleans())
def test_eigenvector_centrality_is_networkx_s(graph, weighted):
    # With one greatest eigenvalue to each component, the iteration is quick.
    graph = graph.subgraph(lg.strongly_connected_components(graph).largest()) if graph.directed else graph
    expected = nx.eigenvector_centrality(graph.to_networkx(), 10**5, 1e-12, weight="weight" if weighted else None)
    result = lg.eigenvector_centrality(graph, weighted=weighted)
    assert dict(zip(graph.ids.tolist(), result.values, strict=True)) == pytest.approx(expected, abs=1e-5)
    result.verify()


@pytest.mark.parametrize(("rows", "columns"), [(130, 170), (1, 1500)])
def test_eigenvector_centrality_of_a_mesh_is_a_product_of_sines(rows, columns):
    down, across = (np.sin(np.arange(1, side + 1) * np.pi / (side + 1)) for side in (rows, columns))
    expected = np.outer(down, across).ravel()
    result = lg.eigenvector_centrality(lg.generators.grid(rows, columns), tol=1e-12)
    assert result.values == pytest.approx(expected / np.linalg.norm(expected), abs=1e-7)
    assert len(result.trace) < 3 * (rows + columns)
    result.verify()


def test_eigenvector_centrality_does_not_depend_on_the_unit_of_the_weights():
    for unit in (1e-200, 1, 1e200):
        G = lg.Graph.from_edges([0, 1], [1, 2], [3 * unit, 4 * unit])
        assert lg.eigenvector_centrality(G, weighted=True).values == pytest.approx(np.array([3, 5, 4]) / 50**0.5)


@given(graphs(weights=(0, 0.2, 1, 2), min_vertices=2), st.booleans(), st.sampled_from([0, 0.05, 0.1, 0.3]))
def test_katz_centrality_is_networkx_s_or_diverges(graph, weighted, alpha):
    H, weight = graph.to_networkx(), "weight" if weighted else None
    growth = alpha * abs(np.linalg.eigvals(nx.to_numpy_array(H, weight=weight))).max()
    if growth < 0.99:
        assert_values(lg.katz(graph, alpha, weighted=weighted), nx.katz_centrality_numpy(H, alpha, weight=weight))
    elif growth > 1.1:
        with pytest.raises(lg.ConvergenceError, match="without bound"):
            lg.katz(graph, alpha, weighted=weighted)


def test_a_failure_to_converge_says_what_to_change():
    with pytest.raises(lg.ConvergenceError, match=r"below 1 / λ, which is about 0\.05$"):
        lg.katz(lg.Graph(1 - np.eye(21)))
    for function in (lg.katz, lg.eigenvector_centrality):
        with pytest.raises(lg.ConvergenceError, match=r"in 2 iterations.*max_iterations"):
            function(lg.generators.path(9), max_iterations=2)
        with pytest.raises(lg.GraphError, match="weighs -1"):
            function(lg.Graph.from_edges([0], [1], [-1]), weighted=True)
        with pytest.raises(lg.GraphError, match="tol"):
            function(lg.generators.path(9), tol=0)
        function(lg.Graph.from_edges([], [], n=0)).verify()


def rows(frame):
    return list(frame.itertuples(index=False, name=None))


@given(graphs(), st.integers(0, 12), st.sampled_from([1, 30, 1 << 22]))
def test_jaccard_is_networkx_s_in_blocks_of_any_size(graph, top, block):
    H = graph.to_networkx().to_undirected()
    apart = [pair for pair in combinations(H, 2) if not H.has_edge(*pair)]
    expected = [row for row in nx.jaccard_coefficient(H, apart) if row[2]]
    pairs = [(u, v) for u in list(H)[::-4] for v in list(H)[:6]] * 2
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(similarity, "_BLOCK", block)
        whole, best, chosen = lg.jaccard(graph), lg.jaccard(graph, top=top), lg.jaccard(graph, pairs)
    assert rows(whole) == expected
    assert rows(best) == sorted(expected, key=lambda row: -row[2])[:top]
    assert rows(chosen) == list(nx.jaccard_coefficient(H, pairs))
    for frame, claim in ((whole, {"complete": True}), (best, {"top": top}), (chosen, {})):
        lg.verify.jaccard(graph, frame.source, frame.target, frame.jaccard, **claim)


def test_jaccard_takes_pairs_by_id_and_refuses_other_things():
    G = lg.Graph.from_edges(list("aabcd"), list("bcdde"))
    assert rows(lg.jaccard(G, [("a", "e"), ("c", "b")], top=1)) == [("c", "b", 1)]
    assert rows(lg.jaccard(G, lg.jaccard(G))) == rows(lg.jaccard(G))
    for pairs, complaint in ((["ab"], "item 0"), ([("a", "b", "c")], "item 0"), (3, "list"), ([("a", "z")], "'z'")):
        with pytest.raises(lg.GraphError, match=complaint):
            lg.jaccard(G, pairs)


def test_pairs_that_cannot_fit_are_refused_but_their_best_are_found(monkeypatch):
    star, scattered = lg.Graph.from_edges(np.zeros(700, int), np.arange(1, 701)), lg.generators.uniform(700)
    monkeypatch.setenv("LAGRAPHPY_MAX_MEMORY", "2M")
    for graph in (star, scattered):
        with pytest.raises(lg.GraphTooLarge, match="top="):
            lg.jaccard(graph)
    assert rows(lg.jaccard(star, top=2)) == [(1, 2, 1), (1, 3, 1)]


def test_a_filtered_graph_is_scored_by_the_edges_that_it_kept():
    kept = lg.Graph.from_edges([0, 1, 2, 0], [1, 2, 3, 3], [1, 1, 1, 9]).filter("weight < 5")
    for function in (lg.closeness, lg.eigenvector_centrality, lg.katz):
        assert function(kept).values == pytest.approx(function(lg.generators.path(4)).values)
    assert rows(lg.jaccard(kept)) == [(0, 2, 0.5), (1, 3, 0.5)]


@pytest.mark.parametrize("name", ["closeness", "eigenvector_centrality", "katz"])
def test_a_check_refuses_values_that_are_slightly_wrong(name):
    G = lg.generators.grid(4, 5)
    values = getattr(lg, name)(G).values.copy()
    getattr(lg.verify, name)(G, values)
    values[7] *= 1.0001
    with pytest.raises(lg.VerificationError, match="7"):
        getattr(lg.verify, name)(G, values if name == "closeness" else values / np.linalg.norm(values))


@pytest.mark.parametrize(
    ("u", "v", "values", "complaint"),
    [
        ([0], [2], [0.4], "is wrong"),
        ([0], [1], [0], "not two steps apart"),
        ([0, 2], [2, 0], [0.5, 0.5], "twice"),
        ([1], [3], [1 / 3], r"\(0, 2\) is missing"),
    ],
)
def test_the_check_of_jaccard_refuses_wrong_pairs(u, v, values, complaint):
    with pytest.raises(lg.VerificationError, match=complaint):
        lg.verify.jaccard(lg.generators.path(5), u, v, values, top=len(u))


@pytest.mark.skipif(sys.platform == "win32", reason="it needs a timer signal")
@pytest.mark.parametrize(
    "endless",
    [
        lambda G: lg.closeness(G),
        lambda G: lg.leiden(G, iterations=10**9),
        lambda G: lg.eigenvector_centrality(G, tol=1e-300, max_iterations=10**9),
        lambda G: lg.katz(G, 0.5, max_iterations=10**9),
    ],
)
def test_ctrl_c_stops_a_long_run(endless):
    G, previous = lg.generators.path(200_000), signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.15)
            endless(G)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
