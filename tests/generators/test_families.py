import networkx as nx
import numpy as np
import pytest

import lagraphpy as lg
from lagraphpy.generators.kronecker import rmat_blocks
from tests.oracles import arcs, same_graph

FAMILIES = {"rmat": [8], "uniform": [300], "ssca2": [8], "grid": [5, 6, 7], "path": [77]}


@pytest.mark.parametrize("name", FAMILIES)
def test_the_seed_fixes_the_graph_and_shuffling_only_renames(name):
    def make(**options):
        return getattr(lg.generators, name)(*FAMILIES[name], **options)

    graph = make(seed=1, shuffle=False)
    assert same_graph(graph, make(seed=1, shuffle=False))
    assert arcs(graph) != arcs(make(seed=2, shuffle=False))
    assert list(arcs(graph)) == list(arcs(make(seed=1, shuffle=False, weighted=False)))
    assert all(u != v and 0 < w < 1 for (u, v), w in arcs(graph).items())
    shuffled = make(seed=1, shuffle=True)
    assert sorted(shuffled.degrees) == sorted(graph.degrees)
    assert sorted(arcs(shuffled).values()) == sorted(arcs(graph).values())
    assert arcs(shuffled) != arcs(graph)


@pytest.mark.parametrize("sides", [(4,), (3, 5), (2, 1, 3), (3, 3, 2, 2), (0, 4)])
def test_a_grid_is_networkxs(sides):
    graph, expected = lg.generators.grid(*sides, isolated=2), nx.grid_graph(sides[::-1])
    number = {point: k for k, point in enumerate(sorted(expected))}
    assert graph.n == len(expected) + 2
    assert set(arcs(graph)) == {(number[a], number[b]) for a, b in expected.to_directed().edges}


def test_every_level_of_rmat_chooses_quadrants_with_their_probabilities():
    u, v, _ = map(np.concatenate, zip(*rmat_blocks(17, 2, (0.5, 0.3, 0.15), 0, shuffle=False), strict=True))
    for level in range(17):
        shares = np.bincount(2 * (u >> level & 1) + (v >> level & 1)) / len(u)
        assert shares == pytest.approx([0.5, 0.3, 0.15, 0.05], abs=0.005)


def test_ssca2_has_about_32_entries_a_vertex_nearly_all_in_triangles():
    graph = lg.generators.ssca2(12)
    A = graph.pattern
    assert 28 < graph.degrees.mean() < 36
    assert 0.97 < lg.algebra.multiply(A, A, "any_pair", mask=A).nvals / A.nvals < 1


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: lg.generators.rmat(1000), "logarithm"),
        (lambda: lg.generators.rmat(45), "memory"),
        (lambda: lg.generators.grid(10**9, 10**9), "memory"),
        (lambda: lg.generators.rmat(4, a=0.9), "add up to at most 1"),
        (lambda: lg.generators.path(-1), "n must be an integer"),
        (lambda: lg.generators.uniform(9, seed=-1), "seed must be an integer"),
    ],
)
def test_impossible_graphs_are_refused_at_once(make, message):
    with pytest.raises(lg.GraphError, match=message):
        make()
