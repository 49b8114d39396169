"""An array of edges between components, read as their incidence matrix."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from lagraphpy.algebra.building import blocks
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.products import _scatter

_BLOCK = 1 << 14


class EdgeArray:
    """Edge k joins the two different components ``ends[k]``. Its *halves* are 2k and 2k + 1, one at each end.

    Edges are ordered by weight and then by ``tie_break(numbers)``, where ``numbers`` are their places in the
    array as it was given. The arrays are used up.
    """

    def __init__(
        self, ends: Array, weights: Array | None, best: str, tie_break: Callable[[Array], Array] | None = None
    ) -> None:
        self.ends, self.weights, self.best, self.tie_break = ends, weights, best, tie_break
        self.numbers = np.arange(len(ends))
        self._offsets = np.arange(0, ends.size + 1, 2)

    def __len__(self) -> int:
        return len(self.ends)

    def lightest(self, count: int) -> Array:
        """Return, ascending, the half of each component's lightest edge that lies in it: ``Eᵀ min.second rank``."""
        if self.weights is None:
            halves = np.arange(self.ends.size)
        else:
            lightest = _scatter(count, self.ends, self.weights, self.best, offsets=self._offsets)
            halves = np.concatenate([self._matching(lightest, block) for block in blocks(len(self), _BLOCK)])
        owners = self.ends.reshape(-1).take(halves)
        served = np.zeros(count, bool)
        served[owners] = True
        if np.count_nonzero(served) == len(halves):
            return halves
        order = halves if self.tie_break is None else self.tie_break(self.numbers.take(halves >> 1))
        return halves.compress(_scatter(count, owners, order, "min").take(owners) == order)

    def _matching(self, lightest: Array, block: slice) -> Array:
        assert self.weights is not None
        at_ends, weights = lightest.take(self.ends[block]), self.weights[block]
        equal = np.empty(at_ends.shape, bool)
        for side in (0, 1):
            np.equal(at_ends[:, side], weights, out=equal[:, side])
        halves = np.flatnonzero(equal)
        halves += 2 * block.start
        return halves

    def contract(self, component: Array) -> None:
        """Move each end to its ``component``, and drop the edges that then lie inside one."""
        count = 0
        for block in blocks(len(self), _BLOCK):
            ends = component.take(self.ends[block])
            apart = np.flatnonzero(ends[:, 0] != ends[:, 1])
            kept = slice(count, count + len(apart))
            ends.take(apart, axis=0, out=self.ends[kept], mode="wrap")
            self.numbers[kept] = self.numbers[block].take(apart)
            if self.weights is not None:
                self.weights[kept] = self.weights[block].take(apart)
            count = kept.stop
        self.ends, self.numbers = self.ends[:count], self.numbers[:count]
        self.weights = None if self.weights is None else self.weights[:count]
