"""What numba is taught here: vectors without negative indices, the atomics and prefetching."""

from __future__ import annotations

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, lower_cast, models, register_model

from lagraphpy.engine import atomics


class Vector(types.Array):
    """A contiguous vector whose indices are never negative, which spares a test in each access."""

    def __init__(self, dtype: Any, written: bool) -> None:
        super().__init__(dtype, 1, "C", readonly=not written, name=f"vector({dtype}, written={written})")


register_model(Vector)(models.ArrayModel)


@lower_cast(Vector, types.Array)
def _as_array(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return value


def _cell(context: Any, builder: Any, signature: Any, arguments: Any, checked: bool = True) -> Any:
    """Return the address of ``arguments[0][arguments[1]]``."""
    kind, position = signature.args[0], context.cast(builder, arguments[1], signature.args[1], types.intp)
    array = context.make_array(kind)(context, builder, arguments[0])
    if checked and context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, position, builder.extract_value(array.shape, 0))
    return builder.gep(array.data, [position])


@lower_builtin(operator.getitem, Vector, types.Integer)
def _read(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.args[0].dtype, _cell(context, builder, signature, arguments))


@lower_builtin(operator.setitem, Vector, types.Integer, types.Any)
def _write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    dtype = signature.args[0].dtype
    value = context.cast(builder, arguments[2], signature.args[2], dtype)
    context.pack_value(builder, dtype, value, _cell(context, builder, signature, arguments))
    return context.get_dummy_value()


def _is_shared(array: Any) -> bool:
    return isinstance(array, types.Array) and array.mutable and isinstance(array.dtype, types.Integer)


def _read_modify_write(signed: str, unsigned: str) -> Any:
    @intrinsic
    def atomic(_: Any, array: Any, position: Any, value: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            cell, operation = _cell(context, builder, signature, arguments), signed if array.dtype.signed else unsigned
            return builder.atomic_rmw(operation, cell, arguments[2], "monotonic")

        return (array.dtype(array, types.intp, array.dtype), emit) if _is_shared(array) else None

    return atomic


@intrinsic
def _compare_and_swap(_: Any, array: Any, position: Any, expected: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        outcome = builder.cmpxchg(_cell(context, builder, signature, arguments), *arguments[2:], "monotonic")
        return builder.extract_value(outcome, 0)

    return (array.dtype(array, types.intp, array.dtype, array.dtype), emit) if _is_shared(array) else None


@intrinsic
def _trailing_zeros(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], cgutils.false_bit)

    return types.int64(word), emit


@intrinsic
def _items_at(_: Any, arrays: Any, position: Any) -> Any:
    def wide(item: Any) -> Any:
        return types.int64 if item in types.signed_domain else types.float64 if item in types.real_domain else item

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        items = []
        for kind, array in zip(arrays, cgutils.unpack_tuple(builder, arguments[0]), strict=True):
            item = _read(context, builder, kind.dtype(kind, types.intp), [array, arguments[1]])
            items.append(context.cast(builder, item, kind.dtype, wide(kind.dtype)))
        return context.make_tuple(builder, signature.return_type, items)

    return types.Tuple([wide(kind.dtype) for kind in arrays])(arrays, types.intp), emit


@intrinsic
def _no_unrolling(_: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.function.attributes.add("optsize")
        return context.get_dummy_value()

    return types.void(), emit


@intrinsic
def _prefetch(_: Any, array: Any, position: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, word = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address, word, word, word])
        cell = builder.bitcast(_cell(context, builder, signature, arguments, checked=False), address)
        # For reading, into every level of the data cache.
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [address], kind), [cell, *map(word, (0, 3, 1))])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit


INTRINSICS: dict[Any, Any] = {
    atomics.atomic_min: _read_modify_write("min", "umin"),
    atomics.atomic_max: _read_modify_write("max", "umax"),
    atomics.atomic_add: _read_modify_write("add", "add"),
    atomics.compare_and_swap: _compare_and_swap,
    atomics.trailing_zeros: _trailing_zeros,
    atomics.items_at: _items_at,
    atomics.no_unrolling: _no_unrolling,
    atomics.prefetch: _prefetch,
}
