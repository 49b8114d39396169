"""Whether a matrix equals its transpose."""

from __future__ import annotations

import secrets
from collections.abc import Sequence

import numpy as np

from lagraphpy.algebra.building import row_spans
from lagraphpy.algebra.matrices import transpose
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, compiling, inline, loop, team


def is_symmetric(A: Sparse, columns: Sequence[Array] = ()) -> bool:
    """Whether ``A = Aᵀ``, for a square pattern with each of these columns as its values. A NaN equals a NaN.

    The compiled form adds a 64-bit hash of each entry above the diagonal, and subtracts that of each below it.
    "No" is certain. The hash has fresh random keys at each call, so whatever the matrix, a wrong "yes" is about as
    likely as guessing a 64-bit number.
    """
    if not compiling(A.shape[0] + A.nvals) or A.shape[0] > 2**32:
        T = transpose(A.with_values(np.arange(A.nvals) if columns else None))
        same = np.array_equal(A.offsets, T.offsets) and np.array_equal(A.indices, T.indices)
        return same and all(np.array_equal(column, column[T.values], equal_nan=True) for column in columns)
    return all(_balanced(A, column) for column in columns) if columns else _balanced(A, None)


def _balanced(A: Sparse, column: Array | None) -> bool:
    keys = np.uint64(secrets.randbits(64)), np.uint64(secrets.randbits(64))

    def balance(rows: tuple[int, int]) -> int:
        values = None if column is None else _as_words(column[A.offsets[rows[0]] : A.offsets[rows[1]]])
        return _balance(*rows, A.offsets, A.indices, values, *keys)

    return not sum(team.each(balance, row_spans(A.offsets))) % 2**64


def _as_words(values: Array) -> Array:
    """Return 64 bits for each value, which are equal just where the values are."""
    if values.dtype.kind == "f":
        # Adding zero turns -0.0 into 0.0.
        values = np.add(values, 0.0, dtype=np.float64)
        values[np.isnan(values)] = np.nan
    return (values if values.itemsize == 8 else values.astype(np.int64)).view(np.uint64)


@inline
def mixed(word: np.uint64) -> np.uint64:
    """Scramble 64 bits, one to one, by the finaliser of SplitMix64."""
    word = (word ^ word >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return word ^ word >> np.uint64(31)


@loop
def _balance(
    start: int, stop: int, offsets: Array, indices: Array, values: Array | None, key: np.uint64, other_key: np.uint64
) -> np.uint64:
    total, first = np.uint64(0), offsets[start]
    for row in range(start, stop):
        for entry in range(offsets[row], offsets[row + 1]):
            column = indices[entry]
            word = mixed(np.uint64(min(row, column) << 32 | max(row, column)) ^ key)
            word = mixed(word + (other_key if values is None else mixed(values[entry - first] ^ other_key)))
            total += word if row < column else -word if row > column else np.uint64(0)
    return total
