"""Modularity is NetworkX's, and Leiden's communities are connected, good and the same however they are computed."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.algebra import Grouping
from tests import samples
from tests.algorithms.test_against_networkx import graphs

RESOLUTIONS = st.sampled_from([0, 0.3, 1, 1, 2.5])
# The mean modularity of five runs of igraph 1.0's community_leiden("modularity"), with the weights.
IGRAPH = {
    "mtx/karate.mtx": 0.4198,
    "metis/lesmis.graph": 0.5667,
    "csv/asoiaf-book1-edges.csv": 0.5164,
    "mtx/ca-netscience.mtx": 0.8484,
    "metis/power.graph": 0.9386,
    "metis/PGPgiantcompo.graph": 0.8856,
    "snap/facebook_combined.txt": 0.8357,
}


def as_sets(labels):
    return [set(np.flatnonzero(labels == label).tolist()) for label in np.unique(labels)]


@given(graphs(), RESOLUTIONS, st.integers(1, 5))
def test_modularity_is_networkx_s(graph, resolution, count):
    labels, H = np.random.default_rng(count).integers(0, count, graph.n), graph.to_networkx()
    expected = nx.community.modularity(H, as_sets(labels), resolution=resolution) if H.size("weight") else 0
    assert lg.modularity(graph, labels, resolution=resolution) == pytest.approx(expected)
    lg.verify.modularity(graph, labels, expected, resolution=resolution)


def test_modularity_takes_communities_in_any_form():
    G = lg.Graph.from_edges(list("abcdefc"), list("bcaefdd"))
    named = dict(zip("fedcba", "xxxyyy", strict=True))
    parts = lg.leiden(G := G.with_vertex_data(club=named, age={"a": 3}))
    forms = [parts, named, "club", pd.Series(named), list("pppqqq"), [list("abc"), [], list("def")]]
    forms += [(set(part) for part in ("abc", "def")), [parts.containing("a"), parts.containing("f")]]
    assert [lg.modularity(G, form) for form in forms] == pytest.approx([5 / 14] * len(forms))
    for column, complaint in (("age", "'b' has no value"), ("team", "it has 'club'")):
        with pytest.raises(lg.GraphError, match=complaint):
            lg.modularity(G, column)
    with pytest.raises(lg.GraphError, match="'f' is in no community"):
        lg.modularity(G, [set("abc"), set("de")])
    with pytest.raises(lg.GraphError, match="'c' is in two communities"):
        lg.modularity(G, [set("abc"), set("cdef")])


@given(graphs(), RESOLUTIONS, st.integers(0, 9))
def test_communities_are_connected_and_no_two_would_gain_by_merging(graph, resolution, seed):
    parts, H = lg.leiden(graph, resolution=resolution, seed=seed), graph.to_networkx()
    parts.verify()
    for community in as_sets(parts.labels):
        assert nx.is_connected(H.subgraph(community).to_undirected())
        assert parts.labels[min(community)] == min(community)


@settings(max_examples=25)
@given(graphs(weights=(0, 1e-300, 0.1, 0.7, 1, 1e300)), st.integers(0, 9))
def test_the_plain_and_compiled_forms_agree(graph, seed):
    with lg.compiled(False):
        plain = lg.leiden(graph, seed=seed)
    with lg.compiled(True):
        assert np.array_equal(lg.leiden(graph, seed=seed).labels, plain.labels)
    plain.verify()


@pytest.mark.parametrize("name", ["directed-rmat", "unweighted-grid", "star"])
def test_a_seed_has_one_answer_on_any_number_of_threads(name):
    graph = samples.large(name)
    with lg.compiled(False):
        plain = lg.leiden(graph, seed=3, iterations=1)
    plain.verify()
    for count in (1, 2, 7):
        with lg.compiled(True), lg.threads(count):
            assert np.array_equal(lg.leiden(graph, seed=3, iterations=1).labels, plain.labels)


def test_planted_communities_are_found_and_a_filter_hides_the_rest():
    rng, u = np.random.default_rng(0), np.arange(600).repeat(12)
    noise = rng.random(len(u)) < 0.3
    v = np.where(noise, rng.integers(0, 600, len(u)), u // 50 * 50 + rng.integers(0, 50, len(u)))
    G = lg.Graph.from_edges(u, v, attributes={"noise": noise})
    assert np.array_equal(lg.leiden(G).labels, np.arange(600) // 50 * 50)
    assert lg.leiden(G.filter("noise == 0")).modularity == pytest.approx(11 / 12, abs=1e-3)
    assert [lg.leiden(G, resolution=value).count for value in (0, 1e6)] == [1, 600]


def test_weights_decide_and_their_unit_does_not():
    for unit in (1, 1e-320, 1e307):
        ring = lg.Graph.from_edges(range(6), [1, 2, 3, 4, 5, 0], unit * np.array([1.0, 9, 1, 9, 1, 9]))
        assert lg.leiden(ring).labels.tolist() == [0, 1, 1, 3, 3, 0]


def test_seeds_differ_and_more_iterations_never_do_worse():
    G = lg.generators.grid(20, 20, weighted=False)
    scores = [lg.leiden(G, iterations=count).modularity for count in (1, 2, 4)]
    assert scores == sorted(scores) and scores[0] < scores[-1]
    assert not np.array_equal(lg.leiden(G, seed=1).labels, lg.leiden(G, seed=2).labels)


@pytest.mark.parametrize("name", IGRAPH)
def test_modularity_is_within_a_hundredth_of_igraph_s(data, name):
    assert lg.leiden(lg.read(data / name)).modularity >= 0.99 * IGRAPH[name]


@pytest.mark.parametrize("weight", [-1, np.inf])
def test_a_weight_that_is_no_strength_is_refused_by_name(weight):
    G = lg.Graph.from_edges(["a", "b"], ["b", "c"], [1, weight])
    for call in (lg.leiden, lambda G: lg.modularity(G, [0, 0, 0])):
        with pytest.raises(lg.GraphError, match=r"\('b', 'c'\) weighs"):
            call(G)


@pytest.mark.parametrize("options", [{"resolution": -1}, {"resolution": np.nan}, {"seed": 0.5}, {"iterations": 0}])
def test_bad_options_are_refused(options):
    with pytest.raises(lg.GraphError, match=next(iter(options))):
        lg.leiden(lg.generators.path(3), **options)


def test_a_grouping_refuses_what_its_loops_could_not_read(form):
    G, each = lg.generators.path(4, weighted=False), np.arange(4)
    with pytest.raises(lg.GraphError, match="outside"):
        Grouping(G.pattern, G.degrees, each + 1, price=1, priority=each)
    groups = Grouping(G.pattern, G.degrees, each, price=0.1, priority=each)
    for call in (groups.best_moves, lambda wrong: groups.make_independent(([0], wrong, [1]))):
        with pytest.raises(lg.GraphError, match="outside"):
            call([4])


def test_the_checks_refuse_wrong_communities():
    G = lg.Graph.from_edges(list("abcdefc"), list("bcaefdd"))
    with pytest.raises(lg.VerificationError, match="'a' and 'c' would gain by merging"):
        lg.verify.communities(G, [0, 0, 2, 3, 3, 3])
    with pytest.raises(lg.VerificationError, match="joins vertices 'a' and 'f'"):
        lg.verify.communities(G, [0, 0, 0, 3, 3, 0])
    parts = lg.leiden(G)
    parts.modularity += 1e-6
    with pytest.raises(lg.VerificationError, match="modularity"):
        parts.verify()
