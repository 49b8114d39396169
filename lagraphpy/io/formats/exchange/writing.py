"""What the writers share: a graph as NetworkX holds it, with only the values that a format can."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.extras import import_extra
from lagraphpy.io.text.export import Export
from lagraphpy.limits import require_memory

_BYTES_PER_VALUE = 600


class Limits(NamedTuple):
    """What a format cannot hold."""

    text: str | None = None  # a pattern that no id, name or text may match
    node_names: str = "^$"  # nor the name of a column of vertex data
    edge_names: str = "^$"
    fits: Callable[[Any], bool] = lambda number: True


def as_networkx(export: Export, limits: Limits, rename: Callable[[str], str] = str) -> Any:
    """Return the graph with plain values. Dates become ISO text, and a missing value an absent key."""
    networkx, graph, data = import_extra("networkx", "networkx"), export.graph, export.graph._parts.vertex_data
    u, v, w, attributes = export.edges()
    cells = graph.n * (1 if data is None else 1 + data.shape[1]) + len(u) * (2 + len(attributes))
    require_memory(_BYTES_PER_VALUE * cells, "writing the graph through NetworkX")
    labels = export.labels(limits.text)
    ids = labels.tolist()
    of_nodes, of_edges = {}, {}
    if w is not None and len(w):
        of_edges["weight"] = _weights(export, w, limits)
    for name, column in attributes.items():
        if (values := _plain(name, np.asarray(column), limits.edge_names, limits)) is not None:
            of_edges[rename(name)] = values
        else:
            (export.left_out if column.dtype == object else export.lost).append(f"the attribute {name!r}")
    for name, column in () if data is None else data.items():
        if (values := _plain(name, column, limits.node_names, limits)) is not None:
            of_nodes[rename(name)] = values
        else:
            export.left_out.append(f"the vertex data {name!r}")
    if w is None and (mistaken := [name for name in attributes if name.lower() == "weight"]):
        export.lost.append(f"an attribute named {mistaken[0]!r}, except as the weights")
    result = networkx.DiGraph() if graph.directed else networkx.Graph()
    result.add_nodes_from(zip(ids, _dicts(of_nodes, graph.n), strict=True))
    ends = ([ids[position] for position in end.tolist()] for end in (u, v))
    result.add_edges_from(zip(*ends, _dicts(of_edges, len(u)), strict=True))
    return result


def _weights(export: Export, weights: np.ndarray, limits: Limits) -> list[Any]:
    if limits.fits(weights.min().item()) and limits.fits(weights.max().item()):
        return weights.tolist()
    floats = weights.astype(np.float64)
    if weights.dtype.kind == "f" or floats.tolist() != weights.tolist():
        export.lost.append("weights as large as these, exactly")
    return floats.clip(-np.finfo(float).max, np.finfo(float).max).tolist()


def _plain(name: str, column: Any, unfit_name: str, limits: Limits) -> list[Any] | None:
    """Return a column as Python's booleans, integers, floats or text, all of one kind; or else None."""
    import pandas as pd

    if isinstance(column.dtype, np.dtype) and column.dtype.kind == "M":
        column = np.where(pd.isna(column), np.array(None), np.datetime_as_string(np.asarray(column)))
    gaps = pd.isna(column).tolist()
    values = [None if gap else _simple(value) for value, gap in zip(column.tolist(), gaps, strict=True)]
    present = [value for value in values if value is not None]
    kinds = set(map(type, present))
    if len(kinds) > 1 or not kinds <= {bool, int, float, str} or re.search(unfit_name, name):
        return None
    texts = {name, *present} if kinds == {str} else {name}
    unfit = re.compile("[\ud800-\udfff]" + (f"|{limits.text}" if limits.text else ""))
    fits = not any(map(unfit.search, texts)) and (kinds == {str} or all(map(limits.fits, present)))
    return values if fits else None


def _simple(value: Any) -> Any:
    if isinstance(value, datetime.date):
        return value.isoformat()
    return value.item() if isinstance(value, np.generic) else value


def _dicts(columns: Mapping[str, list[Any]], count: int) -> Iterable[dict[str, Any]]:
    return ({name: values[k] for name, values in columns.items() if values[k] is not None} for k in range(count))
