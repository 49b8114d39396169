"""GraphBLAS objects over NumPy buffers, without copies.

NumPy owns every buffer that outlives a call. An input *borrows* its buffers: the handle packs them, keeps the
arrays alive, and unpacks them before it is freed. An output is the engine's own until its buffers are *claimed*.
Only inputs may borrow, since the engine is free to reallocate an output. A handle is freed when its last
reference goes, with no help from the garbage collector, and nothing shared is ever unpacked.
"""

from __future__ import annotations

import operator
from functools import cache, partial
from itertools import starmap
from typing import Any

import numpy as np
from suitesparse_graphblas import ffi, lib
from suitesparse_graphblas.utils import unclaim_buffer

from lagraphpy.engine.library import NULL, Array, check, engine_type, type_name
from lagraphpy.engine.unpacking import DISCARD_BITMAP, DISCARD_FULL, DISCARD_ROWS, DISCARD_SPARSE, Unpacking

INDEX = np.dtype(np.int64)
BOOL = np.dtype(np.bool_)

_new, _address = ffi.new, ffi.from_buffer
_INDICES, _VALUES, _BITS = ffi.typeof("GrB_Index**"), ffi.typeof("void**"), ffi.typeof("int8_t**")
_INDEX_BUFFER, _BIT_BUFFER = ffi.typeof("GrB_Index[]"), ffi.typeof("int8_t[]")


def _index_cell(array: Array) -> Any:
    return _new(_INDICES, _address(_INDEX_BUFFER, array))


def _value_cell(array: Array) -> Any:
    return _new(_VALUES, _address(array))


def _owner(array: Array) -> Array:
    """Return an array that owns its buffer, so that it can give the buffer away."""
    return array if array.flags.owndata and array.flags.writeable else array.copy()


@cache
def _one(dtype: np.dtype) -> Array:
    return np.ones(1, dtype)


def _lendable(values: Array | None, dtype: np.dtype) -> tuple[Array, bool]:
    """Return a contiguous buffer for ``values``, and whether it holds one value for all entries."""
    if values is None or not len(values):
        return _one(dtype), True
    iso = values.strides[0] == 0
    return np.ascontiguousarray(values[:1] if iso else values, dtype), iso


def _on_release(calls: list[tuple[Any, ...]], borrowed: list[Array]) -> Any:
    """Return an object whose end makes the engine ``calls`` in turn, until one fails, and then lets ``borrowed`` go.

    It is made of built-in functions alone: Python would swallow a Ctrl-C that arrived during a ``__del__``.
    """
    return ffi.gc(ffi.new_handle(borrowed), partial(next, filter(None, starmap(operator.call, calls))))


class _Handle:
    """What vectors and matrices share: an object of the engine, which is freed with the last reference."""

    __slots__ = ("_borrowed", "_calls", "_release", "dtype", "raw")

    def _create(self, kind: str, new: Any, free: Any, dtype: np.dtype, *shape: int) -> None:
        cell = _new(kind)
        self._calls: list[tuple[Any, ...]] = [(free, cell)]
        self._borrowed: list[Array] = []
        self._release = _on_release(self._calls, self._borrowed)
        check(new(cell, engine_type(dtype), *shape))
        self.dtype, self.raw = dtype, cell[0]

    def _will_borrow(self, arrays: tuple[Array, ...], discard: tuple[Any, ...]) -> None:
        self._borrowed += arrays
        self._calls.insert(0, (discard[0], self.raw, *discard[1:]))


def _run(call: tuple[Any, ...]) -> None:
    check(operator.call(*call))


class VectorHandle(_Handle):
    """A GrB_Vector."""

    __slots__ = ("size",)

    def __init__(self, dtype: np.dtype, size: int, sparsity: int | None = None) -> None:
        self._create("GrB_Vector*", lib.GrB_Vector_new, lib.GrB_Vector_free, dtype, size)
        self.size = size
        if sparsity is not None:
            self.fix_format(sparsity)

    def fix_format(self, sparsity: int) -> None:
        """Stop the engine from choosing the format. Packing undoes this."""
        check(lib.GxB_Vector_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, sparsity))

    @classmethod
    def full(cls, values: Array) -> VectorHandle:
        """Borrow a value for every position."""
        self = cls(values.dtype, len(values))
        if not len(values):
            return self
        x, iso = _lendable(values, values.dtype)
        self._will_borrow((x,), DISCARD_FULL)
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
        self._will_borrow((present, x), DISCARD_BITMAP)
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
            self._will_borrow((i, x), DISCARD_SPARSE)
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
        _run((parts := Unpacking()).full(self.raw))
        values = parts.values(self.dtype, self.size)
        return values if values.flags.writeable else values.copy()

    def claim_bitmap(self) -> tuple[Array, Array]:
        """Take ``(present, values)``; a value that is not present is arbitrary."""
        _run((parts := Unpacking()).bitmap(self.raw))
        return parts.present(self.size), parts.values(self.dtype, self.size)

    def claim_sparse(self, *, ordered: bool = True) -> tuple[Array, Array]:
        """Take ``(indices, values)``."""
        _run((parts := Unpacking()).sparse(self.raw, ordered))
        return parts.indices(parts.count), parts.values(self.dtype, parts.count)


class MatrixHandle(_Handle):
    """A GrB_Matrix, held in compressed rows."""

    __slots__ = ("shape",)

    def __init__(self, dtype: np.dtype, shape: tuple[int, int]) -> None:
        self._create("GrB_Matrix*", lib.GrB_Matrix_new, lib.GrB_Matrix_free, dtype, *shape)
        self.shape = shape
        check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_FORMAT, lib.GxB_BY_ROW))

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
            self._will_borrow((p, j, x), DISCARD_ROWS)
            cells = _index_cell(p), _index_cell(j), _value_cell(x)
            check(lib.GxB_Matrix_pack_CSR(self.raw, *cells, p.nbytes, j.nbytes, x.nbytes, iso, jumbled, NULL))
            if jumbled:
                # A change of format after the sort would free the borrowed buffers. Other inputs are only read, and
                # are spared this call, which passes over all the rows.
                check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, lib.GxB_SPARSE))
        return self

    @classmethod
    def output(cls, dtype: np.dtype, shape: tuple[int, int]) -> MatrixHandle:
        """Make an output that the engine will not turn into a bitmap or hypersparse matrix on the way."""
        self = cls(dtype, shape)
        check(lib.GxB_Matrix_Option_set_INT32(self.raw, lib.GxB_SPARSITY_CONTROL, lib.GxB_SPARSE))
        return self

    def claim(self, *, ordered: bool = True) -> tuple[Array, Array, Array]:
        """Take ``(offsets, indices, values)``; if ``ordered``, with each row ascending."""
        _run((parts := Unpacking()).rows(self.raw, ordered))
        offsets = parts.offsets(self.shape[0] + 1)
        return offsets, parts.indices(int(offsets[-1])), parts.values(self.dtype, int(offsets[-1]))


def scalar(value: Any, dtype: np.dtype) -> Any:
    """Return a GrB_Scalar that is freed with its last reference; pass ``result[0]`` to the engine."""
    cell = ffi.gc(_new("GrB_Scalar*"), lib.GrB_Scalar_free)
    check(lib.GrB_Scalar_new(cell, engine_type(dtype)))
    check(getattr(lib, f"GrB_Scalar_setElement_{type_name(dtype)}")(cell[0], dtype.type(value).item()))
    return cell


def index_list(indices: Array) -> Any:
    """Return a C view of a contiguous int64 array, for an extract."""
    return _address(_INDEX_BUFFER, indices)
