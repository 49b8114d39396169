"""The rows or the columns of a block, and the traffic between them and the owners of their vertices."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise

import numpy as np

from lagraphpy.algebra import scatter
from lagraphpy.algebra.building import index_type
from lagraphpy.distributed.layout import Layout
from lagraphpy.distributed.packing import clear, marked, take
from lagraphpy.distributed.team import Team, lengths, split
from lagraphpy.engine import Array

# An item that is searched for costs about as much as this many in a pass over a mask.
_SEARCH_PENALTY = 100


class Side:
    """The rows, or the columns, of a block that have entries: index k is the vertex ``vertices[k]``, ascending.

    Their owners are all in one ``team``, and each owner has a plan of which teammate has which of its vertices.
    """

    def __init__(self, layout: Layout, team: Team, vertices: Array, owners: Array) -> None:
        self.layout, self.team, self.vertices = layout, team, vertices
        self.slots = layout.slot(vertices)
        self._owners = owners.astype(np.min_scalar_type(team.size))
        narrow = index_type(int(team.combine([len(vertices)], "MAX")[0]))
        order, self._counts = team.group(self._owners)
        self._order = order.astype(narrow, copy=False)
        self._plan_counts, self._plan_slots, self._plan_indices = team.exchange(
            self._counts, self.slots.take(self._order), self._order
        )
        self._plan_bounds = np.concatenate([[0], np.cumsum(self._plan_counts)])

    def __len__(self) -> int:
        return len(self.vertices)

    @cached_property
    def by_owner(self) -> list[tuple[Array, Array]]:
        """For each teammate, the ascending indices of its vertices, and their slots."""
        return [(indices, self.slots.take(indices)) for indices in split(self._order, self._counts)]

    @cached_property
    def _places(self) -> Array:
        places = np.empty_like(self._order)
        places[self._order] = np.arange(len(self))
        return places

    @cached_property
    def _indices_of_slots(self) -> Array:
        """In a team of one, the index of each own vertex, or -1."""
        indices = np.full(len(self.layout), -1, self._plan_indices.dtype)
        indices[self._plan_slots] = self._plan_indices
        return indices

    def fetch(self, x: Array) -> Array:
        """Return a split vector's value for each index. Booleans travel as bits."""
        values = take(x, self._plan_slots)
        if self.team.size == 1:
            return values
        return take(self._sent(values, self._plan_counts, self._counts), self._places)

    def veto(self, x: Array, allowed: Array) -> None:
        """Make a boolean split vector false, in place, wherever any block's index is not ``allowed``."""
        clear(x, self._plan_slots, self._sent(take(allowed, self._order), self._counts, self._plan_counts))

    def _sent(self, values: Array, counts: Array, arriving: Array) -> Array:
        if values.dtype != bool or self.team.size == 1:
            return self.team.exchange(counts, values)[1]
        packed = [np.packbits(part) for part in split(values, counts)]
        sizes, arrived = self.team.exchange(lengths(packed), np.concatenate(packed))
        parts = zip(split(arrived, sizes), arriving, strict=True)
        return np.concatenate([np.unpackbits(part, count=count) for part, count in parts]).view(bool)

    def fold(self, y: Array, monoid: str) -> Array:
        """Reduce a value for each index at the owners, to a split vector."""
        arrived = self.team.exchange(self._counts, take(y, self._order))[1]
        return scatter(len(self.layout), self._plan_slots, arrived, monoid)

    def announce(self, slots: Array, *vectors: Array) -> tuple[Array, ...]:
        """Name some own vertices to the blocks that have them; return the indices named here, and their values."""
        if self.team.size == 1:
            indices = take(self._indices_of_slots, slots)
            if indices.min(initial=0) < 0:
                slots, indices = slots[indices >= 0], indices[indices >= 0]
            return indices, *(take(x, slots) for x in vectors)
        steps = self._steps(slots)
        bounds = steps.searchsorted(self._plan_bounds.astype(steps.dtype))
        values = (take(x, take(self._plan_slots, steps)) for x in vectors)
        return self.team.exchange(bounds[1:] - bounds[:-1], take(self._plan_indices, steps), *values)[1:]

    def deliver(self, indices: Array, *values: Array) -> tuple[Array, ...]:
        """Send values for some indices to the owners; return the slots, which may repeat, and the values."""
        if self.team.size == 1:
            return take(self.slots, indices), *values
        return self.team.route(take(self._owners, indices), take(self.slots, indices), *values)

    def _steps(self, slots: Array) -> Array:
        """Return the places in the plan that have these slots, by teammate."""
        if len(slots) * self.team.size * _SEARCH_PENALTY >= len(self._plan_slots):
            mask = np.zeros(len(self.layout), bool)
            mask[slots] = True
            return marked(mask, self._plan_slots)
        steps, slots = [], slots.astype(self._plan_slots.dtype)
        for start, stop in pairwise(self._plan_bounds.tolist()):
            part = self._plan_slots[start:stop]
            places = part.searchsorted(slots)
            steps.append(places[part.take(places, mode="clip") == slots] + start if stop > start else places[:0])
        return np.sort(np.concatenate(steps))
