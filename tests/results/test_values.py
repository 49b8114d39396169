"""The way back from a user's own code to a result keyed by id, and the further results as operands."""

import pickle

import numpy as np
import pandas as pd
import pytest

import lagraphpy as lg

GRAPH = lg.Graph.from_edges(list("abcc"), list("bcad"), [1.0, 2.0, 4.0, 8.0])


@pytest.mark.parametrize(
    "given",
    [
        [3, 1, 3, 2],
        {"d": 2, "c": 3, "b": 1, "a": 3},
        pd.Series([2, 3, 1, 3], list("dcba")),
        lambda: lg.algebra.to_vector(np.array([3, 1, 3, 2])),
    ],
    ids=["list", "dict", "series", "vector"],
)
def test_values_come_back_by_id(given):
    result = lg.VertexValues(GRAPH, given() if callable(given) else given)
    assert result.to_pandas()["value"].to_dict() == {"a": 3, "b": 1, "c": 3, "d": 2}
    assert result.top(3) == [("a", 3), ("c", 3), ("d", 2)] and result["b"] == 1
    assert repr(result) == "<VertexValues: 4 vertices, from 1 to 3 at vertex 'a'>"


def test_a_sparse_vector_keeps_its_gaps_and_its_integers(gb):
    vector = gb.Vector.from_coo([1, 3], [0, 2**62 + 1], size=4)
    result = lg.VertexValues(GRAPH, vector)
    assert result.to_pandas()["value"].tolist() == [pd.NA, 0, pd.NA, 2**62 + 1]
    assert result.vector.isequal(vector) and "b" in result and "a" not in result
    with pytest.raises(lg.VertexError, match="'a' has no value"):
        result["a"]
    with pytest.raises(lg.GraphError, match="'a' has no value"):
        np.asarray(result)


def test_values_are_copied():
    given = np.arange(4.0)
    result = lg.VertexValues(GRAPH, given)
    given[:] = 9
    assert result.values.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("given", [[1, 2], list("wxyz"), {"a": 1}, np.ones((4, 1))], ids=range(4))
def test_values_that_do_not_fit_are_refused(given):
    with pytest.raises(lg.GraphError):
        lg.VertexValues(GRAPH, given)


def test_a_vector_of_another_size_is_refused(gb):
    with pytest.raises(lg.GraphError, match="size 5"):
        lg.VertexValues(GRAPH, gb.Vector(int, 5))


def test_values_serve_as_priorities():
    assert list(lg.maximal_independent_set(GRAPH, priority=lg.core_numbers(GRAPH))) == ["a", "d"]


def test_distances_are_an_operand(gb):
    d = lg.shortest_paths(GRAPH.filter("weight < 8"), "a").vector
    assert GRAPH.matrix.mxv(d, gb.semiring.min_plus).new(mask=~d.S).to_dict() == {3: 11.0}


def test_paths_survive_pickling_before_their_parents_are_found():
    assert pickle.loads(pickle.dumps(lg.shortest_paths(GRAPH, "a"))).path_to("d") == ["a", "b", "c", "d"]


def test_communities_whose_labels_have_left_still_contract():
    graph = lg.Graph.from_edges(["a"], ["b"])
    parts = lg.label_propagation(graph, iterations=1)
    assert parts.to_pandas()["label"].to_dict() == {"a": "b", "b": "a"}
    assert (parts.count, len(parts.largest()), graph.contract(parts).n) == (2, 1, 2)
