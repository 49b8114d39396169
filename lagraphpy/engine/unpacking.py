"""Taking the buffers out of a GraphBLAS object."""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib
from suitesparse_graphblas.utils import claim_buffer

from lagraphpy.engine.library import NULL, Array

_new = ffi.new
_INDICES, _VALUES, _BITS = ffi.typeof("GrB_Index**"), ffi.typeof("void**"), ffi.typeof("int8_t**")
_SIZE, _FLAG = ffi.typeof("GrB_Index*"), ffi.typeof("bool*")
_INDEX = np.dtype(np.int64)


class Unpacking:
    """The cells that one unpack fills. The first four methods return the call, as ``(function, *arguments)``.

    Once it has been made, the others claim the buffers for NumPy.
    """

    __slots__ = ("_count", "_iso", "_offsets", "_structure", "_values")

    def __init__(self) -> None:
        self._values, self._iso = (_new(_VALUES), _new(_SIZE)), _new(_FLAG)

    def full(self, vector: Any) -> tuple[Any, ...]:
        return lib.GxB_Vector_unpack_Full, vector, *self._values, self._iso, NULL

    def bitmap(self, vector: Any) -> tuple[Any, ...]:
        self._structure = _new(_BITS), _new(_SIZE)
        (b, b_size), (x, x_size) = self._structure, self._values
        return lib.GxB_Vector_unpack_Bitmap, vector, b, x, b_size, x_size, self._iso, _new(_SIZE), NULL

    def sparse(self, vector: Any, ordered: bool) -> tuple[Any, ...]:
        self._structure, self._count = (_new(_INDICES), _new(_SIZE)), _new(_SIZE)
        (i, i_size), (x, x_size), jumbled = self._structure, self._values, NULL if ordered else _new(_FLAG)
        return lib.GxB_Vector_unpack_CSC, vector, i, x, i_size, x_size, self._iso, self._count, jumbled, NULL

    def rows(self, matrix: Any, ordered: bool) -> tuple[Any, ...]:
        self._offsets, self._structure = (_new(_INDICES), _new(_SIZE)), (_new(_INDICES), _new(_SIZE))
        buffers, sizes = zip(self._offsets, self._structure, self._values, strict=True)
        return lib.GxB_Matrix_unpack_CSR, matrix, *buffers, *sizes, self._iso, NULL if ordered else _new(_FLAG), NULL

    @property
    def count(self) -> int:
        return self._count[0]

    def offsets(self, count: int) -> Array:
        return _claim(*self._offsets, _INDEX, count)

    def indices(self, count: int) -> Array:
        return _claim(*self._structure, _INDEX, count)

    def present(self, count: int) -> Array:
        return _claim(*self._structure, np.dtype(bool), count)

    def values(self, dtype: np.dtype, count: int) -> Array:
        """Where the engine stored one value for all the entries, it is broadcast and read-only."""
        if self._iso[0] and count:
            return _repeated(_claim(*self._values, dtype, 1), count)
        return _claim(*self._values, dtype, count)


def _discarding(call: tuple[Any, ...]) -> tuple[Any, ...]:
    return call[0], *call[2:]


# The same calls, less the object, for buffers that NumPy owns already. Nobody reads their cells, so all may share them.
DISCARD_FULL = _discarding(Unpacking().full(NULL))
DISCARD_BITMAP = _discarding(Unpacking().bitmap(NULL))
DISCARD_SPARSE = _discarding(Unpacking().sparse(NULL, ordered=False))
DISCARD_ROWS = _discarding(Unpacking().rows(NULL, ordered=False))


def _repeated(value: Array, count: int) -> Array:
    """Return ``np.broadcast_to(value, count)`` for an array of one value, at less cost for each call."""
    view = np.ndarray(count, value.dtype, value, strides=(0,))
    view.setflags(write=False)
    return view


def _claim(buffer: Any, nbytes: Any, dtype: np.dtype, count: int) -> Array:
    if not buffer[0]:
        return np.empty(0, dtype)
    array = claim_buffer(ffi, buffer[0], nbytes[0] // dtype.itemsize, dtype)
    return array if len(array) == count else array[:count]
