"""The values that edges carry: their types, and their storage."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from lagraphpy.algebra.building import extremes, gather
from lagraphpy.algebra.sparse import frozen
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph.spelling import show
from lagraphpy.graph.text import Text, as_text

# Describes edge number k of the input, for a message.
Namer = Callable[[int], str]

_DATES = (datetime.date, np.datetime64)


def as_column(values: Any, count: int, what: str, name_edge: Namer) -> Array:
    """Return ``count`` booleans, numbers or dates as an array, rounding none. A missing one is NaN or NaT."""
    if isinstance(values, str | bytes) or not hasattr(values, "__iter__"):
        raise GraphError(f"the {what} must be a list or an array with a value for each edge, not {show(values)}")
    dtype = getattr(values, "dtype", None)
    if getattr(dtype, "tz", None) is not None:
        values = values.to_numpy(f"datetime64[{dtype.unit}]")  # type: ignore[union-attr]
    elif np.ma.is_masked(values) or (dtype is not None and dtype.kind in "iu" and not isinstance(dtype, np.dtype)):
        # NumPy would round integers with gaps through a float.
        values = values.tolist()
    array = np.asarray(values) if hasattr(values, "__array__") else np.fromiter(values, object)
    if array.shape != (count,):
        raise GraphError(f"there are {count:,} edges, but the {what} has shape {array.shape}")
    if array.dtype.kind not in "biufM":
        array = _from_objects(array.tolist(), what, name_edge) if array.dtype.kind != "m" else array
    if array.dtype.kind == "m" or array.dtype.itemsize > 8:
        raise GraphError(f"the {what} has type {array.dtype}, which is not supported: convert it to int64 or float64")
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _is_missing(item: Any) -> bool:
    return item is None or type(item).__name__ in ("NAType", "NaTType")


def _from_objects(items: list[Any], what: str, name_edge: Namer) -> Array:
    kinds = set(map(type, items))
    if kinds and kinds <= {bool, np.bool_}:
        return np.array(items, bool)
    if all(issubclass(kind, Integral | np.bool_) for kind in kinds):
        items = list(map(int, items))
        for dtype in (np.int64, np.uint64):
            if np.iinfo(dtype).min <= min(items, default=0) and max(items, default=0) <= np.iinfo(dtype).max:
                return np.array(items, dtype)
    if kinds == {float}:
        return np.array(items)
    dated = any(issubclass(kind, _DATES) for kind in kinds)
    if dated and all(_is_missing(item) or isinstance(item, _DATES) for item in items):
        return np.array([np.datetime64("NaT", "Y") if _is_missing(item) else as_date(item) for item in items])
    for place, item in enumerate(items):
        if not _is_missing(item) and not isinstance(item, Real | np.bool_):
            raise GraphError(f"the {what} of {name_edge(place)} is {show(item)}, which is not a number")
        if isinstance(item, Integral) and (abs(int(item)) > 2**1023 or float(item) != int(item)):
            raise GraphError(
                f"the {what} of {name_edge(place)} is {show(item)}, which no 64-bit type holds beside the others"
            )
    return np.array([np.nan if _is_missing(item) else float(item) for item in items])


def as_date(value: Any) -> np.datetime64:
    """Return a date or a time as NumPy has it, in UTC if it has a zone."""
    if hasattr(value, "to_datetime64"):
        return value.to_datetime64()
    if isinstance(value, datetime.datetime) and value.tzinfo is not None:
        value = value.astimezone(datetime.UTC).replace(tzinfo=None)
    return np.datetime64(value)


def as_weights(values: Any, count: int, name_edge: Namer) -> Array | None:
    """Return weights in a type with compiled kernels, widening exactly. All-true booleans are no weights."""
    weights = as_column(values, count, "weight", name_edge)
    if weights.dtype.kind == "M":
        raise GraphError("the weights are dates, not numbers: pass them in attributes= instead")
    if weights.dtype.kind == "b" and weights.all():
        return None
    if weights.dtype.kind == "f":
        if count and np.isnan(extremes(weights)[0]):
            raise GraphError(f"the weight of {name_edge(int(np.isnan(weights).argmax()))} is NaN")
        return weights.astype(np.promote_types(weights.dtype, np.float32), copy=False)
    wide = weights.dtype if weights.dtype == np.uint64 else np.promote_types(weights.dtype, np.int32)
    return weights.astype(wide, copy=False)


def as_attributes(attributes: Any, count: int, name_edge: Namer) -> dict[str, Any]:
    """Return named columns as Text, or as bool, int64, float64 or datetime64 arrays."""
    if attributes is None:
        return {}
    if not hasattr(attributes, "items"):
        raise GraphError(f"attributes must map names to columns of values, not be {show(attributes)}")
    columns: dict[str, Any] = {}
    for name, values in attributes.items():
        if not isinstance(name, str) or name == "weight":
            raise GraphError(f"an attribute's name must be text other than 'weight', not {show(name)}")
        if (text := as_text(values)) is not None:
            if len(text) != count:
                raise GraphError(f"there are {count:,} edges, but the attribute {show(name)} has {len(text):,} values")
            columns[name] = text
            continue
        column = as_column(values, count, f"attribute {show(name)}", name_edge)
        if column.dtype == np.uint64 and column.max(initial=0) >= 2**63:
            raise GraphError(f"the attribute {show(name)} of {name_edge(int(column.argmax()))} does not fit in int64")
        if column.dtype.kind == "M" and np.datetime_data(column.dtype)[0] in ("generic", "Y", "M", "W"):
            column = column.astype("datetime64[D]")
        wide = {"i": np.int64, "u": np.int64, "f": np.float64}.get(column.dtype.kind, column.dtype)
        columns[name] = column.astype(wide, copy=False)
    return columns


def as_numbers(columns: Mapping[str, Any]) -> dict[str, Array]:
    """Return columns with codes in place of text, which comes last: it settles only the ties that numbers leave."""
    numbers = {name: column for name, column in columns.items() if not isinstance(column, Text)}
    return numbers | {name: column.codes for name, column in columns.items() if isinstance(column, Text)}


def like(originals: Mapping[str, Any], numbers: Mapping[str, Array]) -> dict[str, Any]:
    """Undo ``as_numbers`` on columns that have since been reordered, and that may have gained a weight."""
    columns: dict[str, Any] = {name: numbers[name] for name in ("weight", *originals) if name in numbers}
    return columns | {name: Text(numbers[name], x.words) for name, x in originals.items() if isinstance(x, Text)}


def taken(columns: Mapping[str, Any], places: Array) -> dict[str, Any]:
    """Return the values of each column at some places."""
    return like(columns, {name: gather(column, places) for name, column in as_numbers(columns).items()})


def narrowed(name: str, column: Array) -> Array:
    """Return a column as a Graph holds it: an integer attribute in the least type that fits, for filters to read."""
    if name == "weight" or column.dtype.kind != "i":
        return column
    greatest = max(int(column.max(initial=0)), ~int(column.min(initial=0)))
    return column.astype(np.min_scalar_type(~greatest), copy=False)


def widened(name: str, column: Array) -> Array:
    """Undo ``narrowed``, so that a user's arithmetic does not overflow, and spell out text."""
    if isinstance(column, Text):
        return np.asarray(column)
    return column.astype(np.int64, copy=False) if name != "weight" and column.dtype.kind == "i" else column


class Attributes(Mapping[str, Array]):
    """A graph's columns as users see them: without the weight, with integers as int64, and text as objects."""

    def __init__(self, columns: Mapping[str, Array]) -> None:
        self._columns, self._names = columns, [name for name in columns if name != "weight"]

    def __getitem__(self, name: str) -> Array:
        if name not in self._names:
            raise KeyError(name)
        return frozen(widened(name, self._columns[name]))

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))


class Columns(Mapping[str, Array]):
    """Read-only arrays, or Text, with a value for each stored entry.

    With ``kept``, a mask, a list or a function that gives one, they are some values of longer arrays. Each is copied
    when it is first asked for: most algorithms read no values, and a filter should not pay for copying them.
    """

    def __init__(self, arrays: Mapping[str, Array], kept: Array | Callable[[], Array] | None = None) -> None:
        self._columns = {name: (_read_only(array), kept) for name, array in arrays.items()}

    def __getitem__(self, name: str) -> Array:
        array, kept = self._columns[name]
        if kept is not None:
            kept = kept() if callable(kept) else kept
            array = _read_only(array.compress(kept) if kept.dtype == bool else array.take(kept))
            self._columns[name] = array, None
        return array

    def __contains__(self, name: object) -> bool:
        return name in self._columns

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)


def _read_only(column: Any) -> Any:
    return column if isinstance(column, Text) else frozen(column)
