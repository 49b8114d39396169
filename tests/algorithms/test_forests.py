from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algorithms.forests import filtering, strips
from tests import oracles
from tests.samples import LARGE, THREADS, graphs, large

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
        patch.multiple(filtering, _FILTER_FROM_ENTRIES=1, _FILTER_FROM_DEGREE=degree, _OUTSIDE_PENALTY=penalty),
        patch.multiple(filtering, _LIGHT_EDGES=0.5),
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
