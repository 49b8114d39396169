import graphblas as gb
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from lagraphpy.algebra.edge_array import EdgeArray

WEIGHTS = [
    lambda rng, m: rng.random(m),
    lambda rng, m: 1 + rng.integers(0, 5000, m) * 2.0**-36,
    lambda rng, m: rng.choice([-1e300, -1e299, -1e-300, -0.0, 0.0, 1e-300, 1e300, np.inf], m),
    lambda rng, m: rng.integers(0, 3, m) + rng.choice([-(2**63), 2**62], m),
    lambda rng, m: rng.integers(-(2**31), 2**31, m, np.int32),
    lambda rng, m: rng.integers(0, 3, m),
]


@given(st.integers(0, 2**32), st.sampled_from(WEIGHTS), st.sampled_from(["min", "max"]), st.booleans())
def test_the_lightest_edges_are_a_min_second_product_over_exact_ranks(seed, draw, best, reverse):
    rng, count, m = np.random.default_rng(seed), 200, 500
    u = rng.integers(0, count, m)
    ends, weights = np.stack([u, (u + rng.integers(1, count, m)) % count], axis=1), draw(rng, m)
    exact, sign = weights.tolist(), 1 if best == "min" else -1
    order = sorted(range(m), key=lambda k: (sign * exact[k], -k if reverse else k))
    incidence = gb.Matrix.from_coo(ends.ravel(), np.arange(m).repeat(2), True, nrows=count, ncols=m)
    least = incidence.mxv(gb.Vector.from_coo(order, np.arange(m)), "min_second").new().to_dict()

    halves, owners = EdgeArray(ends, weights, best, np.negative if reverse else None).lightest(count)
    assert sorted(zip(owners.tolist(), (halves // 2).tolist(), strict=True)) == [
        (c, order[r]) for c, r in least.items()
    ]
