"""Putting like values together before they are sent, in linear time."""

from __future__ import annotations

import numpy as np

from lagraphpy.engine import Array, Out, compiling, loop

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def group(keys: Array, size: int) -> tuple[Array, Array]:
    """Return the stable order that sorts keys out of ``range(size)``, and how often each occurs."""
    keys = keys.astype(np.min_scalar_type(size), copy=False)
    if not compiling(len(keys)):
        return keys.argsort(kind="stable"), np.bincount(keys, minlength=size)
    order, counts, places = np.empty(len(keys), np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    _counting_sort(keys, places, counts, order)
    return order, counts


@loop
def _counting_sort(keys: Array, places: Out, counts: Out, order: Out) -> None:
    for key in keys:
        counts[key] += 1
    for key in range(1, len(counts)):
        places[key] = places[key - 1] + counts[key - 1]
    for k in range(len(keys)):
        order[places[keys[k]]] = k
        places[keys[k]] += 1


def distinct(values: Array) -> tuple[Array, Array]:
    """Return the distinct integers, in no order, and the place of each value among them."""
    if not compiling(len(values)):
        return np.unique(values, return_inverse=True)
    bits = (3 * len(values) // 2 + 1).bit_length()
    table = np.zeros(1 << bits, np.int32 if bits < 32 else np.int64)
    found, codes = np.empty(len(values), values.dtype), np.empty(len(values), np.int64)
    return found[: _hash_distinct(values, 64 - bits, table, found, codes)], codes


@loop
def _hash_distinct(values: Array, shift: int, table: Out, found: Out, codes: Out) -> int:
    """``table`` is probed linearly, and holds one more than a place in ``found``."""
    count = 0
    for k in range(len(values)):
        cell = np.int64(np.uint64(values[k]) * _GOLDEN >> np.uint64(shift))
        while table[cell] and found[table[cell] - 1] != values[k]:
            cell = (cell + 1) & (len(table) - 1)
        if not table[cell]:
            found[count] = values[k]
            count += 1
            table[cell] = count
        codes[k] = table[cell] - 1
    return count
