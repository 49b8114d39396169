"""The backend beside NetworkX itself: the same values, types and exceptions."""

import inspect
import math
import pickle
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy.nx_backend.info import NOTES
from lagraphpy.nx_backend.interface import BackendInterface
from lagraphpy.nx_backend.offers import OFFERS

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "ignore:Note. conversions to backend graphs")

NODES = [3, "a", (0, 1), 0, -2.5, frozenset([1]), 1, "z"]
WEIGHTS = [st.integers(0, 3), st.integers(-1, 9), st.sampled_from([0.0, 0.25, 1.5, 4.0])]


@st.composite
def graphs(draw, kinds=(nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph), nodes=NODES):
    G = draw(st.sampled_from(kinds))(title="t")
    G.add_nodes_from(draw(st.permutations(nodes))[draw(st.integers(0, len(nodes))) :], color="red")
    weights, loops = draw(st.sampled_from(WEIGHTS)), draw(st.booleans())
    random = draw(st.randoms(use_true_random=False))
    for _ in range(draw(st.integers(0, 3 * len(G)))):
        u, v = random.choice(list(G)), random.choice(list(G))
        if loops or u != v:
            G.add_edge(u, v, weight=draw(weights), cost=draw(st.integers(1, 4)), kind=random.choice("xy"))
    return G


def calls(G, a, b):
    """Calls with one right answer, as (name, keywords); a and b may be nodes."""
    halves, amounts = [set(list(G)[::2]), list(G)[1::2]], {node: 1 + k % 3 for k, node in enumerate(G)}
    for name in NOTES:
        needed = [p.name for p in OFFERS[name].signature.parameters.values() if p.default is p.empty][1:]
        if not name.startswith(("maximal", "leiden")):
            known = {"source": a, "n": a, "target": b, "sources": [a, b], "distance": 2, "k": 3, "communities": halves}
            yield name, {parameter: known[parameter] for parameter in needed}
    for ends in ({"source": a}, {"target": b}, {"source": a, "target": b}):
        for options in ({}, {"weight": "cost"}, {"weight": "weight", "method": "bellman-ford"}):
            yield "shortest_path_length", ends | options
    for cutoff in (-1, 1.5):
        yield "single_source_shortest_path_length", {"source": a, "cutoff": cutoff}
        yield "single_source_dijkstra_path_length", {"source": a, "cutoff": cutoff}
    for nodes in (a, [b, a, "absent"]):
        yield "triangles", {"nodes": nodes}
        yield "clustering", {"nodes": nodes}
        yield "harmonic_centrality", {"nbunch": nodes}
        yield "harmonic_centrality", {"nbunch": [a, b], "sources": nodes}
    for options in ({"u": a}, {"wf_improved": False}):
        yield "closeness_centrality", options
    yield "edge_betweenness_centrality", {"k": 2, "seed": 5, "normalized": False}
    yield "eigenvector_centrality", {"weight": "cost", "nstart": amounts, "tol": 1e-3}
    yield "katz_centrality", {"alpha": 0.04, "beta": amounts, "weight": "cost", "nstart": amounts, "normalized": False}
    yield "katz_centrality", {"beta": {a: 1}, "max_iter": 3}
    yield "jaccard_coefficient", {"ebunch": [(a, b), (b, b), (a, b)]}
    yield "modularity", {"communities": halves, "weight": None, "resolution": 0.5}
    yield "modularity", {"communities": [*halves, {a}]}
    for endpoints in (False, True):
        yield "betweenness_centrality", {"k": 2, "seed": 5, "endpoints": endpoints, "normalized": endpoints}
        yield "betweenness_centrality", {"normalized": not endpoints, "endpoints": endpoints}
    yield "pagerank", {"personalization": {a: 2, b: 1}, "weight": "cost", "alpha": 0.6}
    yield "pagerank", {"weight": None, "max_iter": 3}
    yield "maximum_spanning_edges", {"weight": "cost", "keys": False, "data": False}
    yield "minimum_spanning_tree", {"weight": "absent"}


def function(name):
    return getattr(nx, name, None) or getattr(nx.community, name)


def outcome(name, G, options, backend):
    """Return what a call gave, in a form to compare, or the type of its exception."""
    try:
        answer = function(name)(G, **options, backend=backend)
        if isinstance(answer, nx.Graph):
            return type(answer), answer.graph, list(answer.nodes.items()), nx.to_dict_of_dicts(answer)
        if not isinstance(answer, Iterator):
            return answer
        items = list(answer)
    except Exception as error:
        return KeyError if isinstance(error, KeyError) else type(error)
    if name == "jaccard_coefficient" and not options:
        return sorted((sorted(map(repr, pair)), score) for *pair, score in items)
    if name == "strongly_connected_components":
        return set(map(frozenset, items))
    return list(map(set, items)) if name == "bfs_layers" else items


def require_same(ours, theirs, call):
    assert not isinstance(ours, np.generic), call
    if isinstance(theirs, dict):
        assert type(ours) is dict and ours.keys() == theirs.keys(), call
        for key in theirs:
            require_same(ours[key], theirs[key], call)
    elif isinstance(theirs, float):
        assert type(ours) is float and ours == pytest.approx(theirs, abs=1e-9, nan_ok=True), call
    else:
        assert ours == theirs, call


def compare(G, ours, a, b):
    negative = any(weight < 0 for *_, weight in G.edges(data="weight"))
    for name, options in calls(G, a, b):
        if BackendInterface.can_run(name, (ours,), options) is not True:
            unsigned = "dijkstra" in name or name == "modularity"
            assert (negative and unsigned) or (name == "transitivity" and G.is_directed()), name
        elif not (negative and name == "pagerank"):
            theirs = outcome(name, G, options, "networkx")
            require_same(outcome(name, ours, options, "lagraphpy"), theirs, (name, options))


@settings(max_examples=40)
@given(graphs(), st.sampled_from(NODES), st.sampled_from(NODES))
def test_a_networkx_graph_gets_networkx_answers(G, a, b):
    compare(G, G, a, b)


@settings(max_examples=20)
@given(graphs((nx.Graph, nx.DiGraph), list("abcdefg")), st.sampled_from("abc"), st.sampled_from("cdz"))
def test_our_own_graph_gets_the_answers_of_its_networkx_form(G, a, b):
    ours = lg.Graph.from_networkx(G)
    compare(ours.to_networkx(), ours, a, b)


@given(graphs((nx.Graph,)), st.integers(0, 9))
def test_sets_and_matchings_are_maximal(G, seed):
    assert nx.is_maximal_matching(G, nx.maximal_matching(G, backend="lagraphpy"))
    if len(G):
        chosen = nx.maximal_independent_set(G, seed=seed, backend="lagraphpy")
        assert type(chosen) is list and chosen == nx.maximal_independent_set(G, seed=seed, backend="lagraphpy")
        assert nx.is_dominating_set(G, chosen) and all(u == v for u, v in G.subgraph(chosen).edges)


def test_leiden_finds_communities_by_node_and_adds_up_parallel_edges():
    ring = nx.MultiGraph(nx.cycle_graph(NODES[:6]))
    ring.add_edges_from([(3, frozenset([1])), ("a", (0, 1)), (0, -2.5)] * 5)
    expected = [{3, frozenset([1])}, {"a", (0, 1)}, {0, -2.5}]
    assert nx.community.leiden_communities(ring, weight=None, seed=1, backend="lagraphpy") == expected
    assert "level" in BackendInterface.can_run("leiden_communities", (ring,), {"max_level": 1})


def test_text_is_no_weight():
    G = lg.Graph.from_edges([0, 1], [1, 2], attributes={"kind": ["rail", "road"]})
    for name in ("pagerank", "minimum_spanning_tree", "katz_centrality", "leiden_communities"):
        assert "not ints or floats" in BackendInterface.can_run(name, (G,), {"weight": "kind"})


def test_our_own_graph_needs_no_backend_keyword():
    G = lg.Graph.from_edges(["a", "c"], ["b", "d"], [2, 5])
    assert list(nx.connected_components(G)) == [{"a", "b"}, {"c", "d"}]
    assert repr(nx.single_source_dijkstra_path_length(G, "b")) == "{'b': 0, 'a': 2}"
    with nx.config(fallback_to_nx=True):
        assert nx.is_bipartite(G)


def test_parameters_and_defaults_are_networkx_s():
    assert OFFERS.keys() == NOTES.keys()
    for name, offer in OFFERS.items():
        theirs = list(inspect.signature(function(name).orig_func).parameters.values())
        assert [(p.name, p.default) for p in offer.signature.parameters.values()] == [
            (p.name, p.default) for p in theirs
        ]


@pytest.mark.parametrize("weight", [-1, math.inf, math.nan, None, "3", Fraction(1, 3), 2**53, 2**70])
def test_dijkstra_declines_weights_that_it_would_get_wrong(weight):
    G = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": weight})])
    assert isinstance(BackendInterface.can_run("single_source_dijkstra_path_length", (G, 0), {}), str)
    with pytest.raises(NotImplementedError):
        nx.single_source_dijkstra_path_length(G, 0, backend="lagraphpy")


def test_a_forest_tells_apart_integers_that_a_double_would_not():
    G = nx.Graph([(0, 1, {"weight": 2**60 + 2}), (0, 2, {"weight": 2**60 + 1}), (1, 2, {"weight": 2**60})])
    assert list(nx.minimum_spanning_edges(G, data=False, backend="lagraphpy")) == [(1, 2), (0, 2)]
    G.add_edge(2, 3, weight=0.5)
    assert "too large" in BackendInterface.can_run("minimum_spanning_tree", (G,), {})


def test_with_priority_only_a_large_graph_is_converted():
    small, large = nx.path_graph(100), nx.path_graph(60_000)
    with nx.config.backend_priority(algos=["lagraphpy"]):
        assert nx.is_connected(small) and nx.is_connected(large)
    assert ["backends" in G.__networkx_cache__ for G in (small, large)] == [False, True]
    assert "part of the graph" in BackendInterface.should_run("single_source_shortest_path_length", (large, 0, 2), {})


def test_answers_follow_changes_to_a_graph_and_to_the_graph_behind_a_view():
    G = nx.path_graph(4)
    view = G.subgraph([0, 1, 2])
    assert [nx.number_connected_components(H, backend="lagraphpy") for H in (G, view)] == [1, 1]
    G.remove_edge(0, 1)
    assert [nx.number_connected_components(H, backend="lagraphpy") for H in (G, view)] == [2, 2]
    assert nx.number_connected_components(pickle.loads(pickle.dumps(G)), backend="lagraphpy") == 2


def test_a_view_of_a_multigraph_has_only_its_own_edges():
    view = nx.MultiGraph([(0, 1), (0, 1), (1, 2), (2, 0)]).edge_subgraph([(0, 1, 1), (1, 2, 0)])
    assert list(nx.minimum_spanning_edges(view, data=False, backend="lagraphpy")) == [(0, 1, 1), (1, 2, 0)]


def test_importing_networkx_finds_the_backend_and_loads_no_graphblas():
    code = "import sys, networkx as nx; print('lagraphpy' in nx.pagerank.backends, 'graphblas' in str([*sys.modules]))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["True", "False"]
