import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles
from tests.samples import LARGE, THREADS, finely_divided, graphs, large

METHODS = ["luby-av", "luby-a", "luby-b"]


def expected(graph, method, seed):
    def draw(round):
        return lg.algebra.priorities(graph.n, seed, round).tolist()

    return oracles.greedy_set(graph, draw(0)) if method == "luby-av" else oracles.luby(graph, method, draw)


def members(chosen):
    return set(np.flatnonzero(chosen.mask).tolist())


@pytest.mark.parametrize("method", METHODS)
@given(graphs(), THREADS, st.integers())
def test_the_set_is_the_sequential_one(form, method, graph, threads, seed):
    with finely_divided(threads):
        chosen = lg.maximal_independent_set(graph, method=method, seed=seed)
    assert members(chosen) == expected(graph, method, seed)
    assert sum(chosen.trace["selected"]) == len(chosen)
    chosen.verify()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", [name for name in LARGE if "weights" not in name and "ing-path" not in name])
def test_large_graphs_give_the_sequential_set(form, name, method):
    right = expected(large(name), method, 3)
    for threads in (1, 2, 7) if form == "compiled" else (2,):
        with lg.threads(threads):
            chosen = lg.maximal_independent_set(large(name), method=method, seed=3)
        assert members(chosen) == right
        trace = chosen.trace
        assert trace[0].undecided == large(name).n
        assert (np.diff(trace["undecided"]) <= -trace["selected"][:-1]).all()


@given(graphs(), st.integers(0, 2**32), st.integers(3, 20))
def test_mostly_isolated_vertices_leave_the_set_and_the_trace_as_they_are(form, small, seed, spread):
    n = spread * small.n + 1
    places = np.random.default_rng(seed).permutation(n)
    graph = lg.Graph.from_edges(places[small.pattern.row_indices()], places[small.pattern.indices], n=n)
    chosen = lg.maximal_independent_set(graph, seed=seed)
    assert members(chosen) == expected(graph, "luby-av", seed)
    among_all = lg.maximal_independent_set(graph, seed=seed, candidates=np.ones(n, bool))
    for column in ("undecided", "candidates", "selected"):
        assert chosen.trace[column].tolist() == among_all.trace[column].tolist()


@given(graphs(min_vertices=1), st.sampled_from(METHODS), st.data())
def test_priority_candidates_and_include_follow_the_greedy_rule(form, graph, method, data):
    values = st.sampled_from([-np.inf, 0.0, 1.0, np.inf])
    priority = data.draw(st.lists(values, min_size=graph.n, max_size=graph.n))
    candidates, wanted = (data.draw(st.sets(st.integers(0, graph.n - 1))) for _ in range(2))
    include = oracles.greedy_set(graph, priority[::-1], wanted)
    sets = {"candidates": graph.ids[list(candidates)], "include": graph.ids[list(include)]}
    chosen = lg.maximal_independent_set(graph, priority=priority, **sets)
    assert members(chosen) == oracles.greedy_set(graph, priority, candidates, include)
    other = members(lg.maximal_independent_set(graph, method=method, **sets))
    assert include <= other <= include | candidates
    assert other == oracles.greedy_set(graph, [v not in other for v in range(graph.n)], candidates, include)


@pytest.mark.parametrize("name", ["rmat", "directed-rmat", "grid"])
def test_a_given_priority_is_followed_through_every_window(form, name):
    graph = large(name)
    candidates = np.arange(graph.n) % 5 > 0
    chosen = lg.maximal_independent_set(graph, priority=graph.degrees, candidates=candidates)
    assert members(chosen) == oracles.greedy_set(graph, graph.degrees.tolist(), np.flatnonzero(candidates).tolist())


def test_a_priority_that_rises_along_a_path_keeps_the_windows_small(form):
    n = 6000
    chosen = lg.maximal_independent_set(lg.generators.path(n), priority=np.arange(n))
    assert chosen.ids.tolist() == list(range(0, n, 2))
    assert chosen.trace["candidates"].sum() < 100 * n


def test_priorities_may_be_keyed_by_id():
    graph = lg.Graph.from_edges(["a", "b"], ["b", "c"])
    assert list(lg.maximal_independent_set(graph, priority={"c": 2, "b": 1, "a": 3})) == ["b"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"include": ["b", "c"]}, r"not independent.*\('b', 'c'\)"),
        ({"priority": [0, np.nan, 1]}, "vertex 'b' is NaN"),
        ({"priority": [0, 1]}, "must have 3 values"),
        ({"priority": {"a": 1}}, "no value for vertex 'b'"),
        ({"priority": [0, 1, 2], "method": "luby-a"}, "luby-av"),
        ({"candidates": ["z"]}, "no vertex 'z'"),
        ({"seed": 0.5}, "seed must be an integer"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(lg.GraphError, match=message):
        lg.maximal_independent_set(lg.Graph.from_edges(["a", "b"], ["b", "c"]), **options)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["rmat", "directed-rmat", "grid"])
def test_the_rounds_are_the_same_in_both_forms_and_on_any_threads(name, method):
    traces = []
    for compiled, threads in (False, 1), (True, 1), (True, 7):
        with lg.compiled(compiled), lg.threads(threads):
            traces.append([row[:3] for row in lg.maximal_independent_set(large(name), method=method).trace])
    assert traces[0] == traces[1] == traces[2]


@given(graphs(), THREADS, st.data())
def test_tied_values_of_ones_own_go_to_the_least_position(form, graph, threads, data):
    r = data.draw(st.lists(st.sampled_from([-1.5, 0.0, 2.0]), min_size=graph.n, max_size=graph.n))
    with finely_divided(threads):
        election = lg.algebra.Election(graph.undirected_view)
        election.stand(np.array(r))
        while election.standing:
            election.round()
    assert set(np.flatnonzero(election.chosen)) == oracles.greedy_set(graph, r)
