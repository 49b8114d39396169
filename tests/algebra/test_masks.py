import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lagraphpy import algebra
from lagraphpy.algebra.masks import is_thin, members


@given(st.integers(0, 40), st.integers(0, 9), st.sampled_from([0, 0.001, 0.05, 0.5]), st.sampled_from([1, 2]))
def test_members_are_the_indices_of_the_masked_vector(extra, start, share, step):
    mask = np.random.default_rng(extra).random(step * 70_000 + extra) < share
    mask[-1] = extra % 2
    mask = mask[start::step]
    assert members(mask).tolist() == algebra.to_vector(mask, mask).to_coo()[0].tolist()


def test_members_that_the_sample_misses_are_found():
    mask = np.ones(100_003, bool)
    mask[:: len(mask) // 500 | 1] = False
    assert is_thin(mask, 8)
    assert members(mask).tolist() == np.flatnonzero(mask).tolist()


@pytest.mark.parametrize(("share", "thin"), [(0, True), (0.03, True), (0.3, False), (1, False)])
def test_a_sample_tells_thin_from_thick(share, thin):
    assert is_thin(np.random.default_rng(0).random(50_000) < share, 8) == thin
