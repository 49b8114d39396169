"""The ways in which a user may divide a whole among the vertices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from lagraphpy.algebra import interop
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph.ids import VertexIds, as_ids
from lagraphpy.graph.selections import as_sources, as_values


def as_shares(ids: VertexIds, amounts: Any, what: str) -> Array:
    """Return a share for each position, adding up to 1.

    ``amounts`` is a dict, a Series or a result, by id, which may leave vertices out; an array of floats or a GraphBLAS
    vector, by position; or else a vertex or a set of them, which share equally.
    """
    if hasattr(amounts, "input_graph") and hasattr(amounts, "present"):
        amounts = amounts.to_series().dropna()
    if isinstance(amounts, Mapping) or hasattr(amounts, "iloc"):
        keys, given = (
            (list(amounts), list(amounts.values())) if isinstance(amounts, Mapping) else (amounts.index, amounts)
        )
        positions = ids.positions(as_ids(keys, f"the keys of the {what}"))
    elif interop.is_graphblas(amounts):
        positions, given = np.arange(len(ids)), interop.from_vector(amounts, len(ids))[0]
    elif isinstance(amounts, np.ndarray) and amounts.dtype.kind == "f":
        positions, given = np.arange(len(ids)), as_values(ids, amounts, what)
    else:
        positions = as_sources(ids, amounts)
        given = np.ones(len(positions))
    try:
        values = np.asarray(given, float).reshape(len(positions))
    except (TypeError, ValueError):
        raise GraphError(f"the {what} must have one number for each of its vertices") from None
    if (wrong := ~((values >= 0) & (values < np.inf))).any():
        name = ids.name(positions[k := wrong.argmax()])
        raise GraphError(f"the {what} must be finite and not negative, and gives vertex {name} {values[k]:g}")
    if not values.any():
        raise GraphError(f"the {what} gives nothing to any vertex")
    shares = np.bincount(positions, values / values.max(), len(ids))
    return shares / shares.sum()
