import pickle

import numpy as np
import pytest
import scipy.sparse as sp
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from tests.oracles import arcs, same_graph
from tests.samples import graphs

EDGES = st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), st.integers(-2, 2), st.integers(0, 3)), max_size=25)


def graphblas():
    import graphblas

    return graphblas


@given(EDGES, st.booleans(), st.sampled_from(["min", "max", "sum", "first"]), st.booleans())
def test_parallel_edges_merge_and_keep_the_attributes_of_one(form, edges, directed, duplicates, tagged):
    groups = {}
    for u, v, w, tag in edges:
        for arc in {(u, v)} if directed else {(u, v), (v, u)}:
            groups.setdefault(arc, []).append((w, tag))
    pick = {"max": lambda group: min(group, key=lambda e: (-e[0], e[1])), "first": lambda group: group[0]}
    kept = {arc: pick.get(duplicates, min)(group) for arc, group in sorted(groups.items())}
    u, v, w, tags = ([edge[k] for edge in edges] for k in range(4))
    attributes = {"tag": tags} if tagged else None
    graph = lg.Graph.from_edges(u, v, w, n=5, directed=directed, duplicates=duplicates, attributes=attributes)
    sums = {arc: sum(w for w, _ in group) for arc, group in groups.items()}
    assert arcs(graph) == (sums if duplicates == "sum" else {arc: w for arc, (w, _) in kept.items()})
    assert graph.m == len({arc if directed else frozenset(arc) for arc in groups})
    if tagged:
        assert graph.attributes["tag"].tolist() == [tag for _, tag in kept.values()]


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("spread", [1, 3, 10**12])
def test_the_order_of_many_edges_does_not_matter(form, directed, spread):
    u, v, w = lg.generators.rmat(11, directed=directed).edges()
    assert len(u) > 1 << 14
    reference = {(a, b): x for a, b, x in zip(u.tolist(), v.tolist(), w.tolist(), strict=True)}
    twice = np.arange(len(u)).repeat(2)
    for order in (np.arange(len(u)), np.lexsort((u, v)), twice, np.random.default_rng(0).permutation(twice)):
        for ends in [(u, v)] if directed else [(u, v), (v, u)]:
            graph = lg.Graph.from_edges(*(end[order] * spread - 5 for end in ends), w[order], directed=directed)
            a, b, x = graph.edges()
            a, b = (((graph.ids[end] + 5) // spread).tolist() for end in (a, b))
            assert list(zip(zip(a, b, strict=True), x.tolist(), strict=True)) == list(reference.items())


@pytest.mark.parametrize(
    ("ends", "ids"),
    [
        ([10**12, -(2**63), 2**63 - 1, 7], [-(2**63), 7, 10**12, 2**63 - 1]),
        (np.array([2**64 - 1, 3], np.uint64), [3, 2**64 - 1]),
        (np.array(["b", "007", "nan", "b"]), ["007", "b", "nan"]),
        ([(1, 2), (0, 5)], [(0, 5), (1, 2)]),
        (["x", 2, (1,), 2], ["x", 2, (1,)]),
        (np.array([3.0, 1.0]), [1, 3]),
    ],
)
def test_ids_are_the_users_own_sorted_where_they_sort(ends, ids):
    graph = lg.Graph.from_edges(ends[::2], ends[1::2])
    assert graph.ids.tolist() == ids
    assert [graph.position(id) for id in ids] == graph.positions(ids).tolist() == list(range(len(ids)))


@pytest.mark.parametrize("layout", ["coo", "csr", "csc", "lil", "dok", "bsr", "dia"])
@pytest.mark.parametrize("index", [np.int32, np.int64])
@pytest.mark.parametrize("kind", [sp.coo_array, sp.coo_matrix])
def test_every_scipy_format_gives_the_same_graph(layout, index, kind):
    matrix = kind(([2**62 + 1, -3, 5], np.array([[0, 3, 1], [1, 0, 1]], index)), shape=(4, 4))
    matrix = matrix.tobsr((2, 2)) if layout == "bsr" else matrix.asformat(layout)
    assert arcs(lg.Graph(matrix)) == {(0, 1): 2**62 + 1, (1, 1): 5, (3, 0): -3}


def test_a_stored_zero_is_an_edge_but_a_dense_zero_is_not_and_scipy_duplicates_add_up():
    matrix = sp.csr_array(([0, 2, 3], [1, 0, 0], [0, 1, 3]), shape=(2, 2))
    assert arcs(lg.Graph(matrix)) == {(0, 1): 0, (1, 0): 5}
    assert matrix.nnz == 3
    assert arcs(lg.Graph(matrix.toarray())) == {(1, 0): 5}


def test_a_stored_zero_of_graphblas_is_an_edge():
    assert arcs(lg.Graph(graphblas().Matrix.from_coo([0], [1], [0], nrows=2, ncols=2).T)) == {(1, 0): 0}


@given(graph=graphs())
def test_a_graphblas_matrix_round_trips_and_is_a_copy(graph):
    graph.matrix.clear()
    assert lg.Graph(graph.matrix).directed == lg.Graph(graph.adjacency).directed
    assert same_graph(lg.Graph(graph.matrix, graph.directed, graph.ids), graph)


@given(graphs())
def test_matrices_and_pickles_round_trip(graph):
    symmetric = all(arcs(graph).get((v, u)) == w for (u, v), w in arcs(graph).items())
    for matrix in (graph.to_scipy(), graph.adjacency):
        assert lg.Graph(matrix).directed != symmetric
        assert same_graph(lg.Graph(matrix, graph.directed, graph.ids), graph)
    assert same_graph(pickle.loads(pickle.dumps(graph)), graph)


def test_a_graph_shares_nothing_that_can_be_changed():
    for directed in (False, True):
        u, v, w, ids = np.array([0, 1]), np.array([1, 2]), np.array([5.0, 6.0]), np.array([7, 3, 9])
        graph = lg.Graph.from_positions(u, v, w, ids=ids, directed=directed, attributes={"x": w})
        before = pickle.dumps(graph)
        for array in (u, v, w, ids, *graph.edges(), graph.to_scipy().data):
            array[:] = 0
        assert pickle.dumps(graph) == before
        held = graph.ids, graph.degrees, graph.adjacency.values, graph.pattern.indices, graph.attributes["x"]
        assert not any(array.flags.writeable for array in held)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: lg.Graph.from_edges(["a", "b"], ["b", "c"], [1, np.nan]), r"\('b', 'c'\) is NaN"),
        (lambda: lg.Graph(np.array([[0, np.nan], [1, 0]])), r"\(0, 1\) is NaN"),
        (lambda: lg.Graph(np.ones((2, 3))), r"square.*\(2, 3\)"),
        (lambda: lg.Graph(sp.eye_array(2, 3)), r"square.*\(2, 3\)"),
        (lambda: lg.Graph(graphblas().Matrix(bool, 2, 3)), r"square.*\(2, 3\)"),
        (lambda: lg.Graph(graphblas().Matrix(bool, 2**50, 2**50)), "memory"),
        (lambda: lg.Graph(np.array([[0, 1], [0, 0]]), directed=False), r"\(0, 1\) has no reverse.*to_undirected"),
        (lambda: lg.Graph.from_csr([0, 1, 2], [1, 0], [1.0, -1.0], directed=False), "differs from its reverse"),
        (lambda: lg.Graph(np.eye(2) * 1j), "not a number"),
        (lambda: lg.Graph("roads.gr"), "lagraphpy.read"),
        (lambda: lg.Graph(np.eye(2), ids=["a", "a"]), "'a' is there twice"),
        (lambda: lg.Graph.from_edges([0], [5], n=3), r"no vertex 5: the ids are 0\.\.2"),
        (lambda: lg.Graph.from_edges([0], [1], n=10**15), "memory"),
        (lambda: lg.Graph.from_edges([0, 1], [1]), "2 sources but 1 targets"),
        (lambda: lg.Graph.from_edges(["a", None], ["b", "c"]), r"source\[1\] is None"),
        (lambda: lg.Graph.from_edges(np.array([2.0**60]), [1]), "too large to be an exact id"),
        (lambda: lg.Graph.from_edges([0, 1], [1, 2], [0.5, 2**53 + 1]), "no 64-bit type holds"),
        (lambda: lg.Graph.from_edges([0, 1], [1, 0], duplicates="error"), r"\(1, 0\) is given more than once"),
        (lambda: lg.Graph.from_edges([0, 1], [1, 0], [2**62, 2**62], duplicates="sum"), "more than int64"),
        (lambda: lg.Graph.from_edges([0, 1], [1, 0], [np.inf, -np.inf], duplicates="sum"), "add up to NaN"),
        (lambda: lg.connected_components(np.eye(2)), "expected a lagraphpy Graph"),
    ],
)
def test_bad_input_is_refused_with_its_cause(build, message):
    with pytest.raises(lg.GraphError, match=message):
        build()


@pytest.mark.parametrize(("weighted", "bytes_per_entry"), [(True, 16), (False, 8)])
def test_a_graph_holds_just_its_indices_and_weights(weighted, bytes_per_entry):
    graph = lg.generators.rmat(10, weighted=weighted)
    lg.minimum_spanning_forest(graph)
    A = graph.adjacency
    owners = [array if array.base is None else array.base for array in (A.indices, A.values) if array is not None]
    assert graph.transpose is A
    assert sum(owner.nbytes for owner in owners) == bytes_per_entry * A.nvals
