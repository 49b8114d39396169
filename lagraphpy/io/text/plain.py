"""A short cut for the commonest kind of block: lines of plain numbers, with one separator between each two.

With each separator turned into a leading zero, the bytes are Arrow strings as they stand, and need no splitting.
A line of two ids then takes 54 ns instead of 107, and one with a float as well 73 instead of 106. A block with
anything else in it, or anything wrong, is left to ``cells`` and ``numerals``, which give the same values.
"""

from __future__ import annotations

import re
from typing import Literal

import numpy as np
import pyarrow as pa

from lagraphpy.io.text.lines import Block
from lagraphpy.io.text.numerals import narrowed

Weight = Literal["integer", "real", "either"]

_ZERO, _MINUS = b"0-"


def plain_columns(block: Block, width: int, delimiter: str, weight: Weight | None) -> list[np.ndarray] | None:
    """Return ``width`` columns of integers with no sign or leading zero, of which the last may be a ``weight``."""
    opening = re.match(rb"(?:0|[1-9]\d*)([\t ,;|])(?:\d+\1){%d}-?\d+([.eE][\d.eE+-]*)?\n" % (width - 2), block.data)
    if opening is None or opening[1].decode() not in (" \t" if delimiter == " " else delimiter):
        return None
    real = weight == "real" or opening[2] is not None
    if real and weight not in ("real", "either"):
        return None
    text = np.frombuffer(block.data, np.uint8)
    ends = np.flatnonzero((text == ord(opening[1])) | (text == ord("\n")))
    if len(ends) != width * block.length or (text.take(ends[width - 1 :: width]) != ord("\n")).any():
        return None
    digits = text.copy()
    digits[ends] = _ZERO
    offsets = np.zeros(len(ends) + 1, np.int32)
    offsets[1:] = ends
    # These are of every cell but the first, and a size counts the separator before the cell.
    first, sizes = text[1:].take(ends[:-1]), np.diff(offsets[1:])
    padded = (first == _ZERO) & (sizes > 2)
    if weight is not None:
        last = slice(width - 2, None, width)
        padded[last] = False
        negative = first[last] == _MINUS
        if len(signs := ends[last][negative]):
            digits[signs], digits[signs + 1], first[last][negative] = _MINUS, _ZERO, text[signs + 2]
    if padded.any() or (first - _ZERO > 9).any():
        return None
    cells = len(ends), pa.py_buffer(offsets), pa.py_buffer(digits)
    ids = _cast_columns(cells, width, range(width - real), np.int64)
    if ids is None or not real:
        return ids and [narrowed(column) for column in ids]
    weights = _cast_columns(cells, width, range(width - 1, width), np.float64)
    # Beyond 2^53 an integer may have been rounded, or a float have overflowed.
    if weights is None or np.abs(weights[0]).max() >= 2.0**53:
        return None
    return [*map(narrowed, ids), *weights]


def _cast_columns(
    cells: tuple[int, pa.Buffer, pa.Buffer], width: int, places: range, dtype: type
) -> list[np.ndarray] | None:
    """Convert some of the columns, by marking the cells of the others as null."""
    count, wanted = cells[0], [place in places for place in range(width)]
    valid = np.packbits(wanted * 8, bitorder="little").tobytes() * (count // width // 8 + 1)
    strings = pa.StringArray.from_buffers(*cells, None if all(wanted) else pa.py_buffer(valid))
    try:
        converted = strings.cast(pa.from_numpy_dtype(dtype))
    except pa.ArrowInvalid:
        return None
    values: np.ndarray = np.frombuffer(converted.buffers()[1], dtype, count)
    return [values[place::width].copy() for place in places]
