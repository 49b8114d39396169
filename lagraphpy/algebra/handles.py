"""GraphBLAS objects over NumPy buffers, without copies.

NumPy owns every buffer that outlives a call. An input *borrows* its buffers: the handle packs them, keeps the
arrays alive, and unpacks them before it is freed. An output is the engine's own until its buffers are *claimed*.
Only inputs may borrow, since the engine is free to reallocate an output. A handle is freed when its last
reference goes, with no help from the garbage collector, and nothing shared is ever unpacked.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib
from suitesparse_graphblas.utils import claim_buffer, unclaim_buffer

from lagraphpy.algebra.engine import NULL, Array, check, engine_type, type_name

INDEX = np.dtype(np.int64)
BOOL = np.dtype(np.bool_)

_new, _address = ffi.new, ffi.from_buffer
_INDICES, _VALUES, _BITS = ffi.typeof("GrB_Index**"), ffi.typeof("void**"), ffi.typeof("int8_t**")
_INDEX_BUFFER, _BIT_BUFFER = ffi.typeof("GrB_Index[]"), ffi.typeof("int8_t[]")
_SIZES, _FLAG = ffi.typeof("GrB_Index[4]"), ffi.typeof("bool*")


def _index_cell(array: Array) -> Any:
    return _new(_INDICES, _address(_INDEX_BUFFER, array))


def _value_cell(array: Array) -> Any:
    return _new(_VALUES, _address(array))


def _claim(cell: Any, nbytes: int, dtype: np.dtype, count: int) -> Array:
    if not cell[0]:
        return np.empty(0, dtype)
    return _first(claim_buffer(ffi, cell[0], nbytes // dtype.itemsize, dtype), count)


def _first(array: Array, count: int) -> Array:
    return array if len(array) == count else array[:count]


def _owner(array: Array) -> Array:
    """Return an array that owns its buffer, so that it can give the buffer away."""
    return array if array.flags.owndata and array.flags.writeable else array.copy()


def _claim_values(cell: Any, nbytes: int, dtype: np.dtype, count: int, iso: bool) -> Array:
    """Claim ``count`` values; where the engine stored just one for all, it is broadcast and read-only."""
    values = _claim(cell, nbytes, dtype, 1 if iso else count)
    return np.broadcast_to(values, count) if iso and count else _first(values, count)


def _lendable(values: Array | None, dtype: np.dtype) -> tuple[Array, bool]:
    """Return a contiguous buffer for ``values``, and whether it holds one value for all entries."""
    if values is None or not len(values):
        return np.ones(1, dtype), True
    iso = values.strides[0] == 0
    return np.ascontiguousarray(values[:1] if iso else values, dtype), iso


class VectorHandle:
    """A GrB_Vector."""

    __slots__ = ("_borrowed", "_cell", "_give_back", "dtype", "raw", "size")
    _borrowed: tuple[Array, ...]

    def __init__(self, dtype: np.dtype, size: int, sparsity: int | None = None) -> None:
        self._give_back: Any = None
        self._cell = _new("GrB_Vector*")
        self.dtype, self.size = dtype, size
        check(lib.GrB_Vector_new(self._cell, engine_type(dtype), size))
        self.raw = self._cell[0]
        if sparsity is not None:
            self.fix_format(sparsity)

    def fix_format(self, sparsity: int) -> None:
        """Stop the engine from choosing the format. Packing undoes this."""
        check(lib.GxB_Vector_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, sparsity))

    def __del__(self, free: Any = lib.GrB_Vector_free) -> None:
        if self._give_back is not None:
            self._give_back(self)
        free(self._cell)

    @classmethod
    def full(cls, values: Array) -> VectorHandle:
        """Borrow a value for every position."""
        self = cls(values.dtype, len(values))
        if not len(values):
            return self
        x, iso = _lendable(values, values.dtype)
        self._borrowed, self._give_back = (x,), cls._unpack_full
        check(lib.GxB_Vector_pack_Full(self.raw, _value_cell(x), x.nbytes, iso, NULL))
        return self

    @classmethod
    def bitmap(cls, present: Array, values: Array | None, dtype: np.dtype) -> VectorHandle:
        """Borrow the values where ``present`` is true; without values, all are 1."""
        self = cls(dtype, len(present))
        if not len(present):
            return self
        present = np.ascontiguousarray(present, BOOL)
        x, iso = _lendable(values, dtype)
        self._borrowed, self._give_back = (present, x), cls._unpack_bitmap
        bits, count = _new(_BITS, _address(_BIT_BUFFER, present)), np.count_nonzero(present)
        check(lib.GxB_Vector_pack_Bitmap(self.raw, bits, _value_cell(x), len(present), x.nbytes, iso, count, NULL))
        return self

    @classmethod
    def sparse(cls, size: int, indices: Array, values: Array | None, dtype: np.dtype) -> VectorHandle:
        """Borrow values at strictly ascending indices; without values, all are 1."""
        self = cls(dtype, size)
        if len(indices):
            i = np.ascontiguousarray(indices, INDEX)
            x, iso = _lendable(values, dtype)
            self._borrowed, self._give_back = (i, x), cls._unpack_sparse
            cells = _index_cell(i), _value_cell(x)
            check(lib.GxB_Vector_pack_CSC(self.raw, *cells, i.nbytes, x.nbytes, iso, len(i), False, NULL))
        self.fix_format(lib.GxB_SPARSE)
        return self

    @classmethod
    def accumulator(cls, initial: Any, dtype: np.dtype, size: int) -> VectorHandle:
        """Make a full output that starts as a copy of ``initial``, a scalar or an array."""
        self = cls(dtype, size)
        if not size:
            return self
        x = np.empty(size, dtype)
        x[:] = initial
        cell = _value_cell(x)
        unclaim_buffer(x)
        check(lib.GxB_Vector_pack_Full(self.raw, cell, x.nbytes, False, NULL))
        return self

    @classmethod
    def owning_bitmap(cls, present: Array, values: Array) -> VectorHandle:
        """Make an output that stays a bitmap, from two arrays that nobody may use again."""
        self = cls(values.dtype, len(values))
        if len(values):
            present, values = _owner(present), _owner(values)
            cells = _new(_BITS, _address(_BIT_BUFFER, present)), _value_cell(values)
            sizes = len(present), values.nbytes, False, np.count_nonzero(present)
            unclaim_buffer(present)
            unclaim_buffer(values)
            check(lib.GxB_Vector_pack_Bitmap(self.raw, *cells, *sizes, NULL))
            self.fix_format(lib.GxB_BITMAP)
        return self

    @classmethod
    def owning_sparse(cls, size: int, indices: Array, values: Array) -> VectorHandle:
        """Make an output from two arrays that nobody may use again."""
        self = cls(values.dtype, size)
        if len(values):
            cells = _index_cell(indices), _value_cell(values)
            sizes = indices.nbytes, values.nbytes, False, len(values)
            unclaim_buffer(indices)
            unclaim_buffer(values)
            check(lib.GxB_Vector_pack_CSC(self.raw, *cells, *sizes, True, NULL))
        self.fix_format(lib.GxB_SPARSE)
        return self

    def claim_full(self) -> Array:
        """Take the values of a full output."""
        if not self.size:
            return np.empty(0, self.dtype)
        x, sizes, iso = self._unpack_full()
        values = _claim_values(x, sizes[0], self.dtype, self.size, iso)
        return values.copy() if iso else values

    def claim_bitmap(self) -> tuple[Array, Array]:
        """Take ``(present, values)``; a value that is not present is arbitrary."""
        bits, x, sizes, iso = self._unpack_bitmap()
        return _claim(bits, sizes[0], BOOL, self.size), _claim_values(x, sizes[1], self.dtype, self.size, iso)

    def claim_sparse(self, *, ordered: bool = True) -> tuple[Array, Array]:
        """Take ``(indices, values)``."""
        i, x, sizes, iso = self._unpack_sparse(NULL if ordered else _new(_FLAG))
        return _claim(i, sizes[0], INDEX, sizes[2]), _claim_values(x, sizes[1], self.dtype, sizes[2], iso)

    def _unpack_full(self) -> tuple[Any, Any, bool]:
        x, sizes, iso = _new(_VALUES), _new(_SIZES), _new(_FLAG)
        check(lib.GxB_Vector_unpack_Full(self.raw, x, sizes, iso, NULL))
        return x, sizes, iso[0]

    def _unpack_bitmap(self) -> tuple[Any, Any, Any, bool]:
        bits, x, sizes, iso = _new(_BITS), _new(_VALUES), _new(_SIZES), _new(_FLAG)
        check(lib.GxB_Vector_unpack_Bitmap(self.raw, bits, x, sizes, sizes + 1, iso, sizes + 2, NULL))
        return bits, x, sizes, iso[0]

    def _unpack_sparse(self, jumbled: Any = NULL) -> tuple[Any, Any, Any, bool]:
        i, x, sizes, iso = _new(_INDICES), _new(_VALUES), _new(_SIZES), _new(_FLAG)
        check(lib.GxB_Vector_unpack_CSC(self.raw, i, x, sizes, sizes + 1, iso, sizes + 2, jumbled, NULL))
        return i, x, sizes, iso[0]


class MatrixHandle:
    """A GrB_Matrix, held in compressed rows."""

    __slots__ = ("_borrowed", "_cell", "dtype", "raw", "shape")

    def __init__(self, dtype: np.dtype, shape: tuple[int, int]) -> None:
        self._borrowed: tuple[Array, ...] = ()
        self._cell = _new("GrB_Matrix*")
        self.dtype, self.shape = dtype, shape
        check(lib.GrB_Matrix_new(self._cell, engine_type(dtype), *shape))
        self.raw = self._cell[0]
        check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_FORMAT, lib.GxB_BY_ROW))

    def __del__(self, free: Any = lib.GrB_Matrix_free) -> None:
        if self._borrowed:
            self._unpack(_new(_FLAG))
        free(self._cell)

    @classmethod
    def borrow(
        cls,
        offsets: Array,
        indices: Array,
        values: Array | None,
        ncols: int,
        dtype: np.dtype,
        *,
        jumbled: bool = False,
    ) -> MatrixHandle:
        """Borrow compressed rows. The engine may sort the rows of a ``jumbled`` matrix where they lie."""
        self = cls(dtype, (len(offsets) - 1, ncols))
        if len(indices):
            p, j = np.ascontiguousarray(offsets, INDEX), np.ascontiguousarray(indices, INDEX)
            x, iso = _lendable(values, dtype)
            self._borrowed = p, j, x
            cells = _index_cell(p), _index_cell(j), _value_cell(x)
            check(lib.GxB_Matrix_pack_CSR(self.raw, *cells, p.nbytes, j.nbytes, x.nbytes, iso, jumbled, NULL))
            # A change of format would free the borrowed buffers.
            check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, lib.GxB_SPARSE))
        return self

    @classmethod
    def output(cls, dtype: np.dtype, shape: tuple[int, int]) -> MatrixHandle:
        """Make an output that the engine will not turn into a bitmap or hypersparse matrix on the way."""
        self = cls(dtype, shape)
        check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, lib.GxB_SPARSE))
        return self

    def claim(self) -> tuple[Array, Array, Array]:
        """Take ``(offsets, indices, values)``, with each row in ascending order."""
        p, j, x, sizes, iso = self._unpack(NULL)
        offsets = _claim(p, sizes[0], INDEX, self.shape[0] + 1)
        count = int(offsets[-1])
        return offsets, _claim(j, sizes[1], INDEX, count), _claim_values(x, sizes[2], self.dtype, count, iso)

    def _unpack(self, jumbled: Any) -> tuple[Any, Any, Any, Any, bool]:
        p, j, x, sizes, iso = _new(_INDICES), _new(_INDICES), _new(_VALUES), _new(_SIZES), _new(_FLAG)
        check(lib.GxB_Matrix_unpack_CSR(self.raw, p, j, x, sizes, sizes + 1, sizes + 2, iso, jumbled, NULL))
        return p, j, x, sizes, iso[0]


def scalar(value: Any, dtype: np.dtype) -> Any:
    """Return a GrB_Scalar that is freed with its last reference; pass ``result[0]`` to the engine."""
    cell = ffi.gc(_new("GrB_Scalar*"), lib.GrB_Scalar_free)
    check(lib.GrB_Scalar_new(cell, engine_type(dtype)))
    check(getattr(lib, f"GrB_Scalar_setElement_{type_name(dtype)}")(cell[0], dtype.type(value).item()))
    return cell


def index_list(indices: Array) -> Any:
    """Return a C view of a contiguous int64 array, for an extract."""
    return _address(_INDEX_BUFFER, indices)
