"""The further algorithms on graphs large enough for every tuned path, on long chains, and on bad input."""

from functools import cache

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.sparse import csgraph
from scipy.spatial.distance import pdist, squareform

import lagraphpy as lg
from tests import samples

ALGORITHMS = {
    "shortest_paths": lambda graph: lg.shortest_paths(graph, graph.ids[graph.degrees.argsort()[-1:]]),
    "pagerank": lambda graph: lg.pagerank(graph, weighted=True),
    "betweenness": lambda graph: lg.betweenness(graph, sources=graph.ids[graph.degrees.argsort()[-3:]]),
    "clustering": lg.clustering,
    "fagiolo": lambda graph: lg.clustering(graph, definition="fagiolo"),
    "core_numbers": lg.core_numbers,
    "strong_components": lg.strongly_connected_components,
    "label_propagation": lg.label_propagation,
    "coloring": lg.coloring,
    "matching": lg.maximal_matching,
    "coarsen": lg.coarsen,
    "single_linkage": lambda graph: lg.single_linkage(graph, threshold=0.2),
}


def one_way(graph):
    u, v, w = graph.edges()
    flip = np.random.default_rng(0).random(len(u)) < 0.5
    return lg.Graph.from_edges(np.where(flip, v, u), np.where(flip, u, v), w, n=graph.n, directed=True)


GRAPHS = {
    "rmat": lambda: lg.generators.rmat(12, seed=1),
    "directed": lambda: samples.reweighted(lg.generators.rmat(11, 48, seed=2, directed=True), range(100)),
    "filtered": lambda: samples.large("ssca2").filter(lg.edge("weight") <= 0.6),
    "one-way-grid": lambda: one_way(lg.generators.grid(100, 100, isolated=5, shuffle=True)),
    "star": lambda: samples.large("star"),
    "edgeless": lambda: lg.Graph.from_edges([], [], n=3, directed=True),
    "empty": lambda: lg.Graph.from_edges([], []),
}


@cache
def graph_named(name):
    return GRAPHS[name]()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", GRAPHS)
def test_answers_pass_their_checks_on_any_number_of_threads(name, algorithm):
    with lg.threads(1):
        result = ALGORITHMS[algorithm](graph_named(name))
    result.verify()
    with lg.threads(3):
        again = ALGORITHMS[algorithm](graph_named(name))
    assert again.to_pandas().equals(result.to_pandas())
    assert type(result).__name__ in repr(result) and type(result).__name__ in result._repr_html_()
    assert result.summary() and "seconds" in result.trace.to_pandas()


COHESION = {
    name: lambda graph, name=name: ALGORITHMS[name](graph).to_pandas()
    for name in ("clustering", "fagiolo", "core_numbers", "label_propagation", "coloring", "matching", "coarsen")
} | {"truss": lambda graph: lg.k_truss(graph, 5).to_pandas()}


@pytest.mark.parametrize("algorithm", COHESION)
@pytest.mark.parametrize("name", ["rmat", "directed", "filtered", "edgeless", "empty"])
def test_compiled_forms_give_the_plain_answers_on_any_number_of_threads(name, algorithm):
    with lg.compiled(False):
        expected = COHESION[algorithm](graph_named(name))
    for threads in (1, 2, 7):
        with lg.compiled(True), samples.finely_divided(threads):
            assert COHESION[algorithm](graph_named(name)).equals(expected)


@pytest.mark.parametrize("name", GRAPHS)
def test_triangle_counts_pass_their_check(name):
    lg.verify.triangle_count(graph_named(name), lg.triangle_count(graph_named(name)))


def test_facebook_has_its_published_triangles_and_clustering(data):
    graph = lg.read(data / "snap" / "facebook_combined.txt")
    assert lg.triangle_count(graph) == 1_612_010
    assert lg.clustering(graph).values.mean() == pytest.approx(0.6055, abs=5e-5)


def test_wiki_vote_has_its_published_strong_component(data):
    graph = lg.read(data / "snap" / "wiki-Vote.txt")
    giant = graph.subgraph(lg.strongly_connected_components(graph).largest())
    assert (giant.n, giant.m, lg.triangle_count(graph)) == (1300, 39_456, 608_389)


@pytest.mark.parametrize("k", [4, 12, 25])
def test_trusses_of_a_skewed_graph_pass_their_check(k):
    graph = lg.generators.rmat(10, seed=3)
    truss = lg.k_truss(graph, k)
    assert 0 < truss.m < graph.m
    lg.verify.k_truss(graph, k, *truss.edges()[:2])


def test_a_truss_keeps_ids_weights_and_attributes():
    graph = lg.Graph.from_edges(list("abcc"), list("bcad"), [1, 2, 3, 4], attributes={"year": [5, 6, 7, 8]})
    assert lg.k_truss(graph, 3).to_pandas().values.tolist() == [["a", "b", 1, 5], ["a", "c", 3, 7], ["b", "c", 2, 6]]


def test_a_truss_keeps_the_data_of_the_vertices():
    graph = lg.Graph.from_edges(list("abcc"), list("bcad")).with_vertex_data(age=[5, 6, 7, 8])
    assert lg.k_truss(graph, 3).vertex_data.equals(graph.vertex_data)


def test_a_long_path_is_peeled_from_both_ends_a_round_at_a_time(form):
    cores = lg.core_numbers(lg.generators.path(501, shuffle=True))
    assert set(cores.values) == set(cores.trace["k"]) == {1} and cores.trace["peeled"].tolist() == [2] * 250 + [1]


def test_a_strip_of_tetrahedra_unravels_only_where_it_is_broken(form):
    strip = lg.generators.path(300).power(3)
    assert lg.k_truss(strip, 4).m == strip.m
    assert lg.k_truss(lg.generators.path(300).power(2), 4).m == 0


def test_a_crowd_of_far_vertices_waits_its_turn():
    rng = np.random.default_rng(0)
    u = np.concatenate([np.zeros(9000, int), rng.integers(1, 9001, 30_000)])
    v = np.concatenate([np.arange(1, 9001), rng.integers(1, 9001, 30_000)])
    graph = lg.Graph.from_edges(u, v, np.append(rng.random(9000) * 1e3, rng.random(30_000)), directed=True)
    assert np.array_equal(lg.shortest_paths(graph, 0).distances, csgraph.dijkstra(graph.to_scipy(), indices=0))


def detours(count, short_cut):
    """A chain of triangles, in each of which two arcs are shorter than the one."""
    first = 2 * np.arange(count)
    u, v = np.concatenate([first, first + 1, first]), np.concatenate([first + 1, first + 2, first + 2])
    return lg.Graph.from_edges(u, v, np.repeat([1, short_cut, 5], count), directed=True)


@pytest.mark.parametrize("short_cut", [1, -3])
def test_a_chain_of_detours_takes_linear_work(short_cut):
    paths = lg.shortest_paths(detours(1000, short_cut), 0)
    assert paths.distances[-1] == 1000 * (1 + short_cut)
    assert paths.trace["frontier"].sum() < 10 * 2000


def test_a_negative_cycle_is_named_by_one_of_its_edges():
    u, v = np.append(np.arange(3000), 7), np.append(np.arange(1, 3001), 6)
    graph = lg.Graph.from_edges(u, v, np.append(np.ones(3000), -2), directed=True)
    with pytest.raises(lg.NegativeCycleError, match=r"\((6, 7|7, 6)\) lies on a negative cycle"):
        lg.shortest_paths(graph, 0)
    assert lg.shortest_paths(graph, 8).distances[-1] == 2992


@pytest.mark.parametrize("cycle", [1, 3])
@pytest.mark.parametrize("shuffle", [False, True])
def test_a_chain_of_cycles_falls_apart_in_few_rounds(cycle, shuffle):
    n = 9000
    number, first = np.random.default_rng(0).permutation(n) if shuffle else np.arange(n), np.arange(0, n, cycle)
    u, v = np.append(np.arange(n - 1), first + cycle - 1), np.append(np.arange(1, n), first)
    parts = lg.strongly_connected_components(lg.Graph.from_edges(number[u], number[v], directed=True))
    assert parts.count == n // cycle and parts.trace["undecided"].sum() < 15 * n
    parts.verify()


@pytest.mark.parametrize("options", [{"damping": 1}, {"tol": 1e-9, "iterations": 3}, {"tol": 1e-300}])
def test_pagerank_that_does_not_converge_is_an_error(options):
    with pytest.raises(lg.ConvergenceError, match="did not reach tol"):
        lg.pagerank(lg.generators.path(3), **options)


def test_the_linkage_is_scipys():
    distances = pdist(np.random.default_rng(0).random((40, 2)))
    parts, expected = lg.single_linkage(lg.Graph(squareform(distances)), clusters=5), hierarchy.linkage(distances)
    assert np.array_equal(parts.linkage, expected)
    flat = hierarchy.fcluster(expected, 5, "maxclust").tolist()
    assert parts.labels.tolist() == [flat.index(label) for label in flat]


def test_a_dendrogram_joins_the_components_above_everything_else():
    linkage = lg.single_linkage(lg.Graph.from_edges([0, 2, 3], [1, 3, 4], [1, 3, np.inf], n=6)).linkage
    assert hierarchy.is_valid_linkage(linkage) and linkage[:, 2].tolist() == [1, 3, 6, 6, 6]
    assert sorted(hierarchy.dendrogram(linkage, no_plot=True)["leaves"]) == list(range(6))


def weighing(weight):
    return lg.Graph.from_edges(["a", "b"], ["b", "c"], [1.0, weight], directed=True)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: lg.shortest_paths(weighing(1), "z"), "'z'"),
        (lambda: lg.shortest_paths(weighing(-np.inf), "a"), r"\('b', 'c'\) weighs -inf"),
        (lambda: lg.pagerank(weighing(-1), weighted=True), r"\('b', 'c'\) weighs -1"),
        (lambda: lg.pagerank(weighing(1e-320), weighted=True), "vertex 'b' are too extreme"),
        (lambda: lg.pagerank(weighing(1), damping=1.5), "damping"),
        (lambda: lg.pagerank(weighing(1), tol=np.nan), "tol"),
        (lambda: lg.pagerank(weighing(1), iterations=-1), "iterations"),
        (lambda: lg.betweenness(weighing(1), sources=["z"]), "'z'"),
        (lambda: lg.clustering(weighing(1), definition="other"), "fagiolo"),
        (lambda: lg.k_truss(weighing(1), 2.5), "k must"),
        (lambda: lg.label_propagation(weighing(1), iterations=None), "iterations"),
        (lambda: lg.coloring(weighing(1), seed="x"), "seed"),
        (lambda: lg.single_linkage(weighing(1), clusters=4), "from 1 .* to 3"),
        (lambda: lg.single_linkage(weighing(1), clusters=1, threshold=1), "not both"),
        (lambda: lg.single_linkage(weighing(1), threshold=np.nan), "threshold"),
        (lambda: lg.single_linkage(weighing(-1)).linkage, r"\('b', 'c'\) weighs -1"),
        (lambda: lg.triangle_count(np.eye(2)), "expected a lagraphpy Graph"),
    ],
)
def test_bad_input_names_its_cause(call, complaint):
    with pytest.raises(lg.GraphError, match=complaint):
        call()
