"""The compiled rounds of a closure. Narrow ones run many to a call, and a wide one divides its columns among the team.

A round offers the values that its rows had when it began, so no round depends on the number of threads.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.algebra.heap import empty_heap, heap_drop, heap_put
from lagraphpy.algebra.own_products import WIDE, ascending, column_blocks, entry_at, row_from
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array, Out, inline, loop, team

# A call ends after so many rounds, or so many rows and entries.
_MOST_ROUNDS, _MOST_WORK = 1 << 16, 1 << 21

# The semiring's operators, which each loop is given.
add: Any = None
multiply: Any = None

# As in GraphBLAS, a NaN loses to any number.
OPERATORS = {
    "min": inline(lambda a, b: b if b < a or a != a else a),
    "max": inline(lambda a, b: b if b > a or a != a else a),
    "plus": inline(lambda a, b: a + b),
    "times": inline(lambda a, b: a * b),
    "first": inline(lambda a, b: a),
    "second": inline(lambda a, b: b),
    "lor": inline(lambda a, b: a != 0 or b != 0),
    "land": inline(lambda a, b: a != 0 and b != 0),
    "bor": inline(lambda a, b: a | b),
    "band": inline(lambda a, b: a & b),
}

Matrix = tuple[Array, Array, Any]
# A number for each row, or none to go by ``sign * x``; that sign; and a light entry.
Keys = tuple[Array, float, Any]


def run(
    A: Sparse, x: Array, parents: Array, waiting: Array, keys: Keys, operators: dict[str, Any]
) -> Iterator[tuple[Array, int]]:
    """Change x in place, and yield the sizes of some rounds and the number of rounds since the horizon last moved."""
    n, narrow, wide = len(x), _narrow_rounds.given(**operators), _wide_round.given(**operators)
    matrix = A.offsets, A.indices, None if A.values is None else np.ascontiguousarray(A.values)
    changed, rows, offered, heap = np.empty(n, np.int64), np.empty(n, np.int64), np.empty(n, x.dtype), empty_heap(n)
    state, queue = (x, parents, np.zeros(n, bool), changed), (0, -np.inf, 0)
    while True:
        changed[: len(waiting)], sizes = waiting, np.empty(min(_MOST_ROUNDS, n + 1), np.int64)
        rounds, size, entries, queue = narrow(matrix, keys, state, len(waiting), heap, queue, rows, offered, sizes)
        if size:
            blocks = column_blocks(n, entries)
            waiting = ascending(changed, blocks, team.apply(wide, blocks, matrix, state, rows[:size], offered))
        if rounds:
            yield sizes[:rounds].copy(), queue[2]
        if not size:
            return


@inline
def _offer(start: int, stop: int, matrix: Matrix, state: Any, rows: Array, offered: Array) -> int:
    """Run ``x ⊕= A[rows, :]ᵀ ⊕.⊗ offered`` on some columns. List those that change, and return their number."""
    (offsets, indices, values), (x, parents, listed, changed), count = matrix, state, 0
    kind = x.dtype.type
    for k in range(len(rows)):
        (place, end), value = row_from(offsets, indices, values, rows, k, start), offered[k]
        while place < end and indices[place] < stop:
            v = indices[place]
            better = kind(add(x[v], kind(multiply(entry_at(values, place, x), value))))
            if better != x[v]:
                x[v] = better
                if len(parents):
                    parents[v] = rows[k]
                if not listed[v]:
                    listed[v], changed[start + count] = True, v
                    count += 1
            place += 1
    return count


@loop
def _wide_round(start: int, stop: int, matrix: Matrix, state: Out, rows: Array, offered: Array) -> int:
    return _offer(start, stop, matrix, state, rows, offered)


@loop
def _narrow_rounds(
    matrix: Matrix, keys: Keys, state: Out, count: int, heap: Out, queue: Any, rows: Out, offered: Out, sizes: Out
) -> Any:
    """Run rounds, from ``count`` changed rows, up to one that is wide, which is left ready in ``rows`` and ``offered``.

    Return the number of rounds with that one, its rows and its entries, and the state of the queue.
    """
    offsets, x, rounds, work = matrix[0], state[0], 0, 0
    while True:
        size, queue = _next_rows(keys, state, count, heap, queue, rows)
        if not size:
            return rounds, 0, 0, queue
        entries = 0
        for k in range(size):
            offered[k] = x[rows[k]]
            entries += offsets[rows[k] + 1] - offsets[rows[k]]
        sizes[rounds] = size
        rounds, work = rounds + 1, work + size + entries
        if entries >= WIDE or work > _MOST_WORK or rounds == len(sizes):
            return rounds, size, entries, queue
        count = _offer(0, len(x), matrix, state, rows[:size], offered)


@inline
def _next_rows(keys: Keys, state: Any, count: int, heap: Any, queue: Any, rows: Array) -> Any:
    """List the changed rows that are within the horizon, and let the others wait. If none is, move the horizon."""
    (order, sign, light), (x, _, listed, changed), (waiting, horizon, age), size = keys, state, queue, 0
    for k in range(count):
        v = changed[k]
        listed[v], key = False, order[v] if len(order) else sign * np.float64(x[v])
        if key > horizon:
            waiting = heap_put(heap, waiting, v, key)
        else:
            waiting, rows[size] = heap_drop(heap, waiting, v) if waiting else 0, v
            size += 1
    if waiting and not size:
        horizon, age = heap[0][0], 0
        further = sign * np.float64(multiply(light, x[heap[1][0]]))
        if not len(order) and further > horizon:
            horizon = further
        while waiting and heap[0][0] <= horizon:
            rows[size] = heap[1][0]
            waiting = heap_drop(heap, waiting, rows[size])
            size += 1
    return size, (waiting, horizon, age + (size > 0))
