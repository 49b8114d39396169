"""Random priorities that any process can compute for itself."""

from __future__ import annotations

from hashlib import blake2b

import numpy as np

from lagraphpy.algebra.building import blocks
from lagraphpy.engine import Array
from lagraphpy.errors import require_integer

_MULTIPLIERS = (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)


def priority_limit(n: int) -> int:
    """Return the power of two below which the priorities of n vertices lie."""
    return 1 << (30 if n <= 1 << 30 else 62)


def priorities(n: int, seed: int = 0, round: int = 0, positions: Array | None = None) -> Array:
    """Return a hash of (seed, round, position) for some positions out of n, or for all.

    The hash permutes the numbers below 2³⁰ (2⁶² for more vertices than that), so no two vertices tie.

    >>> r = lg.algebra.priorities(1000, seed=7)
    >>> len(set(r)), bool(r[5] == lg.algebra.priorities(1000, seed=7, positions=np.array([5]))[0])
    (1000, True)
    """
    mask = priority_limit(n) - 1
    word, signed = (np.uint32, np.int32) if mask < 2**32 else (np.uint64, np.int64)
    digest = blake2b(f"{require_integer('seed', seed)} {round}".encode(), digest_size=24).digest()
    keys = [word(int.from_bytes(digest[k : k + 8], "little") & mask) for k in (0, 8, 16)]
    hashes = np.arange(n, dtype=word) if positions is None else positions.astype(word)
    for block in blocks(len(hashes)):
        x: Array = hashes[block]
        for key, multiplier in zip(keys, _MULTIPLIERS, strict=True):
            x += key
            x *= word(multiplier & mask)
            x &= word(mask)
            x ^= x >> word(mask.bit_length() // 2)
    return hashes.view(signed)
