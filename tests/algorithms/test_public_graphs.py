"""Our four answers on real graphs, against those that NetworkX and igraph gave."""

import json

import pytest

import lagraphpy as lg


def test_every_public_graph_gets_its_published_answers(data):
    graphs = json.loads((data / "expected.json").read_text())["graphs"]
    assert graphs
    for name, expected in graphs.items():
        graph = lg.read(data / name)
        tree, parts = lg.bfs(graph, expected["bfs"]["source"]), lg.connected_components(graph)
        chosen, forest = lg.maximal_independent_set(graph), lg.minimum_spanning_forest(graph)
        weight = forest.weight if isinstance(forest.weight, int) else pytest.approx(forest.weight, rel=1e-12)
        found = {"bfs": tree.summary(), **parts.summary(), "msf_weight": weight, "msf_edges": len(forest)}
        assert found == {key: expected[key] for key in found}, name
        for result in (tree, parts, chosen, forest):
            result.verify()
