"""The table of vertices that may come with a file of edges."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
import pandas as pd

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import vertex_ids, with_vertex_table
from lagraphpy.graph.ids import VertexIds
from lagraphpy.graph.vertex_data import id_column
from lagraphpy.io.formats import by_suffix, parquet_tables
from lagraphpy.io.inputs import Input, open_input
from lagraphpy.io.options import Options
from lagraphpy.io.text.attributes import joined, text_cells, typed
from lagraphpy.io.text.cells import Column, split_delimited, split_quoted, whole_records
from lagraphpy.io.text.headers import MAX_TITLE, NUMBER, Row, usual_width
from lagraphpy.io.text.ids import IdColumns, parse_ids
from lagraphpy.io.text.lines import Text, show
from lagraphpy.io.text.numerals import Ambiguous, Notation
from lagraphpy.io.text.sample import as_rows, take_sample

_ID_LIKE = re.compile(r"((node|vertex)?[\s_]*(id|name|label)|node|vertex)s?|.*:id(\(.*\))?", re.IGNORECASE)


def with_vertices(graph: Graph, table: Any, options: Options) -> Graph:
    """Return a graph's edges on the vertices of a DataFrame, or of a CSV or Parquet file."""
    if isinstance(table, pd.DataFrame):
        return with_vertex_table(graph, table)
    with open_input(table) as source:
        if source.peek(4) == b"PAR1":
            frame = parquet_tables.read_frame(source)
        else:
            frame = _read_text(source, vertex_ids(graph), options)
        if graph.ids.dtype != object and pd.api.types.is_string_dtype(frame.index) and len(frame):
            # The table has names, so the ends that looked like integers are names too.
            graph = Graph._of(graph._parts._replace(ids=VertexIds(graph.ids.astype(str).astype(object))))
        graph = with_vertex_table(graph, frame)
    source.warn()
    return graph


def _read_text(source: Input, known: VertexIds, options: Options) -> pd.DataFrame:
    columns, notation = _columns(source, known, options)
    keys = pd.DataFrame({name: _as_ids(column, known, notation, source.notes) for name, column in columns.items()})
    place = id_column(keys, known) if len(columns) > 1 else 0
    if place is not None:
        column = columns.pop(keys.columns[place])
        column.refuse(column.lengths() == 0, "the id is missing")
        column.refuse(keys.iloc[:, place].duplicated().to_numpy(), "the vertex {} has a row already")
    data = {name: _values(column, notation, options, source.notes) for name, column in columns.items()}
    return pd.DataFrame(data, keys.index).set_axis(
        pd.Index(keys.index if place is None else keys.iloc[:, place], name="id")
    )


def _columns(source: Input, known: VertexIds, options: Options) -> tuple[dict[str, Column], Notation]:
    text = Text(source, options.encoding)
    default = {"csv": ",", "tsv": "\t"}.get(by_suffix(source.filename) or "", " ")
    sample = take_sample(text, Options(), default)
    delimiter = default if sample.delimiter == " " else sample.delimiter
    if not (rows := as_rows([row.line for row in sample.rows], delimiter)):
        raise FormatError("the vertex table is empty")
    header = _find_header(rows, known, source.notes)
    names = [""] * max(len(row.cells) for row in rows) if header is None else header.labels()
    if twice := [name for name in names if name and names.count(name) > 1]:
        raise FormatError(f"two columns are named {twice[0]!r}", line=header and header.line.number)
    if header is not None and all(len(row.cells) == len(names) + 1 for row in rows[rows.index(header) + 1 :] or rows):
        names = ["", *names]  # R's row names
    blocks = text.blocks(rows[0].line.number if header is None else header.line.number + 1)
    if delimiter == " ":
        pieces = [split_quoted(block, len(names), b"#%") for block in blocks]
    else:
        pieces = [split_delimited(block, len(names), delimiter) for block in whole_records(blocks, delimiter)]
    columns = {name or f"column{k + 1}": joined([piece[k] for piece in pieces]) for k, name in enumerate(names)}
    if header is not None and not names[0] and any(map(_ID_LIKE.fullmatch, names)):
        numbers = columns["column1"].cells.cast("large_binary").to_pylist()
        counted = any(numbers == [b"%d" % k for k in range(first, first + len(numbers))] for first in (0, 1))
        if counted and (known.array.dtype == object or any(name.lower() == "id" for name in names)):
            del columns["column1"]  # the row numbers of pandas or R
    return columns, Notation(options.decimal, delimiter)


def _find_header(rows: list[Row], known: VertexIds, notes: list[str]) -> Row | None:
    """Return the row of column names, below any title; or None if the table starts with a vertex."""
    width = usual_width(rows)
    for row in rows[:MAX_TITLE]:
        if any(map(_ID_LIKE.fullmatch, row.labels())):
            return row
        if NUMBER.fullmatch(row.cells[0]) or known.position(row.labels()[0]) >= 0:
            break
    first = next(row for row in rows if len(row.cells) >= min(width, 2))
    if NUMBER.fullmatch(first.cells[0]) or known.position(first.labels()[0]) >= 0:
        return None
    if width == 1 and known.array.dtype == object:
        notes.append(f"line {first.line.number}, {show(first.line.text)}, was taken for a header: make sure with 'id'")
    return first


def _as_ids(column: Column, known: VertexIds, notation: Notation, notes: list[str]) -> Any:
    """Return a column as it would be if it held the ids: integers, where those and the graph's all are."""
    if known.array.dtype != object and column.matches(r"-?\d[\d.eE+]*").all():
        ids = IdColumns()
        ids.append(0, parse_ids(column._replace(cells=column.cells.cast("string"))))
        (values, *_), names = ids.finish([])
        if names is None:
            return values.astype(np.int64)
    return _text(column, notation, notes)


def _text(column: Column, notation: Notation, notes: list[str]) -> Any:
    return text_cells(column, notation, notes).to_pandas()


def _values(column: Column, notation: Notation, options: Options, notes: list[str]) -> Any:
    # Postal codes keep their zeros.
    if column.matches(r"0\d+").any():
        return _text(column, notation, notes)
    try:
        values = typed(column, notation, options.dayfirst)
    except Ambiguous:
        raise
    except FormatError:
        values = None
    if values is None:
        return _text(column, notation, notes)
    gaps = np.isnan(values) if values.dtype.kind == "f" else np.zeros(0, bool)
    whole = np.any(gaps) and column.select(~gaps).matches(r"[+-]?\d+").all()
    return pd.array(values, "Int64") if whole else values
