"""Strong components by one depth-first search. It is sequential by nature; its plain form is the same loop in Python.

Tarjan, "Depth-first search and linear graph algorithms", 1972.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.sparse import Sparse, require_length, require_sparse
from lagraphpy.engine import Array, Out, compiling, loop
from lagraphpy.errors import GraphError

# A call ends after so many steps.
_MOST_STEPS = 1 << 20


def strong_labels(A: Sparse, among: Array | None = None) -> Array:
    """Label each vertex with the least of those that it reaches and that reach it in ``A[among, among]``.

    ``among`` is a boolean array, and a vertex outside it has its own label. The search runs on one thread.

    >>> lg.algebra.strong_labels(lg.Graph.from_edges([0, 1, 2], [1, 2, 1], directed=True).pattern)
    array([0, 1, 1])
    """
    require_sparse(A)
    n = A.shape[0]
    if A.shape[1] != n:
        raise GraphError(f"strong components need a square matrix, not one of shape {A.shape}")
    dtype = np.int32 if max(2 * n, A.nvals) < 2**31 - 1 else np.int64
    low: Any = np.zeros(n, dtype)
    if among is not None:
        require_length(among := np.asarray(among, bool), n, "set of vertices")
        np.multiply(np.arange(n + 1, 2 * n + 1, dtype=dtype), ~among, out=low)
    search: Any = _search
    if compiling(n + A.nvals):
        arrays = [A.offsets, A.indices, low, *np.empty((3, n), dtype)]
    else:
        search, arrays = (
            _search.function,
            [A.offsets.tolist(), A.indices.tolist(), low.tolist(), *([0] * n for _ in "123")],
        )
    state = 0, 0, 0
    while state[0] < n:
        state = search(*arrays, *state)
    return np.subtract(np.asarray(arrays[2], dtype), n + 1, dtype=np.int64)


@loop
def _search(
    offsets: Array, indices: Array, low: Out, stack: Out, path: Out, cursors: Out, root: int, depth: int, top: int
) -> tuple[int, int, int]:
    """Go on with the search for a while, and return the last three arguments with which to resume it.

    ``stack[:top]`` holds the visited vertices whose components are open. ``path[:depth]`` has the places there of those
    being searched, and ``cursors`` the entry that each reads next. ``low[v]`` is 0 until v is visited; then one more
    than the least place on the stack that v is known to reach; and in the end, n + 1 plus its label.
    """
    n, steps = len(low), 0
    while root < n and steps < _MOST_STEPS:
        steps += 1
        if not depth:
            if low[root]:
                root += 1
                continue
            stack[0], path[0], cursors[0], low[root], depth, top = root, 0, offsets[root], 1, 1, 1
        own, place = path[depth - 1], cursors[depth - 1]
        v = stack[own]
        least, end = low[v], offsets[v + 1]
        while place < end and low[indices[place]]:
            least, place, steps = min(least, low[indices[place]]), place + 1, steps + 1
        low[v] = least
        if place < end:
            # Descend. This entry is read again on the way back, for what the child has reached.
            w, cursors[depth - 1] = indices[place], place
            stack[top], path[depth], cursors[depth], low[w] = w, top, offsets[w], top + 1
            depth, top = depth + 1, top + 1
            continue
        depth -= 1
        if least > own:
            # v reaches nothing below itself, so the stack from it up is a component.
            for k in range(own + 1, top):
                v = min(v, stack[k])
            for k in range(own, top):
                low[stack[k]] = n + 1 + v
            top = own
    return root, depth, top
