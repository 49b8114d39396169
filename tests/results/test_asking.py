"""Results read as dicts, given to pandas, and written to."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lagraphpy as lg
from lagraphpy.results.edge_values import EdgeValues

GRAPH = lg.Graph.from_edges(list("abccx"), list("bcady"), [1.0, 2.0, 4.0, 8.0, 3.0], ids=list("dcbayxz"))
NX = GRAPH.to_networkx()
SOLVERS = {
    "bfs": lambda: lg.bfs(GRAPH, "a"),
    "paths": lambda: lg.shortest_paths(GRAPH, "a"),
    "components": lambda: lg.connected_components(GRAPH),
    "cores": lambda: lg.core_numbers(GRAPH),
    "forest": lambda: lg.minimum_spanning_forest(GRAPH),
    "edge values": lambda: EdgeValues(GRAPH, GRAPH.edges()[2]),
}
EXPECTED = {
    "bfs": nx.single_source_shortest_path_length(NX, "a"),
    "paths": nx.single_source_dijkstra_path_length(NX, "a"),
    "components": dict(zip("dcbayxz", "ddddyyz", strict=True)),
    "cores": nx.core_number(NX),
    "forest": {(u, v): w for u, v, w in nx.minimum_spanning_tree(NX).edges(data="weight")},
    "edge values": nx.get_edge_attributes(NX, "weight"),
}


@pytest.mark.parametrize("name", SOLVERS)
def test_every_result_answers_as_a_dict_does(name):
    result, expected = SOLVERS[name](), EXPECTED[name]
    assert dict(result) == dict(result.items()) == result.to_series().to_dict() == expected
    assert all(key in result and result.get(key) == value for key, value in expected.items())
    assert "nobody" not in result and [] not in result and result.get("nobody", 7) == 7
    with pytest.raises(lg.VertexError, match="nobody"):
        result["nobody"]
    if name != "components":
        assert (len(result), set(result)) == (len(expected), set(expected))
        assert list(reversed(result)) == list(result)[::-1]


@pytest.mark.parametrize("name", ["bfs", "paths"])
def test_an_unreached_vertex_has_no_value(name):
    result = SOLVERS[name]()
    assert "x" not in result
    with pytest.raises(KeyError, match="'x' was not reached"):
        result["x"]


def test_an_edge_is_found_from_either_end_unless_it_is_an_arc():
    assert SOLVERS["forest"]()["a", "b"] == 1 and ("a", "c") not in SOLVERS["forest"]()
    arcs = EdgeValues(lg.Graph.from_edges([2, 1, 1], [1, 2, 3], directed=True), [5, 6, 7])
    assert (arcs[1, 2], arcs[2, 1], (3, 1) in arcs) == (5, 7, False)
    assert repr(arcs) == "<EdgeValues: 3 edges, from 5 to 7 at the edge (2, 1)>"


def test_a_partition_is_a_collection_of_vertex_sets():
    parts = SOLVERS["components"]()
    assert [set(part) for part in parts] == list(nx.connected_components(NX)) and len(parts) == 3
    assert max(parts, key=len) == parts.largest() and all(part in parts for part in parts)
    assert {"x"} not in parts and {"nobody"} not in parts
    assert [GRAPH.subgraph(part).m for part in parts] == [4, 1, 0]


def test_listing_many_parts_makes_no_mask_for_each():
    parts = list(lg.connected_components(lg.Graph.from_edges([], [], n=2000)))
    assert [list(part) for part in parts if len(part) == 1] == [[k] for k in range(2000)]
    assert not any("mask" in vars(part) for part in parts)


def test_only_an_empty_set_is_false():
    empty = lg.Graph.from_edges([], [])
    assert empty and lg.connected_components(empty) and lg.pagerank(empty) and lg.bfs(GRAPH, [])
    assert not lg.maximal_independent_set(empty) and not lg.minimum_spanning_forest(empty)
    assert SOLVERS["forest"]() and lg.VertexSet(GRAPH, ["a"])


JOINS = {
    "series": lambda frame, result: pd.Series(result),
    "indexed series": lambda frame, result: pd.Series(result, frame.index),
    "assign": lambda frame, result: frame.assign(x=result),
    "insert": lambda frame, result: frame.insert(0, "x", result),
    "loc": lambda frame, result: frame.loc.__setitem__((slice(None), "x"), result),
    "frame": lambda frame, result: pd.DataFrame({"x": result}),
    "map": lambda frame, result: frame.index.to_series().map(result),
}


@pytest.mark.parametrize("join", JOINS)
@pytest.mark.parametrize("name", SOLVERS)
def test_pandas_never_joins_a_result_by_position(name, join):
    with pytest.raises(lg.GraphError, match=r"to_series\(\)"):
        JOINS[join](pd.DataFrame({"k": 1}, sorted(GRAPH.ids)), SOLVERS[name]())


def test_pandas_takes_a_set_as_a_list_of_ids_but_not_as_a_column():
    frame, chosen = pd.DataFrame({"k": range(7)}, sorted(GRAPH.ids)), lg.VertexSet(GRAPH, ["d", "a"])
    assert frame.loc[chosen, "k"].tolist() == [3, 0] and frame.index.isin(chosen).sum() == 2
    assert frame.assign(x=chosen.to_series()).query("x").index.tolist() == ["a", "d"]
    for members in (chosen, chosen | ~chosen):
        with pytest.raises(lg.GraphError, match=r"to_series\(\)"):
            frame.assign(x=members)


def test_numpy_takes_values_by_position_and_a_table_may_hold_results():
    cores = SOLVERS["cores"]()
    assert np.asarray(cores).tolist() == cores.values.tolist() and np.mean(cores) == cores.values.mean()
    assert len(pd.cut(cores, 2)) == GRAPH.n
    table = pd.DataFrame([{"name": name, "result": solve()} for name, solve in SOLVERS.items()])
    assert "<BFSTree" in table.to_string() and table["result"].map(len)[0] == 4


def test_values_take_a_name_and_cannot_be_verified():
    values = lg.VertexValues(GRAPH, GRAPH.degrees, name="degree")
    assert values.to_series().name == values.to_pandas().columns[0] == "degree"
    for plain in (values, SOLVERS["edge values"]()):
        with pytest.raises(lg.VerificationError, match="no definition"):
            plain.verify()
    with pytest.raises(lg.GraphError, match="other than 'id'"):
        lg.VertexValues(GRAPH, GRAPH.degrees, name="id")


def test_paths_outlast_whatever_is_written_to_their_arrays():
    paths = SOLVERS["paths"]()
    distances = paths.distances
    distances /= 1000
    paths.sources[:] = 0
    assert paths.path_to("d") == list("abcd") and paths["c"] == paths.to_pandas().distance["c"] == 0.003
    paths.parents[:] = 1
    assert paths.path_to("d") == list("abcd")


def test_parts_that_were_merged_or_renumbered_are_counted_as_they_stand():
    parts = SOLVERS["components"]()
    parts.labels[parts.labels > 0] = -(2**30)
    assert (parts.count, parts.sizes.tolist(), len(parts.largest())) == (2, [3, 4], 4)


@pytest.mark.parametrize("label", [-1, 99])
def test_a_label_that_is_no_position_is_not_read_as_a_vertex(label):
    parts = SOLVERS["components"]()
    parts.labels[GRAPH.position("x")] = label
    assert parts["a"] == "d"
    for question in (lambda: parts["x"], parts.to_pandas, lambda: GRAPH.contract(parts)):
        with pytest.raises(lg.GraphError, match="'labels' of this result was changed"):
            question()


def test_sets_compare_by_id():
    parts = SOLVERS["components"]()
    assert {"a", "b"} <= parts.largest() <= lg.VertexSet(GRAPH, list("abcdx"))
    assert not parts.largest() >= parts.containing("x")


QUESTIONS = [repr, list, dict, len, "_repr_html_", "summary", "to_pandas", "to_series"]
QUESTIONS += [lambda r, name=name: getattr(r, name, 0) for name in ("order", "sizes", "graph", "mates", "linkage")]
QUESTIONS += [lambda r: hasattr(r, "path_to") and "d" in r and r.path_to("d")]
EDITS = [lambda x: x + 1, lambda x: np.roll(x, 1), lambda x: 2**31 - 1, lambda x: -99]


@pytest.mark.parametrize("edit", EDITS)
@pytest.mark.parametrize(
    ("solve", "array"),
    [
        *((SOLVERS["bfs"], name) for name in ("levels", "parents", "sources")),
        *((SOLVERS["paths"], name) for name in ("distances", "parents", "sources")),
        (SOLVERS["components"], "labels"),
        (SOLVERS["cores"], "values"),
        (lambda: lg.maximal_matching(GRAPH), "edges"),
    ],
)
def test_an_edited_result_answers_or_blames_the_edit(solve, array, edit):
    result = solve()
    written = result.edges[0] if array == "edges" else getattr(result, array)
    written[:] = edit(written)
    for question in QUESTIONS:
        try:
            getattr(result, question)() if isinstance(question, str) else question(result)
        except lg.GraphError as error:
            assert "changed" in str(error) or "not in this Matching" in str(error)
    solve().verify()
