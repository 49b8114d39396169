"""The data that vertices carry: a DataFrame with a row for each position, joined to the user's tables by id."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lagraphpy.algebra import interop
from lagraphpy.algebra.sparse import require_length
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VertexError
from lagraphpy.graph import notices
from lagraphpy.graph.ids import VertexIds, as_ids
from lagraphpy.graph.selections import result_rows
from lagraphpy.graph.spelling import show, unused

_ID_COLUMN = re.compile(r"(node|vertex)?[\s_]*id|node|vertex", re.IGNORECASE)


def by_id(data: Any, ids: VertexIds) -> Any:
    """Return a copy of a graph's data, or of None, indexed by id."""
    import pandas as pd

    index = pd.Index(ids.array, name="id", tupleize_cols=False, copy=True)
    return pd.DataFrame(index=index) if data is None else data.copy().set_axis(index)


def rows_at(data: Any, positions: Array) -> Any:
    """Return the data, or None, of some vertices."""
    return None if data is None else data.take(positions).reset_index(drop=True)


def declared(table: Any, ends: VertexIds) -> tuple[VertexIds, Array, Any]:
    """Return the vertices of a table, the position among them of each of the edges' ``ends``, and their data."""
    if not _is_frame(table):
        raise GraphError(f"vertices must be a DataFrame with a row for each vertex, not a {type(table).__name__}")
    keys, columns = _keyed(table, ends)
    ids = _distinct(keys, "the vertex table")
    places = ids.find(ends.array)
    if (absent := np.flatnonzero(places < 0)).size:
        others = f", nor for {len(absent) - 1:,} more" if len(absent) > 1 else ""
        raise VertexError(
            f"the vertex table has no row for {ends.name(absent[0])}, an end of an edge{others}: "
            f"{ids.hint(ends.held[absent[0]])}"
        )
    return ids, places, _frame({name: column.array for name, column in columns.items()})


def joined(data: Any, ids: VertexIds, tables: Sequence[Any], columns: Mapping[str, Any]) -> Any:
    """Return a graph's data with the columns of some tables, and some named columns, added or replaced."""
    arrays = {} if data is None else {name: column.array for name, column in data.items()}
    for table in tables:
        if hasattr(table, "to_frame") and getattr(table, "name", None) is not None:
            arrays[str(table.name)] = _column(str(table.name), table, ids)
            continue
        if not _is_frame(table):
            raise GraphError(f"a {type(table).__name__} needs a name: write with_vertex_data(name=...)")
        keys, given = _keyed(table, ids)
        rows = _rows(keys, ids, "the vertex table")
        arrays |= {name: _spread(column, rows) for name, column in given.items()}
    return _frame(arrays | {name: _column(name, values, ids) for name, values in columns.items()})


def from_dicts(rows: Sequence[Mapping[Any, Any]]) -> Any:
    """Return the data of vertices that each have a dict, as NetworkX's do. An absent key is a missing value."""
    keys = dict.fromkeys(key for row in rows for key in row)
    return _frame({name: _typed([row.get(key) for row in rows]) for name, key in zip(_names(keys), keys, strict=True)})


def to_dicts(data: Any, n: int) -> list[dict[str, Any]]:
    """Undo ``from_dicts``."""
    rows: list[dict[str, Any]] = [{} for _ in range(n)]
    for name, column in () if data is None else data.items():
        for row, value, present in zip(rows, column.tolist(), column.notna().tolist(), strict=True):
            if present:
                row[name] = value
    return rows


def _is_frame(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "iloc")


def _frame(arrays: dict[str, Any]) -> Any:
    if not arrays:
        return None
    import pandas as pd

    # With its type stated, a column of objects is not taken for text or dates.
    return pd.DataFrame({name: pd.Series(array, dtype=_dtype(array), copy=True) for name, array in arrays.items()})


def _dtype(array: Any) -> Any:
    return array.dtype.numpy_dtype if type(array.dtype).__name__ == "NumpyEADtype" else array.dtype


def _names(keys: Any) -> list[str]:
    """Spell the names of columns as distinct texts."""
    names: dict[str, None] = {}
    for name in map(str, keys):
        names[unused(name, names)] = None
    return list(names)


def _keyed(table: Any, known: VertexIds) -> tuple[Any, dict[str, Any]]:
    """Return the ids of a table's rows, and its other columns."""
    if not table.columns.is_unique:
        raise GraphError(f"the vertex table has two columns named {show(table.columns[table.columns.duplicated()][0])}")
    place = id_column(table, known)
    columns = [table.iloc[:, k] for k in range(table.shape[1])]
    keys = table.index if place is None else columns.pop(place)
    return keys, dict(zip(_names(column.name for column in columns), columns, strict=True))


def id_column(table: Any, known: VertexIds) -> int | None:
    """Return the place of the column of ids, or None for the index: whichever is named so, or else fits ``known``."""
    names = [str(name).strip().lower() for name in table.columns]
    if not names or any(name is not None for name in table.index.names):
        return None
    titled = [k for k, name in enumerate(names) if _ID_COLUMN.fullmatch(name)]
    numbered = table.index.dtype.kind in "iu"
    if titled and numbered:
        places: list[int | None] = [*titled]
    else:
        places = [*dict.fromkeys([*titled, None, *(k for k, name in enumerate(names) if name in ("name", "label")), 0])]
    if len(places) == 1:
        return places[0]
    found = {k: _found(table.index if k is None else table.iloc[:, k], known) for k in places}
    fits = {k: np.unique(positions[positions >= 0]).size for k, positions in found.items()}
    best, *rivals = (k for k in places if fits[k] == max(fits.values()))
    for rival in rivals if fits[best] else ():
        if not np.array_equal(found[best], found[rival]):
            one, other = ("the index" if k is None else f"the column {show(table.columns[k])}" for k in (best, rival))
            raise GraphError(
                f"{one} and {other} of the vertex table could each hold the ids: choose a column with "
                "table.set_index(name), or the index with table.rename_axis('id')"
            )
    # Row numbers that are no ids: any column is a better guess, and gives a better message.
    return next(k for k in (best, *rivals) if k is not None) if rivals and numbered and not fits[best] else best


def _found(keys: Any, known: VertexIds) -> Array:
    try:
        return known.find(as_ids(keys, "ids"))
    except GraphError:
        return np.full(len(keys), -1)


def _distinct(keys: Any, what: str) -> VertexIds:
    return VertexIds.checked(as_ids(keys, f"the ids of {what}"), f"the ids of {what}")


def _rows(keys: Any, ids: VertexIds, what: str) -> Array:
    """Return the row of each vertex among ``keys``, or -1."""
    theirs = _distinct(keys, what)
    positions = ids.find(theirs.array)
    if (strangers := np.flatnonzero(positions < 0)).size:
        stranger = theirs.held[strangers[0]]
        if len(strangers) == len(theirs) and len(ids):
            raise VertexError(f"no id of {what} is a vertex, {show(stranger)} among them: {ids.hint(stranger)}")
        notices.warn(
            f"left out {len(strangers):,} of the {len(theirs):,} ids of {what}, which are not vertices, such as "
            f"{show(stranger)}: select those that are in G.ids first"
        )
    rows = np.full(len(ids), -1)
    rows[positions[positions >= 0]] = np.flatnonzero(positions >= 0)
    return rows


def _spread(column: Any, rows: Array) -> Any:
    """Return ``column[rows]``, missing where the row is -1. Integers and booleans stay what they are."""
    import pandas as pd

    array = column.array
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iub" and (rows < 0).any():
        array = pd.array(column.to_numpy())
    return array.take(rows, allow_fill=True)


def _column(name: str, values: Any, ids: VertexIds) -> Any:
    """Return a value for each position."""
    import pandas as pd

    what = f"the column {show(name)}"
    if hasattr(values, "input_graph"):
        return _spread(*result_rows(values, ids, what))
    if isinstance(values, pd.Series):
        return _spread(values, _rows(values.index, ids, what))
    if isinstance(values, Mapping):
        typed = _typed(list(values.values()))
        return _spread(pd.Series(typed, dtype=_dtype(typed)), _rows(list(values), ids, what))
    if interop.is_graphblas(values):
        array, present = interop.from_vector(values, len(ids))
        return _spread(pd.Series(array), np.where(present, np.arange(len(ids)), -1))
    if not isinstance(values, list | tuple | range) and not hasattr(values, "__array__"):
        raise GraphError(f"{what} must be a Series, a dict, a result or an array by position, not {show(values)}")
    array = values if hasattr(values, "dtype") else _typed(list(values))
    require_length(array, len(ids), what.removeprefix("the "))
    return pd.Series(array).array


def _typed(items: list[Any]) -> Any:
    """Return Python values in the type that holds them all unchanged, or else as objects. None is missing."""
    import pandas as pd

    objects = pd.Series(np.fromiter(items, object, len(items)), dtype=object)
    kind, gaps = pd.api.types.infer_dtype(objects, skipna=True), objects.hasnans
    try:
        if kind == "integer":
            return objects.astype("Int64" if gaps else np.int64).array
        if kind == "boolean":
            return objects.astype("boolean" if gaps else bool).array
        if kind == "floating" or (kind == "mixed-integer-float" and objects.dropna().abs().max() <= 2**53):
            return objects.where(objects.notna(), np.nan).astype(float).array
    except (OverflowError, TypeError):
        return objects.array
    return objects.infer_objects().array if kind in ("string", "datetime") else objects.array
