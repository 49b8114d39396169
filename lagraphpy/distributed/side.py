"""The rows or the columns of a block, and the traffic between them and the owners of their vertices."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from lagraphpy.algebra import Sparse, extract, scatter, transpose
from lagraphpy.algebra.building import index_type
from lagraphpy.distributed.layout import Layout
from lagraphpy.distributed.team import Team, lengths, split
from lagraphpy.engine import Array, Out, compiling, loop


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

    @cached_property
    def _holders(self) -> Sparse:
        """The plan by slot: entry (s, t) is the index that teammate t has for the vertex in slot s."""
        bounds = np.concatenate([[0], np.cumsum(self._plan_counts)])
        return transpose(Sparse(bounds, self._plan_slots, self._plan_indices, ncols=len(self.layout)))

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
        counts, indices, named = _by_teammate(self._holders, slots.astype(np.int64, copy=False))
        return self.team.exchange(counts, indices, *(x.take(named) for x in vectors))[1:]

    def deliver(self, indices: Array, *values: Array) -> tuple[Array, ...]:
        """Send values for some indices to the owners; return the slots, which may repeat, and the values."""
        if self.team.size == 1:
            return self.slots.take(indices), *values
        return self.team.route(self._owners.take(indices), self.slots.take(indices), *values)


def _by_teammate(holders: Sparse, slots: Array) -> tuple[Array, Array, Array]:
    """Return ``holders[slots, :]`` by columns: the entries in each column, their values, and their slots."""
    assert holders.values is not None
    if not compiling(len(slots)):
        some = transpose(extract(holders, slots))
        assert some.values is not None
        return some.row_sizes(), some.values, slots.take(some.indices)
    counts = np.zeros(holders.shape[1], np.int64)
    _count_columns(slots, holders.offsets, holders.indices, counts)
    indices, named = np.empty(counts.sum(), holders.dtype), np.empty(counts.sum(), np.int64)
    _fill_columns(slots, holders.offsets, holders.indices, holders.values, counts.cumsum() - counts, indices, named)
    return counts, indices, named


@loop
def _count_columns(slots: Array, offsets: Array, teammates: Array, counts: Out) -> None:
    for slot in slots:
        for entry in range(offsets[slot], offsets[slot + 1]):
            counts[teammates[entry]] += 1


@loop
def _fill_columns(
    slots: Array, offsets: Array, teammates: Array, values: Array, places: Out, indices: Out, named: Out
) -> None:
    for slot in slots:
        for entry in range(offsets[slot], offsets[slot + 1]):
            place = places[teammates[entry]]
            indices[place], named[place] = values[entry], slot
            places[teammates[entry]] = place + 1
