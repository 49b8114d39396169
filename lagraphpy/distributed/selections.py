"""From an argument that names vertices, or gives each a value, to a split vector.

It may come whole, and then be the same on every rank, in any form that one machine takes. Or it may be split already:
a distributed set, or an array with a value for each of the rank's own ``positions``.
"""

from __future__ import annotations

import zlib
from collections.abc import Callable
from typing import Any

import numpy as np

from lagraphpy.distributed.graph import Share
from lagraphpy.distributed.ids import name
from lagraphpy.distributed.results import DistributedResult, DistributedSet
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.selections import as_mask, as_values


def split_mask(share: Share, vertices: Any, what: str) -> Array:
    """Tell which own vertices are in a set."""
    if share.team.total(isinstance(vertices, DistributedResult)):
        with share.team.agreeing():
            if not isinstance(vertices, DistributedSet):
                raise GraphError(f"{what} must be a set of vertices on every rank, not a {type(vertices).__name__}")
            if vertices._share.grid is not share.grid or not vertices._share.ids.same_as(share.ids):
                raise GraphError(f"{what} is a set of another graph's vertices, or was found on another grid")
        return vertices.mask.copy()
    if _is_split(share, vertices, "b"):
        return np.array(vertices)
    return _own_part(share, what, lambda ids: as_mask(ids, vertices))


def split_priorities(share: Share, priority: Any) -> Array:
    """Return a number or a date for each own vertex, of one type on all the ranks."""

    def whole(ids: VertexIds) -> Array:
        values = as_values(ids, priority, "priority")
        if values.dtype.kind not in "biufM" and len(ids):
            raise GraphError(f"priorities must be 64-bit numbers or dates, not {values.dtype}")
        return values if len(ids) else np.empty(0)

    values = np.asarray(priority) if _is_split(share, priority, "biufM") else _own_part(share, "priority", whole)
    types = sorted({dtype for dtype, count in share.team.compare_notes([values.dtype.str, len(values)]) if count})
    with share.team.agreeing(share.ids.spell):
        if len(types) > 1:
            raise GraphError(f"the priorities must have one type on all ranks, not {' and '.join(types)}")
        if (missing := values != values).any():
            raise GraphError(f"the priority of vertex {name(share.layout.positions[missing.argmax()])} is NaN")
    return values.astype(types[0] if types else float, copy=False)


def _is_split(share: Share, given: Any, kinds: str) -> bool:
    fits = isinstance(given, np.ndarray) and given.dtype.kind in kinds and given.shape == (len(share.layout),)
    return share.team.total(fits) == share.team.size


def _own_part(share: Share, what: str, convert: Callable[[VertexIds], Array]) -> Array:
    ids = share.ids.whole()
    with share.team.agreeing():
        whole = convert(ids)
    digests = share.team.compare_notes(zlib.crc32(np.ascontiguousarray(whole).view(np.uint8).data))
    with share.team.agreeing():
        if digests[share.team.rank] != digests[0]:
            raise GraphError(f"every rank must give the same {what}, but ranks 0 and {share.team.rank} differ")
    return whole.take(share.layout.positions)
