import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests import oracles
from tests.samples import LARGE, THREADS, finely_divided, graphs, large


@pytest.mark.parametrize("direction", ["auto", "push", "pull"])
@given(graphs(min_vertices=1), THREADS, st.none() | st.integers(0, 3), st.data())
def test_levels_and_least_parents_match_a_queue(form, direction, graph, threads, max_depth, data):
    sources = data.draw(st.lists(st.integers(0, graph.n - 1), max_size=3, unique=True))
    with finely_divided(threads):
        tree = lg.bfs(graph, graph.ids[sources].tolist(), direction=direction, max_depth=max_depth)
    levels, parents = oracles.bfs(graph, sources, max_depth)
    assert (tree.levels.tolist(), tree.parents.tolist()) == (levels, parents)
    assert tree.order.tolist() == sorted((v for v in range(graph.n) if levels[v] >= 0), key=levels.__getitem__)
    assert np.diff(tree.level_index).tolist() == [levels.count(k) for k in range(tree.depth + 1)]
    tree.verify()


@pytest.mark.parametrize("name", LARGE)
def test_large_graphs_match_a_queue(form, name):
    graph = large(name)
    source = int(np.flatnonzero(graph.degrees)[7])
    expected = oracles.bfs(graph, [source])
    for direction in ("auto", "push") if "path" in name else ("auto", "push", "pull"):
        for threads in (1, 2, 7) if form == "compiled" else (2,):
            with lg.threads(threads):
                tree = lg.bfs(graph, source, direction=direction)
            assert (tree.levels.tolist(), tree.parents.tolist()) == expected


@given(st.floats(0.01, 1e4), st.floats(0.01, 1e4))
def test_the_tree_is_the_same_wherever_the_direction_switches(form, alpha, beta):
    graph = large("directed-rmat")
    source = int(np.flatnonzero(graph.degrees)[0])
    tree, pushed = lg.bfs(graph, source, alpha=alpha, beta=beta), lg.bfs(graph, source, direction="push")
    assert np.array_equal(tree.parents, pushed.parents)
    assert np.array_equal(tree.levels, pushed.levels)


@given(graphs(min_vertices=1), THREADS, st.randoms())
def test_any_sequence_of_steps_gives_the_same_tree(form, graph, threads, random):
    with finely_divided(threads):
        search = lg.algebra.Search(graph.pattern, graph.degrees, [0])
        steps = search.push, lambda: search.pull(graph.transpose), lambda: search.push_levels(search.level + 2)
        while search.size:
            random.choice(steps)()
        assert tuple(array.tolist() for array in search.finish()) == oracles.bfs(graph, [0])


@pytest.mark.parametrize("name", ["rmat", "directed-rmat", "ssca2", "shuffled-grid", "rising-path", "star"])
def test_the_trace_has_a_row_for_each_level_and_is_the_same_in_both_forms(name):
    graph, traces = large(name), []
    for compiled in (False, True):
        with lg.compiled(compiled):
            tree = lg.bfs(graph, int(np.flatnonzero(graph.degrees)[7]), max_depth=700)
        traces.append([row[:2] for row in tree.trace])
        assert tree.trace["frontier"].tolist() == np.diff(tree.level_index).tolist()[:700]
    assert traces[0] == traces[1]


def test_a_path_may_have_more_levels_than_one_compiled_call_runs():
    tree = lg.bfs(lg.generators.path(150_000), 0)
    assert np.array_equal(tree.levels, np.arange(150_000))
    assert tree.trace["frontier"].tolist() == [1] * 150_000


def test_a_search_counts_the_edges_of_every_kind_of_frontier(form):
    graph = large("rmat")
    source = int(np.flatnonzero(graph.degrees == 1)[0])
    levels = np.array(oracles.bfs(graph, [source])[0])
    for step in (lg.algebra.Search.push, lambda search: search.pull(graph.transpose)):
        search = lg.algebra.Search(graph.pattern, graph.degrees, [source])
        while step(search):
            edges = graph.degrees[levels == search.level].sum()
            assert search.edges() == edges <= search.edges_at_most()


def test_auto_pulls_in_the_middle_of_a_small_world_and_never_on_a_path():
    graph = large("rmat")
    trace = lg.bfs(graph, int(np.flatnonzero(graph.degrees == 1)[0])).trace
    assert (trace[0].direction, trace[-1].direction) == ("push", "push")
    assert trace["direction"][trace["frontier"].argmax()] == "pull"
    assert set(lg.bfs(lg.generators.path(5000), 0).trace["direction"]) == {"push"}


def test_alpha_and_beta_move_the_switches():
    graph = large("rmat")
    source = int(graph.degrees.argmax())
    assert set(lg.bfs(graph, source, alpha=1e-9).trace["direction"]) == {"push"}
    assert set(lg.bfs(graph, source, alpha=1e9, beta=1e9).trace["direction"]) == {"pull"}


def test_a_tuple_is_one_id_and_a_list_is_several():
    graph = lg.Graph.from_edges([(0, 0), (0, 1)], [(0, 1), (1, 1)])
    assert lg.bfs(graph, (0, 0)).path_to((1, 1)) == [(0, 0), (0, 1), (1, 1)]
    assert lg.bfs(graph, [(0, 0), (1, 1)]).levels.tolist() == [0, 1, 0]
    with pytest.raises(lg.VertexError, match=r"no vertex \(5, 5\)"):
        lg.bfs(graph, (5, 5))


@pytest.mark.parametrize("source", [0, -1, 2**70, "1", 1.5, None, [1, 9]])
def test_an_unknown_source_is_refused_with_the_ids_that_exist(source):
    with pytest.raises(lg.VertexError, match=r"no vertex .*the ids are 1\.\.3"):
        lg.bfs(lg.Graph.from_edges([1, 2], [2, 3]), source)


@pytest.mark.parametrize("option", [{"direction": "up"}, {"max_depth": -1}, {"alpha": 0}, {"beta": float("nan")}])
def test_a_bad_option_is_named(option):
    with pytest.raises(lg.GraphError, match=next(iter(option))):
        lg.bfs(lg.generators.path(3), 0, **option)


def test_there_is_no_path_to_an_unreached_vertex():
    with pytest.raises(lg.GraphError, match="'a' was not reached"):
        lg.bfs(lg.Graph.from_edges(["a"], ["b"], directed=True), "b").path_to("a")
