"""Graphs from the user's columns of edge ends."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from lagraphpy.algebra.building import extremes, gather
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VertexError, require_count
from lagraphpy.graph import text, vertex_data
from lagraphpy.graph.assembly import Parts, assemble, require_room
from lagraphpy.graph.ids import VertexIds, as_ids, number
from lagraphpy.graph.spelling import show


def by_id(
    source: Any,
    target: Any,
    weight: Any,
    attributes: Any,
    n: int | None,
    ids: Any,
    directed: bool,
    duplicates: str | None,
    table: Any = None,
) -> Parts:
    """Build from ends that are ids. A ``table`` declares the vertices, and has their data."""
    if n is not None and ids is not None:
        raise GraphError("give n= or ids=, not both")
    if table is not None and ids is not None:
        raise GraphError("give vertices= or ids=, not both: the rows of the vertex table are the vertices, in order")
    given = None if n is None and ids is None else _vertices(ids if n is None else range(require_count("n", n)))
    vertices, ends = _numbered(source, target, given)
    data = None
    if table is not None:
        vertices, places, data = vertex_data.declared(table, vertices)
        ends = [gather(places, end) for end in ends]
    parts = assemble(ends[0], ends[1], weight, attributes, vertices, bool(directed), duplicates)
    return parts._replace(vertex_data=data)


def _numbered(source: Any, target: Any, given: VertexIds | None) -> tuple[VertexIds, list[Array]]:
    """Return the vertices, which are those given or else those seen, and both ends as positions."""
    words, ends = text.encode([source, target]) or (None, [])
    if words is not None and len(ends[0]) == len(ends[1]) and all(end.min(initial=0) == 0 for end in ends):
        if given is None:
            return VertexIds(words if len(words) else range(0)), ends
        places = given.positions(words)
        return given, [gather(places, end) for end in ends]
    ends = _ends(source, target)
    if given is None:
        seen, *ends = number(*ends)
        return seen, ends
    plain = isinstance(given.held, range) and not given.held.start
    return given, [end if plain and _all_within(end, len(given)) else given.positions(end) for end in ends]


def unzipped(edges: Any) -> tuple[Any, Any, Any]:
    """Return the sources, the targets and any weights of a list of pairs or triples."""
    if hasattr(edges, "columns") and hasattr(edges, "iloc"):
        raise GraphError("for a DataFrame of edges, use Graph.from_pandas")
    if isinstance(edges, str | bytes | dict) or not hasattr(edges, "__iter__"):
        raise GraphError(f"give a list of pairs or triples, or sources and targets, not {show(edges)}")
    if isinstance(edges, np.ndarray) and edges.ndim == 2 and edges.shape[1] in (2, 3):
        edges = edges if np.ma.isMaskedArray(edges) else np.asarray(edges)
        return edges[:, 0], edges[:, 1], edges[:, 2] if edges.shape[1] == 3 else None
    rows = list(edges)
    listlike = all(issubclass(kind, tuple | list | np.ndarray) for kind in set(map(type, rows)))
    if not listlike or set(map(len, rows)) not in (set(), {2}, {3}):
        for place, row in enumerate(rows):
            if not isinstance(row, tuple | list | np.ndarray) or len(row) not in (2, 3):
                raise GraphError(f"edges[{place}] is {show(row)}, not (source, target) or (source, target, weight)")
            if len(row) != len(rows[0]):
                raise GraphError(f"edges[{place}] is {show(row)}, but edges[0] is {show(rows[0])}: give all a weight")
    weights = [row[2] for row in rows] if rows and len(rows[0]) == 3 else None
    if weights and isinstance(weights[0], Mapping):
        raise GraphError("the third item of an edge is its weight, not a dict: for that, use Graph.from_networkx")
    return [row[0] for row in rows], [row[1] for row in rows], weights


def by_position(
    source: Any, target: Any, weight: Any, attributes: Any, ids: Any, directed: bool, duplicates: str | None
) -> Parts:
    """Build from ends that are positions among ``ids``."""
    vertices, ends = _vertices(ids), _ends(source, target)
    for name, end in zip(("source", "target"), ends, strict=True):
        if end.dtype == object:
            raise GraphError(f"the {name} must hold integer positions")
        if not _all_within(end, len(vertices)):
            place = int(((end < 0) | (end >= len(vertices))).argmax())
            raise VertexError(f"{name}[{place}] is {end[place]}, outside the positions 0..{len(vertices) - 1}")
    return assemble(ends[0], ends[1], weight, attributes, vertices, bool(directed), duplicates)


def _vertices(ids: Any) -> VertexIds:
    if isinstance(ids, VertexIds):
        return ids
    if isinstance(ids, range):
        require_room((ids.stop - ids.start) // ids.step, 0, 0)
    return VertexIds.checked(ids)


def _ends(source: Any, target: Any) -> list[Array]:
    ends = [as_ids(source, "source"), as_ids(target, "target")]
    if len(ends[0]) != len(ends[1]):
        raise GraphError(f"there are {len(ends[0]):,} sources but {len(ends[1]):,} targets")
    return ends


def _all_within(end: Array, n: int) -> bool:
    return end.dtype != object and (not len(end) or all(0 <= bound < n for bound in extremes(end)))
