"""Edges as pandas, NetworkX and SciPy hold them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra import Sparse
from lagraphpy.algebra.building import index_type
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.extras import import_extra
from lagraphpy.graph import notices, vertex_data
from lagraphpy.graph.assembly import Parts
from lagraphpy.graph.columns import find_columns
from lagraphpy.graph.ids import in_order
from lagraphpy.graph.spelling import listed, show, unused
from lagraphpy.graph.values import as_attributes, widened


class EdgeTable(NamedTuple):
    """Edges by id."""

    source: Any
    target: Any
    weight: Any
    attributes: dict[str, Any]


def from_frame(frame: Any, source: Any, target: Any, weight: Any, wanted: Sequence[Any] | None) -> EdgeTable:
    """Take the edges from a DataFrame."""
    if not hasattr(frame, "columns") or not hasattr(frame, "iloc"):
        raise GraphError(f"expected a pandas DataFrame, not a {type(frame).__name__}")
    names = list(frame.columns)
    if len(set(names)) < len(names):
        raise GraphError(f"two columns are named {show(frame.columns[frame.columns.duplicated()][0])}")
    if len(names) == 2 and source is None and target is None:
        try:
            find_columns(names)
        except GraphError:
            source, target = names
    source, target, found = find_columns(names, source, target, None if weight is False else weight)
    others = {name: frame[name] for name in names if name not in (source, target, found)}
    weights = None if found is None or weight is False else frame[found]
    table = _with_attributes(EdgeTable(frame[source], frame[target], weights, {}), others, wanted)
    # The frame of an unweighted Graph has no weight to pass over.
    unasked = found is None and weight is None and wanted is None and "directed" not in frame.attrs
    if unasked and (notice := notices.passed_over(table.attributes)):
        notices.warn(notice)
    return table


def frame_direction(frame: Any) -> tuple[Any, bool]:
    """Return a DataFrame without Gephi's Type column, and whether that, or ``to_frame``, marks it as directed."""
    for name in getattr(frame, "columns", ()):
        if str(name).lower() == "type" and frame[name].ndim == 1:
            kinds = {str(kind).lower() for kind in frame[name].unique()}
            if kinds == {"directed", "undirected"}:
                raise GraphError(f"the column {name!r} has both Directed and Undirected edges: choose with directed=")
            if kinds in ({"directed"}, {"undirected"}):
                return frame.drop(columns=name), kinds == {"directed"}
    return frame, getattr(frame, "attrs", {}).get("directed", False)


def from_networkx(graph: Any, weight: Any, wanted: Sequence[Any] | None) -> tuple[EdgeTable, list[Any], Any]:
    """Take the edges, the nodes and their data from a NetworkX graph."""
    if not isinstance(graph, import_extra("networkx", "networkx").Graph):
        raise GraphError(f"expected a NetworkX graph, not a {type(graph).__name__}")
    edges = list(graph.edges(data=True))
    source, target, data = ([edge[k] for edge in edges] for k in range(3))
    keys = dict.fromkeys(key for values in data for key in values)
    if edges and weight not in (None, False, "weight", *keys):
        raise GraphError(f"no edge has the attribute {show(weight)}: the attributes are [{listed(keys)}]")
    weights = [values.get(weight, 1) for values in data] if weight in keys else None
    others = {key: [values.get(key) for values in data] for key in keys if key != weight}
    if weights is None:
        others.pop("weight", None)
    table, nodes = _with_attributes(EdgeTable(source, target, weights, {}), others, wanted), in_order(graph)
    return table, nodes, vertex_data.from_dicts([graph.nodes[node] for node in nodes])


def _with_attributes(table: EdgeTable, columns: dict[Any, Any], wanted: Sequence[Any] | None) -> EdgeTable:
    """Add the wanted columns, or else all that can be attributes, with a warning that names the rest."""
    if wanted is not None:
        for name in [wanted] if isinstance(wanted, str) else wanted:
            if name not in columns and len(table.source):
                raise GraphError(f"there is no attribute {show(name)}: choose from [{listed(columns)}]")
            table.attributes[str(name)] = columns.get(name, [])
        return table
    left_out = []
    for name, values in columns.items():
        try:
            table.attributes.update(as_attributes({str(name): values}, len(table.source), str))
        except GraphError:
            left_out.append(name)
    if left_out:
        notices.warn(notices.left_out(left_out))
    return table


def _edges(parts: Parts, limit: int | None = None) -> tuple[Array, Array, dict[str, Array]]:
    """Return the ids at both ends, and the values, of each edge or of the first few."""
    A = parts.pattern
    if limit is not None:
        # Each entry is an edge of its row or repeats one of an earlier row, so these rows hold enough.
        A = A.row_range(0, A.row_of(2 * limit) + 1)
    rows = A.row_indices()
    once = (np.arange(A.nvals) if parts.directed else np.flatnonzero(rows <= A.indices))[:limit]
    values = {name: widened(name, column[once]) for name, column in parts.columns.items()}
    return parts.ids.at(rows[once]), parts.ids.at(A.indices[once]), values


def edge_table(parts: Parts, limit: int | None = None) -> dict[str, Array]:
    """Return the columns of a table of edges."""
    source, target, values = _edges(parts, limit)
    table = {"source": source, "target": target}
    for name, column in values.items():
        table[unused(name, table)] = column
    return table


def to_frame(parts: Parts) -> Any:
    """Make a DataFrame that remembers whether its edges are arcs."""
    import pandas as pd

    frame = pd.DataFrame(edge_table(parts), copy=False)
    frame.attrs["directed"] = parts.directed
    return frame


def to_scipy(A: Sparse) -> Any:
    """Copy a matrix, with the 32-bit indices that SciPy's graph routines want where they suffice."""
    from scipy.sparse import csr_array

    narrow = index_type(max(A.nvals, *A.shape))
    values = np.ones(A.nvals, bool) if A.values is None else A.values.copy()
    return csr_array((values, A.indices.astype(narrow), A.offsets.astype(narrow)), shape=A.shape)


def to_networkx(parts: Parts) -> Any:
    """Make a NetworkX graph of plain Python values."""
    networkx = import_extra("networkx", "networkx")
    graph = networkx.DiGraph() if parts.directed else networkx.Graph()
    graph.add_nodes_from(
        zip(parts.ids.array.tolist(), vertex_data.to_dicts(parts.vertex_data, len(parts.ids)), strict=True)
    )
    source, target, columns = _edges(parts)
    rows = zip(source.tolist(), target.tolist(), *map(plain_values, columns.values()), strict=True)
    graph.add_edges_from((u, v, edge_data(columns, data)) for u, v, *data in rows)
    return graph


def edge_data(names: Iterable[str], values: Iterable[Any]) -> dict[str, Any]:
    """Return an edge's dict for NetworkX, in which a missing value (NaN, NaT) is an absent key."""
    return {name: value for name, value in zip(names, values, strict=True) if value is not None and value == value}


def plain_values(column: Array) -> list[Any]:
    """Return a column as Python values."""
    if column.dtype.kind == "M" and not np.can_cast(column.dtype, "datetime64[us]"):
        # Python's datetime stops at microseconds, and tolist would give bare integers.
        coarse = column.astype("datetime64[us]")
        return coarse.tolist() if ((coarse == column) | np.isnat(column)).all() else list(column)
    return column.tolist()
