"""Random numbers that depend only on a seed and a place, so that any process can draw its own share."""

from __future__ import annotations

from enum import IntEnum

import numpy as np

from lagraphpy.engine import Array


class Purpose(IntEnum):
    """Separate streams, so that leaving out the weights does not change the edges."""

    ENDS = 0
    WEIGHTS = 1
    NUMBERING = 2
    SIZES = 3


def stream(seed: int, purpose: Purpose, block: int = 0) -> np.random.PCG64:
    """Return a bit generator. NumPy promises its raw output for ever, unlike that of its distributions."""
    return np.random.PCG64([seed, purpose, block])


def fractions(bits: np.random.PCG64, count: int) -> Array:
    """Draw floats strictly between 0 and 1."""
    return ((bits.random_raw(count) >> np.uint64(12)).view(np.int64) + 0.5) * 2.0**-52


def below(bits: np.random.PCG64, count: int, limit: int) -> Array:
    """Draw integers in ``range(limit)``."""
    return (fractions(bits, count) * limit).astype(np.int64)


def shuffled(vertices: Array, n: int, seed: int) -> Array:
    """Map vertices through a random permutation of ``range(n)`` that needs no table."""
    width = max(n - 1, 1).bit_length()
    mask, shift = np.uint64(2**width - 1), np.uint64((width + 1) // 2)
    keys = stream(seed, Purpose.NUMBERING).random_raw(8).reshape(4, 2)

    def permute(x: Array) -> Array:
        # Each step is a bijection on numbers of this width.
        for multiplier, addend in keys:
            x *= multiplier | np.uint64(1)
            x += addend
            x &= mask
            x ^= x >> shift
        return x

    result = permute(vertices.astype(np.uint64))
    # A number that lands beyond n walks on round its cycle until it is back in range.
    outside = np.flatnonzero(result >= n)
    while len(outside):
        result[outside] = permute(result[outside])
        outside = outside[result[outside] >= n]
    return result.view(np.int64)
