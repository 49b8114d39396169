"""The SuiteSparse:GraphBLAS library: starting it, and its types and operators by name."""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
import suitesparse_graphblas
from numpy.typing import NDArray
from suitesparse_graphblas import ffi, lib

from lagraphpy.errors import GraphError

Array = NDArray[Any]

if not suitesparse_graphblas.is_initialized():
    # NumPy's allocator, so that a buffer can pass between the two without a copy.
    suitesparse_graphblas.initialize(blocking=False, memory_manager="numpy")
    if lib.GxB_IMPLEMENTATION_MAJOR >= 10:
        # Its outputs would have 32-bit indices, which it would copy to widen when their buffers are claimed.
        for _kind in ("ROWINDEX", "COLINDEX", "OFFSET"):
            lib.GrB_Global_set_INT32(lib.GrB_GLOBAL, 64, getattr(lib, f"GxB_{_kind}_INTEGER_HINT"))

NULL = ffi.NULL

# The types with compiled kernels. The others fall to generic kernels, many times slower.
_TYPE_NAMES = {
    np.dtype(np.bool_): "BOOL",
    np.dtype(np.int32): "INT32",
    np.dtype(np.int64): "INT64",
    np.dtype(np.uint64): "UINT64",
    np.dtype(np.float32): "FP32",
    np.dtype(np.float64): "FP64",
}


def check(status: int) -> None:
    """Raise if a GraphBLAS call failed."""
    if status < 0:
        if status == lib.GrB_OUT_OF_MEMORY:
            raise MemoryError("GraphBLAS ran out of memory")
        raise RuntimeError(f"GraphBLAS failed with status {status}")


def type_name(dtype: np.dtype) -> str:
    """Return GraphBLAS's name for a NumPy type."""
    if dtype not in _TYPE_NAMES:
        raise GraphError(f"values of type {dtype} are not supported: use {', '.join(map(str, _TYPE_NAMES))}")
    return _TYPE_NAMES[dtype]


def holds(dtype: np.dtype, number: Any) -> bool:
    """Whether a type holds a number exactly."""
    number = number.item() if isinstance(number, np.generic) else number
    if dtype.kind == "f":
        return number in (np.inf, -np.inf) or (abs(number) <= _limits(dtype)[1] and float(dtype.type(number)) == number)
    least, greatest = _limits(dtype)
    return least <= number <= greatest and number == int(number)


@cache
def _limits(dtype: np.dtype) -> tuple[Any, Any]:
    if dtype.kind == "f":
        return float(np.finfo(dtype).min), float(np.finfo(dtype).max)
    return (0, 1) if dtype.kind == "b" else (np.iinfo(dtype).min, np.iinfo(dtype).max)


@cache
def engine_type(dtype: np.dtype) -> Any:
    """Return the GraphBLAS type for a NumPy type."""
    return getattr(lib, f"GrB_{type_name(dtype)}")


def _builtin(kind: str, name: str, dtype: np.dtype, *spellings: str) -> Any:
    expected = ffi.typeof(f"GrB_{kind}")
    for spelling in spellings:
        found = getattr(lib, spelling.format(name=str(name).upper(), type=type_name(dtype)), None)
        if isinstance(found, ffi.CData) and ffi.typeof(found) is expected:
            return found
    raise GraphError(f"GraphBLAS has no {kind} {name!r} on {dtype}")


@cache
def semiring(name: str, dtype: np.dtype) -> Any:
    """Return a built-in semiring, such as ``"min_second"``."""
    return _builtin("Semiring", name, dtype, "GrB_{name}_SEMIRING_{type}", "GxB_{name}_{type}")


@cache
def binary_operator(name: str, dtype: np.dtype) -> Any:
    """Return a built-in binary operator, such as ``"min"``."""
    return _builtin("BinaryOp", name, dtype, "GrB_{name}", "GrB_{name}_{type}", "GxB_{name}_{type}")


@cache
def selector(name: str, dtype: np.dtype) -> Any:
    """Return a built-in test of an entry, such as ``"valuele"`` or ``"triu"``."""
    return _builtin("IndexUnaryOp", name, dtype, "GrB_{name}", "GrB_{name}_{type}")


@cache
def identity(monoid: str, dtype: np.dtype) -> Any:
    """Return the value of an empty reduction."""
    if monoid not in ("min", "max"):
        return dtype.type(monoid in ("times", "land"))
    if dtype.kind == "f":
        return dtype.type(np.inf if monoid == "min" else -np.inf)
    if dtype.kind == "b":
        return np.bool_(monoid == "min")
    return dtype.type(np.iinfo(dtype).max if monoid == "min" else np.iinfo(dtype).min)


@cache
def descriptor(flags: str = "", method: str | None = None) -> Any:
    """Return a descriptor.

    ``flags`` has R to replace the output, S for a structural mask, C to complement the mask, and 0 or 1 to
    transpose that operand. ``method`` names a product kernel: ``"DOT"``, ``"HASH"`` or ``"GUSTAVSON"``.
    """
    settings = {
        "R": (lib.GrB_OUTP, lib.GrB_REPLACE),
        "S": (lib.GrB_MASK, lib.GrB_STRUCTURE),
        "C": (lib.GrB_MASK, lib.GrB_COMP),
        "0": (lib.GrB_INP0, lib.GrB_TRAN),
        "1": (lib.GrB_INP1, lib.GrB_TRAN),
    }
    made = ffi.new("GrB_Descriptor*")
    check(lib.GrB_Descriptor_new(made))
    for flag in flags:
        check(lib.GrB_Descriptor_set(made[0], *settings[flag]))
    if method is not None:
        check(lib.GrB_Descriptor_set(made[0], lib.GxB_AxB_METHOD, getattr(lib, f"GxB_AxB_{method}")))
    return made[0]


def engine_version() -> str:
    """Return the version of SuiteSparse:GraphBLAS.

    >>> lg.algebra.engine_version().count(".")
    2
    """
    return f"{lib.GxB_IMPLEMENTATION_MAJOR}.{lib.GxB_IMPLEMENTATION_MINOR}.{lib.GxB_IMPLEMENTATION_SUB}"
