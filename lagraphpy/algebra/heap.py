"""A priority queue of positions for compiled loops: a 4-ary heap whose members can be moved and removed.

A heap is the arrays ``(keys, members, places)`` and a size, which the caller keeps. The least key is ``keys[0]``, and
``places[v]`` is one more than the place of v, or 0 if it is not a member.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.engine import Array, inline

Heap = tuple[Array, Array, Array]


def empty_heap(n: int) -> Heap:
    """Return a heap with room for the positions below n."""
    return np.empty(n), np.empty(n, np.int64), np.zeros(n, np.int64)


@inline
def heap_put(heap: Heap, size: int, v: int, key: float) -> int:
    """Add v, or give it another key. Return the new size."""
    place = heap[2][v] - 1
    if place < 0:
        place, size = size, size + 1
    _sift(heap, size, place, v, key)
    return size


@inline
def heap_drop(heap: Heap, size: int, v: int) -> int:
    """Remove v if it is a member. Return the new size."""
    keys, members, places = heap
    place = places[v] - 1
    if place >= 0:
        places[v], size = 0, size - 1
        if place < size:
            _sift(heap, size, place, members[size], keys[size])
    return size


@inline
def _sift(heap: Heap, size: int, place: int, v: int, key: float) -> None:
    """Move an empty place up or down until v belongs there."""
    keys, members, places = heap
    while place and key < keys[(place - 1) >> 2]:
        other = (place - 1) >> 2
        keys[place], members[place], places[members[other]] = keys[other], members[other], place + 1
        place = other
    while 4 * place + 1 < size:
        other = 4 * place + 1
        least = keys[other]
        for child in range(other + 1, min(other + 4, size)):
            other = child if keys[child] < least else other
            least = min(least, keys[child])
        if key <= least:
            break
        keys[place], members[place], places[members[other]] = least, members[other], place + 1
        place = other
    keys[place], members[place], places[v] = key, v, place + 1
