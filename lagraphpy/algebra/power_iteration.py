"""A product repeated on its own result: ``x = b + A plus.times (scale × x)``.

Scaling x, multiplying and measuring the change are five passes over the vector. The compiled form makes one.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.products import pull
from lagraphpy.algebra.sparse import Sparse, require_length, require_sparse
from lagraphpy.engine import Array, Out, compiling, loop, team
from lagraphpy.errors import GraphError

# The rows and entries of a block. It is not cut by the number of threads, on which the sum of the changes would depend.
_BLOCK = 1 << 17


class PowerIteration:
    """Steps of ``x = amount × towards + A plus.times (scale × x)``, in doubles. ``values`` is x, which a step rewrites.

    ``towards`` is a vector of ones unless it is given.

    >>> x = lg.algebra.PowerIteration(lg.generators.path(3).pattern, np.ones(3), np.full(3, 0.5))
    >>> x.step(1), x.values
    (2.0, array([1.5, 2. , 1.5]))
    """

    def __init__(self, A: Sparse, x: Array, scale: Array, towards: Array | None = None) -> None:
        require_sparse(A)
        n = A.shape[0]
        if A.shape[1] != n:
            raise GraphError(f"a power iteration needs a square matrix, not one of shape {A.shape}")
        self.values, self._scale = np.array(x, float), np.ascontiguousarray(scale, float)
        self._towards = None if towards is None else np.ascontiguousarray(towards, float)
        for vector, what in ((self.values, "vector"), (self._scale, "scale"), (self._towards, "direction")):
            if vector is not None:
                require_length(vector, n, what)
        self._A = A if A.values is None else A.with_values(np.ascontiguousarray(A.values, float))
        self._scaled, self._blocks = self.values * self._scale, []
        if compiling(n + A.nvals):
            cuts = np.searchsorted(A.offsets + np.arange(n + 1), np.arange(0, n + A.nvals, _BLOCK))
            self._blocks = list(pairwise([*cuts.tolist(), n]))
            # A step waits on memory, and there are many, so shorter indices repay their copy.
            index = index_type(max(n, A.nvals + 1))
            self._rows, self._spare = (A.offsets.astype(index), A.indices.astype(index), self._A.values), np.empty(n)

    def step(self, amount: float) -> float:
        """Take a step, and return the L1 distance that x has moved."""
        x, amount = self.values, float(amount)
        if not self._blocks:
            start = amount if self._towards is None else amount * self._towards
            y = pull(self._A, x * self._scale, "plus_second" if self._A.values is None else "plus_times", initial=start)
            change, x[:] = float(np.abs(y - x).sum()), y
            return change
        towards = x[:0] if self._towards is None else self._towards
        changes = team.apply(
            _step, self._blocks, *self._rows, amount, towards, self._scale, self._scaled, x, self._spare
        )
        self._scaled, self._spare = self._spare, self._scaled
        return sum(changes)


@loop
def _step(
    start: int,
    stop: int,
    offsets: Array,
    indices: Array,
    values: Array | None,
    amount: float,
    towards: Array,
    scale: Array,
    scaled: Array,
    x: Out,
    scaled_anew: Out,
) -> float:
    change = 0.0
    for i in range(start, stop):
        total = amount * towards[i] if len(towards) else amount
        for place in range(offsets[i], offsets[i + 1]):
            total += scaled[indices[place]] if values is None else values[place] * scaled[indices[place]]
        change += abs(total - x[i])
        x[i], scaled_anew[i] = total, total * scale[i]
    return change
