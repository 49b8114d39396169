"""What each format means, on files small enough to check by eye."""

import io
import math
import struct

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

import lagraphpy as lg
from tests.io.contents import contents, edges, parse, random_graph, written

pytestmark = pytest.mark.usefixtures("any_blocks")

MM = "%%MatrixMarket matrix "
# name, text, directed, ids, edges
# fmt: off
FILES = [
    ("a.mtx", MM + "coordinate real general\n3 3 3\n1 2 .5\n2 1 0\n2 2 inf\n",
     True, [1, 2, 3], {(1, 2): 0.5, (2, 1): 0.0, (2, 2): math.inf}),
    ("a", "%MatrixMarket MATRIX Coordinate Pattern Symmetric\n% note\n\n3 3 2\n% note\n2 1\n\n  3\t1 \n",
     False, [1, 2, 3], {(1, 2): None, (1, 3): None}),
    ("a.mtx", MM + "coordinate integer skew-symmetric\n2 2 1\n2 1 7\n", True, [1, 2], {(1, 2): -7, (2, 1): 7}),
    ("a.mtx", MM + f"coordinate integer general\n2 2 2\n1 2 {2**63 - 1}\n2 1 {-(2**63)}\n",
     True, [1, 2], {(1, 2): 2**63 - 1, (2, 1): -(2**63)}),
    ("a.mtx", MM + "coordinate real general\n2 2 2\n1 2 3\n2 1 1.5D+01\n", True, [1, 2], {(1, 2): 3.0, (2, 1): 15.0}),
    ("a.mtx", MM + "array integer general\n2 2\n1\n2\n0\n4\n",
     True, [1, 2], {(1, 1): 1, (2, 1): 2, (2, 2): 4}),
    ("a.mtx", MM + "array integer symmetric\n2 2\n1\n2\n3\n", False, [1, 2], {(1, 1): 1, (1, 2): 2, (2, 2): 3}),
    ("a.mtx", MM + "coordinate unsigned-integer symmetric\n2 2 1\n2 1 7\n", False, [1, 2], {(1, 2): 7}),
    ("a.mtx", MM + "array integer skew-symmetric\n2 2\n5\n", True, [1, 2], {(1, 2): -5, (2, 1): 5}),
    ("a.mtx", MM + "coordinate pattern general\n0 0 0\n", True, [], {}),
    ("a.txt", "# Directed graph: a.txt\n# FromNodeId\tToNodeId\n30\t4\n4\t1000\n",
     True, [4, 30, 1000], {(4, 1000): None, (30, 4): None}),
    ("a.txt", "# Undirected graph\n30 4\n% note\n4  30\n", False, [4, 30], {(4, 30): None}),
    ("a", "5 -2 1.5\n5 -2 1\n", False, [-2, 5], {(-2, 5): 1.0}),
    ("a.txt", "ann bob\ncy dee", False, ["ann", "bob", "cy", "dee"], {("ann", "bob"): None, ("cy", "dee"): None}),
    ("a.txt", "1.000000000000000000e+00 2.000000000000000000e+01\n", False, [1, 20], {(1, 20): None}),
    ("a.edgelist", "0 1 {'weight': 2.5}\n1 2 {'weight': 1}\n", False, [0, 1, 2], {(0, 1): 2.5, (1, 2): 1.0}),
    ("a.csv", '"from","to"\n1e+05,2.0\n', False, [2, 100000], {(2, 100000): None}),
    ("a.edgelist", "0 1 {}\n", False, [0, 1], {(0, 1): None}),
    ("a.el", "3 1\n", True, [0, 1, 2, 3], {(3, 1): None}),
    ("a.wel", "2 1 9\n", True, [0, 1, 2], {(2, 1): 9}),
    ("out.a", "% asym posweighted\n% 2 4 4\n1 2 5\n3 1 6\n", True, [1, 2, 3, 4], {(1, 2): 5, (3, 1): 6}),
    ("out.a", "% sym unweighted\n1 2 \n3 1 \n", False, [1, 2, 3], {(1, 2): None, (1, 3): None}),
    ("out.a", "% bip unweighted\n% 2 2 2\n1 1\n2 1\n", False, [1, 2, 3, 4], {(1, 3): None, (2, 3): None}),
    ("a.csv", "Source,Target,Type,Weight\nb,a,Directed,2\n", True, ["a", "b"], {("b", "a"): 2}),
    ("a.csv", "Source,Target,Type\nb,a,Undirected\n", False, ["a", "b"], {("a", "b"): None}),
    ("a.csv", "Source,Target,Type\n1,2,Undirected\n3,2,Directed\n",
     True, [1, 2, 3], {(1, 2): None, (2, 1): None, (3, 2): None}),
    ("a.csv", "src,dst\nNan,NA\n007,7\n", False, ["007", "7", "NA", "Nan"], {("007", "7"): None, ("NA", "Nan"): None}),
    ("a.csv", "1,2,3\n2,3,4\n", False, [1, 2, 3], {(1, 2): 3, (2, 3): 4}),
    ("a.csv", "node_1,node_2\n1,2\n", False, [1, 2], {(1, 2): None}),
    ("a.csv", ",source,target\n0,5,6\n1,6,7\n", False, [5, 6, 7], {(5, 6): None, (6, 7): None}),
    ("a.csv", "source,target\n", False, [], {}),
    ("a.csv", "source,target\n#a,#b\n", False, ["#a", "#b"], {("#a", "#b"): None}),
    ("a.tsv", "from\tto\nNew York\tSan Jose\n", False, ["New York", "San Jose"], {("New York", "San Jose"): None}),
    ("a.gr", "c roads\np sp 3 3\na 1 2 5\nc more\na 1 2 4\na 2 1 6\n", True, [1, 2, 3], {(1, 2): 4, (2, 1): 6}),
    ("a", "p 0 2 1\na 1 2 5\n", True, [1, 2], {(1, 2): 5}),
    ("a.col", "p edge 3 2\ne 1 2\ne 2 1\n", False, [1, 2, 3], {(1, 2): None}),
    ("a.clq", "p col 3 1\nn 1 5\ne 3 2\n", False, [1, 2, 3], {(2, 3): None}),
    ("a.graph", "% note\n4 1\n3\n\n% note\n1\n\n", False, [1, 2, 3, 4], {(1, 3): None}),
    ("a.graph", "2 1 1\n2 7\n1 7\n", False, [1, 2], {(1, 2): 7}),
    ("a.graph", "2 1 10\n9 2\n9 1\n", False, [1, 2], {(1, 2): None}),
    ("a.graph", "2 1 111 2\n9 8 8 2 7\n9 8 8 1 7\n", False, [1, 2], {(1, 2): 7}),
    ("a", "4 4\n2 3 4\n1 3\n1 2\n1\n",
     False, [1, 2, 3, 4], {(1, 2): None, (1, 3): None, (1, 4): None, (2, 3): None}),
    ("a.adj", "1 2 3\n4\n", True, [1, 2, 3, 4], {(1, 2): None, (1, 3): None}),
    ("a.adj", "1 2\n2 1\n", False, [1, 2], {(1, 2): None}),
]
# fmt: on


@pytest.mark.parametrize(("name", "text", "directed", "ids", "expected"), FILES)
def test_a_file_means_what_its_format_says(name, text, directed, ids, expected):
    graph = parse(text, name)
    assert (graph.directed, graph.ids.tolist()) == (directed, ids)
    assert repr(edges(graph)) == repr(expected)


@pytest.mark.parametrize(("name", "text", "directed", "ids", "expected"), FILES)
def test_every_text_format_survives_windows(name, text, directed, ids, expected):
    clean = contents(parse(text, name))
    for encoding, ending in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("utf-8", "\r")):
        assert contents(parse(text.replace("\n", ending).encode(encoding), name)) == clean


@pytest.mark.parametrize(("name", "text", "directed", "ids", "expected"), FILES)
def test_direction_and_weights_can_be_overridden(name, text, directed, ids, expected):
    graph = parse(text, name, directed=False, weight=False)
    assert (graph.directed, graph.weighted, graph.attributes.keys()) == (False, False, set())
    assert set(map(frozenset, edges(graph))) == set(map(frozenset, expected))
    assert parse(text, name, directed=True).directed


def test_content_outranks_a_wrong_name():
    assert parse(MM + "coordinate pattern general\n5 5 1\n1 2\n", "a.txt").n == 5
    assert parse("p sp 5 1\na 1 2 3\n", "a.csv").n == 5


@pytest.mark.parametrize(("rule", "weight"), [("min", 1), ("max", 4), ("sum", 7), ("first", 2)])
def test_parallel_edges_merge_as_asked(rule, weight):
    assert edges(parse("1 2 2\n2 1 4\n1 2 1\n", duplicates=rule)) == {(1, 2): weight}


def test_columns_can_be_chosen():
    graph = parse("a,b,km,cost\n1,2,3,4\n", "a.csv", source="b", target="a", weight="cost", directed=True)
    assert (edges(graph), list(graph.attributes)) == ({(2, 1): 4}, ["km"])


def test_a_weight_column_that_is_not_chosen_is_kept():
    graph = parse("from,to,weight,cost\n1,2,3,4\n", "a.csv", weight="cost", directed=True)
    assert (edges(graph), graph.attributes["weight_"].tolist()) == ({(1, 2): 4}, [3])


def test_numbers_dates_truth_values_and_text_become_attributes():
    text = "from,to,count,share,day,open,label\n1,2,3,0.5,2024-01-31,true,x\n2,3,4,,2024-02-01,FALSE,y\n"
    table = parse(text, "a.csv", directed=True, weight=False).attributes
    assert list(table) == ["count", "share", "day", "open", "label"]
    assert table["label"].tolist() == ["x", "y"]
    assert table["count"].tolist() == [3, 4]
    assert table["open"].tolist() == [True, False]
    np.testing.assert_array_equal(table["share"], [0.5, np.nan])
    np.testing.assert_array_equal(table["day"], np.array(["2024-01-31", "2024-02-01"], "M8[D]"))


def test_konects_multiplicities_add_up_and_its_dynamic_graphs_are_read_as_they_end():
    counted = "% sym positive\n1 2 3\n2 1 4\n2 3 1\n"
    assert edges(parse(counted)) == {(1, 2): 7, (2, 3): 1}
    assert edges(parse(counted, weight=False)) == {(1, 2): None, (2, 3): None}
    events = "1 2 -1 200\n2 1 +1 100\n2 3 +1 150\n3 4 +1 1\n3 4 -1 2\n3 4 +1 3\n"
    assert edges(parse("% sym dynamic\n" + events)) == {(2, 3): None, (3, 4): None}
    assert edges(parse("% asym dynamic\n" + events)) == {(2, 1): None, (2, 3): None, (3, 4): None}


def test_a_minimum_cost_flow_instance_is_weighted_by_cost():
    table = parse("p min 3 2\nn 1 4\nn 3 -4\na 1 2 0 4 2\na 2 3 1 5 7\n").to_pandas()
    assert list(table.columns) == ["source", "target", "weight", "lower", "capacity"]
    assert table.to_numpy().tolist() == [[1, 2, 2, 0, 4], [2, 3, 7, 1, 5]]


@pytest.mark.parametrize("weight", [0, -1])
def test_metis_is_never_given_a_weight_that_it_rejects(weight):
    graph = lg.Graph.from_edges([0], [1], [weight])
    with pytest.raises(lg.FormatError, match="weights below 1"):
        written(graph, "metis")
    assert written(graph, "metis", lossy=True) == b"2 1\n2\n1\n"


def test_the_fourth_column_of_konect_is_a_timestamp():
    graph = parse("% asym unweighted\n1 2 1 1082008561\n")
    assert (graph.weighted, graph.attributes["timestamp"].tolist()) == (False, [1082008561])


def test_graphalytics_takes_vertices_and_direction_from_the_files_beside(tmp_path):
    (tmp_path / "g.e").write_text("7 2 0.5\n")
    (tmp_path / "g.v").write_text("2\n7\n9\n")
    (tmp_path / "g.properties").write_text("graph.g.directed = true\n")
    graph = lg.read(tmp_path / "g.e")
    assert (graph.directed, graph.ids.tolist(), edges(graph)) == (True, [2, 7, 9], {(7, 2): 0.5})
    (tmp_path / "g.e").write_text("7 2 0.5\n7 3 0.5\n")
    with pytest.raises(lg.FormatError, match=r"line 2: the vertex '3' is not in the \.v file"):
        lg.read(tmp_path / "g.e")


def test_gap_binary_files_have_the_published_layout():
    undirected = struct.pack("<Bqq4q2i", 0, 2, 3, 0, 1, 1, 2, 2, 0)
    directed = struct.pack("<Bqq3q2i3q2i", 1, 1, 2, 0, 1, 1, 1, 9, 0, 0, 1, 0, 9)
    for format, content, expected in (("sg", undirected, {(0, 2): None}), ("wsg", directed, {(0, 1): 9})):
        assert edges(parse(content)) == edges(parse(content, f"a.{format}")) == expected
        assert written(parse(content), format) == content


def test_graphhpc_rows_may_be_unsorted_and_parallel():
    content = struct.pack("<IQBx4Q3I3d", 3, 3, 1, 0, 3, 3, 3, 2, 1, 2, 0.5, 0.75, 0.25)
    assert len(content) == 22 + 8 * 3 + 12 * 3
    assert edges(parse(content)) == {(0, 1): 0.75, (0, 2): 0.25}


def test_parquet_from_pandas_keeps_names_and_attributes():
    days = pd.to_datetime(["2024-01-31", "2024-02-01"])
    frame = pd.DataFrame({"WEIGHT": [2**60 + 1, 2], "Dst": ["7", "8"], "Src": ["007", "7"], "day": days})
    graph = parse(frame.astype({"Src": "category"}).set_axis([5, 3]).to_parquet(), directed=True)
    assert edges(graph) == {("007", "7"): 2**60 + 1, ("7", "8"): 2}
    assert list(graph.attributes) == ["day"]
    assert (graph.attributes["day"] == days.to_numpy()).all()


@pytest.mark.parametrize("directed", [False, True])
def test_other_libraries_read_what_is_written(directed):
    graph = random_graph(8, 60, directed=directed)
    matrix = scipy.io.mmread(io.BytesIO(written(graph, "mtx")), spmatrix=False)
    assert (matrix != graph.to_scipy()).nnz == 0
    network = nx.read_weighted_edgelist(io.BytesIO(written(graph, "edgelist")), nodetype=int, create_using=nx.DiGraph)
    assert nx.get_edge_attributes(network, "weight") == edges(graph)
    for format, read in (("csv", pd.read_csv), ("parquet", pd.read_parquet)):
        frame = read(io.BytesIO(written(graph, format)))
        assert frame.set_index(["source", "target"])["weight"].to_dict() == edges(graph)


def test_metis_and_dimacs_are_written_as_their_manuals_say():
    graph = lg.Graph.from_edges([0, 0], [1, 3], [5, 6], n=4)
    assert written(graph, "metis") == b"4 2 1\n2 5 4 6\n1 5\n\n1 6\n"
    assert written(graph, "col") == b"p edge 4 2\ne 1 2 5\ne 1 4 6\n"
    assert written(graph, "dimacs").endswith(b"p sp 4 4\na 1 2 5\na 1 4 6\na 2 1 5\na 4 1 6\n")
