from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algorithms.forests import filtering, first_round, merging, routes, strips
from tests import oracles
from tests.samples import LARGE, THREADS, graphs, large, reweighted

METHODS = ["edge-array", "adjacency-lists", "vertex-lists", "kruskal", "prim"]


def edges(forest):
    return list(zip(*(column.tolist() for column in forest.edges), strict=True))


@pytest.mark.parametrize("method", METHODS)
@given(graphs(), THREADS, st.booleans())
def test_the_forest_is_kruskals(method, graph, threads, maximum):
    with lg.threads(threads):
        forest = lg.minimum_spanning_forest(graph, method=method, maximum=maximum)
    right = oracles.forest(graph, maximum)
    assert edges(forest) == right
    assert forest.components == len(set(oracles.components(graph)))
    if forest.edges[2].dtype.kind != "f":
        assert (type(forest.weight), forest.weight) == (int, sum(w for _, _, w in right))
    forest.verify()


@given(graphs(), st.booleans(), st.sampled_from([0, 9]), st.sampled_from([0, 3, 10**6]), st.integers(1, 20))
def test_the_routes_of_huge_graphs_give_kruskals_forest(graph, maximum, degree, penalty, strip):
    with (
        patch.multiple(routes, _FEW_ENTRIES=1, _FILTER_FROM_DEGREE=degree),
        patch.multiple(filtering, _LIGHT_EDGES=0.5, _OUTSIDE_PENALTY=penalty),
        patch.multiple(first_round, _BLOCK=strip, _STRIP=strip),
        patch.multiple(strips, _STRIP=strip, _THINNING=1),
    ):
        forest = lg.minimum_spanning_forest(graph, maximum=maximum)
    assert edges(forest) == oracles.forest(graph, maximum)
    assert forest.components == len(set(oracles.components(graph)))


@pytest.mark.parametrize("maximum", [False, True])
@pytest.mark.parametrize("name", LARGE)
def test_large_graphs_give_kruskals_forest(name, maximum):
    graph, right = large(name), oracles.forest(large(name), maximum)
    runs = [("edge-array", 1), *((method, 2) for method in METHODS if method != "prim" or graph.n < 2500)]
    for method, threads in runs:
        with lg.threads(threads):
            forest = lg.minimum_spanning_forest(graph, method=method, maximum=maximum)
        assert edges(forest) == right
        assert forest.trace[-1].components == forest.components
    forest.verify()


@pytest.mark.parametrize("name", ["rmat", "unweighted", "equal-weights", "few-weights"])
def test_the_filter_leaves_most_edges_unread_even_when_weights_tie(name):
    assert lg.minimum_spanning_forest(large(name)).trace["edges"].max() < large(name).m / 3


@pytest.mark.parametrize("maximum", [False, True])
@pytest.mark.parametrize("graph", [lg.generators.path(6000), lg.generators.grid(60, 60)], ids=["one round", "several"])
def test_a_zero_keeps_its_sign(graph, maximum):
    graph = reweighted(graph, [0.0, -0.0])
    forest = lg.minimum_spanning_forest(graph, maximum=maximum)
    assert repr(edges(forest)) == repr(oracles.forest(graph, maximum))
    assert 0 < np.signbit(forest.edges[2]).sum() < len(forest)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_first_round_that_leaves_one_tree_is_sorted_whatever_the_numbering(weighted):
    rng, n = np.random.default_rng(0), 6000
    children = np.arange(1, n)
    parents, number = rng.integers(0, children), rng.permutation(n) if weighted else np.arange(n)
    graph = lg.Graph.from_edges(number[parents], number[children], children if weighted else None, n=n + 5)
    forest = lg.minimum_spanning_forest(graph)
    assert len(forest.trace) == 1
    assert edges(forest) == oracles.forest(graph, False)


def test_positions_too_great_for_half_a_word_are_never_packed():
    graph = large("rmat")
    with patch.object(routes, "MOST_VERTICES", graph.n - 1), patch.object(merging, "HALF", 4):
        assert edges(lg.minimum_spanning_forest(graph)) == oracles.forest(graph, False)


def test_the_greatest_positions_survive_a_merge():
    last = merging.MOST_VERTICES - 1
    edges = np.array([[last - 1, 0, 0, 1], [last, 1, last, last], [7, 8, 9, 6]])
    assert np.array_equal(merging.merged([merging.keyed(edges)], last + 1), np.roll(edges, -1, axis=1))


@pytest.mark.parametrize("tied", [False, True])
@pytest.mark.parametrize("runs", [1, 5, 2000], ids=["sorted", "long runs", "scattered"])
def test_a_merge_sorts_edges_with_their_weights(runs, tied):
    graph = reweighted(lg.generators.grid(30, 30), [3.0] if tied else np.arange(99.0))
    right = graph.edges()
    places = np.array_split(np.random.default_rng(0).permutation(graph.m), runs)
    parts = [merging.keyed([column[np.sort(part)] for column in right]) for part in places]
    assert np.array_equal(merging.merged(parts, graph.n, tied=tied), right)
