"""Cells to numbers, exactly or not at all."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.algebra.building import index_type
from lagraphpy.errors import FormatError
from lagraphpy.io.options import hint
from lagraphpy.io.text.cells import Column

_INTEGER = r"[+-]?\d+"
_REAL = r"[+-]?((\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|(?i:inf|infinity|nan))"
# Between groups of three digits: spaces of three widths, and the Swiss apostrophe.
_GROUPING = r" \x{a0}\x{202f}'’"


class Ambiguous(FormatError):
    """A value with two meanings, which only an option can settle."""


class Notation(NamedTuple):
    """What is known of how a file writes numbers."""

    decimal: str | None = None
    delimiter: str = " "

    def has_points(self) -> bool:
        """Whether a dot is surely a decimal point."""
        return self.decimal == "." or (self.decimal is None and self.delimiter != ";")


def cast(cells: pa.Array, to: pa.DataType) -> np.ndarray | None:
    """Return the cells as ``to``, or None if any of them is not one."""
    try:
        # A cast that fails builds a message for every cell, so try a few first.
        cells[:16].cast(to)
        return cells.cast(to).to_numpy(zero_copy_only=False)
    except pa.ArrowInvalid:
        return None


def plain_integers(cells: pa.Array) -> np.ndarray | None:
    """Return the cells as int64 if each is spelled as Python would print it: not 007, +7, -0 or 0x7."""
    values = cast(cells, pa.int64())
    if values is None or not len(values):
        return values
    _, offsets, data = cells.buffers()
    kind = np.int64 if pa.types.is_large_string(cells.type) else np.int32
    starts: np.ndarray = np.frombuffer(offsets, kind, len(cells) + 1, cells.offset * kind().itemsize)
    text = np.frombuffer(data, np.uint8)
    first = text.take(starts[:-1])
    rows = np.flatnonzero(first <= ord("0"))
    zero = starts[rows + 1] - starts[rows] == 1
    negative = (first[rows] == ord("-")) & (text.take(starts[rows] + 1, mode="clip") != ord("0"))
    return values if (zero | negative).all() else None


def all_within(values: np.ndarray, vertices: range) -> bool:
    return not values.size or vertices.start <= int(values.min()) <= int(values.max()) < vertices.stop


def integers(column: Column, what: str) -> np.ndarray:
    """Return whole numbers as int64. ``what`` is their role, for messages."""
    if (values := plain_integers(column.cells)) is not None:
        return values
    column.refuse(~column.matches(_INTEGER), f"{what} {{}} is not a whole number")
    digits = column.replace(r"^\+", "")
    if (values := cast(digits.cells, pa.int64())) is None:
        beyond = [not _fits(text) for text in digits.cells.to_pylist()]
        column.refuse(np.array(beyond), f"{what} {{}} does not fit in 64 bits")
    assert values is not None
    return values


def _fits(text: str) -> bool:
    digits = text.lstrip("-").lstrip("0")
    return len(digits) < 20 and int(digits or 0) < 2**63 + text.startswith("-")


def vertex_numbers(column: Column, vertices: range) -> np.ndarray:
    """Return integer ids, which must be among ``vertices``."""
    values = integers(column, "the vertex")
    if not all_within(values, vertices):
        known = f"run from {vertices.start} to {vertices.stop - 1}" if vertices else "are none"
        outside = (values < vertices.start) | (values >= vertices.stop)
        column.refuse(outside, f"the vertex {{}} is out of range: the vertices {known}")
    return narrowed(values)


def narrowed(values: np.ndarray) -> np.ndarray:
    """Return integer ids in 32 bits if they fit, which halves the memory that reading takes."""
    return values.astype(index_type(max(int(values.max(initial=0)), -int(values.min(initial=0)))), copy=False)


def numbers(column: Column, notation: Notation, what: str, *, real: bool = False) -> np.ndarray:
    """Return int64 if every cell is spelled as an integer, unless ``real``; otherwise float64."""
    if not real and (values := plain_integers(column.cells)) is not None:
        return values
    spelled, values = column, cast(column.cells, pa.float64()) if notation.has_points() else None
    if values is None:
        column = _with_points(column, notation, what)
        if (values := cast(column.cells, pa.float64())) is None:
            spelled.refuse(~column.matches(_REAL), f"{what} {{}} is not a number")
    assert values is not None
    if (infinite := np.isinf(values)).any():
        huge = column.select(infinite)
        huge.refuse(huge.matches(r".*\d"), f"{what} {{}} does not fit in a float")
    if real:
        return values
    if (values == np.trunc(values)).all() and column.matches(_INTEGER).all():
        return integers(column, what)
    large = column.select(np.abs(values) >= 2.0**53)
    large = large.select(large.matches(r"[+-]?\d{1,19}"))
    rounded = [int(text) != float(text) for text in large.cells.to_pylist()]
    large.refuse(np.array(rounded, bool), f"{what} {{}} would be rounded, as others in its column are floats")
    return values


def weights(column: Column, notation: Notation, *, real: bool = False) -> np.ndarray:
    values = numbers(column, notation, "the weight", real=real)
    if values.dtype.kind == "f":
        column.refuse(np.isnan(values), "the weight {} is NaN, which has no order")
    return values


def _with_points(column: Column, notation: Notation, what: str) -> Column:
    """Respell numbers with a decimal point, no grouping of digits, and ASCII signs."""
    decimal = notation.decimal or evident_mark(column) or _usual_mark(column, notation.delimiter, what)
    # Dots group digits only where dots are suspect: elsewhere a block with none but them reads as decimals.
    groups = "," if decimal == "." else "." if notation.decimal or notation.delimiter == ";" else ""
    separator = f"[{groups}{_GROUPING}]"
    grouped = column.matches(rf"[+−-]?[1-9]\d{{0,2}}({separator}\d{{3}})+([{decimal}]\d*)?")
    if decimal == ",":
        mixed = column.matches(r"[+-]?\d*\.\d*") & ~grouped
        column.refuse(mixed, f"{what} {{}} has a decimal point, where the decimal mark is a comma")
    if grouped.any():
        plain = column.replace(separator, "").cells
        column = Column(pc.if_else(grouped, plain, column.cells), column.lines)
    cells = pc.replace_substring(column.cells, decimal, ".")
    if cast(cells, pa.float64()) is not None:
        return Column(cells, column.lines)
    # Fortran writes its exponents with D.
    return Column(cells, column.lines).replace("^−", "-").replace(r"([\d.])[dD]([+-]?\d+)$", r"\1e\2")


def evident_mark(column: Column) -> str | None:
    """Return the decimal mark, if some cell can be read in only one way."""
    for mark, other in (",.", ".,"):
        marked = column.select(pc.match_substring(column.cells, mark).to_numpy(zero_copy_only=False))
        fractions = marked.matches(rf"[+−-]?[\d{other}{_GROUPING}]*[{mark}]\d+([eEdD][+-]?\d+)?")
        if (fractions & ~_either_way(marked, mark)).any():
            return mark
        if marked.matches(rf"[+−-]?\d{{1,3}}([{mark}]\d{{3}}){{2,}}").any():
            return other
    return None


def _either_way(column: Column, mark: str) -> np.ndarray:
    """Mark the cells, such as 1.234, in which ``mark`` may set off decimals or thousands."""
    return column.matches(rf"[+−-]?[1-9]\d{{0,2}}[{mark}]\d{{3}}")


def _usual_mark(column: Column, delimiter: str, what: str) -> str:
    """Tell the decimal mark from the delimiter, unless the other mark occurs: semicolons go with commas."""
    usual, unusual = ",." if delimiter == ";" else ".,"
    column.refuse(
        _either_way(column, unusual),
        f"in {what} {{}}, the {unusual!r} may mark decimals or thousands: "
        f"give {hint('decimal', '.')} or {hint('decimal', ',')}",
        Ambiguous,
    )
    return usual
