"""Graphs from the user's columns of edge ends."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VertexError, require_count
from lagraphpy.graph.assembly import Parts, assemble, require_room
from lagraphpy.graph.ids import VertexIds, as_ids, number


def by_id(
    source: Any,
    target: Any,
    weight: Any,
    attributes: Any,
    n: int | None,
    ids: Any,
    directed: bool,
    duplicates: str,
) -> Parts:
    """Build from ends that are ids."""
    ends = _ends(source, target)
    if n is not None and ids is not None:
        raise GraphError("give n= or ids=, not both")
    if n is None and ids is None:
        vertices, *ends = number(*ends)
    else:
        vertices = _vertices(ids if n is None else range(require_count("n", n)))
        plain = isinstance(vertices.held, range) and not vertices.held.start
        ends = [end if plain and _all_within(end, len(vertices)) else vertices.positions(end) for end in ends]
    return assemble(ends[0], ends[1], weight, attributes, vertices, bool(directed), duplicates)


def by_position(
    source: Any, target: Any, weight: Any, attributes: Any, ids: Any, directed: bool, duplicates: str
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
    if isinstance(ids, range):
        require_room((ids.stop - ids.start) // ids.step, 0, 0)
    return VertexIds.checked(ids)


def _ends(source: Any, target: Any) -> list[Array]:
    ends = [as_ids(source, "source"), as_ids(target, "target")]
    if len(ends[0]) != len(ends[1]):
        raise GraphError(f"there are {len(ends[0]):,} sources but {len(ends[1]):,} targets")
    return ends


def _all_within(end: Array, n: int) -> bool:
    return end.dtype != object and (not len(end) or bool(end.min() >= 0 and np.max(end) < n))
