"""Vertex data and text attributes."""

import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.graph.graph import edge_subgraph, with_vertex_table
from tests.oracles import same_graph
from tests.samples import graphs

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*parallel edges merge")

EDGES = pd.DataFrame(
    {"source": ["b", "c", "a", "d"], "target": ["a", "b", "c", "c"], "weight": [1, 2, 3, 4]}
    | {"kind": ["rail", "bus", None, "rail"]}
)
NODES = pd.DataFrame({"Id": ["d", "lone", "b", "a", "c"], "people": [4, 0, 2, 1, 2**60], "zone": list("xyxyx")})


def towns(**options):
    return lg.Graph.from_pandas(EDGES, vertices=NODES, **options)


def kinds(graph):
    return {frozenset((u, v)): kind for u, v, kind in graph.to_networkx().edges(data="kind")}


def test_a_vertex_table_declares_the_vertices_in_its_order():
    graph = towns()
    assert graph.ids.tolist() == NODES["Id"].tolist()
    pd.testing.assert_frame_equal(graph.vertex_data, NODES.set_index("Id").rename_axis("id"), check_index_type=False)
    assert sorted(graph.to_networkx().edges("c", data="weight")) == [("c", "a", 3), ("c", "b", 2), ("c", "d", 4)]
    assert same_graph(with_vertex_table(lg.Graph.from_pandas(EDGES), NODES), graph)
    assert "vertex data ['people', 'zone']" in repr(graph)


def test_a_graph_without_data_has_an_empty_frame_and_a_frame_is_a_copy():
    assert lg.generators.path(3).vertex_data.shape == (3, 0)
    nodes = NODES.copy()
    graph = lg.Graph.from_pandas(EDGES, vertices=nodes)
    for frame in (nodes, graph.vertex_data):
        frame.iloc[0, -2] = 99
    assert graph.vertex_data.loc["d", "people"] == 4


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(
    "derive",
    [
        lambda graph: graph.subgraph(["a", "c", "d"]),
        lambda graph: graph.filter("weight > 1").filter("weight < 4"),
        lambda graph: graph.renumbered(),
        lambda graph: graph.to_undirected(),
        lambda graph: pickle.loads(pickle.dumps(graph.filter("weight > 1"))),
        lambda graph: lg.Graph.from_networkx(graph.to_networkx()),
        lambda graph: lg.Graph.from_pandas(graph.to_pandas(), vertices=graph.vertex_data),
        lambda graph: edge_subgraph(graph, *lg.minimum_spanning_forest(graph).edges),
    ],
)
def test_data_stays_with_its_vertex_and_text_with_its_edge(derive, directed):
    graph = towns(directed=directed)
    derived = derive(graph)
    pd.testing.assert_frame_equal(derived.vertex_data, graph.vertex_data.loc[derived.ids])
    assert derived.m and kinds(derived).items() <= kinds(graph).items()


@given(graphs())
def test_some_edges_of_a_graph_keep_their_own_attributes(graph):
    u, v, w = graph.edges()
    names = [f"{min(pair)}-{max(pair)}" for pair in zip(u, v, strict=True)]
    graph = lg.Graph.from_positions(u, v, w, ids=range(graph.n), directed=graph.directed, attributes={"name": names})
    table = edge_subgraph(graph, *lg.minimum_spanning_forest(graph).edges).to_pandas()
    assert table["name"].tolist() == [f"{a}-{b}" for a, b in zip(table["source"], table["target"], strict=True)]


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        (NODES[NODES["Id"] != "b"], "no row for 'b', an end of an edge"),
        (pd.concat([NODES, NODES[2:3]]), "'b' is there twice"),
        (NODES.assign(Id=["d", None, "b", "a", "c"]), r"vertex table\[1\] is"),
        (pd.DataFrame({"town": ["x", "y"], "size": [1, 2]}), "no row for 'a'.*ids are 'x', 'y'"),
        (["a", "b"], "must be a DataFrame"),
    ],
)
def test_a_bad_vertex_table_is_refused_by_name(nodes, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.Graph.from_pandas(EDGES, vertices=nodes)


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame({"age": [7, 8, 9]}, index=[30, 10, 20]),
        pd.DataFrame({"age": [7, 8, 9], "node_id": [30, 10, 20]}, index=[10, 20, 30]),
        pd.DataFrame({"person": [30, 10, 20], "age": [7, 8, 9]}),
        pd.DataFrame({"age": [7, 8, 9], "id": [10, 20, 30]}, index=pd.Index([30, 10, 20], name="person")),
    ],
)
def test_the_ids_of_a_table_are_where_its_names_or_its_values_say(table):
    graph = lg.Graph.from_edges([10, 20], [20, 30])
    for joined in (graph.with_vertex_data(table), lg.Graph.from_pandas(graph.to_pandas(), vertices=table)):
        assert joined.vertex_data["age"].to_dict() == {10: 8, 20: 9, 30: 7}


def test_a_table_that_could_be_joined_in_two_ways_is_not_guessed_at():
    with pytest.raises(lg.GraphError, match=r"the index and the column 'person'.*set_index"):
        lg.generators.path(3).with_vertex_data(pd.DataFrame({"person": [2, 0, 1], "age": [7, 8, 9]}))


def test_columns_join_by_id_and_gaps_round_nothing():
    graph = lg.Graph.from_edges(["a", "b"], ["b", "c"]).with_vertex_data(
        pd.Series({"c": "z", "a": "x"}, name="zone"), big={"c": 2**60 + 1}, flag=pd.Series({"b": True}), k=[5, 6, 7]
    )
    assert dict(graph.with_vertex_data(k=np.arange(3)).to_networkx().nodes(data=True)) == {
        "a": {"zone": "x", "k": 0},
        "b": {"flag": True, "k": 1},
        "c": {"zone": "z", "big": 2**60 + 1, "k": 2},
    }
    with pytest.warns(UserWarning, match="1 of the 2 ids of the column 'x'.*'q'"):
        graph.with_vertex_data(x={"a": 1, "q": 2})
    with pytest.raises(lg.VertexError, match="no id of the column 'x' is a vertex"):
        graph.with_vertex_data(x=pd.Series([1, 2, 3]))
    with pytest.raises(lg.GraphError, match="must have 3 values"):
        graph.with_vertex_data(x=[1, 2])


def test_any_data_of_networkx_nodes_comes_back_as_it_was():
    theirs = nx.karate_club_graph()
    theirs.nodes[0].update(pos=(0.5, 1.5), mixed="x", huge=2**70, tags=["a", "b"], share=1, close=0.5)
    theirs.nodes[1].update(pos=(2.5, 3.5), mixed=3, share=0.25, close=2**53 + 1, when=pd.Timestamp("2024-01-01"))
    assert dict(lg.Graph.from_networkx(theirs).to_networkx().nodes(data=True)) == dict(theirs.nodes(data=True))


WORDS = st.lists(st.sampled_from(["", "a", "a\0b", "a\0c", "é", "NA", "\U0001f600", "\uffff", None]), min_size=1)


@pytest.mark.parametrize("few", [0, 1 << 15])
@given(words=WORDS.filter(any), wrap=st.sampled_from([None, object, "string[pyarrow]", "string[python]"]))
def test_text_is_held_and_filtered_as_python_would(few, words, wrap):
    column, count = words if wrap is None else pd.Series(words, dtype=wrap), len(words)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("lagraphpy.graph.text._FEW_CELLS", few)
        attributes = {"x": column, "y": words[::-1]}
        graph = lg.Graph.from_edges(range(count), range(1, count + 1), directed=True, attributes=attributes)
    assert graph.attributes["x"].tolist() == words
    tests = {
        "x == 'a'": lambda x, y: x == "a",
        "x != 'é'": lambda x, y: x != "é",
        "x == 'absent'": lambda x, y: False,
        "x in ('', 'NA', 'absent')": lambda x, y: x in ("", "NA"),
        "x not in ['a'] & y.isin(['a', 'é'])": lambda x, y: x != "a" and y in ("a", "é"),
        "x == y": lambda x, y: x is not None and x == y,
    }
    for text, passes in tests.items():
        assert graph.filter(text).edges()[0].tolist() == [k for k in range(count) if passes(words[k], words[~k])]


def test_isin_takes_numbers_and_dates_too():
    days = np.array(["2024-01-01", "2024-01-02", "NaT"], "M8[D]")
    graph = lg.Graph.from_edges([0, 1, 2], [1, 2, 3], [0.5, 1, 2], attributes={"k": [1, 2, 44], "day": days})
    choices = {"k": [2, 300, 2**70], "weight": [1, 7.5], "day": ["2024-01-02"]}
    assert [graph.filter(lg.edge(name).isin(x)).edges()[0].tolist() for name, x in choices.items()] == [[1]] * 3
    assert graph.filter(lg.edge("k").isin([])).m == 0


@pytest.mark.parametrize(
    ("condition", "message"),
    [
        ("kind == rail", "goes in quotes"),
        ("kind == 1", "holds text"),
        ("kind in (1, 2)", "holds text"),
        ("kind < 'm'", "takes ==, != and isin"),
        ("weight == 'rail'", "holds numbers"),
        ("weight == kind", "holds numbers"),
        ("kind", "not boolean"),
        ("1 < weight in (1, 2)", "not comparisons"),
        ("kind, weight", "not comparisons"),
        ("kind['a']", "not comparisons"),
    ],
)
def test_a_bad_test_of_text_is_explained(condition, message):
    with pytest.raises(lg.GraphError, match=message):
        towns().filter(condition)


def test_text_settles_only_the_ties_that_numbers_leave():
    frame = pd.DataFrame({"source": 0, "target": 1, "note": ["a", "z", "y"], "year": [2, 1, 1]})
    for rows in (frame, frame[::-1]):
        assert lg.Graph.from_pandas(rows).to_pandas().iloc[0].tolist() == [0, 1, "y", 1]


def test_pickles_of_version_0_1_still_open():
    saved = pickle.loads((Path(__file__).parent / "pickles" / "version-0.1.pickle").read_bytes())
    table = saved["named"].to_pandas()
    assert table.iloc[:, :4].to_numpy().tolist() == [["a", "b", 1.5, 1], ["b", "c", 2.5, 300], ["c", "d", 0.5, 3]]
    assert table["day"].isna().tolist() == [False, True, False]
    assert same_graph(saved["filtered"], saved["named"].filter("count < 10"))
    assert saved["named"].filter(saved["condition"]).edges()[0].tolist() == [2]
    assert (saved["arcs"].directed, saved["arcs"].vertex_data.index.tolist()) == (True, [5, 6, 7])
