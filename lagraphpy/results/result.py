"""What every result has."""

from __future__ import annotations

import importlib
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from lagraphpy import display
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import Graph, vertex_data
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.trace import Trace


def id_index(ids: Array) -> Any:
    """Return ids as the index of a table. A tuple stays one id."""
    import pandas as pd

    return pd.Index(ids, name="id", tupleize_cols=False)


def deferred(graph: Graph) -> bool:
    """Whether the graph lies on the ranks of an MPI job, so that it may be too large to read for a passing use."""
    return getattr(graph, "_deferred", False)


class EditedError(GraphError):
    """A question that a result cannot answer, because the user has overwritten the array that held the answer."""

    def __init__(self, array: str = "an array") -> None:
        super().__init__(array)

    def __str__(self) -> str:
        return f"{self.args[0]} of this result was changed, and no longer describes the graph: edit a copy instead"


class Result(ABC):
    """An answer about ``input_graph``, with the ``trace`` of the rounds that found it.

    Its arrays are handed out without a copy and may be written to, so no method trusts them to hold positions.
    """

    # The function of lagraphpy.plot that draws this kind of result.
    _picture: ClassVar[str]

    def __init__(self, graph: Graph, trace: Trace | None = None) -> None:
        self.input_graph = graph
        self.trace = Trace() if trace is None else trace

    @abstractmethod
    def verify(self) -> None:
        """Return quietly, or raise a VerificationError that names the offending vertex or edge."""

    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """Return the headline figures, as plain Python values."""

    @abstractmethod
    def _facts(self) -> str:
        """Say in a few words what was found."""

    @abstractmethod
    def _table(self, rows: Array) -> dict[str, Any]:
        """Return some rows of the table, as columns. A column named ``id`` becomes the index."""

    def _row_count(self) -> int:
        return self.input_graph.n

    def _leading(self, count: int) -> tuple[dict[str, Any], int]:
        """Return the columns of the ``count`` rows that are most worth seeing, and the number of all such rows."""
        return self._table(np.arange(min(count, self._row_count()))), self._row_count()

    def _preview(self) -> tuple[dict[str, Any], int]:
        return (Result if deferred(self.input_graph) else type(self))._leading(self, display.ROWS)

    def _with_vertex_data(self, columns: dict[str, Any], positions: Array) -> dict[str, Any]:
        """Put the data of some vertices after their columns."""
        if (data := vertex_data.rows_at(self.input_graph._parts.vertex_data, positions)) is None:
            return columns
        # A column of the result hides one of the same name.
        return columns | {name: data[name].tolist() for name in data.columns if name not in columns}

    def _ids_at(self, positions: Array) -> Array:
        return vertex_ids(self.input_graph).at(self._positions(positions))

    def _positions(self, array: Array, name: str | None = None, least: int = 0) -> Array:
        """Return an array that was handed out, if it still holds nothing but positions (or -1, if that is least)."""
        if len(array) and not least <= array.min() <= array.max() < self.input_graph.n:
            raise EditedError(f"the array {name!r}" if name else "an array")
        return array

    def _ids_or_none(self, positions: Array) -> Any:
        """Return a column of ids that has a gap wherever the position is -1."""
        import pandas as pd

        ids, missing = self._ids_at(np.maximum(positions, 0)), positions < 0
        return np.where(missing, np.array(None), ids) if ids.dtype == object else pd.arrays.IntegerArray(ids, missing)

    def to_pandas(self) -> Any:
        """Return the answer as a DataFrame, by id."""
        import pandas as pd

        columns = self._table(np.arange(self._row_count()))
        index = id_index(columns.pop("id")) if "id" in columns else None
        return pd.DataFrame(columns, index=index)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the answer on the graph, or chart it if that is large; return the Axes. See ``lagraphpy.plot``."""
        return getattr(importlib.import_module("lagraphpy.plot"), self._picture)(self, ax, **options)

    def __repr__(self) -> str:
        try:
            return f"<{type(self).__name__}: {self._facts()}>"
        except EditedError:
            return f"<{type(self).__name__}: edited>"

    def _repr_html_(self) -> str | None:
        try:
            return display.summary_html(type(self).__name__, self._facts(), *self._preview())
        except EditedError:
            return None
