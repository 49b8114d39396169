"""What a compiled loop needs to share an array with other threads, to scan bits and to read ahead.

The bodies here say what each does. The compiler replaces them with single instructions, on integers, that order
nothing else. So that no answer depends on the order of the threads, let a shared cell change in one direction only.
"""

from __future__ import annotations

from typing import Any

from lagraphpy.engine.library import Array


def atomic_min(array: Array, position: int, value: Any) -> Any:
    """Lower a cell to ``value`` if that is less, and return what it held."""
    before = array[position]
    array[position] = min(before, value)
    return before


def atomic_max(array: Array, position: int, value: Any) -> Any:
    """Raise a cell to ``value`` if that is greater, and return what it held."""
    before = array[position]
    array[position] = max(before, value)
    return before


def atomic_add(array: Array, position: int, value: Any) -> Any:
    """Add to a cell, and return what it held."""
    before = array[position]
    array[position] = before + value
    return before


def compare_and_swap(array: Array, position: int, expected: Any, value: Any) -> Any:
    """Write ``value`` to a cell if it holds ``expected``, and return what it held."""
    before = array[position]
    array[position] = value if before == expected else before
    return before


def trailing_zeros(word: int) -> int:
    """Return the place of the lowest set bit of a 64-bit word that has one."""
    return (word & -word).bit_length() - 1


def items_at(arrays: tuple[Array, ...], position: int) -> tuple[Any, ...]:
    """Return an item of each of some vectors of any types, with signed integers and floats widened to 64 bits."""
    return tuple(array[position].astype({"i": int, "f": float}.get(array.dtype.kind, array.dtype)) for array in arrays)


def no_unrolling() -> None:
    """Leave the calling function's loops as they are. On short rows, unrolling only adds branches to mispredict."""


def prefetch(array: Array, position: int) -> None:
    """Ask for a cell that will soon be read. The position may lie outside the array."""
