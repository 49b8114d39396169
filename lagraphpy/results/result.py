"""What every result has."""

from __future__ import annotations

import importlib
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np

from lagraphpy import display
from lagraphpy.engine import Array
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids
from lagraphpy.results.trace import Trace


class Result(ABC):
    """An answer about ``input_graph``, with the ``trace`` of the rounds that found it."""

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

    def _first_rows(self) -> tuple[Array, int]:
        """Return the rows to display, and the number of those worth displaying."""
        return np.arange(min(display.ROWS, self._row_count())), self._row_count()

    def _ids_at(self, positions: Array) -> Array:
        return vertex_ids(self.input_graph).at(positions)

    def _ids_or_none(self, positions: Array) -> Any:
        """Return a column of ids that has a gap wherever the position is -1."""
        import pandas as pd

        ids, missing = self._ids_at(np.maximum(positions, 0)), positions < 0
        return np.where(missing, np.array(None), ids) if ids.dtype == object else pd.arrays.IntegerArray(ids, missing)

    def to_pandas(self) -> Any:
        """Return the answer as a DataFrame, by id."""
        import pandas as pd

        columns = self._table(np.arange(self._row_count()))
        index = pd.Index(columns.pop("id"), name="id", tupleize_cols=False) if "id" in columns else None
        return pd.DataFrame(columns, index=index)

    def plot(self, ax: Any = None, **options: Any) -> Any:
        """Draw the answer on a small graph (``pos=`` gives coordinates), or chart it; return the Axes."""
        return getattr(importlib.import_module("lagraphpy.plot"), self._picture)(self, ax, **options)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._facts()}>"

    def _repr_html_(self) -> str:
        rows, total = self._first_rows()
        return display.summary_html(type(self).__name__, self._facts(), self._table(rows), total)
