"""The textbook algorithms against sequential definitions, and against the default methods."""

import inspect
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles, samples

gb = pytest.importorskip("graphblas")

undirected = samples.graphs().filter(lambda graph: not graph.directed)


def members(vector):
    positions, values = vector.to_coo()
    assert values.dtype == bool and values.all()
    return set(positions.tolist())


def upper_edges(forest):
    assert forest.isequal(forest.T)
    return list(zip(*(part.tolist() for part in forest.select("triu").new().to_coo()), strict=True))


@given(samples.graphs(min_vertices=1), st.data(), st.booleans())
def test_bfs_follows_arcs_to_the_least_parents(graph, data, pulls):
    A, source = graph.matrix, data.draw(st.integers(0, graph.n - 1))
    found = lg.textbook.bfs(A, source, A.T.new() if pulls else None)
    for vector, expected in zip(found, oracles.bfs(graph, [source]), strict=True):
        assert vector.to_dict() == {v: x for v, x in enumerate(expected) if x >= 0}


@given(undirected)
def test_fastsv_labels_by_the_least_position(graph):
    assert lg.textbook.fastsv(graph.matrix).to_dict() == dict(enumerate(oracles.components(graph)))


@given(undirected, st.integers(0, 9))
def test_luby_gives_the_greedy_set_of_its_seed(graph, seed):
    expected = oracles.greedy_set(graph, lg.algebra.priorities(graph.n, seed))
    assert members(lg.textbook.luby(graph.matrix, seed=seed)) == expected


@given(undirected, st.data(), st.sampled_from([list, np.array, gb.Vector.from_dense]))
def test_luby_breaks_ties_of_priority_by_position(graph, data, kind):
    values = data.draw(st.sampled_from([samples.WEIGHTS[name] for name in ("int32", "int64", "float64")]))
    priority = data.draw(st.lists(values, min_size=graph.n, max_size=graph.n))
    assert members(lg.textbook.luby(graph.matrix, kind(priority))) == oracles.greedy_set(graph, priority)


def test_luby_sees_only_the_edges_that_are_kept():
    graph = samples.large("ssca2")
    u, v, w = graph.edges()
    light = lg.Graph.from_edges(u[w < 0.3], v[w < 0.3], n=graph.n)
    keep = gb.select.register_anonymous(lambda weight, i, j, thunk: weight < 0.3)
    expected = oracles.greedy_set(light, lg.algebra.priorities(graph.n))
    assert members(lg.textbook.luby(graph.matrix, keep=keep)) == expected


@given(undirected, st.sampled_from(["csr", "csc"]))
def test_boruvka_orders_edges_by_weight_and_ends(graph, layout):
    A = gb.Matrix.ss.import_any(**graph.matrix.ss.export(layout))
    forest = lg.textbook.boruvka(A)
    assert forest.dtype == A.dtype
    assert upper_edges(forest) == oracles.forest(graph)


@pytest.mark.parametrize("name", ["rmat", "equal-weights", "infinite-weights", "small-components", "unweighted-grid"])
def test_the_answers_are_those_of_the_default_methods(name):
    graph = samples.large(name)
    A, source = graph.matrix, int(graph.degrees.argmax())
    levels, parents = lg.textbook.bfs(A, source, A)
    tree = lg.bfs(graph, source)
    assert np.array_equal(levels.to_dense(-1), tree.levels) and np.array_equal(parents.to_dense(-1), tree.parents)
    assert np.array_equal(lg.textbook.fastsv(A).to_dense(), lg.connected_components(graph).labels)
    assert np.array_equal(lg.textbook.luby(A).to_dense(False), lg.maximal_independent_set(graph).mask)
    assert upper_edges(lg.textbook.boruvka(A)) == list(zip(*lg.minimum_spanning_forest(graph).edges, strict=True))
    assert A.isequal(graph.matrix)


def test_a_file_runs_when_it_is_copied_out_and_changed():
    text = inspect.getsource(inspect.getmodule(lg.textbook.boruvka))
    exec(text.replace("weights = w[edges]", "weights = -w[edges]"), notebook := {})
    graph = samples.large("ssca2")
    assert upper_edges(notebook["boruvka"](graph.matrix)) == oracles.forest(graph, maximum=True)


@pytest.mark.parametrize("source", [-1, 3, 1.5, "a"])
def test_a_source_that_is_no_position_is_refused(source):
    with pytest.raises(lg.VertexError, match="not a position among 3"):
        lg.textbook.bfs(lg.generators.path(3).matrix, source)


@pytest.mark.parametrize("priority", [[1, 2], [1, np.nan, 2], gb.Vector.from_coo([0, 2], [1, 2])])
def test_a_missing_priority_is_refused(priority):
    with pytest.raises(lg.GraphError, match="each of the 3 vertices"):
        lg.textbook.luby(lg.generators.path(3).matrix, priority)


def test_a_weight_that_is_no_number_is_refused():
    with pytest.raises(lg.GraphError, match="NaN"):
        lg.textbook.boruvka(gb.Matrix.from_coo([0, 1], [1, 0], [np.nan, np.nan]))


def test_without_python_graphblas_the_import_says_why():
    program = "import sys; sys.modules['graphblas'] = None; import lagraphpy.textbook"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "ImportError: this needs python-graphblas" in done.stderr
