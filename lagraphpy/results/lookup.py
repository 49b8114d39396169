"""How results answer as a dict does: by the id of a vertex, or by the ids of an edge's ends."""

from __future__ import annotations

import sys
from abc import abstractmethod
from collections.abc import Iterator
from typing import Any

import numpy as np

from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, VertexError
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.graph.spelling import show
from lagraphpy.results.result import Result, id_index

# The function with which pandas measures whatever it is about to lay beside the rows of a table.
JOINING = "require_length_match"


class _JoinError(GraphError, TypeError):
    """As a TypeError, it also tells pandas not to print a result that it holds in a cell as a sequence."""


def refuse_pandas(function: str | None = None) -> None:
    """Raise if it is pandas, or one function of pandas, that has called the caller.

    pandas joins by label only a Series or a Mapping, which a result cannot be while ``values`` is an array. It takes
    whatever else has a length by position, through the same protocols as NumPy, so only the caller tells them apart.
    """
    caller = sys._getframe(2)
    module = caller.f_globals.get("__name__", "")
    # The module of `pd.cut` joins nothing.
    if module.startswith("pandas.") and not module.endswith(".tile") and function in (None, caller.f_code.co_name):
        raise _JoinError("pandas would take this result by position, not by id: give it result.to_series()")


class Lookup(Result):
    """A result that is read like a dict. A row is a place in its arrays, and a key is what the user calls that row."""

    # What the values are: the name of their column.
    name: str

    @abstractmethod
    def _rows(self) -> Array:
        """Return the rows that have a value."""

    @abstractmethod
    def _row(self, key: Any) -> int:
        """Return the row of a key that has a value, or raise a VertexError."""

    @abstractmethod
    def _index(self, rows: Array) -> Any:
        """Return the keys of some rows, as a pandas Index."""

    @abstractmethod
    def _keys_at(self, rows: Array) -> list[Any]:
        """Return the keys of some rows."""

    @abstractmethod
    def _values_at(self, rows: Array) -> Array:
        """Return the values of some rows, as a new array."""

    def __getitem__(self, key: Any) -> Any:
        return self._values_at(np.array([self._row(key)])).tolist()[0]

    def get(self, key: Any, default: Any = None) -> Any:
        """Return ``result[key]``, or ``default`` where there is no value."""
        try:
            return self[key]
        except VertexError:
            return default

    def __contains__(self, key: Any) -> bool:
        try:
            self._row(key)
        except VertexError:
            return False
        return True

    def keys(self) -> list[Any]:
        """Return the ids that have a value (for edges, pairs of ids), in the order of their positions."""
        return self._keys_at(self._rows())

    def items(self) -> list[tuple[Any, Any]]:
        """Return ``(key, value)`` for each of ``keys()``."""
        rows = self._rows()
        return list(zip(self._keys_at(rows), self._values_at(rows).tolist(), strict=True))

    def __iter__(self) -> Iterator[Any]:
        refuse_pandas()
        return iter(self.keys())

    def __reversed__(self) -> Iterator[Any]:
        # Without this, Python would ask for the ids ..., 2, 1, 0.
        return reversed(list(self))

    def __len__(self) -> int:
        refuse_pandas(JOINING)
        return len(self._rows())

    def __bool__(self) -> bool:
        return True

    def to_series(self) -> Any:
        """Return ``items()`` as a pandas Series, which pandas joins to other tables by id."""
        import pandas as pd

        rows = self._rows()
        return pd.Series(self._values_at(rows), self._index(rows), name=self.name, copy=False)


class ByVertex(Lookup):
    """A result with a value for each vertex, or for some."""

    # The attribute that holds the values by position, and what is said of a vertex without one.
    _array: str
    _lacking = "has no value"

    def _present(self, rows: Any = slice(None)) -> Array:
        """Return whether each vertex, or each of some, has a value."""
        return np.ones(self.input_graph.n, bool)[rows] if isinstance(rows, slice) else np.ones(len(rows), bool)

    def _rows(self) -> Array:
        return np.flatnonzero(self._present())

    def _row(self, key: Any) -> int:
        position = self.input_graph.position(key)
        if not self._present([position])[0]:
            raise VertexError(self._lacks(position))
        return position

    def __contains__(self, key: Any) -> bool:
        position = vertex_ids(self.input_graph).position(key)
        return position >= 0 and bool(self._present([position])[0])

    def _lacks(self, position: int) -> str:
        return f"vertex {vertex_ids(self.input_graph).name(position)} {self._lacking}"

    def _index(self, rows: Array) -> Any:
        return id_index(self._ids_at(rows))

    def _keys_at(self, rows: Array) -> list[Any]:
        return self._ids_at(rows).tolist()

    def _values_at(self, rows: Array) -> Array:
        return getattr(self, self._array)[rows]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        refuse_pandas()
        if not (present := self._present()).all():
            raise GraphError(f"{self._lacks(int(present.argmin()))}: use .{self._array}, or to_series()")
        return np.array(getattr(self, self._array), dtype, copy=copy)


class ByEdge(Lookup):
    """A result with a value for each of some edges. Its keys are pairs of ids."""

    @abstractmethod
    def _ends(self) -> tuple[Array, Array]:
        """Return the positions ``(u, v)``, sorted by (u, v). An undirected edge has u ≤ v."""

    def _directed(self) -> bool:
        return False

    def _row_count(self) -> int:
        return len(self._ends()[0])

    def _rows(self) -> Array:
        return np.arange(self._row_count())

    def __len__(self) -> int:
        refuse_pandas(JOINING)
        return self._row_count()

    def _row(self, key: Any) -> int:
        if not isinstance(key, tuple) or len(key) != 2:
            raise VertexError(f"an edge is named by the ids of its two ends, as in result[u, v], not by {show(key)}")
        ends = [self.input_graph.position(id) for id in key]
        tail, head = ends if self._directed() else sorted(ends)
        u, v = self._ends()
        # Keys of another type than the array's would make NumPy convert all of it.
        first, last = (int(u.searchsorted(u.dtype.type(tail), side)) for side in ("left", "right"))
        row = first + int(v[first:last].searchsorted(v.dtype.type(head)))
        if row == last or v[row] != head:
            raise VertexError(f"the edge ({show(key[0])}, {show(key[1])}) is not in this {type(self).__name__}")
        return row

    def _index(self, rows: Array) -> Any:
        import pandas as pd

        ends = [id_index(self._ids_at(end[rows])) for end in self._ends()]
        return pd.MultiIndex.from_arrays(ends, names=["source", "target"])

    def _keys_at(self, rows: Array) -> list[Any]:
        return list(zip(*(self._ids_at(end[rows]).tolist() for end in self._ends()), strict=True))

    def _table(self, rows: Array) -> dict[str, Any]:
        source, target = (self._ids_at(end[rows]) for end in self._ends())
        return {"source": source, "target": target, self.name: self._values_at(rows)}


def greatest(values: Array, count: int, rows: Array | None = None) -> Array:
    """Return the rows, of all or of some, with the greatest values, in descending order; ties go by row."""
    rows = np.flatnonzero(values == values) if rows is None else rows
    if 0 < count < len(rows):
        rows = rows[values[rows] >= np.partition(values[rows], -count)[-count]]
    rows = rows[::-1]
    return rows[values[rows].argsort(kind="stable")[::-1][:count]]
