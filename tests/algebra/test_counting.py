"""Batches, votes, overlaps, intersections and the accumulator equal their dense definitions."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy import algebra
from lagraphpy.algebra import triangles
from lagraphpy.algebra.accumulator import Accumulator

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
def test_a_vote_is_the_first_argmax_of_the_tally(rng, pattern):
    A, labels = draw(rng, 9, 16, pattern), rng.choice([0, 3, 14, 15], 16)
    expected = np.where(A.any(axis=1), (A @ np.eye(16)[labels]).argmax(axis=1), -1)
    assert np.array_equal(algebra.vote(sparse(A, pattern), labels), expected)


@given(RNGS, st.booleans(), st.booleans())
def test_overlaps_are_a_masked_product_by_bitmap_or_by_merging(rng, left, right):
    A, B, mask = draw(rng, 20, 30, left), draw(rng, 25, 30, right), draw(rng, 20, 25, True)
    C = np.zeros(mask.shape, np.int64)
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (("_BITMAP_BYTES", 90), ("_BLOCK_COST", 1), ("_BLOCK_WORK", 50)):
            patch.setattr(triangles, name, value)
        for rows, part in algebra.overlaps(sparse(A, left), sparse(B, right), sparse(mask)):
            C[rows] += dense(part)
    assert np.array_equal(C, A @ B.T * mask)


@given(RNGS)
def test_an_intersection_is_the_elementwise_product(rng):
    A, B = draw(rng, 7, 9), draw(rng, 7, 9)
    assert np.array_equal(dense(algebra.intersect(sparse(A), sparse(B), "times")), A * B)


@given(RNGS)
def test_edges_point_to_the_greater_degree(rng):
    A = draw(rng, 12, 12, True)
    A |= A.T
    rank = A.sum(axis=1) * 12 + np.arange(12)
    assert np.array_equal(dense(algebra.orient(sparse(A, True))), A * (rank[:, None] < rank))


def test_degrees_over_sixteen_bits_keep_their_order():
    n = 2**16 + 1
    assert algebra.orient(lg.Graph.from_edges(np.zeros(n - 1, int), np.arange(1, n)).pattern).row_sizes()[0] == 0


@given(RNGS, st.sampled_from([1, 3, 60]), st.booleans())
def test_an_accumulator_adds_its_pushes_and_lists_what_fell(rng, count, listed):
    A, y = draw(rng, 200, 200), rng.integers(0, 5, 200)
    accumulator = Accumulator(y, sparse(A), "plus_times")
    for _ in range(2):
        rows, x, bound = rng.permutation(200)[:count], -rng.integers(1, 3, count), y - rng.integers(0, 3, 200)
        y = y + x @ A[rows]
        fallen = accumulator.push(rows, x, bound, np.flatnonzero(y <= bound) if listed else None)
        assert sorted(fallen) == np.flatnonzero(y < bound).tolist()
        assert np.array_equal(accumulator.take(np.arange(200)), y)


@pytest.mark.parametrize(
    "call",
    [
        lambda A: algebra.push_batch(A, 2, [6], np.ones(1)),
        lambda A: algebra.pull_batch(A, [0], np.ones((2, 4))),
        lambda A: algebra.vote(A, np.array([0, 1, 3])),
        lambda A: algebra.vote(A.with_values(np.full(4, 0.5)), np.arange(3)),
        lambda A: algebra.orient(A.row_range(0, 2)),
        lambda A: algebra.intersect(A, A.row_range(0, 2)),
        lambda A: list(algebra.overlaps(A, A, A.row_range(0, 2))),
        lambda A: list(algebra.overlaps(A.with_values(np.full(4, 0.5)), A, A)),
    ],
)
def test_operands_that_do_not_fit_are_refused(call):
    with pytest.raises(lg.GraphError):
        call(lg.generators.path(3).pattern)


def test_the_manual_shows_and_runs_every_public_primitive():
    manual = (Path(__file__).parents[2] / "docs" / "composing.md").read_text()
    assert [name for name in algebra.__all__ if f"`{name}(" not in manual or f"algebra.{name}(" not in manual] == []
