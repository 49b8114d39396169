"""One rank's block of the matrix, and the traffic between its sides and the owners of the vertices.

Buluç, Gilbert, "On the representation and multiplication of hypersparse matrices", 2008.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import pairwise

import numpy as np

from lagraphpy.algebra import Sparse, extract, keep, pull, pull_at, push, scatter
from lagraphpy.algebra.building import index_type
from lagraphpy.distributed.layout import Layout
from lagraphpy.distributed.team import Team, lengths, split
from lagraphpy.engine import Array
from lagraphpy.graph.values import Columns

# Entries copied at a time, which bounds the memory that the copies take.
CHUNK = 1 << 20
# An item that is searched for or sorted costs about as much as this many in a pass over a mask.
_SEARCH_PENALTY = 48


class Side:
    """The rows, or the columns, of a block that have entries: index k is the vertex ``vertices[k]``, ascending.

    Their owners are all in one ``team``, and each owner has a plan of which teammate has which of its vertices.
    """

    def __init__(self, layout: Layout, team: Team, vertices: Array, owners: Array) -> None:
        self.layout, self.team, self.vertices = layout, team, vertices
        self.slots = layout.slot(vertices)
        self._owners = owners.astype(np.min_scalar_type(team.size))
        self._order, self._counts = team.group(self._owners)
        narrow = index_type(int(team.combine([len(vertices)], "MAX")[0]))
        self._plan_counts, slots, self._plan_indices = team.exchange(
            self._counts, self.slots.take(self._order), self._order.astype(narrow)
        )
        self._plan_slots = slots.astype(np.int64)
        self._plan_bounds = np.concatenate([[0], np.cumsum(self._plan_counts)])

    def __len__(self) -> int:
        return len(self.vertices)

    @cached_property
    def by_owner(self) -> list[tuple[Array, Array]]:
        """For each teammate, the ascending indices of its vertices, and their slots."""
        return [(indices, self.slots.take(indices).astype(np.int64)) for indices in split(self._order, self._counts)]

    @cached_property
    def _places(self) -> Array:
        places = np.empty_like(self._order)
        places[self._order] = np.arange(len(self))
        return places

    def fetch(self, x: Array) -> Array:
        """Return a split vector's value for each index. Booleans travel as bits."""
        values = x.take(self._plan_slots)
        if self.team.size == 1:
            return values
        if x.dtype == bool:
            packed = [np.packbits(part) for part in split(values, self._plan_counts)]
            counts, arrived = self.team.exchange(lengths(packed), np.concatenate(packed))
            parts = zip(split(arrived, counts), self._counts, strict=True)
            values = np.concatenate([np.unpackbits(part, count=count) for part, count in parts]).view(bool)
        else:
            values = self.team.exchange(self._plan_counts, values)[1]
        return values.take(self._places)

    def fold(self, y: Array, monoid: str) -> Array:
        """Reduce a value for each index at the owners, to a split vector."""
        arrived = self.team.exchange(self._counts, y.take(self._order))[1]
        return scatter(len(self.layout), self._plan_slots, arrived, monoid)

    def announce(self, slots: Array, *vectors: Array) -> tuple[Array, ...]:
        """Name some own vertices to the blocks that have them; return the indices named here, and their values."""
        steps = self._steps(slots)
        bounds = steps.searchsorted(self._plan_bounds)
        values = (x.take(self._plan_slots.take(steps)) for x in vectors)
        return self.team.exchange(bounds[1:] - bounds[:-1], self._plan_indices.take(steps), *values)[1:]

    def ascending(self, indices: Array) -> Array:
        """Sort distinct indices."""
        if len(indices) * _SEARCH_PENALTY < len(self):
            return np.sort(indices, kind="stable")
        mask = np.zeros(len(self), bool)
        mask[indices] = True
        return np.flatnonzero(mask)

    def deliver(self, indices: Array, *values: Array) -> tuple[Array, ...]:
        """Send values for some indices to the owners; return the slots, which may repeat, and the values."""
        return self.team.route(self._owners.take(indices), self.slots.take(indices), *values)

    def _steps(self, slots: Array) -> Array:
        """Return the places in the plan that have these slots, by teammate."""
        if len(slots) * self.team.size * _SEARCH_PENALTY >= len(self._plan_slots):
            mask = np.zeros(len(self.layout), bool)
            mask[slots] = True
            return np.flatnonzero(mask.take(self._plan_slots))
        steps = []
        for start, stop in zip(self._plan_bounds[:-1].tolist(), self._plan_bounds[1:].tolist(), strict=True):
            part = self._plan_slots[start:stop]
            places = part.searchsorted(slots)
            steps.append(places[part.take(places, mode="clip") == slots] + start if stop > start else places[:0])
        return np.concatenate(steps)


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
        return Block(self.rows, self.columns, keep(self.pattern, passed), Columns(self.values, passed))

    def rows_of(self, slots: Array) -> Array:
        """Return, ascending, the rows here of the vertices that the owners name."""
        return self.rows.ascending(self.rows.announce(slots)[0])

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

    def neighbors(self, slots: Array) -> Array:
        """Return the mask of the columns here that have an entry in the rows of the vertices that the owners name."""
        hit = np.zeros(len(self.columns), bool)
        for rows in self.chunks(self.rows_of(slots)):
            hit[extract(self.pattern, rows).indices] = True
        return hit
