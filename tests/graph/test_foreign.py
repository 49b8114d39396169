import datetime

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import lagraphpy as lg
from tests.oracles import arcs, same_graph
from tests.samples import graphs


def decorated(graph):
    u, v, w = graph.edges()
    k = np.arange(len(u))
    attributes = {"count": k + 2**60, "share": k / 7, "odd": k % 2 == 1, "when": k.astype("datetime64[us]")}
    return lg.Graph.from_positions(u, v, w, ids=graph.ids, directed=graph.directed, attributes=attributes)


@given(graphs().filter(lambda graph: graph.m).map(decorated))
def test_pandas_and_networkx_round_trip_with_ids_and_attributes(graph):
    assert same_graph(lg.Graph.from_pandas(graph.to_pandas(), ids=graph.ids), graph)
    assert same_graph(lg.Graph.from_networkx(graph.to_networkx()), graph)


def test_columns_are_found_in_any_case_and_order_and_a_column_is_not_dropped_silently():
    when = pd.Timestamp("2024-01-01T01:00+01:00")
    frame = pd.DataFrame({"Weight": [2], "To": ["b"], "note": [["x"]], "FROM": ["a"], "when": [when]})
    with pytest.warns(UserWarning, match="left out 'note'"):
        graph = lg.Graph.from_pandas(frame, directed=True)
    assert (graph.ids.tolist(), arcs(graph)) == (["a", "b"], {(0, 1): 2})
    assert graph.attributes["when"][0] == np.datetime64("2024-01-01T00:00")
    assert not lg.Graph.from_pandas(frame, weight=False, attributes=[]).weighted


def test_nullable_columns_stay_exact_and_a_gap_is_named():
    big = 2**53 + 1
    frame = pd.DataFrame({"source": [big, 1], "target": [2, 3], "weight": [big, 4]}, dtype="Int64")
    assert lg.Graph.from_pandas(frame).to_pandas().iloc[1].tolist() == [2, big, big]
    frame.loc[1, "source"] = pd.NA
    with pytest.raises(lg.GraphError, match=r"source\[1\] is <NA>"):
        lg.Graph.from_pandas(frame)


def test_unknown_columns_list_the_known_ones():
    frame = pd.DataFrame({"a": [1], "b": [2], "c": [3]})
    for options in ({}, {"source": "a", "target": "z"}):
        with pytest.raises(lg.GraphError, match="'a', 'b', 'c'"):
            lg.Graph.from_pandas(frame, **options)


def test_multigraphs_merge_and_any_hashable_is_a_node():
    multi = nx.MultiDiGraph()
    multi.add_node(frozenset({1}))
    day = datetime.date(2024, 1, 2)
    multi.add_edges_from([("a", (1, 2), {"weight": 5}), ("a", (1, 2), {"weight": 3, "day": day}), (7, "a", {})])
    graph = lg.Graph.from_networkx(multi, duplicates="min")
    assert graph.ids.tolist() == list(multi)
    assert sorted(graph.to_networkx().edges(data=True), key=str) == [
        ("a", (1, 2), {"weight": 3, "day": day}),
        (7, "a", {"weight": 1}),
    ]


def test_the_null_graph_converts():
    graph = lg.Graph.from_networkx(nx.Graph())
    assert (
        graph.n == len(graph.to_networkx()) == len(graph.to_pandas()) == lg.Graph.from_pandas(graph.to_pandas()).n == 0
    )


def test_an_adjacency_frame_keeps_its_labels():
    frame = nx.to_pandas_adjacency(nx.Graph([(5, 0), (0, 1)]))
    for table in (frame, frame[[1, 5, 0]]):
        assert nx.utils.edges_equal(lg.Graph(table).to_networkx().edges, [(5, 0), (0, 1)])
    with pytest.raises(lg.GraphError, match="same labels"):
        lg.Graph(frame.rename(columns={5: 6}))


def test_an_attribute_that_an_edge_lacks_stays_absent():
    back = lg.Graph.from_networkx(nx.Graph([(1, 2, {"km": 5}), (2, 3, {})])).to_networkx()
    assert list(back.edges(data=True)) == [(1, 2, {"km": 5}), (2, 3, {})]


def test_a_type_column_gives_the_direction_of_a_frame():
    frame = pd.DataFrame({"Source": [1, 2], "Target": [2, 3], "Type": "Directed"})
    assert lg.Graph.from_pandas(frame).directed
    assert not lg.Graph.from_pandas(frame.assign(Type="Undirected")).directed
    with pytest.raises(lg.GraphError, match="directed="):
        lg.Graph.from_pandas(frame.assign(Type=["Directed", "Undirected"]))
