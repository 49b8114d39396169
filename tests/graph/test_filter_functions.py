"""Filters written as Python functions, and the products that read a filter without building it."""

import datetime
import math
import pickle
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles
from tests.graph.test_filters import GRAPH, rows
from tests.samples import THREADS, finely_divided, graphs, large

LIMIT = 1


@pytest.mark.parametrize(
    "function",
    [
        lambda count, weight: count > 0 and weight <= 0.5,
        lambda open: not open,
        lambda count: count == 2**53 + 1,
        lambda weight, *, count, least=0.6: math.sqrt(weight) > least or count <= LIMIT,
        lambda count: count % 2,
        lambda: False,
    ],
)
def test_a_function_keeps_the_edges_that_python_would(form, function):
    code = function.__code__
    names = [name for name in code.co_varnames if name != "least"]
    expected = [row for row in rows(GRAPH) if function(**{name: row[name] for name in names})]
    with finely_divided(7):
        assert rows(GRAPH.filter(function)) == expected


@given(st.floats(-1, 2), st.integers(-1, 3), st.integers(1, 3))
def test_values_may_be_given_by_keyword(form, most, least, last):
    def wanted(weight, count, day, most, least, last):
        return weight <= most and count >= least and day <= last

    values = {"most": most, "least": least, "last": datetime.date(2024, 1, last)}
    expected = [row for row in rows(GRAPH) if wanted(row["weight"], row["count"], row["day"], **values)]
    assert rows(GRAPH.filter(wanted, **values)) == expected


def test_a_function_sees_its_variables_as_they_were_at_the_call(form):
    cutoff, kept = 0, []
    for cutoff in (0.0, 0.5):
        kept.append(GRAPH.filter(lambda weight: weight <= cutoff))  # noqa: B023
    cutoff = 9
    assert [rows(graph) for graph in kept] == [rows(GRAPH.filter(f"weight <= {limit}")) for limit in (0, 0.5)]


def test_narrow_attributes_do_not_overflow_and_float32_is_not_rounded_again(form):
    graph = lg.Graph.from_edges([0, 1], [1, 2], np.float32([0.1, 0.05]), attributes={"count": [100, 3]})
    assert graph.filter(lambda count: count * count > 5000).edges()[0].tolist() == [0]
    assert graph.filter(lambda weight: weight <= 0.1).edges()[0].tolist() == [1]


def test_an_unweighted_edge_weighs_one(form):
    assert lg.generators.path(4, weighted=False).filter(lambda weight: weight == 1).m == 3


def test_a_sweep_by_keyword_compiles_once():
    code = """import lagraphpy as lg
from numba.core import event
G = lg.generators.path(9)
with lg.compiled(True):
    for cutoff in (0.1, 0.5, 0.9):
        with event.install_recorder("numba:compile") as compilations:
            G.filter(lambda weight, cutoff: weight < cutoff, cutoff=cutoff)
        print(len(compilations.buffer) > 0)
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == ["True", "False", "False"]


TABLE = {0: True}


@pytest.mark.parametrize(
    ("function", "values", "message"),
    [
        (lambda cuont: cuont > 0, {}, "'cuont' .* none of the edges' attributes, which are 'weight', 'count'"),
        (lambda count: count > 0, {"cutoff": 1}, "no parameter 'cutoff'"),
        (lambda count: TABLE[count], {}, "TABLE is a dict. It must take numbers"),
        (lambda count: None, {}, "return"),
        (lambda count: (1, 2)[count], {}, "failed.*IndexError"),
        ("count > 0", {"cutoff": 1}, "only a filter that is a function takes values"),
    ],
)
def test_a_bad_filter_gets_a_short_error(form, function, values, message):
    with pytest.raises(lg.GraphError, match=message) as caught:
        GRAPH.filter(function, **values)
    assert len(str(caught.value)) < 450


def test_text_is_sent_to_a_condition():
    graph = lg.Graph.from_edges([0], [1], attributes={"kind": ["rail"]})
    with pytest.raises(lg.GraphError, match=r'edge\("kind"\) =='):
        graph.filter(lambda kind: kind == "rail")


def rebuilt(graph):
    """The same graph, with a matrix of its own."""
    return pickle.loads(pickle.dumps(graph))


@given(graphs(min_vertices=1), THREADS, st.integers(0, 99), st.sampled_from(["auto", "push", "pull"]))
def test_searches_and_sets_of_a_filtered_graph_are_the_sequential_ones(form, graph, threads, seed, direction):
    u, v, _ = graph.edges()
    marks = np.random.default_rng(seed).integers(0, 2, len(u))
    graph = lg.Graph.from_positions(u, v, ids=graph.ids, directed=graph.directed, attributes={"mark": marks})
    right = lg.Graph.from_positions(u[marks > 0], v[marks > 0], ids=graph.ids, directed=graph.directed)
    with finely_divided(threads):
        kept = graph.filter("mark > 0")
        tree = lg.bfs(kept, graph.ids[0], direction=direction)
        chosen = lg.maximal_independent_set(kept, seed=seed)
        assert kept.degrees.tolist() == right.degrees.tolist()
        assert np.array_equal(kept.edges()[:2], right.edges()[:2])
    assert (tree.levels.tolist(), tree.parents.tolist()) == oracles.bfs(right, [0])
    assert set(np.flatnonzero(chosen.mask)) == oracles.greedy_set(right, lg.algebra.priorities(graph.n, seed).tolist())


@pytest.mark.parametrize("share", [0.01, 0.3, 0.9])
def test_searches_and_sets_build_no_filtered_matrix(share):
    def answers(graph):
        sets = [lg.maximal_independent_set(graph, method=method).mask for method in ("luby-av", "luby-a")]
        trees = [lg.bfs(graph, hub, direction=direction).parents for direction in ("auto", "push", "pull")]
        return [*sets, *trees, lg.maximal_independent_set(graph, include=[hub], priority=graph.degrees).mask]

    hub = int(large("rmat").degrees.argmax())
    with lg.compiled(True):
        kept = large("rmat").filter(lambda weight, share: weight < share, share=share)
        found = answers(kept)
        assert not kept.pattern.built
        assert np.array_equal(found, answers(rebuilt(kept)))
        assert kept.pattern.built
