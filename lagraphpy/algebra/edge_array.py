"""An array of edges between components, read as their incidence matrix."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy

import numpy as np

from lagraphpy.algebra.building import blocks, index_type
from lagraphpy.algebra.products import _scatter
from lagraphpy.engine import Array

_BLOCK = 1 << 14


def rough_ranks(weights: Array, best: str) -> tuple[Array, bool]:
    """Return int32 keys that never fall as the weights get worse, and whether they tie only where weights do.

    The engine reduces these five times as fast as float64 weights.
    """
    keys, exact = np.empty(len(weights), np.int32), weights.itemsize == 4
    if weights.dtype.kind == "f":
        for block in blocks(len(weights)):
            bits = keys[block]
            with np.errstate(over="ignore"):
                np.add(weights[block], 0.0, out=bits.view(np.float32), dtype=np.float32)
            bits ^= (bits >> 31) & 0x7FFFFFFF
    elif len(weights):
        least = weights.min()
        shift = max((int(weights.max()) - int(least)).bit_length() - 30, 0)
        for block in blocks(len(weights)):
            keys[block] = (weights[block] >> shift) - (least >> shift)
        exact = not shift
    return keys if best == "min" else np.invert(keys, out=keys), exact


def pairs(u: Array, v: Array) -> Array:
    """Return the two ends of each edge, side by side."""
    ends = np.empty((len(u), 2), np.int64)
    for block in blocks(len(u), _BLOCK):
        ends[block, 0], ends[block, 1] = u[block], v[block]
    return ends


class EdgeArray:
    """Edge k joins the two different components ``ends[k]``. Its *halves* are 2k and 2k + 1, one at each end.

    Edges are ordered by weight, the ``best`` ("min" or "max") first, and then by ``tie_break(numbers)``, where
    ``numbers`` are their places in the array as it was given; by default by those. ``ends`` is used up.
    """

    def __init__(
        self, ends: Array, weights: Array | None, best: str, tie_break: Callable[[Array], Array] | None = None
    ) -> None:
        self.ends, self.numbers = ends, np.arange(len(ends), dtype=index_type(len(ends)))
        if weights is None or not len(ends) or (weights[0] == weights[-1] and weights.min() == weights.max()):
            self._keys, exact = np.zeros(len(ends), np.int32), True
        else:
            self._keys, exact = rough_ranks(weights, best)
        if exact and tie_break is None and len(ends):
            # Where there is room, the number goes into the key, and nothing ties.
            least = self._keys.min()
            if (int(self._keys.max()) - int(least) + 1) * len(ends) < 2**31:
                self._keys = (self._keys - least) * len(ends) + self.numbers
        self._weights, self._best, self._tie_break = None if exact else weights, best, tie_break
        self._offsets = np.arange(0, ends.size + 1, 2)

    def __len__(self) -> int:
        return len(self.ends)

    def lightest(self, count: int) -> tuple[Array, Array]:
        """Find each component's lightest edge, ``Eᵀ min.second rank``: return its half, ascending, and the owner."""
        least = _scatter(count, self.ends, self._keys, "min", offsets=self._offsets)
        halves = np.concatenate([self._matching(least, block) for block in blocks(len(self), _BLOCK)])
        owners = self.ends.reshape(-1).take(halves)
        served = np.zeros(count, bool)
        served[owners] = True
        surplus = len(halves) - np.count_nonzero(served)
        if not surplus:
            return halves, owners
        if 8 * surplus > len(halves):
            kept = self._break_ties(halves, owners, count)
        else:
            uncontested = (np.bincount(owners) == 1).take(owners)
            tied = np.flatnonzero(~uncontested)
            uncontested[tied.take(self._break_ties(halves.take(tied), owners.take(tied), count))] = True
            kept = np.flatnonzero(uncontested)
        return halves.take(kept), owners.take(kept)

    def _matching(self, least: Array, block: slice) -> Array:
        """Return the halves whose key is the least of their component."""
        # The product writes each key twice over, once for each half.
        keys = np.multiply(self._keys[block].view(np.uint32), 0x1_0000_0001, dtype=np.uint64).view(np.int32)
        halves = np.flatnonzero(least.take(self.ends[block].reshape(-1)) == keys)
        halves += 2 * block.start
        return halves

    def _break_ties(self, halves: Array, owners: Array, count: int) -> Array:
        """Return the places of the halves that are the best of their owners', in the exact order."""
        numbers, places = self.numbers.take(halves >> 1), None
        if self._weights is not None and (weights := self._weights.take(numbers)).min() < weights.max():
            places = np.flatnonzero(_scatter(count, owners, weights, self._best).take(owners) == weights)
            numbers, owners = numbers.take(places), owners.take(places)
        order = numbers if self._tie_break is None else self._tie_break(numbers)
        first = np.flatnonzero(_scatter(count, owners, order, "min").take(owners) == order)
        return first if places is None else places.take(first)

    def lighter_part(self, wanted: int) -> EdgeArray | None:
        """Return a copy of about so many edges, all lighter than the rest; None if ties allow no such cut."""
        sample = np.sort(self._keys[:: len(self) // 200 | 1])
        threshold = sample[min(len(sample) * wanted // len(self), len(sample) - 1)]
        if threshold >= sample[len(sample) // 2]:
            return None
        light, part = np.flatnonzero(self._keys <= threshold), copy(self)
        part.ends, part.numbers, part._keys = (a.take(light, axis=0) for a in (self.ends, self.numbers, self._keys))
        return part

    def contract(self, component: Array) -> None:
        """Move each end to its ``component``, and drop the edges that then lie inside one."""
        count = 0
        for block in blocks(len(self), _BLOCK):
            ends = component.take(self.ends[block])
            apart = np.flatnonzero(ends[:, 0] != ends[:, 1])
            kept = slice(count, count + len(apart))
            self.ends[kept] = ends.take(apart, axis=0)
            self.numbers[kept], self._keys[kept] = self.numbers[block].take(apart), self._keys[block].take(apart)
            count = kept.stop
        self.ends, self.numbers, self._keys = self.ends[:count], self.numbers[:count], self._keys[:count]
