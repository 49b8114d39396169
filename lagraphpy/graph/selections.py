"""The ways in which a user may name a set of vertices, or give each vertex a value."""

from __future__ import annotations

from collections.abc import Mapping
from numbers import Number
from typing import Any

import numpy as np

from lagraphpy.algebra import interop
from lagraphpy.algebra.sparse import require_length
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VertexError
from lagraphpy.graph.ids import VertexIds, as_ids, number


def as_mask(ids: VertexIds, vertices: Any) -> Array:
    """Return a new boolean array by position."""
    mask = np.zeros(len(ids), bool)
    if hasattr(vertices, "input_graph"):
        members, theirs = _members(vertices), vertices.input_graph._ids
        if ids.same_as(theirs):
            return members.copy()
        vertices = theirs.at(np.flatnonzero(members))
    elif interop.is_graphblas(vertices):
        values, present = interop.from_vector(vertices, len(ids))
        return values if values.dtype == bool else present
    elif _is_boolean(vertices):
        return as_values(ids, vertices, "mask").astype(bool)
    mask[ids.positions(as_ids(vertices, "vertices"))] = True
    return mask


def _members(result: Any) -> Array:
    """Return the members of a vertex set, or the vertices that a search reached, as a mask of its own graph."""
    if hasattr(result, "mask"):
        return result.mask
    if hasattr(result, "path_to"):
        return result._present()
    raise GraphError(f"expected a set of vertices or a search, not a {type(result).__name__}")


def _is_boolean(vertices: Any) -> bool:
    if isinstance(vertices, list | tuple):
        return bool(vertices) and set(map(type, vertices)) <= {bool, np.bool_}
    return getattr(getattr(vertices, "dtype", None), "kind", None) == "b"


def as_values(ids: VertexIds, values: Any, what: str) -> Array:
    """Return a value for each position, from an array or a GraphBLAS vector, or by id: a dict, Series or result."""
    n = len(ids)
    present = None
    if interop.is_graphblas(values):
        array, present = interop.from_vector(values, n)
    elif hasattr(values, "input_graph") and hasattr(values, "to_series"):
        series, rows = result_rows(values, ids, f"the {what}")
        if (rows < 0).any():
            raise GraphError(f"the {what} has no value for vertex {ids.name(rows.argmin())}")
        array = series.to_numpy()[rows]
    elif isinstance(values, Mapping) or hasattr(values, "iloc"):
        keyed = isinstance(values, Mapping)
        positions = ids.positions(as_ids(list(values) if keyed else values.index, f"the keys of the {what}"))
        given = _as_array(list(values.values()) if keyed else values)
        require_length(given, len(positions), what)
        array, present = np.empty(n, given.dtype), np.zeros(n, bool)
        array[positions], present[positions] = given, True
    else:
        array = _as_array(values)
        require_length(array, n, what)
    if present is not None and not present.all():
        raise GraphError(f"the {what} has no value for vertex {ids.name(present.argmin())}")
    return array


def result_rows(result: Any, ids: VertexIds, what: str) -> tuple[Any, Array]:
    """Return a result's values as a Series, and the row in it of each vertex, or -1. Its graph may be another."""
    if not hasattr(result, "to_series"):
        raise GraphError(f"{what} is a {type(result).__name__}, which has no value for each vertex")
    series = result.to_series()
    rows = VertexIds(as_ids(series.index, "ids")).find(ids.array)
    if len(series) and len(ids) and rows.max() < 0 and result.input_graph._ids.find(ids.array).max() < 0:
        raise VertexError(f"{what} is a result for a graph with other vertices")
    return series, rows


def as_groups(ids: VertexIds, parts: Any) -> tuple[Array, VertexIds]:
    """Return the group of each vertex, counted from 0, and the ids of the groups."""
    if not (hasattr(parts, "input_graph") and hasattr(parts, "labels") and ids.same_as(parts.input_graph._ids)):
        if hasattr(parts, "input_graph") and not hasattr(parts, "to_series"):
            raise GraphError("expected a partition of this graph's vertices, or a label for each of them")
        labels = as_ids(as_values(ids, parts, "labelling"), "labels")
        names, groups, _ = number(labels, labels)
        return groups, names
    representatives, groups, _ = number(parts.labels, parts.labels)
    return groups, VertexIds(ids.at(parts._positions(representatives.array, "labels")))


def _as_array(values: Any) -> Array:
    """Convert a list without turning its numbers into text, or its tuples into rows."""
    if isinstance(values, list | tuple) and not all(isinstance(value, Number | np.bool_) for value in values):
        return np.fromiter(values, object, len(values))
    return np.asarray(values)


def as_sources(ids: VertexIds, source: Any) -> Array:
    """Return the ascending positions of one id, or of a set of vertices. A tuple is an id wherever it can be."""
    if (position := ids.position(source)) >= 0:
        return np.array([position])
    tuple_ids = isinstance(source, tuple | frozenset) and len(ids) and isinstance(ids.held[0], tuple | frozenset)
    several = hasattr(source, "__iter__") or hasattr(source, "input_graph") or interop.is_graphblas(source)
    if tuple_ids or not several or isinstance(source, str | bytes):
        ids.require(source)
    return np.flatnonzero(as_mask(ids, source))
