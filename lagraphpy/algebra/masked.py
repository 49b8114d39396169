"""A matrix under a mask of its entries, ``A<wanted>``, that is built only when something needs it whole."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.matrices import keep
from lagraphpy.algebra.sparse import Rows, Sparse, frozen, require_length, require_sparse
from lagraphpy.engine import Array, Out, compiling, inline, loop, team, trailing_zeros
from lagraphpy.errors import GraphError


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
        bits = np.zeros(A.nvals // 64 + 1, np.int64)
        bits.view(np.uint8)[: -(-A.nvals // 8)] = np.packbits(wanted, bitorder="little")
        self.shape, self.values, self._handles = A.shape, None, {}
        self._count = int(np.bitwise_count(bits.view(np.uint64)).sum())
        self._source: Rows | None = (A.offsets, A.indices, bits)

    def __getattr__(self, name: str) -> Any:
        if name not in ("offsets", "indices"):
            raise AttributeError(name)
        if (source := self._source) is not None:
            self.offsets, self.indices = map(frozen, _built(source, self.shape[1]))
            self._source = None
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
        return _row_sizes(source) if source is not None and compiling(self._size) else super().row_sizes()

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


def _built(rows: Any, ncols: int) -> tuple[Array, Array]:
    offsets, indices, kept = rows
    if not compiling(len(offsets) + len(indices)):
        wanted = np.unpackbits(kept.view(np.uint8), count=len(indices), bitorder="little").view(bool)
        A = keep(Sparse._adopt(offsets, indices, None, ncols), wanted)
        return A.offsets, A.indices
    starts = np.zeros(len(offsets), np.int64)
    _row_sizes(rows).cumsum(out=starts[1:])
    columns = np.empty(starts[-1], np.int64)
    team.apply(_copy_kept, len(offsets) - 1, rows, starts, columns)
    return starts, columns


def _row_sizes(rows: Any) -> Array:
    offsets, _, kept = rows
    counts = np.bitwise_count(kept.view(np.uint64))
    sizes = np.empty(len(offsets) - 1, np.int64)
    team.apply(_count_kept, len(sizes), offsets, kept, counts.cumsum(dtype=np.int64) - counts, sizes)
    return sizes


@inline
def _rank(kept: Array, before: Array, entry: int) -> int:
    """Count the kept entries that come before this one. The compiler turns the loop into one instruction."""
    word, count = kept[entry >> 6] & ((1 << (entry & 63)) - 1), 0
    while word:
        word &= word - 1
        count += 1
    return before[entry >> 6] + count


@loop
def _count_kept(start: int, stop: int, offsets: Array, kept: Array, before: Array, sizes: Out) -> None:
    for row in range(start, stop):
        sizes[row] = _rank(kept, before, offsets[row + 1]) - _rank(kept, before, offsets[row])


@loop
def _copy_kept(start: int, stop: int, rows: Any, starts: Array, columns: Out) -> None:
    offsets, indices, kept = rows
    entry = offsets[start]
    for place in range(starts[start], starts[stop]):
        entry = next_entry(kept, entry, offsets[stop])
        columns[place] = indices[entry]
        entry += 1
