"""Reductions over the neighbours of vertices, whichever way the edges point."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from lagraphpy.algebra.matrices import extract, union
from lagraphpy.algebra.products import pull, pull_at
from lagraphpy.algebra.sparse import Rows, Sparse
from lagraphpy.engine import Array, library

# Rows picked by a mask cost about three times as much each as rows read straight through.
_MASK_PENALTY = 3
# Entries extracted at a time, which bounds the memory that the copies take.
_CHUNK = 1 << 21


class Undirected:
    """The undirected view of a square matrix, ``A ∪ Aᵀ``, which is never built.

    Give it a symmetric matrix, or a matrix and its transpose. ``Graph.undirected_view`` is one of these.
    ``rows`` are always ascending positions.

    >>> G = lg.Graph.from_edges([0, 2], [1, 1], directed=True)
    >>> G.undirected_view.min_neighbor(np.array([7, 8, 5]))
    array([8, 5, 8])
    """

    def __init__(self, *sides: Sparse) -> None:
        self.sides = sides
        self.n = sides[0].shape[0]
        self.nvals = sum(side.nvals for side in sides)

    def pull(self, x: Array | None, semiring: str, *, among: Array | None = None, initial: object = None) -> Array:
        """Return ``initial ⊕ (A ⊕.⊗ x) ⊕ (Aᵀ ⊕.⊗ x)``, as ``pull`` does. Two opposite arcs both count."""
        for side in self.sides:
            initial = y = pull(side, x, semiring, among=among, initial=initial)
        return y

    def min_neighbor(self, x: Array, rows: Array | None = None) -> Array:
        """Return ``m<rows> = A min.second x``, a value for each of the rows; the greatest value for an empty one."""
        if rows is None or _MASK_PENALTY * len(rows) >= self.n:
            least = self.pull(x, "min_second")
            return least if rows is None or len(rows) == self.n else least.take(rows)
        least = np.full(len(rows), library.identity("min", x.dtype))
        for side in self.sides:
            found, values = pull_at(side, rows, x, "min_second")
            if len(found) == len(rows):
                np.minimum(least, values, out=least)
            else:
                filled = np.flatnonzero(side.offsets.take(rows + 1) > side.offsets.take(rows))
                least[filled] = np.minimum(least[filled], values)
        return least

    def neighbors(self, rows: Array) -> Iterator[Array]:
        """Yield the columns of ``A[rows, :]``, in pieces and with repeats: the structure of a push from the rows."""
        for side in self.sides:
            pattern = side if side.values is None else side.with_values(None)
            for chunk in _chunks(pattern, rows):
                yield extract(pattern, chunk).indices

    def rows(self, rows: Array) -> Iterator[tuple[Array, Sparse]]:
        """Yield ``(some rows, A[those rows, :])`` until all are covered. Of two opposite arcs the lighter counts."""
        for chunk in _chunks(self.sides[0], rows):
            parts = [extract(side, chunk) for side in self.sides]
            yield chunk, parts[0] if len(parts) == 1 else union(parts[0], parts[1], "min")

    @property
    def _rows(self) -> tuple[Rows, ...]:
        """The sides as compiled loops read them, which must all have a mask or all have none."""
        rows = tuple(side._rows for side in self.sides)
        alike = len({kept is None for _, _, kept in rows}) == 1
        return rows if alike else tuple((side.offsets, side.indices, None) for side in self.sides)

    @property
    def _size(self) -> int:
        return sum(side._size for side in self.sides)

    def whole(self) -> Sparse:
        """Return the symmetric matrix itself, building it if need be."""
        return self.sides[0] if len(self.sides) == 1 else union(self.sides[0], self.sides[1], "min")


def _chunks(A: Sparse, rows: Array) -> list[Array]:
    if A.nvals <= _CHUNK or len(rows) < 2:
        return [rows]
    sizes = A.offsets.take(rows + 1) - A.offsets.take(rows)
    if (total := int(sizes.sum())) <= _CHUNK:
        return [rows]
    return np.split(rows, np.cumsum(sizes).searchsorted(np.arange(_CHUNK, total, _CHUNK)))
