"""Picking values out, and putting like ones together, before they are sent. Each takes linear time."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)


def take(x: Array, places: Array) -> Array:
    """Return ``x[places]``. NumPy would first widen the places, and check each."""
    if len(places) < team.GRAIN or not compiling(len(places)):
        return x.take(places)
    taken, word = np.empty(len(places), x.dtype), f"u{x.itemsize}"
    team.apply(_take, len(places), x.view(word), places, taken.view(word), grain=8 * team.GRAIN)
    return taken


@loop
def _take(start: int, stop: int, x: Array, places: Array, taken: Out) -> None:
    for k in range(start, stop):
        taken[k] = x[places[k]]


def put(x: Array, places: Array, value: Any) -> None:
    """Do ``x[places] = value``, for one value."""
    if len(places) < team.GRAIN or not compiling(len(places)):
        x[places] = value
    else:
        team.apply(_put, len(places), x, places, x.dtype.type(value), grain=8 * team.GRAIN)


@loop
def _put(start: int, stop: int, x: Out, places: Array, value: Any) -> None:
    for k in range(start, stop):
        x[places[k]] = value


def clear(x: Array, places: Array, kept: Array) -> None:
    """Do ``x[places[k]] &= kept[k]`` for each k. Places may repeat."""
    if compiling(len(places)):
        _clear(x, places, kept)
    else:
        x[places[~kept]] = False


@loop
def _clear(x: Out, places: Array, kept: Array) -> None:
    for k in range(len(places)):
        x[places[k]] &= kept[k]


def marked(mask: Array, places: Array) -> Array:
    """Return the k for which ``mask[places[k]]`` is true."""
    if not compiling(len(places)):
        return np.flatnonzero(mask[places])
    return team.collect(_marked, len(places), mask, places, dtype=index_type(len(places)), grain=8 * team.GRAIN)


@loop
def _marked(start: int, stop: int, mask: Array, places: Array, found: Out) -> int:
    count = 0
    for k in range(start, stop):
        found[start + count] = k
        count += mask[places[k]]
    return count


def group(keys: Array, size: int) -> tuple[Array, Array]:
    """Return the stable order that sorts keys out of ``range(size)``, and how often each occurs."""
    keys = keys.astype(np.min_scalar_type(size), copy=False)
    if not compiling(len(keys)):
        return keys.argsort(kind="stable"), np.bincount(keys, minlength=size)
    order, (counts, places) = np.empty(len(keys), index_type(len(keys))), np.zeros((2, size), np.int64)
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
    found, codes = np.empty(len(values), values.dtype), np.empty(len(values), table.dtype)
    return found[: _hash_distinct(values, 64 - bits, table, found, codes)], codes


@inline
def _cell(value: int, shift: int) -> Any:
    return np.int64(np.uint64(value) * _GOLDEN >> np.uint64(shift))


@loop
def _hash_distinct(values: Array, shift: int, table: Out, found: Out, codes: Out) -> int:
    """``table`` is probed linearly, and holds one more than a place in ``found``."""
    count = 0
    for k in range(len(values)):
        prefetch(table, _cell(values[min(k + 16, len(values) - 1)], shift))
        cell = _cell(values[k], shift)
        while table[cell] and found[table[cell] - 1] != values[k]:
            cell = (cell + 1) & (len(table) - 1)
        if not table[cell]:
            found[count] = values[k]
            count += 1
            table[cell] = count
        codes[k] = table[cell] - 1
    return count
