from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algebra.light import Limit
from tests import oracles
from tests.samples import LARGE, THREADS, finely_divided, graphs, large, reweighted

METHODS = ["edge-array", "adjacency-lists", "vertex-lists", "kruskal", "prim"]


def edges(forest):
    return list(zip(*(column.tolist() for column in forest.edges), strict=True))


@pytest.mark.parametrize("method", METHODS)
@given(graphs(), THREADS, st.booleans())
def test_the_forest_is_kruskals(form, method, graph, threads, maximum):
    with finely_divided(threads):
        forest = lg.minimum_spanning_forest(graph, method=method, maximum=maximum)
    right = oracles.forest(graph, maximum)
    assert edges(forest) == right
    assert forest.components == len(set(oracles.components(graph)))
    if forest.edges[2].dtype.kind != "f":
        assert (type(forest.weight), forest.weight) == (int, sum(w for _, _, w in right))
    forest.verify()


@given(graphs(min_vertices=2), THREADS, st.data())
def test_the_light_part_may_end_at_any_edge(form, graph, threads, data):
    weights = graph.edges()[2]
    weight = 1 if weights is None or not len(weights) else data.draw(st.sampled_from(list(weights)))
    limit = Limit(weight, data.draw(st.integers(0, graph.n)))
    with finely_divided(threads), patch("lagraphpy.algebra.light._limit", return_value=limit):
        assert edges(lg.minimum_spanning_forest(graph)) == oracles.forest(graph, False)


@pytest.mark.parametrize("maximum", [False, True])
@pytest.mark.parametrize("name", LARGE)
def test_large_graphs_give_kruskals_forest(form, name, maximum):
    graph, right = large(name), oracles.forest(large(name), maximum)
    plain = [(method, 2) for method in METHODS if method != "prim" or graph.n < 2500]
    for method, threads in plain if form == "plain" else [("edge-array", threads) for threads in (1, 2, 7)]:
        with lg.threads(threads):
            forest = lg.minimum_spanning_forest(graph, method=method, maximum=maximum)
        assert edges(forest) == right
        assert forest.trace[-1].components == forest.components
    forest.verify()


@pytest.mark.parametrize("name", ["rmat", "unweighted", "equal-weights", "few-weights"])
def test_the_filter_leaves_most_edges_unread_even_when_weights_tie(form, name):
    assert lg.minimum_spanning_forest(large(name)).trace["edges"].max() < large(name).m / 3


@pytest.mark.parametrize("maximum", [False, True])
@pytest.mark.parametrize("graph", [lg.generators.path(6000), lg.generators.grid(60, 60)], ids=["one round", "several"])
def test_a_zero_keeps_its_sign(form, graph, maximum):
    graph = reweighted(graph, [0.0, -0.0])
    forest = lg.minimum_spanning_forest(graph, maximum=maximum)
    assert repr(edges(forest)) == repr(oracles.forest(graph, maximum))
    assert 0 < np.signbit(forest.edges[2]).sum() < len(forest)


@pytest.mark.parametrize("weighted", [False, True])
def test_a_first_round_that_leaves_one_tree_is_sorted_whatever_the_numbering(form, weighted):
    rng, n = np.random.default_rng(0), 6000
    children = np.arange(1, n)
    parents, number = rng.integers(0, children), rng.permutation(n) if weighted else np.arange(n)
    graph = lg.Graph.from_edges(number[parents], number[children], children if weighted else None, n=n + 5)
    forest = lg.minimum_spanning_forest(graph)
    assert len(forest.trace) == 1
    assert edges(forest) == oracles.forest(graph, False)


def test_a_hub_keeps_its_edges_in_order(form):
    rng, n = np.random.default_rng(0), 9000
    graph = lg.Graph.from_edges(np.zeros(n - 1, int), np.arange(1, n), rng.random(n - 1))
    hooks = lg.algebra.lightest_edges(lg.algebra.Undirected(graph.adjacency))
    order = rng.permutation(n)
    shuffled = lg.algebra.Hooks(*(column[order] for column in hooks))
    assert np.array_equal(lg.algebra.forest_edges(n, [shuffled]), graph.edges())
