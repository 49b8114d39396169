"""Random priorities that any process can compute for itself."""

from __future__ import annotations

from hashlib import blake2b
from typing import Any

import numpy as np

from lagraphpy.engine import Array, Out, compiling, loop, team
from lagraphpy.errors import require_integer

_MULTIPLIERS = (0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB)
_SHORT_BITS = 30
_SHORT_MASK = (1 << _SHORT_BITS) - 1


def priority_limit(n: int) -> int:
    """Return the power of two below which the priorities of n vertices lie.

    >>> lg.algebra.priority_limit(1000) == 2**30
    True
    """
    return 1 << (_SHORT_BITS if n <= 1 << _SHORT_BITS else 62)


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
    multipliers, half = [word(multiplier & mask) for multiplier in _MULTIPLIERS], word(mask.bit_length() // 2)
    if word is np.uint32 and compiling(4 * n) and (positions is None or np.ndim(positions) <= 1):
        hashes = np.empty(n if positions is None else len(positions), word)
        positions = None if positions is None else positions.astype(np.int64, copy=False)
        team.apply(_hash, len(hashes), positions, tuple(keys), tuple(multipliers), hashes, grain=16 * team.GRAIN)
        return hashes.view(signed)
    x: Array = np.arange(n, dtype=word) if positions is None else positions.astype(word)
    for key, multiplier in zip(keys, multipliers, strict=True):
        x += key
        x *= multiplier
        x &= word(mask)
        x ^= x >> half
    return x.view(signed)


@loop
def _hash(start: int, stop: int, positions: Array | None, keys: Any, multipliers: Any, hashes: Out) -> None:
    for v in range(start, stop):
        x = np.uint32(v if positions is None else positions[v])
        for k in range(3):
            x = np.uint32(np.uint32((x + keys[k]) * multipliers[k]) & _SHORT_MASK)
            x = np.uint32(x ^ (x >> _SHORT_BITS // 2))
        hashes[v] = x
