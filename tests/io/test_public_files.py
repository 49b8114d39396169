"""Real public files, against the figures that NetworkX and igraph gave for them."""

import json
import math

import networkx as nx
import numpy as np
import pytest

import lagraphpy as lg
from tests.io.contents import edges


def figures(graph, source):
    """Measure a graph with NetworkX, so that only the reader is on trial."""
    arcs, view = nx.DiGraph() if graph.directed else nx.Graph(), nx.Graph()
    listed = edges(graph)
    for network in (arcs, view):
        network.add_nodes_from(graph.ids.tolist())
    arcs.add_edges_from(listed)
    heaviest_first = sorted(((u, v, 1 if w is None else w) for (u, v), w in listed.items()), key=lambda e: -e[2])
    view.add_weighted_edges_from(heaviest_first)
    forest = [data["weight"] for *_, data in nx.minimum_spanning_edges(view)]
    sizes = [len(part) for part in nx.connected_components(view)]
    levels = nx.single_source_shortest_path_length(arcs, source)
    exact = all(isinstance(weight, int) for weight in forest)
    return {
        "vertices": graph.n,
        "directed": graph.directed,
        "weighted": graph.weighted,
        "edges": graph.m,
        "self_loops": nx.number_of_selfloops(arcs),
        "components": len(sizes),
        "largest_component": max(sizes),
        "msf_weight": sum(forest) if exact else pytest.approx(math.fsum(forest), rel=1e-12),
        "msf_edges": len(forest),
        "bfs": {"source": source, "reached": len(levels), "depth": max(levels.values())},
    }


@pytest.mark.parametrize("folder", ["csv", "dimacs-col", "dimacs9", "gap", "konect", "metis", "mtx", "snap"])
def test_every_public_graph_is_right_with_no_options(data, folder):
    expected = json.loads((data / "expected.json").read_text())["graphs"]
    names = [name for name in expected if name.startswith(f"{folder}/")]
    assert names
    for name in names:
        expected[name].pop("note", None)
        assert figures(lg.read(data / name), expected[name]["bfs"]["source"]) == expected[name], name


def test_a_rectangular_matrix_is_refused_with_its_shape_or_read_as_bipartite(data):
    with pytest.raises(lg.FormatError, match=r"27 × 51.*bipartite=True"):
        lg.read(data / "mtx/lp_afiro.mtx")
    graph = lg.read(data / "mtx/lp_afiro.mtx", bipartite=True)
    assert (graph.n, graph.m, graph.directed) == (78, 102, False)
    assert all(u <= 27 < v for u, v in edges(graph))


@pytest.mark.parametrize("kind", ["directed", "undirected"])
def test_the_two_forms_of_the_graphalytics_example_agree(data, kind):
    graph = lg.read(data / f"graphalytics/example/example-{kind}.e")
    lists = lg.read(data / f"graphalytics/example/example-{kind}-input", format="adjacency")
    assert graph.directed == lists.directed == (kind == "directed")
    assert graph.ids.tolist() == np.loadtxt(data / f"graphalytics/example/example-{kind}.v").tolist()
    assert graph.weighted
    assert edges(graph).keys() == edges(lists).keys()
