"""Each check accepts every right answer and rejects every spoiled one."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles
from tests.samples import graphs, large


def accepts(check, *answer, **options):
    try:
        check(*answer, **options)
    except lg.VerificationError:
        return False
    return True


@given(graphs(min_vertices=1), st.sampled_from(["levels", "parents"]), st.data())
def test_any_change_to_a_search_is_caught(graph, field, data):
    tree = lg.bfs(graph, graph.ids[0])
    array, vertex = getattr(tree, field), data.draw(st.integers(0, graph.n - 1))
    array[vertex] = data.draw(st.integers(-2, graph.n).filter(lambda value: value != array[vertex]))
    assert not accepts(tree.verify)
    parent, level = tree.parents[vertex], tree.levels[vertex]
    still_a_tree = field == "parents" and level > 0 and (parent, vertex) in oracles.arcs(graph)
    expected = still_a_tree and tree.levels[parent] == level - 1
    assert accepts(lg.verify.bfs, graph, [0], tree.levels, tree.parents) == expected


@given(graphs(min_vertices=1), st.data())
def test_labels_pass_exactly_when_they_are_the_components(graph, data):
    right = np.array(oracles.components(graph))
    labels = right.copy()
    labels[data.draw(st.integers(0, graph.n - 1))] = data.draw(st.integers(-1, graph.n))
    same_parts = np.array_equal(labels[:, None] == labels, right[:, None] == right)
    assert accepts(lg.verify.components, graph, 7 - labels) == same_parts
    assert accepts(lg.verify.components, graph, labels, canonical=True) == np.array_equal(labels, right)


@given(graphs(min_vertices=1), st.data())
def test_a_set_passes_exactly_when_it_is_independent_and_maximal(graph, data):
    chosen = lg.maximal_independent_set(graph)
    chosen.mask[list(data.draw(st.sets(st.integers(0, graph.n - 1), min_size=1, max_size=2)))] ^= True
    members, around = set(np.flatnonzero(chosen.mask)), oracles.neighbors(graph)
    assert accepts(chosen.verify) == all((v in members) != bool(around[v] & members) for v in range(graph.n))


@given(graphs(min_vertices=2), st.booleans(), st.data())
def test_edges_pass_exactly_when_they_are_a_best_forest(graph, maximum, data):
    weights = {edge: w for edge, w in oracles.arcs(graph.to_undirected()).items() if edge[0] <= edge[1]}
    best = [(u, v) for u, v, _ in oracles.forest(graph, maximum)]
    dropped = data.draw(st.lists(st.sampled_from(best), max_size=2)) if best else []
    added = data.draw(st.lists(st.sampled_from([*weights, (0, 1)]), max_size=2))
    edges = sorted([edge for edge in best if edge not in dropped] + added)
    right = (
        set(edges) <= set(weights)
        and (not edges or nx.is_forest(nx.MultiGraph(edges)))
        and sorted(map(weights.get, edges)) == sorted(map(weights.get, best))
    )
    u, v = np.array(edges, int).reshape(-1, 2).T
    assert accepts(lg.verify.spanning_forest, graph, v, u, maximum=maximum) == right
    assert accepts(lg.verify.spanning_forest, graph, u, v, maximum=maximum, canonical=True) == (edges == best)


def test_a_forest_with_one_late_swap_is_rejected():
    graph = large("rmat")
    forest = lg.minimum_spanning_forest(graph)
    spoiled = next(
        other
        for weight in forest.edges[2][:50]
        if len(other := lg.minimum_spanning_forest(graph.filter(lg.edge("weight") != weight))) == len(forest)
    )
    with pytest.raises(lg.VerificationError, match="not optimal"):
        lg.verify.spanning_forest(graph, *spoiled.edges)


@pytest.mark.parametrize(
    ("check", "message"),
    [
        (lambda G: lg.verify.bfs(G, [0], [0, 1, 1], [0, 0, 1]), "parent of vertex 'c'"),
        (lambda G: lg.verify.bfs(G, [0], [0, 1]), "must be 3 integers"),
        (lambda G: lg.verify.components(G, [0, 0, 1]), r"edge \('a', 'c'\)"),
        (lambda G: lg.verify.independent_set(G, [False, True, True]), r"edge \('b', 'c'\)"),
        (lambda G: lg.verify.independent_set(G, [1, 0, 0]), "must be 3 booleans"),
        (lambda G: lg.verify.spanning_forest(G, [0], [1]), "does not span"),
        (lambda G: lg.verify.spanning_forest(G, [0, 1, 0], [1, 2, 2]), r"\('a', 'c'\) closes a cycle"),
        (lambda G: lg.verify.spanning_forest(G, [0, 1], [1, 2], [1, 7]), r"\('b', 'c'\) has another weight"),
        (lambda G: lg.verify.spanning_forest(G, [0, 1], [1, 3]), "3, which is not a position"),
    ],
)
def test_a_complaint_names_the_place_by_id(check, message):
    with pytest.raises(lg.VerificationError, match=message):
        check(lg.Graph.from_edges(["a", "b", "a"], ["b", "c", "c"], [1, 2, 3]))
