"""Which rank owns which vertex, and vectors that are split among the owners."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from lagraphpy.algebra.building import arrange, index_type
from lagraphpy.distributed.grid import Grid
from lagraphpy.distributed.packing import distinct, take
from lagraphpy.engine import Array

_MULTIPLIERS = np.uint32(0x9E3779B1), np.uint32(0x85EBCA6B)
# Values that each rank offers for choosing the bounds of a sample sort.
_SAMPLES = 64


class Layout:
    """Deals each run of p consecutive positions to the p ranks, turned round the grid by a hash of the run's number.

    So vertex v is in *slot* ``v // p`` of its owner, slots ascend with positions, and no pattern in the numbering,
    such as R-MAT's heavy even vertices, falls on one rank. A split vector is an array by slot on each rank.
    """

    def __init__(self, grid: Grid, n: int) -> None:
        self.grid, self.team, self.n = grid, grid.everyone, n
        self.dtype = index_type(n + self.team.size + (1 << 16))
        self.capacity = -(-n // self.team.size)

    @cached_property
    def positions(self) -> Array:
        """The position in each of this rank's slots."""
        (r, c), (i, j), slots = self.grid.shape, self.grid.place, np.arange(self.capacity)
        positions = (slots * r + (i - _turn(slots, 0)) % r) * c + (j - _turn(slots, 1)) % c
        return positions[positions < self.n].astype(self.dtype)

    def __len__(self) -> int:
        return len(self.positions)

    def slot(self, positions: Array) -> Array:
        """Return the slot of each vertex on its owner."""
        return positions // self.team.size

    def grid_row(self, positions: Array) -> Array:
        """Return the grid row of each vertex's owner."""
        return self._dealt(positions // self.grid.shape[1], positions, 0)

    def grid_column(self, positions: Array) -> Array:
        """Return the grid column of each vertex's owner."""
        return self._dealt(positions, positions, 1)

    def _dealt(self, numbers: Array, positions: Array, axis: int) -> Array:
        if (side := self.grid.shape[axis]) == 1:
            return np.zeros(len(numbers), np.int32)
        return remainder(numbers + _turn(self.slot(positions), axis), side)

    def holder(self, rows: Array, columns: Array) -> Array:
        """Return the rank whose block has each entry. The owner of v is the holder of (v, v)."""
        return self.grid_row(rows) * self.grid.shape[1] + self.grid_column(columns)

    def stretch(self, positions: Array) -> Array:
        """Return the rank of each position when every rank takes a consecutive stretch, as for sorted output."""
        return positions // max(self.capacity, 1)

    def sorted_edges(self, u: Array, v: Array, w: Array) -> tuple[Array, Array, Array]:
        """Sort distinct edges by (u, v) over all the ranks; return those whose u is in this rank's stretch."""
        u, v, w = self.team.route(self.stretch(u), u, v, w)
        rows = (u - min(self.team.rank * self.capacity, self.n)).astype(u.dtype, copy=False)
        order = arrange(rows, v, (self.capacity, self.n)).first
        return take(u, order).astype(np.int64), take(v, order).astype(np.int64), take(w, order)

    def places(self, x: Array) -> Array:
        """Return each own vertex's place among all in ascending (x, position), by a sample sort."""
        team, positions, step = self.team, self.positions, len(self) // _SAMPLES + 1
        order = x.argsort(kind="stable")
        x, positions = x.take(order), positions.take(order)
        sample = team.pool(x[::step])[1], team.pool(positions[::step])[1]
        cuts = [0]
        for k in np.lexsort(sample[::-1])[np.arange(1, team.size) * len(sample[0]) // team.size] if self.n else ():
            first, last = x.searchsorted(sample[0][k]), x.searchsorted(sample[0][k], "right")
            cuts.append(first + positions[first:last].searchsorted(sample[1][k]))
        counts, x, positions = team.exchange(np.resize(np.diff(cuts, append=len(x)), team.size), x, positions)
        first = sum(team.compare_notes(len(x))[: team.rank])
        found, places = np.empty(len(x), self.dtype), np.empty(len(self), self.dtype)
        found[np.lexsort((positions, x))] = np.arange(first, first + len(x))
        places[order] = team.exchange(counts, found)[1]
        return places

    def own(self, positions: Array) -> Array:
        """Return the slots of those positions that are this rank's."""
        return self.slot(positions[self.holder(positions, positions) == self.team.rank])

    def tell(self, positions: Array, *values: Array) -> tuple[Array, ...]:
        """Send values to the owners of some vertices; return the slots and the values that arrive."""
        return self.team.route(self.holder(positions, positions), self.slot(positions), *values)

    def look_up(self, x: Array, positions: Array) -> Array:
        """Return ``x[positions]`` of a split vector. A rank asks for a popular vertex only once."""
        if self.team.size == 1:
            return take(x, positions)
        wanted, codes = distinct(positions)
        order, counts = self.team.group(self.holder(wanted, wanted))
        asking, slots = self.team.exchange(counts, self.slot(wanted).take(order))
        answers = np.empty(len(wanted), x.dtype)
        answers[order] = self.team.exchange(asking, take(x, slots))[1]
        return take(answers, codes)

    def jump(self, parents: Array, slots: Array) -> None:
        """Point the vertices in these slots at their roots, in place: ``f = f[f]`` until nothing moves."""
        while self.team.total(len(slots)):
            here = take(parents, slots)
            parents[slots] = above = self.look_up(parents, here)
            slots = slots.compress(above != here)


def _turn(slots: Array, axis: int) -> Array:
    x = slots.astype(np.uint32)
    x *= _MULTIPLIERS[axis]
    x >>= 16
    return x.view(np.int32)


def remainder(numbers: Array, divisor: int) -> Array:
    """Return ``numbers % divisor``, by NumPy's vectorised division."""
    return numbers - numbers // divisor * divisor
