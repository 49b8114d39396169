"""The compiled form of ``building.arrange``: a stable radix sort of the keys ``row · 2^b + column``.

The team first deals the keys into buckets of whole rows. Each bucket then fits in the cache, where one thread sorts
it digit by digit, takes out the repeated keys, and leaves the columns where the keys were.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from lagraphpy.engine import Array, Out, inline, loop, team

# A pass writes to as many places as its digit has values, and these must all stay in the cache.
_DIGIT_BITS = 11
# A bucket of this many keys fits in the second-level cache, with the room to sort it.
_BUCKET = 1 << 14
_NONE = np.empty(0, np.int32)


def fits(shape: tuple[int, int]) -> bool:
    """Whether a row and a column fit in one key."""
    return _bits(shape[0]) + _bits(shape[1]) < 64


def sort_entries(
    rows: Array, columns: Array, shape: tuple[int, int], both_ways: bool, number_type: np.dtype | None
) -> tuple[Array, Array, Any, Array, Array]:
    """Return offsets, indices, first, repeats and repeated. Edges are numbered only if there is a ``number_type``."""
    kind = np.int32 if rows.dtype == columns.dtype == np.int32 else np.int64
    rows, columns = np.ascontiguousarray(rows, kind), np.ascontiguousarray(columns, kind)
    row_bits, column_bits = _bits(shape[0]), _bits(shape[1])
    shift = max(row_bits - min(_bits((1 + both_ways) * len(rows) // _BUCKET), _DIGIT_BITS), 0)
    blocks = team.spans(len(rows), _BUCKET)

    sizes = np.zeros((len(blocks), 1 << (row_bits - shift)), np.int64)
    team.each(lambda k: _count(*blocks[k], rows, columns, both_ways, shift, sizes[k]), range(len(blocks)))
    bounds = np.append(0, sizes.sum(axis=0).cumsum())
    places = sizes.cumsum(axis=0) - sizes + bounds[:-1]
    keys = np.empty(bounds[-1], np.int64)
    edges = None if number_type is None else np.empty(len(keys), number_type)
    dealing = rows, columns, both_ways, shift, column_bits
    team.each(lambda k: _deal(*blocks[k], *dealing, places[k], keys, edges), range(len(blocks)))

    offsets = np.zeros(shape[0] + 1, np.int64)
    entry_type = np.int32 if len(keys) < 2**31 else np.int64
    buckets = [slice(start, stop) for start, stop in pairwise(bounds.tolist()) if start < stop]

    def sort(bucket: slice) -> tuple[int, Array, Array]:
        size, tally = bucket.stop - bucket.start, np.empty(1 << _DIGIT_BITS, np.int64)
        spare_keys = np.empty(size, np.int64)
        numbers, spare = (None, None) if edges is None else (edges[bucket], np.empty(size, edges.dtype))
        kept = _sort(keys[bucket], numbers, spare_keys, spare, tally, shift + column_bits, column_bits, offsets)
        if spare is None:
            return kept, _NONE, _NONE
        return kept, spare[: size - kept].copy(), spare_keys[: size - kept].astype(entry_type)

    count, repeats, repeated = 0, [_NONE], [_NONE]
    for bucket, (kept, others, entries) in zip(buckets, team.each(sort, buckets), strict=True):
        for array in (keys, edges) if count < bucket.start else ():
            if array is not None:
                array[count : count + kept] = array[bucket][:kept]
        repeats.append(others)
        repeated.append(np.add(entries, count, out=entries) if len(entries) else entries)
        count += kept
    keys.resize(count, refcheck=False)
    first = None if edges is None else edges[:count]
    return team.running_sums(offsets, offsets), keys, first, np.concatenate(repeats), np.concatenate(repeated)


def _bits(size: int) -> int:
    return max(int(size) - 1, 0).bit_length()


@loop
def _count(start: int, stop: int, rows: Array, columns: Array, both_ways: bool, shift: int, sizes: Out) -> None:
    for edge in range(start, stop):
        sizes[rows[edge] >> shift] += 1
        if both_ways and rows[edge] != columns[edge]:
            sizes[columns[edge] >> shift] += 1


@loop
def _deal(
    start: int,
    stop: int,
    rows: Array,
    columns: Array,
    both_ways: bool,
    shift: int,
    column_bits: int,
    places: Out,
    keys: Out,
    edges: Out | None,
) -> None:
    for edge in range(start, stop):
        row, column = np.int64(rows[edge]), np.int64(columns[edge])
        for _ in range(2 if both_ways and row != column else 1):
            place = places[row >> shift]
            places[row >> shift] = place + 1
            keys[place] = row << column_bits | column
            if edges is not None:
                edges[place] = edge
            row, column = column, row


@loop
def _sort(
    keys: Out,
    edges: Out | None,
    spare_keys: Out,
    spare_edges: Out | None,
    tally: Out,
    key_bits: int,
    column_bits: int,
    row_sizes: Out,
) -> int:
    """Sort a bucket and return how many keys are distinct. The spare arrays get each repeat's entry and edge."""
    passes = max(-(-key_bits // _DIGIT_BITS), 1)
    width = -(-key_bits // passes)
    if _ascending(keys):
        passes = 0
    for digit in range(passes):
        if digit % 2:
            _sort_by_digit(spare_keys, spare_edges, digit * width, width, tally, keys, edges)
        else:
            _sort_by_digit(keys, edges, digit * width, width, tally, spare_keys, spare_edges)
    # Nothing is written beyond the place being read, so either pair of arrays may hold the sorted keys.
    kept, previous = 0, -1
    for place in range(len(keys)):
        key = spare_keys[place] if passes % 2 else keys[place]
        if edges is not None and spare_edges is not None:
            edge = spare_edges[place] if passes % 2 else edges[place]
            if key == previous:
                spare_keys[place - kept], spare_edges[place - kept] = kept - 1, edge
            else:
                edges[kept] = edge
        if key != previous:
            keys[kept] = key & ((1 << column_bits) - 1)
            row_sizes[(key >> column_bits) + 1] += 1
            kept, previous = kept + 1, key
    return kept


@inline
def _ascending(keys: Array) -> bool:
    place = 1
    while place < len(keys) and keys[place - 1] <= keys[place]:
        place += 1
    return place >= len(keys)


@inline
def _sort_by_digit(
    keys: Array, edges: Array | None, shift: int, width: int, tally: Out, new_keys: Out, new_edges: Out | None
) -> None:
    mask = (1 << width) - 1
    for digit in range(mask + 1):
        tally[digit] = 0
    for place in range(len(keys)):
        tally[keys[place] >> shift & mask] += 1
    total = 0
    for digit in range(mask + 1):
        tally[digit], total = total, total + tally[digit]
    for place in range(len(keys)):
        digit = keys[place] >> shift & mask
        new_place = tally[digit]
        tally[digit] = new_place + 1
        new_keys[new_place] = keys[place]
        if edges is not None and new_edges is not None:
            new_edges[new_place] = edges[place]
