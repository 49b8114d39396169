"""The compiled sum ``Pᵀ A P`` is SciPy's."""

import numpy as np
import pytest
import scipy.sparse as sp

import lagraphpy as lg
from lagraphpy.algebra.contraction import summed


@pytest.mark.parametrize("count", [1, 50, 5000, 600_000])
@pytest.mark.parametrize("weighted", [False, True])
def test_groups_are_summed_in_order_on_any_number_of_threads(count, weighted):
    rng, A = np.random.default_rng(count), lg.generators.rmat(11, directed=True).pattern
    n, weights = A.shape[0], rng.integers(1, 2**40, A.nvals) if weighted else np.ones(A.nvals, np.int64)
    labels = rng.integers(0, count, n)
    expected = sp.csr_array((weights, (labels[A.row_indices()], labels[A.indices])), shape=(count, count))
    for threads in (1, 2, 7):
        with lg.threads(threads):
            C = summed(A.with_values(weights if weighted else None), labels, count)
        assert all(
            map(np.array_equal, (C.offsets, C.indices, C.values), (expected.indptr, expected.indices, expected.data))
        )
