"""``--output`` to a format that holds the graph too, and what ``info`` says of how a file was read."""

import json

import networkx as nx
import pytest

from lagraphpy.cli.main import main

EDGES = [("a", "b", 1), ("b", "c", 2), ("a", "c", 9), ("c", "d", 4)]


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Run a subcommand on a triangle with a tail, and return its GEXF file as NetworkX reads it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "e.csv").write_text("from;to;weight\n" + "".join(f"{u};{v};{w}\n" for u, v, w in EDGES))
    (tmp_path / "v.csv").write_text("id,level\na,high\nb,low\nc,low\nd,low\n")

    def run(line):
        main([*line.split(), "e.csv", "--vertices", "v.csv", "--output", "x.gexf"])
        return nx.read_gexf("x.gexf")

    return run


def test_values_become_vertex_data_and_replace_none(saved):
    graph = saved("bfs --source a")
    assert dict(graph.nodes(data="level_")) == {"a": 0, "b": 1, "c": 1, "d": 2}
    assert (graph.nodes["a"]["level"], graph.nodes["d"]["parent"], graph.size("weight")) == ("high", "c", 16)
    graph = saved("pagerank --tol 1e-12")
    assert dict(graph.nodes(data="pagerank")) == pytest.approx(nx.pagerank(graph, weight=None, tol=1e-12, max_iter=999))


def test_a_set_is_marked_at_every_vertex(saved):
    graph = saved("mis")
    chosen = {vertex for vertex, data in graph.nodes.items() if data["selected"]}
    assert nx.is_dominating_set(graph, chosen)
    assert not graph.subgraph(chosen).edges


def test_answers_about_edges_are_written_on_all_the_vertices(saved):
    assert (len(forest := saved("msf")), forest.size("weight")) == (4, 7)
    assert (len(truss := saved("truss")), truss.size("weight")) == (4, 12)
    graph = saved("edge-betweenness")
    expected = nx.edge_betweenness_centrality(graph, normalized=False)
    assert nx.get_edge_attributes(graph, "betweenness") == expected


@pytest.mark.parametrize("command", ["cc", "leiden", "sssp", "cores", "coloring", "coarsen", "single-linkage", "scc"])
def test_every_kind_of_answer_can_be_written_with_the_graph(saved, command):
    assert {*saved(command).nodes["d"]} > {"label", "level"}


@pytest.mark.parametrize("command", ["triangles", "jaccard"])
def test_an_answer_that_is_only_a_table_is_refused(saved, command, capsys):
    with pytest.raises(SystemExit, match="2"):
        saved(command)
    assert "name it .csv" in capsys.readouterr().err


def test_info_says_how_the_file_was_read(saved, capsys):
    main(["info", "e.csv", "--json"])
    reading = json.loads(capsys.readouterr().out)["read_as"]
    assert [reading[key] for key in ("format", "source", "target", "weight")] == ["csv", "from", "to", "weight"]
