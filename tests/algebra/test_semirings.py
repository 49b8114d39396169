"""Products and closures equal their sequential definitions, over built-in semirings and over Python functions."""

import math
import operator
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lagraphpy as lg
from lagraphpy import algebra
from lagraphpy.algebra import Relaxation, Semiring, closure

RNGS = st.integers(0, 2**32).map(np.random.default_rng)
WIDEST = max, min, -np.inf
# Its sums depend on their order, and its product on the order of its arguments.
LOPSIDED = operator.add, lambda entry, x: x / (2 + entry), 0.0


def draw(rng, rows, columns, weights=(0.1, 0.5, 0.7, 1.0)):
    u, v = np.nonzero(rng.random((rows, columns)) < rng.choice([0, 0.1, 0.3, 1]))
    return algebra.Sparse(np.searchsorted(u, np.arange(rows + 1)), v, rng.choice(weights, len(u)), ncols=columns)


def triples(A):
    return zip(A.row_indices().tolist(), A.indices.tolist(), [1] * A.nvals if A.values is None else A.values.tolist())  # noqa: B905


def sums(terms, add, identity):
    y = {}
    for position, term in terms:
        y[position] = add(y.get(position, identity), term)
    return y


def listed(entries):
    return list(zip(entries.indices.tolist(), entries.values.tolist(), strict=True))


def fixed_point(A, x, add, multiply, identity):
    x, before = list(x), None
    while x != before:
        before = list(x)
        for u, v, w in triples(A):
            x[v] = x[v] if x[u] == identity else add(x[v], multiply(w, x[u]))
    return x


@given(rng=RNGS)
def test_products_over_python_functions_are_their_definitions(form, rng):
    (add, multiply, identity), semiring = LOPSIDED, Semiring(*LOPSIDED)
    A, x, z = draw(rng, 9, 12), rng.random(12), rng.random(9)
    rows, columns = rng.random(9) < 0.6, rng.random(12) < 0.6
    pulled = sums(((i, multiply(w, x[j])) for i, j, w in triples(A) if columns[j]), add, identity)
    assert algebra.pull(A, x, semiring, among=columns).tolist() == [pulled.get(i, 0) for i in range(9)]
    assert listed(algebra.pull_at(A, rows, x, semiring, among=columns)) == [(i, pulled[i]) for i in pulled if rows[i]]
    pushed = sums(((j, multiply(w, z[i])) for i, j, w in triples(A) if rows[i] and columns[j]), add, identity)
    assert listed(algebra.push(A, rows, z[rows], semiring, mask=columns)) == sorted(pushed.items())


def test_a_pattern_and_a_missing_vector_are_ones_and_integers_stay_exact(form):
    A, counting = lg.generators.path(3).pattern, Semiring(operator.add, operator.mul, 0)
    assert algebra.pull(A, None, counting, initial=np.array([2**60, 0, 5])).tolist() == [2**60 + 1, 2, 6]


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_wide_products_and_closures_are_the_same_on_any_number_of_threads(threads):
    A, semiring = lg.generators.rmat(13, seed=1, directed=True).adjacency, Semiring(*LOPSIDED)
    n, u, v = A.shape[0], A.row_indices(), A.indices
    x, everyone = np.random.default_rng(0).random(n), np.ones(n, bool)
    start = np.where(np.arange(n) == A.row_sizes().argmax(), np.inf, -np.inf)
    with lg.compiled(False):
        widths = closure(A, start, "max_min")
    with lg.compiled(True), lg.threads(threads):
        assert np.array_equal(algebra.pull(A, x, semiring, among=everyone), np.bincount(u, x[v] / (2 + A.values), n))
        columns, y = algebra.push(A, everyone, x, semiring)
        assert np.array_equal(columns, np.unique(v)) and np.array_equal(
            y, np.bincount(v, x[u] / (2 + A.values))[columns]
        )
        assert np.array_equal(closure(A, start, Semiring(*WIDEST)), widths)


@pytest.mark.parametrize(
    ("name", "definition", "starts"),
    [
        (None, WIDEST, [-np.inf] * 5 + [np.inf, 0.6]),
        ("max.times", (max, operator.mul, -np.inf), [0.0] * 5 + [1.0]),
        ("min_plus", (min, operator.add, np.inf), [np.inf] * 5 + [0, 0.3]),
        ("min_second", (min, lambda _, x: x, 2**63 - 1), range(2**60, 2**60 + 30)),
        (None, (math.gcd, lambda _, x: x, 0), [0, 0, 12, 18, 30, 75]),
    ],
)
@settings(max_examples=30)
@given(rng=RNGS, n=st.integers(0, 20))
def test_a_closure_is_the_fixed_point(form, name, definition, starts, rng, n):
    A, x = draw(rng, n, n), rng.choice(starts, n)
    A, before = A if x.dtype == float else A.with_values(None), x.copy()
    assert closure(A, x, name or Semiring(*definition)).tolist() == fixed_point(A, x.tolist(), *definition)
    assert np.array_equal(x, before)


@pytest.mark.parametrize("semiring", ["min_second", "max_second"])
def test_labels_cross_a_long_path_in_linear_work_and_few_calls(semiring):
    n = 20_000
    relaxation = Relaxation(lg.generators.path(n).pattern, np.arange(n), semiring)
    with lg.compiled(True):
        calls = list(relaxation)
    assert len(calls) < 5 and sum(map(sum, calls)) < 2 * n and len(set(relaxation.values)) == 1


@pytest.mark.parametrize("semiring", ["max_plus", "min_times", "plus_times", Semiring(*LOPSIDED)])
def test_no_fixed_point_is_an_error(semiring):
    with pytest.raises(lg.ConvergenceError, match="no fixed point"):
        closure(lg.Graph.from_edges([0, 1, 2], [1, 2, 0], [0.5] * 3, directed=True).adjacency, np.ones(3), semiring)


def test_compiled_rounds_give_up_on_a_cycle_that_gains():
    with lg.compiled(True), pytest.raises(lg.ConvergenceError, match="round a cycle"):
        closure(lg.Graph.from_edges([0, 1], [1, 2], [1.0, 1.001]).adjacency, [1.0, 0, 0], "max_times")


def test_every_spelling_of_a_semiring_is_taken_everywhere():
    gb = pytest.importorskip("graphblas")
    A, x = lg.generators.grid(3, 3).adjacency, np.arange(9.0)

    def answers(semiring):
        sparse = algebra.pull_at(A, [1, 4], x, semiring), algebra.push(A, [1, 4], x[:2], semiring)
        sparse += algebra.push_batch(A, 1, [4], x[:1], semiring), algebra.pull_batch(A, [4], x[None], semiring)
        dense = algebra.pull(A, x, semiring), closure(A, x, semiring), algebra.multiply(A, A, semiring).values
        return [*map(listed, sparse), *map(list, dense)]

    for spelling in ("min.plus", "MIN_PLUS", gb.semiring.min_plus, gb.semiring.min_plus[float]):
        assert answers(spelling) == answers("min_plus")
    assert algebra.pull(A, None, gb.semiring.ss.min_secondi).tolist() == A.indices[A.offsets[:-1]].tolist()


@pytest.mark.parametrize("semiring", ["plus_second", "max_first", "min_plus", "min_secondi", "plus_minus", WIDEST])
@settings(max_examples=15)
@given(rng=RNGS, count=st.integers(0, 3))
def test_a_batch_product_is_the_product_of_each_vector(semiring, rng, count):
    semiring = semiring if isinstance(semiring, str) else Semiring(*semiring)
    A, X = draw(rng, 7, 7, [1, 2, 5]), rng.integers(0, 9, (count, 7))
    rows, columns = rng.random((2, count, 7)) < 0.6
    pushed = [listed(algebra.push(A, rows[s], X[s, rows[s]], semiring, mask=columns[s])) for s in range(count)]
    pulled = [listed(algebra.pull_at(A, rows[s], X[s], semiring, among=columns[s])) for s in range(count)]
    for found, vectors in (
        (algebra.push_batch(A, count, np.flatnonzero(rows), X[rows], semiring, mask=columns), pushed),
        (algebra.pull_batch(A, rows, X, semiring, among=columns), pulled),
    ):
        assert listed(found) == [(7 * s + v, value) for s, vector in enumerate(vectors) for v, value in vector]


@given(RNGS)
def test_a_complemented_mask_keeps_what_the_mask_would_drop(rng):
    A, B, mask = draw(rng, 5, 6), draw(rng, 6, 7), draw(rng, 5, 7, [0, 1])
    barred = {(i, j) for i, j, _ in triples(mask)}
    expected = [entry for entry in triples(algebra.multiply(A, B, "min_plus")) if entry[:2] not in barred]
    assert list(triples(algebra.multiply(A, B, "min_plus", mask=mask, complement=True))) == expected


def test_an_empty_row_has_the_identity_of_a_bitwise_and():
    A = lg.Graph.from_edges([0, 0], [1, 2], directed=True).pattern
    assert algebra.pull(A, np.array([0, 6, 12], np.uint64), "band_bor").tolist() == [5, 2**64 - 1, 2**64 - 1]


def test_a_semiring_pickles_and_shows_its_parts():
    assert repr(pickle.loads(pickle.dumps(Semiring(*WIDEST)))) == "Semiring(add=max, multiply=min, identity=-inf)"


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda A: algebra.pull(A, np.arange(3), Semiring(max, operator.truediv, 0)), "truediv returns float64"),
        (lambda A: algebra.pull(A, np.arange(3), Semiring(max, lambda a, b: None, 0)), "return a number"),
        (lambda A: algebra.pull(A, np.arange(2), Semiring(*WIDEST)), "must have 3 values"),
        (lambda A: algebra.pull(A, None, Semiring(*WIDEST), initial=np.zeros(2)), "initial vector"),
        (lambda A: algebra.pull(A, None, min), "a semiring is a name"),
        (lambda A: Semiring(max, lambda a: a, 0), "2 numbers"),
        (lambda A: Semiring(max, min, None), "identity"),
        (lambda A: algebra.multiply(A, A, Semiring(*WIDEST)), "built-in"),
        (lambda A: algebra.multiply(A, A, "any_pair", complement=True), "needs a mask"),
        (lambda A: algebra.push_batch(A, 2, [0], np.ones(1), mask=np.ones(3, bool)), r"shape \(2, 3\)"),
        (lambda A: closure(A.row_range(0, 2), np.zeros(2), "min_plus"), "square"),
        (lambda A: closure(A, [0, np.nan, 1], "min_plus"), "NaN at position 1"),
    ],
)
def test_bad_input_names_its_cause(form, call, complaint):
    with pytest.raises(lg.GraphError, match=complaint):
        call(lg.generators.path(3).pattern)
