"""A dense vector that pushes update in place, for algorithms of many small rounds."""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib

from lagraphpy.algebra.matrices import extract
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import VectorHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor

# Comparing a value in a sweep of the whole vector costs about an eighth of fetching it by its position.
_SWEEP = 8


class Accumulator:
    """A vector y that stays inside the engine. Its pushes neither sort nor copy it, and so take half the time."""

    def __init__(self, initial: Array, A: Sparse, semiring: str) -> None:
        self._A, self._y = A, VectorHandle.accumulator(initial, initial.dtype, len(initial))
        self._ring = library.semiring(semiring, initial.dtype)
        self._add = library.binary_operator(semiring.partition("_")[0], initial.dtype)
        self._sizes = A.row_sizes()
        self._longest_row = int(self._sizes.max(initial=0))
        self._slots = np.empty(len(initial), np.int64)
        self._view = self._look()

    def _look(self) -> Array:
        """Return the engine's own buffer, which is good until the next product and must not leave this class."""
        y = self._y
        if not y.size:
            return np.empty(0, y.dtype)
        # Unpacking fails unless the vector is full, and without a place for the flag it gives every value.
        cell, size = ffi.new("void**"), ffi.new("GrB_Index*")
        check(lib.GxB_Vector_unpack_Full(y.raw, cell, size, NULL, NULL))
        view = np.frombuffer(ffi.buffer(cell[0], y.size * y.dtype.itemsize), y.dtype)
        check(lib.GxB_Vector_pack_Full(y.raw, cell, size[0], False, NULL))
        return view

    def take(self, positions: Array) -> Array:
        """Return ``y[positions]``."""
        return self._view.take(positions)

    def put(self, positions: Array, values: Any) -> None:
        """Run ``y[positions] = values``."""
        self._view[positions] = values

    def push(self, rows: Array, x: Array, bound: Any, among: Array | None = None) -> Array:
        """Run ``y ⊕= A[rows, :]ᵀ ⊕.⊗ x``, and return the positions at which y has fallen below ``bound``.

        ``bound`` is a scalar or a vector, and y was nowhere below it before. ``among``, if given, lists every
        position at which it can be now. No list is in any order.
        """
        n, columns = self._A.shape[0], None
        if len(rows) * self._longest_row > n and self._sizes.take(rows).sum() > n:
            # Skipping the other rows now costs less than copying these.
            present, dense = np.zeros(n, bool), np.empty(n, x.dtype)
            present[rows], dense[rows] = True, x
            values = self._add_product(self._A, VectorHandle.bitmap(present, dense, x.dtype))
        else:
            B = extract(self._A, rows)
            if not len(columns := B.indices):
                return columns
            values = self._add_product(B, VectorHandle.full(x))

        # Look in the cheapest of three places: the columns just pushed to, the list given, or everywhere.
        places = among if columns is None or (among is not None and len(among) < len(columns)) else columns
        if places is None or len(places) * _SWEEP > len(values):
            return (values < bound).nonzero()[0]
        fallen = places.compress(values.take(places) < (bound.take(places) if np.ndim(bound) else bound))
        if places is among or len(rows) == 1:
            return fallen
        # Of the writes to a repeated position, one remains.
        self._slots[fallen] = slots = np.arange(len(fallen))
        return fallen.compress(self._slots.take(fallen) == slots)

    def _add_product(self, B: Sparse, x: VectorHandle) -> Array:
        del self._view
        check(lib.GrB_mxv(self._y.raw, NULL, self._add, self._ring, B._handle().raw, x.raw, descriptor("0")))
        self._view = self._look()
        return self._view
