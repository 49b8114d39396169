"""From a set held as a boolean mask to the list of its members."""

from __future__ import annotations

import numpy as np

from lagraphpy.engine import Array

# NumPy scans a mask without branches only where over a tenth of it is true; below that a member costs 16 ns.
# So a thinner mask is scanned by words of eight, and the occupied words, side by side, are dense enough.
_WORD = 8
_LONG = 1 << 16


def is_thin(mask: Array, one_in: float) -> bool:
    """Guess from an even sample whether under one value in so many is true."""
    sample = mask[:: len(mask) // 500 | 1]
    return bool(np.count_nonzero(sample) * one_in < len(sample))


def members(mask: Array) -> Array:
    """Return ``np.flatnonzero(mask)``, up to twice as fast where few are true."""
    if len(mask) < _LONG or not mask.flags.c_contiguous or not is_thin(mask, _WORD):
        return mask.nonzero()[0]
    whole = len(mask) - len(mask) % _WORD
    words = mask[:whole].view(np.uint64)
    # The true values at the end make this scan a dense one too.
    padding = len(words) // _WORD
    occupied = np.ones(len(words) + padding, bool)
    np.not_equal(words, 0, out=occupied[: len(words)])
    kept = occupied.nonzero()[0][:-padding]
    within = words.take(kept).view(bool).nonzero()[0]
    # Each kept word has moved down by so many values.
    kept -= np.arange(len(kept))
    kept *= _WORD
    within += kept.take(within >> 3)
    rest = mask[whole:].nonzero()[0]
    return np.concatenate([within, rest + whole]) if len(rest) else within
