"""How the checks read a graph and an answer."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids

_ENTRIES_AT_A_TIME = 1 << 18


def arcs(graph: Graph, *, once: bool = False) -> Iterator[tuple[Array, Array, Array]]:
    """Yield ``(u, v, entry)`` for the stored entries, a block at a time; with ``once``, no undirected edge twice."""
    A = graph.pattern
    for start in range(0, A.nvals, _ENTRIES_AT_A_TIME):
        stop = min(start + _ENTRIES_AT_A_TIME, A.nvals)
        first, last = A.row_of([start, stop - 1])
        u = np.repeat(np.arange(first, last + 1), np.diff(A.offsets[first : last + 2].clip(start, stop)))
        v = A.indices[start:stop]
        if once and not graph.directed:
            upper = np.flatnonzero(u < v)
            yield u.take(upper), v.take(upper), upper + start
        else:
            yield u, v, np.arange(start, stop)


def find_entries(graph: Graph, u: Array, v: Array) -> Array:
    """Return the entry of each arc (u, v), or -1 where there is none, by bisecting all the rows together."""
    A = graph.pattern
    low, high = A.offsets[u], A.offsets[u + 1]
    found = np.full(len(u), -1)
    sought = np.flatnonzero(low < high)
    low, high = low[sought], high[sought]
    while len(sought):
        middle = (low + high) >> 1
        excess = A.indices[middle] - v[sought]
        found[sought[excess == 0]] = middle[excess == 0]
        low, high = np.where(excess < 0, middle + 1, low), np.where(excess > 0, middle, high)
        going = (excess != 0) & (low < high)
        sought, low, high = sought[going], low[going], high[going]
    return found


def connect(n: int, u: Array, v: Array) -> tuple[int, Array]:
    """Return the number of components of some edges, and each vertex's component, counted from 0."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if not len(u):
        return n, np.arange(n)
    ends = (end.astype(np.int32, copy=False) for end in (u, v)) if n < 2**31 else (u, v)
    return connected_components(coo_array((np.ones(len(u), bool), tuple(ends)), shape=(n, n)), directed=False)


def integers(graph: Graph, values: Any, what: str, *, per_vertex: bool = True) -> Array:
    """Return an answer as an int64 array: one value for each vertex, or else a list of positions."""
    require_graph(graph)
    array = np.asarray(values)
    if array.ndim != 1 or (array.size and array.dtype.kind not in "iu") or (per_vertex and len(array) != graph.n):
        wanted = f"{graph.n} integers" if per_vertex else "a list of positions"
        raise VerificationError(f"the {what} must be {wanted}, not {array.dtype} of shape {array.shape}")
    array = array.astype(np.int64, copy=False)
    if not per_vertex and (outside := (array < 0) | (array >= graph.n)).any():
        raise VerificationError(f"the {what} include {array[outside.argmax()]}, which is not a position")
    return array


def refuse(graph: Graph, wrong: Array, complaint: str, *vertices: Array) -> None:
    """Raise at the first true place of ``wrong``, naming in the complaint the ``vertices`` there, or that place."""
    if wrong.any():
        place = int(wrong.argmax())
        named = [column[place] for column in vertices] or [place]
        raise VerificationError(complaint.format(*map(vertex_ids(graph).name, named)))
