"""What ``color=`` and ``size=`` give each vertex: a number on a scale, or one of some kinds."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.colors import is_color_like

from lagraphpy import display
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.spelling import show
from lagraphpy.plot import style
from lagraphpy.results import Coloring, Partition, Result, VertexSet
from lagraphpy.results.lookup import ByEdge
from lagraphpy.results.result import id_index
from lagraphpy.results.vertex_set import connections

_QUANTITIES = {"clustering": "clustering coefficient", "core": "core number", "pagerank": "PageRank"}
# A legend lists this many kinds, and a column of integers with no more distinct values than this is one of kinds.
LISTED = 12


class Scale(NamedTuple):
    """A number for each position; NaN where there is no finite one."""

    title: str
    numbers: Array


class Kinds(NamedTuple):
    """A kind for each position, counted from 0; -1 where there is none. The first few kinds have ``labels``."""

    title: str
    codes: Array
    labels: list[str]
    without: str = "no value"
    # The vertices that stand for the first kinds, where these are the parts of a partition.
    hubs: Array | None = None
    # The colour of each kind, where the user has spelled them out.
    colors: list[str] | None = None
    # Whether kinds that the legend has no room for must still be told apart.
    distinct: bool = False


def quantity(result: Any) -> str:
    """Say what a result's values are."""
    return _QUANTITIES.get(result.name, result.name)


def colors(graph: Graph, given: Any) -> Scale | Kinds:
    """Read ``color=``."""
    if isinstance(given, str) and given not in graph.vertex_data and is_color_like(given):
        return Kinds("", np.zeros(graph.n, int), [], colors=[given])
    column = by_position(graph, given, "color")
    if isinstance(given, Partition):
        return _parts(graph, column)
    if isinstance(given, VertexSet):
        return Kinds("", column.eq(True).to_numpy(int) - 1, ["in the set"], "other vertices")
    few = pd.api.types.is_integer_dtype(column) and not isinstance(given, Result) and column.nunique() <= LISTED
    if few or isinstance(given, Coloring) or not pd.api.types.is_any_real_numeric_dtype(column):
        return _kinds(column)._replace(distinct=isinstance(given, Coloring))
    return _scale(column)


def sizes(graph: Graph, given: Any) -> Scale:
    """Read ``size=``."""
    column = by_position(graph, given, "size")
    numeric = pd.api.types.is_any_real_numeric_dtype(column) or pd.api.types.is_bool_dtype(column)
    if isinstance(given, Partition) or (graph.n and not numeric):
        raise GraphError(f"size must give each vertex a number, which {show(column.name or given)} does not")
    return _scale(column)


def by_position(graph: Graph, given: Any, option: str) -> pd.Series:
    """Return a column of the vertex data, a result, a Series or dict by id, or an array, with a row per position."""
    if isinstance(given, str):
        if given in (data := graph.vertex_data):
            return data[given]
        if given == "degree":
            return pd.Series(connections(graph), name="degree", dtype=float)
        known = f"its columns are {show(list(data.columns))}" if data.shape[1] else "the graph has none"
        raise GraphError(f"{option}={show(given)} is not a column of the vertex data: {known}")
    if isinstance(given, ByEdge):
        raise GraphError(f"{option} needs a value for each vertex, but a {type(given).__name__} is about edges")
    if isinstance(given, Result):
        series = given.to_series()  # type: ignore[attr-defined]
        return aligned(graph, series.rename(quantity(series)), option)
    if isinstance(given, Mapping):
        given = pd.Series(list(given.values()), id_index(np.fromiter(given, object, len(given))))
    if isinstance(given, pd.Series):
        return aligned(graph, given, option).infer_objects()
    if not hasattr(given, "__len__") or isinstance(given, set) or getattr(given, "ndim", 1) != 1:
        raise GraphError(f"{option} must be a column's name, a result, a Series, a dict or an array, not {show(given)}")
    if len(given) != graph.n:
        raise GraphError(f"{option} has {len(given):,} values for {display.counted(graph.n, 'vertex', 'vertices')}")
    return pd.Series(given)


def aligned(graph: Graph, table: Any, option: str) -> Any:
    """Put the rows of a Series or DataFrame by id in the order of the positions. Those of other vertices are left."""
    if not table.index.is_unique:
        raise GraphError(f"{option} has two rows for {show(table.index[table.index.duplicated()][0])}")
    table, ids = table.set_axis(table.index.to_flat_index()), id_index(graph.ids)
    if len(table) and graph.n and not table.index.isin(ids).any():
        raise GraphError(f"{option} is matched by id, but none of its ids, such as {show(table.index[0])}, is a vertex")
    if table.ndim == 1 and table.dtype.kind in "iub" and not ids.isin(table.index).all():
        # Or else the gaps would turn integers into floats.
        table = table.convert_dtypes()
    return table.reindex(ids)


def _title(column: pd.Series) -> str:
    return "" if column.name is None else style.short(column.name)


def _scale(column: pd.Series) -> Scale:
    numbers = column.to_numpy(float, na_value=np.nan)
    return Scale(_title(column), np.where(np.isfinite(numbers), numbers, np.nan))


def _kinds(column: pd.Series) -> Kinds:
    """Number the distinct values in their order, or, if they are too many to list, the commonest first."""
    try:
        codes, values = pd.factorize(column, sort=True)
    except TypeError:
        codes, values = pd.factorize(column.map(str, na_action="ignore"), sort=True)
    if len(values) and all(map(_spells_color, values)):
        return Kinds("", codes, [], colors=list(values))
    if len(values) > LISTED:
        order = np.argsort(-np.bincount(codes[codes >= 0]), kind="stable")
        codes, values = np.append(order.argsort(), -1)[codes], values[order]
    return Kinds(_title(column), codes, [style.short(value) for value in values[:LISTED]])


def _spells_color(value: Any) -> bool:
    """matplotlib also takes "b", "C1" and "0.5" for colours, but in a column they are more likely to be data."""
    return isinstance(value, str) and bool(re.match(r"#|[a-z]{3}", value)) and value != "none" and is_color_like(value)


def _parts(graph: Graph, column: pd.Series) -> Kinds:
    """Number the parts from the largest, and name each by its best-connected member. One vertex is no part."""
    codes = pd.factorize(column)[0]
    counts = np.bincount(codes[codes >= 0])
    order = np.argsort(-counts, kind="stable")
    codes = np.append(np.where(counts > 1, order.argsort(), -1), -1)[codes]
    degrees, counts = connections(graph), counts[order][: min(LISTED, np.count_nonzero(counts > 1))].tolist()
    hubs = np.array([np.where(codes == code, degrees, -1).argmax() for code in range(len(counts))], int)
    names = [name if not name.lstrip("-").isdecimal() else f"vertex {name}" for name in spelled(graph, hubs)]
    labels = [f"{name} and {display.counted(count - 1, 'other')}" for name, count in zip(names, counts, strict=True)]
    return Kinds("", codes, labels, "alone" if column.notna().all() else "alone, or in no part", hubs, distinct=True)


def spelled(graph: Graph, positions: Array) -> list[str]:
    """Return the names of some vertices: their ids, unless these are mere numbers and the vertex data has names."""
    names = graph.ids[positions].tolist()
    if graph.ids.dtype != object:
        data = graph.vertex_data
        for column in (column for column in data.columns if column.lower() in ("name", "label")):
            names = [display.spelled(name) or id for name, id in zip(data[column].iloc[positions], names, strict=True)]
            break
    return [style.short(name) for name in names]
