import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg

GRAPH = lg.Graph.from_edges(["<b>", "a", "x"], ["a", "c", "y"], [2, 3, 4], ids=["<b>", "a", "c", "x", "y", "z"])
SOLVERS = [
    lambda graph: lg.bfs(graph, graph.ids[:1]),
    lg.connected_components,
    lg.maximal_independent_set,
    lg.minimum_spanning_forest,
]


def test_tables_are_keyed_by_id():
    tree, parts, _, forest = (solve(GRAPH).to_pandas() for solve in SOLVERS)
    assert tree.loc["c"].tolist() == [2, "a"]
    assert tree.loc["x"].isna().tolist() == [False, True]
    assert parts["component"].to_dict() == {"<b>": "<b>", "a": "<b>", "c": "<b>", "x": "x", "y": "x", "z": "z"}
    assert forest.to_numpy().tolist() == [["<b>", "a", 2], ["a", "c", 3], ["x", "y", 4]]
    assert lg.VertexSet(GRAPH, ["c"]).to_pandas().query("selected").index.tolist() == ["c"]


def test_huge_parent_ids_survive_beside_gaps():
    big = 2**62 + 1
    table = lg.bfs(lg.Graph.from_edges([big, 1], [5, 2]), big).to_pandas()
    assert table["parent"].dropna().tolist() == [big, big]


def test_a_repr_says_what_was_found():
    assert [repr(SOLVERS[k](GRAPH)) for k in (0, 1, 3)] == [
        "<BFSTree: from '<b>', reached 3 of 6 vertices, depth 2>",
        "<Components: 3 components, the largest with 3 of 6 vertices>",
        "<Forest: 3 edges of total weight 9, in 3 trees>",
    ]


@pytest.mark.parametrize(
    "solve", [lambda graph: graph, *SOLVERS[:2], SOLVERS[3], lambda graph: ~lg.VertexSet(graph, [])]
)
def test_names_stay_text_in_html(solve):
    html = solve(GRAPH)._repr_html_()
    assert "&lt;b&gt;" in html
    assert "<b>" not in html


@pytest.mark.parametrize("solve", SOLVERS)
@pytest.mark.parametrize("graph", [GRAPH, lg.Graph.from_edges([], []), lg.Graph.from_edges([], [], n=2)], ids=str)
def test_every_result_pickles_displays_and_exports(solve, graph):
    result = solve(graph)
    copy = pickle.loads(pickle.dumps(result))
    copy.verify()
    assert (repr(copy), copy._repr_html_(), copy.summary()) == (repr(result), result._repr_html_(), result.summary())
    assert copy.to_pandas().equals(result.to_pandas())
    assert copy.trace.to_pandas().columns[-1] == "seconds"
    assert (copy.matrix.nrows if hasattr(copy, "matrix") else copy.vector.size) == graph.n


def test_results_are_masks_and_operands_in_graphblas(gb):
    A, tree, forest = GRAPH.matrix, lg.bfs(GRAPH, "<b>", max_depth=1), lg.minimum_spanning_forest(GRAPH)
    beyond = gb.semiring.any_pair(A @ tree.vector).new(mask=~tree.vector.S)
    assert list(lg.VertexSet(GRAPH, beyond)) == ["c"]
    assert A.dup(mask=forest.matrix.S).reduce_scalar("plus").new().value == 2 * forest.weight
    assert lg.connected_components(GRAPH).vector.to_dense().tolist() == [0, 0, 0, 3, 3, 5]


@given(st.sets(st.sampled_from(GRAPH.ids.tolist())), st.sets(st.sampled_from(GRAPH.ids.tolist())))
def test_vertex_sets_combine_as_python_sets_do(a, b):
    left, right = lg.VertexSet(GRAPH, a), lg.VertexSet(GRAPH.filter("weight > 2"), b)
    assert [set(s) for s in (left & right, left | right, left - right, left ^ right)] == [a & b, a | b, a - b, a ^ b]
    assert set(~left) == set(GRAPH.ids) - a
    assert (len(left), "a" in left, "nobody" in left, left == right) == (len(a), "a" in a, False, a == b)


def test_a_set_from_a_subgraph_is_matched_by_id():
    inner = lg.VertexSet(GRAPH.subgraph(["x", "z"]), np.array([False, True]))
    assert list(lg.VertexSet(GRAPH, ["a"]) | inner) == ["a", "z"]
    with pytest.raises(lg.VertexError, match="'a'"):
        inner | lg.VertexSet(GRAPH, ["a"])


def test_the_graph_of_a_forest_keeps_the_attributes_and_the_vertex_data():
    G = lg.Graph.from_edges([0, 1, 0], [1, 2, 2], [1, 2, 9], attributes={"lanes": [4, 5, 6]})
    kept = lg.minimum_spanning_forest(G.with_vertex_data(town=list("xyz"))).graph
    assert kept.to_pandas()["lanes"].tolist() == [4, 5] and kept.vertex_data["town"].tolist() == list("xyz")
