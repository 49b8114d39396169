"""Each primitive equals its expression in python-graphblas."""

import operator

import graphblas as gb
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy import algebra

SEMIRINGS = ["min_second", "max_second", "plus_second", "min_plus", "plus_times", "max_first", "min_secondi"]
CASES = st.tuples(st.integers(0, 2**32), st.sampled_from([1, 2, 9, 400]), st.sampled_from([0, 0.02, 0.3, 1]))


def draw(case):
    """Return a random generator, a matrix in both forms, and a vector."""
    seed, n, density = case
    rng = np.random.default_rng(seed)
    u, v = np.nonzero(rng.random((n, n)) < density)
    w = rng.integers(-9, 9, len(u))
    A = lg.Graph.from_edges(u, v, w, n=n, directed=True).adjacency
    return rng, A, gb.Matrix.from_coo(u, v, w, nrows=n, ncols=n), rng.integers(-9, 9, n)


def ring(name):
    return getattr(gb.semiring.ss if name.endswith("secondi") else gb.semiring, name)


def as_dict(entries):
    return dict(zip(entries.indices.tolist(), entries.values.tolist(), strict=True))


def same(A, expression):
    return algebra.to_matrix(A).isequal(expression.new())


@given(CASES)
def test_row_indices_are_the_engines_for_short_rows_and_long(case):
    _, A, M, _ = draw(case)
    assert A.row_indices().dtype == np.int64
    assert A.row_indices().tolist() == M.to_coo()[0].tolist()
    assert A.row_range(0, 0).row_indices().tolist() == []


@given(CASES, st.sampled_from(SEMIRINGS))
def test_pull_is_a_product_with_a_masked_vector(case, semiring):
    rng, A, M, x = draw(case)
    among, rows = rng.random((2, len(x))) < 0.5
    expected = M.mxv(algebra.to_vector(x, among), ring(semiring)).new().to_dict()
    y = algebra.pull(A, x, semiring, among=among)
    assert {i: y[i] for i in expected} == expected
    assert as_dict(algebra.pull_at(A, rows, x, semiring, among=among)) == {i: y for i, y in expected.items() if rows[i]}


@given(CASES, st.sampled_from([*SEMIRINGS, "any_pair"]), st.sampled_from([0.01, 0.9]))
def test_push_is_a_transposed_product_whether_narrow_or_wide(case, semiring, share):
    rng, A, M, x = draw(case)
    rows, mask = rng.random(len(x)) < share, rng.random(len(x)) < 0.7
    expected = M.T.mxv(algebra.to_vector(x, rows), ring(semiring)).new().to_dict()
    assert as_dict(algebra.push(A, rows, x[rows], semiring)) == expected
    assert as_dict(algebra.push(A, rows, x[rows], semiring, mask=mask)) == {
        i: y for i, y in expected.items() if mask[i]
    }


def test_a_long_row_under_a_dense_mask_does_not_hang_the_engine():
    n = 20_000
    A = lg.Graph.from_edges(np.zeros(300, int), np.arange(300) + 1, n=n).pattern
    assert algebra.push(A, [0], None, "any_pair", mask=np.ones(n, bool)).indices.tolist() == list(range(1, 301))


@given(CASES)
def test_scatter_and_hook_reduce_over_an_incidence_matrix(case):
    rng, _, _, x = draw(case)
    n = len(x)
    targets, parents = rng.integers(0, n, (2, n))
    least = gb.Matrix.from_coo(targets, np.arange(n), True, nrows=n, ncols=n).mxv(gb.Vector.from_dense(x), "min_second")
    expected = gb.Vector.from_dense(parents).ewise_add(least, "min").new().to_dense()
    assert np.array_equal(algebra.scatter(n, targets, x, "min", initial=parents), expected)
    assert np.array_equal(algebra.hook(parents, targets, x), expected)


@given(CASES)
def test_matrix_operations_are_the_engines(case):
    rng, A, M, x = draw(case)
    n = len(x)
    rows, labels = rng.integers(0, n, (2, n))
    P = gb.Matrix.from_coo(np.arange(n), labels, True, nrows=n, ncols=n)
    assert same(algebra.select(A, "<=", 2), M.select("<=", 2))
    assert same(algebra.keep(A, A.values > 0), M.select(">", 0))
    assert same(algebra.keep(A, np.flatnonzero(A.values > 0)), M.select(">", 0))
    assert same(algebra.extract(A, rows, labels), M[rows, labels])
    assert same(algebra.union(A, algebra.transpose(A), "max"), M.ewise_add(M.T, "max"))
    assert same(algebra.contract(A, labels, n), P.T.mxm(M.mxm(P, "min_first"), "min_second"))
    if n < 100 or A.nvals < n * n / 10:
        assert algebra.to_matrix(algebra.multiply(A, A, "min_plus", mask=A)).isequal(M.mxm(M, "min_plus").new(mask=M.S))


@given(CASES, st.sampled_from([0.1, 1]))
def test_the_undirected_view_reads_the_union_with_the_transpose(case, share):
    rng, A, M, x = draw(case)
    view, both = algebra.Undirected(A, algebra.transpose(A)), M.ewise_add(M.T, "min").new()
    chosen = rng.random(len(x)) < share
    rows = np.flatnonzero(chosen)
    least = both.mxv(gb.Vector.from_dense(x), "min_second").new().to_dense(np.iinfo(np.int64).max)
    assert np.array_equal(view.min_neighbor(x, rows), least[rows])
    reached = both.mxv(algebra.to_vector(chosen, chosen), "any_pair").new().to_dict()
    assert set(np.concatenate(list(view.neighbors(rows))).tolist()) == set(reached)
    assert algebra.to_matrix(view.whole()).isequal(both)


def test_rows_come_in_pieces_that_cover_them_all(monkeypatch):
    monkeypatch.setattr("lagraphpy.algebra.neighbors._CHUNK", 50)
    graph = lg.generators.rmat(7)
    pieces = list(graph.undirected_view.rows(np.arange(graph.n)))
    assert len(pieces) > 5
    assert np.array_equal(np.concatenate([B.indices for _, B in pieces]), graph.pattern.indices)


@pytest.mark.parametrize("shape", ["random", "down", "up", "runs", "bands"])
@pytest.mark.parametrize("n", [1, 50, 40_000])
def test_pointer_jumping_is_repeated_extraction(shape, n):
    rng, vertices = np.random.default_rng(n), np.arange(n)
    parents = np.maximum(vertices - 1, 0)
    if shape == "random":
        order = rng.permutation(n)
        parents[order] = order[np.maximum(vertices - rng.integers(0, 40, n), 0)]
    elif shape == "up":
        parents = np.minimum(vertices + 1, n - 1)
    elif shape == "runs":
        parents = np.where(rng.random(n) < 0.01, rng.integers(0, vertices + 1), parents)
    elif shape == "bands":
        parents = np.maximum(vertices - np.where(rng.random(n) < 0.9, 700, rng.integers(0, 3, n)), 0)
    f = gb.Vector.from_dense(parents)
    for _ in range(n.bit_length()):
        f = f[f.to_dense()].new()
    assert np.array_equal(algebra.pointer_jump(parents), f.to_dense())


@pytest.mark.parametrize("parents", [[1, 2, 0], [1, 0], [0, 5]])
def test_pointers_that_are_no_forest_are_refused(parents):
    with pytest.raises(lg.GraphError, match=r"cycle|outside"):
        algebra.pointer_jump(np.array(parents))


def test_priorities_are_distinct_uniform_and_fixed_for_ever():
    r = algebra.priorities(100_000, seed=1)
    assert len(np.unique(r)) == len(r)
    assert abs(np.corrcoef(r[:-1], r[1:])[0, 1]) < 0.01
    assert abs(np.corrcoef(r, algebra.priorities(len(r), seed=1, round=1))[0, 1]) < 0.01
    assert np.ptp(np.bincount(r >> 26)) < 500
    assert algebra.priorities(3).tolist() == [91019839, 49074157, 792623761]


@pytest.mark.parametrize(
    "call",
    [
        lambda A: algebra.pull(A, np.zeros(2), "min_second"),
        lambda A: algebra.pull(A, np.zeros(3), "least_second"),
        lambda A: algebra.pull(A, np.zeros(3, np.int8), "min_second"),
        lambda A: algebra.push(A, [2, 1], None, "any_pair"),
        lambda A: algebra.pull_at(A, [3], None, "any_pair"),
        lambda A: algebra.extract(A, [-1]),
        lambda A: algebra.scatter(2, [2], np.zeros(1), "min"),
        lambda A: algebra.Sparse([0, 2], [1, 1], ncols=2),
        lambda A: algebra.Sparse([0, 3], [0, 1], ncols=2),
    ],
)
def test_bad_operands_never_reach_the_engine(call):
    with pytest.raises(lg.GraphError):
        call(lg.generators.path(3).pattern)


@pytest.mark.parametrize("dtype", ["int32", "int64", "uint64", "float32", "float64", None])
def test_a_select_takes_a_threshold_of_any_type(dtype):
    weights = [1, 2, 4, 8] if dtype else [1] * 4
    A = lg.Graph.from_edges(range(4), range(1, 5), dtype and np.array(weights, dtype), directed=True).adjacency
    for value in (2.5, 2.0, np.float64(4), np.float32(0.5), np.int64(2), -1, 2**32, 2**70, np.inf, True):
        for test, compare in {"<": operator.lt, "==": operator.eq, ">=": operator.ge}.items():
            expected = [k + 1 for k, weight in enumerate(weights) if compare(weight, float(value))]
            assert algebra.select(A, test, value).indices.tolist() == expected


def test_a_start_that_the_values_cannot_hold_widens_the_result():
    A = lg.Graph.from_edges([0], [1], [3], n=3, directed=True).adjacency
    assert algebra.pull(A, None, "plus_first", initial=0.5).tolist() == [3.5, 0.5, 0.5]
    assert algebra.pull(A, [5, 6, 7], "min_plus", initial=np.inf).tolist() == [9, np.inf, np.inf]
    assert algebra.scatter(2, [0], [4], "plus", initial=np.array([0.25, 0.5])).tolist() == [4.25, 0.5]


def test_the_first_bad_position_is_named():
    with pytest.raises(lg.GraphError, match="position -5 is outside"):
        algebra.pull_at(lg.generators.path(4).adjacency, [-5, -1, 2], None, "min_secondi")


def test_a_scatter_of_no_values_still_refuses_their_type():
    with pytest.raises(lg.GraphError, match="uint8 are not supported"):
        algebra.scatter(2, np.empty(0, int), np.empty(0, np.uint8), "min")


def test_a_matrix_of_another_kind_is_told_what_to_pass():
    graph = lg.generators.path(3)
    for call in (lambda A: algebra.pull(A, None, "plus_pair"), algebra.transpose, algebra.orient, algebra.mirror):
        for wrong in (graph, graph.matrix):
            with pytest.raises(lg.GraphError, match=r"\.adjacency"):
                call(wrong)
