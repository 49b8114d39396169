"""Batches, votes, overlaps, intersections and the accumulator equal their dense definitions."""

import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy import algebra
from lagraphpy.algebra import peeling, unraveling
from tests import samples

RNGS = st.integers(0, 2**32).map(np.random.default_rng)


def draw(rng, rows, columns, pattern=False):
    return (rng.random((rows, columns)) < rng.choice([0, 0.02, 0.3, 1])) * rng.integers(
        1, 2 + 2 * (not pattern), (rows, columns)
    )


def sparse(X, pattern=False):
    offsets = np.append(0, np.count_nonzero(X, axis=1).cumsum())
    return algebra.Sparse(offsets, X.nonzero()[1], None if pattern else X[X != 0], ncols=X.shape[1])


def dense(A):
    X = np.zeros(A.shape, np.int64)
    X[A.row_indices(), A.indices] = 1 if A.values is None else A.values
    return X


def spread(entries, shape):
    X = np.zeros(shape)
    X.put(*entries)
    return X


@given(RNGS)
def test_batches_are_matrix_products(rng):
    A, X, wanted = draw(rng, 9, 12, True), draw(rng, 4, 9) * 1.0, draw(rng, 4, 12) > 0
    pushed = algebra.push_batch(sparse(A, True), 4, np.flatnonzero(X), X[X != 0])
    assert np.array_equal(spread(pushed, (4, 12)), X @ A)
    pulled = algebra.pull_batch(sparse(A.T, True), np.flatnonzero(wanted), X)
    assert np.array_equal(spread(pulled, (4, 12)), X @ A * wanted)


@given(RNGS, st.booleans())
def test_a_vote_is_the_first_argmax_of_the_tally(form, rng, pattern):
    A, labels = draw(rng, 9, 16, pattern), rng.choice([0, 3, 14, 15], 16)
    expected = np.where(A.any(axis=1), (A @ np.eye(16)[labels]).argmax(axis=1), -1)
    assert np.array_equal(algebra.vote(sparse(A, pattern), labels), expected)
    rows, otherwise = rng.random(9) < 0.5, np.arange(20, 29)
    some = algebra.vote(sparse(A, pattern), labels, rows=rows, otherwise=otherwise)
    assert np.array_equal(some, np.where(rows & (expected >= 0), expected, otherwise))


@given(RNGS, st.booleans(), st.booleans())
def test_overlaps_are_a_masked_product(form, rng, left, right):
    A, B, mask = draw(rng, 20, 30, left), draw(rng, 25, 30, right), draw(rng, 20, 25, True)
    C = np.zeros(mask.shape, np.int64)
    for rows, part in algebra.overlaps(sparse(A, left), sparse(B, right), sparse(mask)):
        C[rows] += dense(part)
        assert part.values.all()
    assert np.array_equal(C, A @ B.T * mask)


def test_an_overlap_that_cancels_is_still_an_entry(form):
    A, B = sparse(np.array([[1, -1]])), sparse(np.array([[1, 1], [0, 0]]))
    [(_, C)] = algebra.overlaps(A, B, sparse(np.ones((1, 2), int), True))
    assert (C.indices.tolist(), C.values.tolist()) == ([0], [0])


@given(RNGS, st.booleans())
def test_overlap_sums_add_up_the_rows_and_columns_and_report_every_row(form, rng, pattern):
    A, B, mask = (draw(rng, *shape, pattern) for shape in ((20, 30), (25, 30), (20, 25)))
    C, done = A @ B.T * mask, []
    by_row, by_column = algebra.overlap_sums(*(sparse(X, pattern) for X in (A, B, mask)), done.append)
    assert np.array_equal(by_row, C.sum(axis=1)) and np.array_equal(by_column, C.sum(axis=0)) and sum(done) == 20


@given(RNGS)
def test_entries_are_located_and_loops_dropped(form, rng):
    X = draw(rng, 9, 9)
    A, (rows, columns) = sparse(X), rng.integers(0, 9, (2, 30))
    assert np.array_equal(np.append(A.values, 0)[algebra.locate(A, rows, columns)], X[rows, columns])
    assert np.array_equal(dense(algebra.without_loops(A)), X - np.diag(X.diagonal()))


@given(RNGS, st.sampled_from([0.05, 0.5]))
def test_adjacent_vertices_and_the_least_around_are_products(form, rng, share):
    X, vertices = draw(rng, 30, 30, True), rng.random(30) < share
    assert np.array_equal(algebra.adjacent(sparse(X | X.T, True), vertices), (X | X.T) @ vertices > 0)
    x = rng.integers(-50, 50, 30, np.int32)
    least = np.where(X + np.eye(30) > 0, x, 99).min(axis=1)
    assert np.array_equal(algebra.least_around(sparse(X, True), x, vertices), np.where(vertices, least, x))


@given(RNGS, st.booleans(), st.sampled_from([1, 2, 7]))
def test_peeling_removes_the_low_degrees_round_by_round(form, rng, pattern, threads):
    X = draw(rng, 30, 30, pattern) * (rng.random((30, 30)) < 0.3)
    X = np.maximum(X, X.T)
    left, there = algebra.Peeling(sparse(X, pattern)), np.ones(30, bool)
    np.fill_diagonal(X, 0)
    with pytest.MonkeyPatch.context() as patch, samples.finely_divided(threads):
        patch.setattr(peeling, "_WIDE", 3)
        patch.setattr(peeling, "_UNCACHED", 0)
        while there.any():
            assert (len(left), left.least_degree()) == (there.sum(), (X @ there)[there].min())
            k = left.least_degree() + int(rng.integers(2))
            for peeled, sizes in left.peel(k):
                for vertices in np.split(peeled, sizes.cumsum()[:-1]):
                    assert sorted(vertices) == np.flatnonzero(there & (X @ there <= k)).tolist()
                    there[vertices] = False
    assert not len(left)


@given(RNGS)
def test_rounds_on_edges_give_the_greedy_matching(form, rng):
    X, free, mates, expected = draw(rng, 30, 30, True), rng.random(30) < 0.8, np.full(30, -1), np.full(30, -1)
    E = algebra.Incidence.of(sparse(X | X.T, True), free, seed=4)
    edges = np.argwhere(np.triu(X | X.T, 1) * free * free[:, None])
    assert len(E) == len(edges)
    while len(E):
        before = np.count_nonzero(mates >= 0)
        assert 2 * E.match(mates) == np.count_nonzero(mates >= 0) - before
    for u, v in edges[algebra.priorities(len(edges), 4).argsort()]:
        if expected[u] < 0 and expected[v] < 0:
            expected[u], expected[v] = v, u
    assert np.array_equal(mates, expected)


def test_a_sample_takes_the_drawn_entry_unless_it_is_a_loop_or_barred(form):
    A = lg.Graph.from_edges([0, 0, 1, 1, 5], [2, 3, 1, 2, 6], n=7).pattern
    E, mates = algebra.Incidence.sample(A, [0, 1, 4, 5], [-5, 2, 9, 0], np.arange(7) != 6), np.full(7, -1)
    assert (len(E), E.match(mates), mates.tolist()) == (1, 1, [3, -1, -1, 0, -1, -1, -1])


@given(RNGS, st.integers(0, 5), st.sampled_from([1, 30]))
def test_edges_go_until_all_have_enough_triangles(form, rng, least, breaking):
    X = draw(rng, 16, 16, True)
    X |= X.T
    C = algebra.Support(sparse(X, True))
    np.fill_diagonal(X, 0)
    edges, gone = X.sum() // 2, 0
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(unraveling, "_BREAKING", breaking)
        while count := C.remove_below(least):
            gone += count
    while (weak := X * (least > X @ X)).any():
        X -= weak
    assert np.array_equal(dense(C.pattern()), X) and gone == edges - X.sum() // 2


@given(RNGS)
def test_an_intersection_is_the_elementwise_product(rng):
    A, B = draw(rng, 7, 9), draw(rng, 7, 9)
    assert np.array_equal(dense(algebra.intersect(sparse(A), sparse(B), "times")), A * B)


@given(RNGS)
def test_edges_point_to_the_greater_degree(form, rng):
    A = draw(rng, 12, 12, True)
    A |= A.T
    rank = A.sum(axis=1) * 12 + np.arange(12)
    assert np.array_equal(dense(algebra.orient(sparse(A, True))), A * (rank[:, None] < rank))
    W = A * rng.integers(1, 9, A.shape)
    up, down = map(dense, algebra.orient_both_ways(sparse(W)))
    assert np.array_equal(up, W * (rank[:, None] < rank)) and np.array_equal(down, W * (rank[:, None] > rank))


def test_the_plain_form_never_pairs_the_leaves_of_a_star():
    n = 300_000
    with lg.compiled(False):
        assert not lg.clustering(lg.Graph.from_edges(np.zeros(n - 1, int), np.arange(1, n))).values.any()


@given(RNGS)
def test_a_matrix_that_should_be_symmetric_and_is_not_does_no_harm(form, rng):
    A = sparse(draw(rng, 16, 16, True), True)
    left, removed = algebra.Peeling(A), []
    while len(left):
        removed += [v for peeled, _ in left.peel(left.least_degree()) for v in peeled]
    assert sorted(removed) == list(range(16))
    C = algebra.Support(A)
    assert sum(iter(lambda: C.remove_below(2), 0)) <= A.nvals


def test_degrees_over_sixteen_bits_keep_their_order():
    n = 2**16 + 1
    assert algebra.orient(lg.Graph.from_edges(np.zeros(n - 1, int), np.arange(1, n)).pattern).row_sizes()[0] == 0


@pytest.mark.parametrize(
    "call",
    [
        lambda A: algebra.push_batch(A, 2, [6], np.ones(1)),
        lambda A: algebra.pull_batch(A, [0], np.ones((2, 4))),
        lambda A: algebra.vote(A, np.array([0, 1, 3])),
        lambda A: algebra.vote(A.with_values(np.full(4, 0.5)), np.arange(3)),
        lambda A: algebra.vote(A, np.arange(3), rows=np.ones(2, bool)),
        lambda A: algebra.vote(A, np.arange(3), otherwise=np.arange(2)),
        lambda A: algebra.locate(A, [3], [0]),
        lambda A: algebra.locate(A, [0], [0, 1]),
        lambda A: algebra.adjacent(A, np.arange(3)),
        lambda A: algebra.Peeling(A.with_values(np.full(4, -1))),
        lambda A: algebra.Peeling(A.with_values(np.full(4, 2**62))),
        lambda A: algebra.Peeling(A.row_range(0, 2)),
        lambda A: algebra.Support(A.row_range(0, 2)),
        lambda A: algebra.Incidence(3, [0], [3]),
        lambda A: algebra.Incidence(3, [0, 1], [2, 1]),
        lambda A: algebra.Incidence.of(A, np.ones(2, bool)),
        lambda A: algebra.Incidence.sample(A, [0, 1], [0], np.ones(3, bool)),
        lambda A: algebra.Incidence(3, [0], [1]).match(np.full(3, -1, np.int32)),
        lambda A: algebra.least_around(A, np.arange(3, dtype=np.int8), np.ones(3, bool)),
        lambda A: algebra.locate(A, [0], [-1]),
        lambda A: algebra.overlap_sums(A, A.row_range(0, 2), A),
        lambda A: algebra.without_loops(np.eye(3)),
        lambda A: algebra.Support(A).remove_below(-1),
        lambda A: algebra.Incidence(3, [0], [1]).match(np.full(2, -1)),
        lambda A: algebra.Incidence.sample(A, [3], [0], np.ones(3, bool)),
        lambda A: algebra.least_around(A, np.arange(2), np.ones(3, bool)),
        lambda A: algebra.orient(A.row_range(0, 2)),
        lambda A: algebra.intersect(A, A.row_range(0, 2)),
        lambda A: list(algebra.overlaps(A, A, A.row_range(0, 2))),
        lambda A: list(algebra.overlaps(A.with_values(np.full(4, 0.5)), A, A)),
    ],
)
def test_operands_that_do_not_fit_are_refused(form, call):
    with pytest.raises(lg.GraphError):
        call(lg.generators.path(3).pattern)


def test_the_manual_shows_and_runs_every_public_primitive():
    docs, pages = Path(__file__).parents[2] / "docs", ("composing", "primitives", "more-primitives")
    manual = "".join(page.read_text() for page in docs.glob("*.md") if page.stem in pages)
    # An example calls it, or prints it as its answer.
    described, run = set(re.findall(r"`(\w+)\(", manual)), set(re.findall(r"(?:algebra\.|\n)(\w+)\(", manual))
    assert sorted(set(algebra.__all__) - (described & run)) == []
