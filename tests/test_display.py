from xml.etree import ElementTree

import lagraphpy as lg
from lagraphpy import display


def rows(subject):
    page = ElementTree.fromstring(subject._repr_html_())
    return [[(cell.text or "").strip() for cell in row] for row in page.iter("tr")]


def test_names_stay_text():
    names = ["<script>alert(1)</script>", "007", "a & b"]
    G = lg.Graph.from_edges(names[:2], names[1:], attributes={"<i>": [1, 2]})
    assert rows(G) == [["source", "target", "<i>"], ["007", names[0], "1"], ["007", "a & b", "2"]]
    assert rows(lg.bfs(G, names[0]))[1] == [names[0], "0", names[0]]


def test_a_large_graph_and_its_results_show_only_their_first_rows():
    G = lg.generators.grid(100, 100)
    for subject in (G, lg.bfs(G, 0), lg.connected_components(G), lg.minimum_spanning_forest(G)):
        assert len(rows(subject)) == 1 + display.ROWS and "more rows" in subject._repr_html_()


def test_an_empty_graph_shows_no_table():
    G = lg.Graph.from_edges([], [])
    assert rows(G) == rows(lg.connected_components(G)) == rows(lg.maximal_independent_set(G)) == []


def test_previews_lead_with_what_matters_and_show_the_vertex_data():
    G = lg.Graph.from_edges(list("axxxy"), list("bwyzz"), [1, 2, 3, 4, 5]).with_vertex_data(age={"x": 30, "y": 7})
    parts = lg.connected_components(G)
    assert rows(parts) == [["component", "vertices", "best_connected"], ["w", "4", "x, y, z"], ["a", "2", "a, b"]]
    assert rows(parts.largest())[:4] == [["id", "degree", "age"], ["x", "3", "30"], ["y", "2", "7"], ["z", "2", ""]]
    assert rows(lg.betweenness(G))[:2] == [["id", "betweenness", "age"], ["x", "2", "30"]]
    assert [row[0] for row in rows(lg.shortest_paths(G, "z"))] == ["id", "z", "x", "y", "w"]
    assert rows(lg.minimum_spanning_forest(G))[1] == ["x", "z", "4"]
