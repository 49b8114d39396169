"""One rank's block of the matrix.

Buluç, Gilbert, "On the representation and multiplication of hypersparse matrices", 2008.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from lagraphpy.algebra import Masked, Sparse, pull, pull_at, push
from lagraphpy.distributed.side import Side
from lagraphpy.engine import Array
from lagraphpy.graph.values import Columns

# Entries copied at a time, which bounds the memory that the copies take.
CHUNK = 1 << 20


class Block:
    """The entries (u, v) with u's owner in this rank's grid row, and v's in its grid column.

    Empty rows and columns are left out, so nothing here grows with n. ``values`` has the weight and the attributes.
    """

    def __init__(self, rows: Side, columns: Side, pattern: Sparse, values: Mapping[str, Array]) -> None:
        self.rows, self.columns, self.pattern, self.values = rows, columns, pattern, values
        self.layout = rows.layout

    @cached_property
    def degrees(self) -> Array:
        """The entries in each own vertex's whole row."""
        return self.rows.fold(self.pattern.row_sizes(), "plus")

    @cached_property
    def loops(self) -> Array:
        """For each own vertex, 1 if it has a self-loop."""
        looped = np.zeros(len(self.rows), np.int32)
        for rows, columns, _ in self.entries():
            looped[rows[self.rows.vertices.take(rows) == self.columns.vertices.take(columns)]] = 1
        return self.rows.fold(looped, "plus")

    def entries(self) -> Iterator[tuple[Array, Array, slice]]:
        """Yield the row indices, the column indices and the places of the entries, a chunk at a time."""
        A = self.pattern
        cuts = [0, *A.row_of(np.arange(CHUNK, A.nvals, CHUNK)).tolist(), A.shape[0]]
        for start, stop in pairwise(cuts):
            part = A.row_range(start, stop)
            yield part.row_indices() + start, part.indices, slice(A.offsets[start], A.offsets[stop])

    def chunks(self, rows: Array) -> list[Array]:
        """Cut a list of rows into pieces of about a chunk of entries."""
        ends = np.cumsum(self.pattern.offsets.take(rows + 1) - self.pattern.offsets.take(rows))
        return np.split(rows, ends.searchsorted(np.arange(CHUNK, ends[-1] if len(rows) else 0, CHUNK)))

    def filtered(self, passed: Array) -> Block:
        """Keep some entries, on the same sides."""
        if passed.all():
            return Block(self.rows, self.columns, self.pattern, self.values)
        return Block(self.rows, self.columns, Masked(self.pattern, passed), Columns(self.values, passed))

    def rows_of(self, slots: Array) -> Array:
        """Return, ascending, the rows here of the vertices that the owners name."""
        return np.sort(self.rows.announce(slots)[0])

    def pull(self, x: Array, monoid: str) -> Array:
        """Return ``A ⊕.second x`` of a split vector: expand along the grid columns, and fold along the grid rows."""
        return self.rows.fold(pull(self.pattern, self.columns.fetch(x), f"{monoid}_second"), monoid)

    def pull_at(self, slots: Array, at_columns: Array, monoid: str) -> tuple[Array, ...]:
        """Return ``y<slots> = A ⊕.second x`` as each block's offer to a slot, given x by column."""
        return self.rows.deliver(*pull_at(self.pattern, self.rows_of(slots), at_columns, f"{monoid}_second"))

    def push(self, slots: Array, x: Array) -> tuple[Array, ...]:
        """Return ``Aᵀ min.second x<slots>`` as each block's offer to a slot."""
        rows, values = self.rows.announce(slots, x)
        order = rows.argsort(kind="stable")
        return self.columns.deliver(*push(self.pattern, rows.take(order), values.take(order), "min_second"))
