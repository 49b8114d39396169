"""A matrix under a mask of its entries, ``A<wanted>``, that is built only when something needs it whole."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from lagraphpy.algebra.matrices import keep
from lagraphpy.algebra.sparse import Rows, Sparse, require_length, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team, trailing_zeros
from lagraphpy.errors import GraphError

# The booleans of a block stay in the cache until they are packed.
_BLOCK = 1 << 19


class Masked(Sparse):
    """The pattern of ``keep(A, wanted)``. It is a ``Sparse`` like any other, and a filtered graph's pattern is one.

    ``Search`` and ``Election`` read the mask inside their products. Anything else builds the matrix, once.

    >>> A = lg.Graph.from_edges([0, 1], [1, 2], [5, 8]).adjacency
    >>> light = lg.algebra.Masked(A, A.values < 6)
    >>> light.nvals, light.built, light.indices, light.built
    (2, False, array([1, 0]), True)
    """

    __slots__ = ("_count", "_source")

    def __init__(self, A: Sparse, wanted: Array) -> None:
        require_sparse(A)
        require_length(wanted, A.nvals, "mask")
        if wanted.dtype != bool:
            raise GraphError(f"the mask must be boolean, not {wanted.dtype}")
        self._cover(A, packed_mask(A.nvals, lambda start, stop: wanted[start:stop]))

    @classmethod
    def _from_bits(cls, A: Sparse, bits: Array) -> Masked:
        self = object.__new__(cls)
        self._cover(A, bits)
        return self

    def _cover(self, A: Sparse, bits: Array) -> None:
        self.shape, self.values, self._handles = A.shape, None, {}
        self._count = int(np.bitwise_count(bits.view(np.uint64)).sum())
        self._source: Rows | None = (A.offsets, A.indices, bits)

    def __getattr__(self, name: str) -> Any:
        if name not in ("offsets", "indices"):
            raise AttributeError(name)
        if (source := self._source) is not None:
            built = kept_entries(source, None, self.shape[1])
            self.offsets, self.indices, self._source = built.offsets, built.indices, None
        return getattr(self, name)

    @property
    def built(self) -> bool:
        """Whether the kept entries have been copied out."""
        return self._source is None

    @property
    def nvals(self) -> int:
        """The number of entries."""
        return self._count

    def with_values(self, values: Array | None) -> Sparse:
        """Return the same entries with other values, or with none."""
        return self if values is None else super().with_values(values)

    def row_sizes(self) -> Array:
        """Return the number of entries in each row."""
        source = self._source
        if source is None or source[2] is None or not compiling(self._size):
            return super().row_sizes()
        return np.diff(_ranks(source[0], source[2]))

    @property
    def _rows(self) -> Rows:
        return self._source or super()._rows


@inline
def next_entry(kept: Array | None, entry: int, stop: int) -> int:
    """Return the first entry from this one on whose bit is set in ``kept``, or a number of at least ``stop``."""
    if kept is not None:
        while entry < stop:
            word = kept[entry >> 6] >> (entry & 63)
            if word:
                return entry + trailing_zeros(word)
            entry = (entry | 63) + 1
    return entry


@inline
def near_entry(kept: Array | None, entry: int) -> int:
    """Guess ``next_entry`` without a branch, for a prefetch."""
    if kept is None:
        return entry
    return entry + trailing_zeros(kept[entry >> 6] >> (entry & 63) | 1 << (63 - (entry & 63)))


def packed_mask(count: int, wanted: Callable[[int, int], Array]) -> Array:
    """Return a bit for each of ``count`` entries, from the booleans that ``wanted(start, stop)`` gives for a block."""
    bits = np.zeros(count // 64 + 1, np.int64)

    def pack(start: int) -> None:
        block = np.packbits(wanted(start, min(start + _BLOCK, count)), bitorder="little")
        bits.view(np.uint8)[start // 8 :][: len(block)] = block

    team.each(pack, range(0, count, _BLOCK))
    return bits


def unpacked_mask(bits: Array, count: int) -> Array:
    """Return the booleans that ``packed_mask`` was given."""
    return np.unpackbits(bits.view(np.uint8), count=count, bitorder="little").view(bool)


def kept_entries(rows: Any, values: Array | None, ncols: int) -> Sparse:
    """Build the matrix of the entries whose bits are set, with their values."""
    offsets, indices, kept = rows
    if not compiling(len(offsets) + len(indices)):
        return keep(Sparse._adopt(offsets, indices, values, ncols), unpacked_mask(kept, len(indices)))
    starts = _ranks(offsets, kept)
    columns, weights = np.empty(starts[-1], np.int64), None if values is None else np.empty(starts[-1], values.dtype)
    team.apply(_copy_kept, len(offsets) - 1, rows, values, starts, columns, weights)
    return Sparse._adopt(starts, columns, weights, ncols)


def _ranks(entries: Array, kept: Array) -> Array:
    """Count the kept entries that come before each of these."""
    counts, ranks = np.bitwise_count(kept.view(np.uint64)), np.empty_like(entries)
    through = team.running_sums(counts, np.empty_like(kept))
    team.apply(_rank, len(entries), entries, kept, through, ranks, grain=4 * team.GRAIN)
    return ranks


@loop
def _rank(start: int, stop: int, entries: Array, kept: Array, through: Array, ranks: Out) -> None:
    for k in range(start, stop):
        # The compiler turns this loop into one instruction.
        word, later = kept[entries[k] >> 6] & (-1 << (entries[k] & 63)), 0
        while word:
            word &= word - 1
            later += 1
        ranks[k] = through[entries[k] >> 6] - later


@loop
def _copy_kept(
    start: int, stop: int, rows: Any, values: Array | None, starts: Array, columns: Out, weights: Out | None
) -> None:
    offsets, indices, kept = rows
    # The entries are listed first, so that they can be asked for ahead of their turn.
    entry, end = offsets[start], starts[stop]
    for place in range(starts[start], end):
        columns[place] = entry = next_entry(kept, entry, offsets[stop])
        entry += 1
    for place in range(starts[start], end):
        entry, ahead = columns[place], columns[min(place + 32, end - 1)]
        prefetch(indices, ahead)
        columns[place] = indices[entry]
        if values is not None and weights is not None:
            prefetch(values, ahead)
            weights[place] = values[entry]
