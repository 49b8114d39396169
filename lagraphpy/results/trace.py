"""The record of an algorithm's rounds."""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Iterator
from functools import cache
from time import perf_counter
from typing import Any

import numpy as np

from lagraphpy import display


@cache
def _row_type(columns: tuple[str, ...]) -> Any:
    return namedtuple("Round", columns)


class Trace:
    """A row for each round. ``trace[k]`` is a row, and ``trace["seconds"]`` a column.

    >>> trace = lg.results.Trace("frontier")
    >>> trace.record(1); trace.record(12)
    >>> trace.columns, trace[-1].frontier, trace["frontier"]
    (('frontier', 'seconds'), 12, array([ 1, 12]))
    """

    _rows_in_runs = 0

    def __init__(self, *columns: str) -> None:
        self.columns = (*columns, "seconds")
        # One flat list: a million tuples would keep the garbage collector busy.
        self._cells: list[Any] = []
        # Rounds recorded many at a time, and not yet read: their place among the cells, their number and their columns.
        self._runs: list[tuple[int, int, tuple[Any, ...]]] = []
        self._clock = perf_counter()

    def record(self, *values: Any) -> None:
        """End a round, with a value for each column. Its seconds run from the end of the round before."""
        now = perf_counter()
        self._cells += (*values, now - self._clock)
        self._clock = now

    def extend(self, *columns: Any) -> None:
        """End many rounds, which share the seconds equally. A column is an array, which is kept, or one value for all.

        >>> trace = lg.results.Trace("frontier", "direction")
        >>> trace.extend(np.array([1, 4, 2]), "push")
        >>> len(trace), trace[1][:2]
        (3, (4, 'push'))
        """
        now, count = perf_counter(), max(len(column) for column in columns if isinstance(column, np.ndarray))
        self._runs.append((len(self._cells), count, (*columns, (now - self._clock) / max(count, 1))))
        self._rows_in_runs += count
        self._clock = now

    def _settle(self) -> None:
        """Turn the runs into cells, which for a million rounds takes longer than they did."""
        cells, done, width = [], 0, len(self.columns)
        for place, count, columns in self._runs:
            run = [None] * (count * width)
            for k, column in enumerate(columns):
                run[k::width] = column.tolist() if isinstance(column, np.ndarray) else [column] * count
            cells += self._cells[done:place] + run
            done = place
        self._cells, self._runs, self._rows_in_runs = cells + self._cells[done:], [], 0

    def __len__(self) -> int:
        return len(self._cells) // len(self.columns) + self._rows_in_runs

    def __getitem__(self, key: int | str | slice) -> Any:
        if self._rows_in_runs:
            self._settle()
        width = len(self.columns)
        if isinstance(key, str):
            if key not in self.columns:
                raise KeyError(f"the trace has no column {key!r}: choose from {', '.join(self.columns)}")
            return np.array(self._cells[self.columns.index(key) :: width])
        if isinstance(key, slice):
            return [self[row] for row in range(len(self))[key]]
        start = range(len(self))[key] * width
        return _row_type(self.columns)(*self._cells[start : start + width])

    def __iter__(self) -> Iterator[Any]:
        return (self[row] for row in range(len(self)))

    def to_pandas(self) -> Any:
        """Return a DataFrame indexed by round, from 0."""
        import pandas as pd

        return pd.DataFrame({name: self[name] for name in self.columns}).rename_axis("round")

    def _facts(self) -> str:
        return f"{display.counted(len(self), 'round')} of {', '.join(self.columns)}"

    def __repr__(self) -> str:
        return f"<Trace: {self._facts()}>"

    def _repr_html_(self) -> str:
        rows = self[: 2 * display.ROWS]
        head = {"round": range(len(rows))} | {name: [row[k] for row in rows] for k, name in enumerate(self.columns)}
        return display.summary_html("Trace", self._facts(), head, len(self))
