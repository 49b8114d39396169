"""Numbering the distinct strings of an Arrow column: ``cells = words[codes]``, where the words ascend."""

from __future__ import annotations

import secrets
from typing import Any

import numpy as np
import pyarrow.compute as pc

from lagraphpy.algebra.building import blocks, gather
from lagraphpy.algebra.symmetry import mixed
from lagraphpy.engine import Array, Out, compare_and_swap, compiling, inline, loop, prefetch, team

# Cells whose slots are on their way from memory while one is looked up.
_AHEAD = 16


def intern(cells: Any) -> tuple[Any, Array]:
    """Return the words and the int32 codes of one ``large_string`` or ``large_binary`` array without nulls.

    The compiled form finds, for each cell, a cell of the same hash. That the two are equal is then checked.
    """
    if compiling(len(cells)) and 0 < len(cells) < 2**31:
        twins = _twins(cells)
        originals = np.flatnonzero(twins == np.arange(len(cells), dtype=np.int32))
        words, ranks = _sorted(cells.take(originals))
        code = np.empty(len(cells), np.int32)
        code[originals] = ranks
        codes = gather(code, twins)

        def equal(block: slice) -> bool:
            return words.take(codes[block]).equals(cells[block])

        if all(team.each(equal, list(blocks(len(cells))))):
            return words, codes
    encoded = cells.dictionary_encode()
    words, ranks = _sorted(encoded.dictionary)
    return words, gather(ranks, encoded.indices.to_numpy())


def _sorted(words: Any) -> tuple[Any, Array]:
    """Return distinct words in order, and the place there of each. UTF-8 sorts as Python's strings do."""
    order = pc.sort_indices(words).to_numpy()
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order))
    return words.take(order), ranks


def _twins(cells: Any) -> Array:
    """Give each cell the place of one cell, the same for all, among those of its hash."""
    _, offsets, data = cells.buffers()
    offsets = np.frombuffer(offsets, np.int64)[cells.offset : cells.offset + len(cells) + 1]
    data, key = np.frombuffer(data or b"", np.uint8), np.uint64(secrets.randbits(64))
    table, twins = np.zeros(1 << (len(cells) * 5 // 4).bit_length(), np.int64), np.empty(len(cells), np.int32)

    def find(block: slice) -> None:
        hashes = np.empty(block.stop - block.start, np.int64)
        _find(block.start, offsets, data, key, hashes, table, twins)

    team.each(find, list(blocks(len(cells), 1 << 14)))
    return twins


@loop
def _find(start: int, offsets: Array, data: Array, key: np.uint64, hashes: Out, table: Out, twins: Out) -> None:
    """A slot of the table is 0, or the high half of a hash beside the place of a cell plus one."""
    for k in range(len(hashes)):
        hashes[k] = _hash(data, offsets[start + k], offsets[start + k + 1], key)
    mask = len(table) - 1
    for k in range(len(hashes)):
        prefetch(table, hashes[min(k + _AHEAD, len(hashes) - 1)] & mask)
        slot, mine = hashes[k] & mask, hashes[k] >> 32 << 32 | (start + k + 1)
        while True:
            held = table[slot]
            if held == 0:
                held = compare_and_swap(table, slot, 0, mine)
            if held == 0 or held >> 32 == mine >> 32:
                break
            slot = (slot + 1) & mask
        twins[start + k] = start + k if held == 0 else (held & 0xFFFFFFFF) - 1


@inline
def _hash(data: Array, start: int, stop: int, key: np.uint64) -> np.int64:
    state = mixed(key + np.uint64(stop - start))
    while start < stop:
        word = np.int64(0)
        for k in range(min(stop - start, 8)):
            word |= np.int64(data[start + k]) << 8 * k
        state, start = mixed(state ^ np.uint64(word)), start + 8
    return np.int64(state)
