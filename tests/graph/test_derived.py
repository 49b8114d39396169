import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles
from tests.oracles import arcs
from tests.samples import graphs


def by_id(graph):
    ids = graph.ids.tolist()
    return {(ids[u], ids[v]): w for (u, v), w in arcs(graph).items()}


@pytest.mark.parametrize("by_vector", [False, True])
@given(graphs(), st.data())
def test_a_subgraph_keeps_ids_however_its_vertices_are_named(by_vector, graph, data):
    mask = np.array(data.draw(st.lists(st.booleans(), min_size=graph.n, max_size=graph.n)), bool)
    ids, chosen = graph.ids[mask].tolist(), lg.VertexSet(graph, mask)
    names = [mask, ids[::-1], set(ids), chosen]
    if by_vector:
        zeros = lg.algebra.to_vector(np.zeros(graph.n), mask)
        names = [chosen.vector, zeros, zeros.S, lg.algebra.to_vector(mask)]
    for vertices in names:
        part = graph.subgraph(vertices)
        assert part.ids.tolist() == ids
        assert by_id(part) == {arc: w for arc, w in by_id(graph).items() if set(arc) <= set(ids)}


@given(graphs(), st.sampled_from(["min", "max"]), st.data())
def test_contraction_combines_the_edges_between_parts(graph, combine, data):
    names = data.draw(st.lists(st.sampled_from("abc"), min_size=graph.n, max_size=graph.n))
    parts = lg.connected_components(graph.filter("weight < 1"))
    for partition, labels in ((names, names), (parts, graph.ids[parts.labels].tolist())):
        merged = {}
        for (u, v), w in arcs(graph).items():
            merged.setdefault((labels[u], labels[v]), []).append(w)
        quotient = graph.contract(partition, combine)
        assert quotient.ids.tolist() == sorted(set(labels))
        assert by_id(quotient) == {arc: {"min": min, "max": max}[combine](ws) for arc, ws in merged.items()}


def test_a_contracted_sum_is_widened_or_refused_but_never_wraps():
    def contracted(weights):
        return lg.Graph.from_edges([0, 0], [1, 2], weights).contract([0, 1, 1], "sum")

    assert arcs(contracted(np.array([2**31 - 1] * 2, np.int32)))[0, 1] == 2**32 - 2
    with pytest.raises(lg.GraphError, match=r"\(0, 1\) have no sum in int64"):
        contracted([2**62, 2**62])


@given(graphs(), st.integers(1, 5))
def test_a_power_joins_the_vertices_within_k_steps(graph, k):
    distances = nx.all_pairs_shortest_path_length(nx.DiGraph(list(arcs(graph))), k)
    assert set(arcs(graph.power(k))) == {(u, v) for u, near in distances for v in near if u != v}


@given(graphs())
def test_the_undirected_graph_takes_the_lesser_arc(graph):
    weights = arcs(graph)
    expected = {edge: min(w, weights.get((v, u), w)) for (u, v), w in weights.items() for edge in ((u, v), (v, u))}
    assert arcs(graph.to_undirected()) == expected


def test_attributes_follow_their_edges_into_derived_graphs():
    graph = lg.Graph.from_edges([0, 1, 1], [1, 0, 2], [5, 3, 4], directed=True, attributes={"tag": [50, 30, 40]})
    for derived in (graph.to_undirected(), graph.subgraph([1, 2]), graph.renumbered()):
        assert derived.attributes["tag"].tolist() == (10 * derived.adjacency.values).tolist()
    assert graph.to_undirected().edges()[2].tolist() == [3, 4]


@given(graphs())
def test_renumbering_keeps_the_graph_by_id(graph):
    renumbered = graph.renumbered()
    assert by_id(renumbered) == by_id(graph)
    assert renumbered.ids[renumbered.positions(graph.ids)].tolist() == graph.ids.tolist()
    assert lg.connected_components(renumbered).labels.tolist() == oracles.components(renumbered)


def test_renumbering_recovers_the_bandwidth_of_a_grid():
    u, v, _ = lg.generators.grid(30, 30, shuffle=True).renumbered().edges()
    assert (v - u).max() <= 31
