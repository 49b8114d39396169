"""Parquet: a row for each edge. The direction and the isolated vertices are in the file's metadata."""

from __future__ import annotations

import io
import json
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.graph.columns import find_columns
from lagraphpy.graph.text import as_text
from lagraphpy.io.formats.parquet_tables import KEY, damage_named, exact_numbers, read_table
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import UNWEIGHTED, Options
from lagraphpy.io.text.edges import Edges
from lagraphpy.io.text.export import Chunks, Export
from lagraphpy.io.text.ids import IdColumns, Ids
from lagraphpy.io.text.numerals import all_within, narrowed

_ROWS_PER_GROUP = 1 << 20


def read_parquet(source: Input, options: Options) -> Graph:
    with damage_named():
        table = read_table(source)
        stated = json.loads((table.schema.metadata or {}).get(KEY, b"{}"))
        edges = _edges(table, stated, options, source)
    del table
    return edges.build_as_stated(options)


def _edges(table: pa.Table, stated: dict[str, Any], options: Options, file: Input) -> Edges:
    notes = file.notes
    index = [name for name in table.column_names if name.startswith("__index_level_")]
    names = [name for name in table.column_names if name not in index]
    if len(set(names)) < len(names):
        raise FormatError("two columns have the same name")
    source, target, weight = find_columns(names, options.source, options.target, options.weight or None)
    ids = IdColumns(len(table))
    for place, name in enumerate((source, target)):
        for chunk in _complete(table, name).chunks:
            ids.append(place, _ids(chunk, name))
    if "isolated" in stated:
        ids.append(2, _ids(pa.array(stated["isolated"]), "isolated"))
    (u, v, isolated), labels = ids.finish(notes, verbatim=True)
    edges = Edges(u, v, None, bool(stated.get("directed", options.directed)), names=labels, isolated=isolated)
    if weight is not None and options.weight is not False:
        edges.weight = _values(_complete(table, weight))
        if edges.weight is None or edges.weight.dtype.kind == "M":
            cause = f"the weights in {weight!r} are {table[weight].type}, not numbers of 64 bits"
            raise FormatError(f"{cause}: {UNWEIGHTED} reads the graph without them")
    arcs = None
    for name in (name for name in names if name not in (source, target, weight)):
        if (values := _values(table[name])) is not None:
            edges.attributes[name] = values
        elif name.lower() == "type" and (marked := _arcs(table[name])) is not None:
            arcs = marked
        elif (text := as_text(table[name])) is not None:
            edges.attributes[name] = text
        else:
            notes.append(f"the column {name!r} is left out: it is {table[name].type}")
    edges.offer_weights(options, notes)
    file.reading |= {"source": source, "target": target, "weight": "none" if edges.weight is None else weight}
    if arcs is not None and options.directed is None:
        edges.orient(arcs)
    if "vertices" in stated:
        edges.vertices = range(*stated["vertices"])
        if labels is not None or not (all_within(u, edges.vertices) and all_within(v, edges.vertices)):
            raise FormatError("an edge has an end that is not among the vertices in the file's metadata")
    return edges


def _arcs(types: pa.ChunkedArray) -> np.ndarray | None:
    """Mark the directed rows, if this is Gephi's Type column."""
    if pa.types.is_nested(types.type):
        return None
    words = pc.ascii_lower(types.cast(pa.string()))
    known = set(words.unique().to_pylist()) <= {"directed", "undirected"}
    return pc.equal(words, "directed").to_numpy() if known else None


def _complete(table: pa.Table, name: str) -> pa.ChunkedArray:
    """Return a column that must have no gaps."""
    column = table[name]
    if (row := pc.index(column.is_null(nan_is_null=True), True).as_py()) >= 0:
        raise FormatError(f"in row {row + 1}, {name!r} is missing or NaN")
    return column


def _ids(cells: pa.Array, name: str) -> Ids:
    if pa.types.is_dictionary(cells.type):
        cells = cells.dictionary_decode()
    if pa.types.is_integer(cells.type) or pa.types.is_floating(cells.type) or pa.types.is_decimal(cells.type):
        try:
            return Ids(narrowed(cells.cast(pa.int64()).to_numpy()))
        except pa.ArrowInvalid:
            if pa.types.is_floating(cells.type):
                raise FormatError(f"the ids in {name!r} are floats that are not whole numbers") from None
    if pa.types.is_nested(cells.type):
        raise FormatError(f"the ids in {name!r} are {cells.type}, not integers or names")
    encoded = cells.cast(pa.large_string()).dictionary_encode()
    return Ids(encoded.indices.to_numpy(), encoded.dictionary)


def _values(column: pa.ChunkedArray) -> np.ndarray | None:
    """Return numbers, truth values or dates, with NaN or NaT in the gaps; None for any other type."""
    kind = column.type
    if pa.types.is_dictionary(kind):
        return _values(column.cast(kind.value_type))
    exact = pa.types.is_integer(kind) or pa.types.is_boolean(kind)
    if pa.types.is_decimal(kind):
        numbers = exact_numbers(column)
        return None if numbers is None else _values(numbers)
    if exact and column.null_count:
        # The cast fails for an integer that it would round.
        with suppress(pa.ArrowInvalid):
            return column.cast(pa.float64()).to_numpy()
    elif exact or pa.types.is_floating(kind) or pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        return column.to_numpy()
    return None


def write_parquet(export: Export) -> Chunks:
    import pyarrow.parquet

    graph, labels = export.graph, pa.array(export.labels(None))
    u, v, w, attributes = export.edges()
    columns = export.with_text(export.named_columns(w, attributes, unfit="^__index_level_"), None)
    stated: dict[str, Any] = {"directed": graph.directed}
    if ids := export.id_range():
        stated["vertices"] = ids.start, ids.stop
    elif (isolated := export.isolated()).any():
        stated["isolated"] = labels.filter(isolated).to_pylist()

    def group(rows: slice) -> pa.Table:
        values = {name: _storable(column[rows]) for name, column in columns.items()}
        return pa.table({"source": labels.take(u[rows]), "target": labels.take(v[rows]), **values})

    sink = _Sink()
    schema = group(slice(0)).schema.with_metadata({KEY: json.dumps(stated)})
    with pyarrow.parquet.ParquetWriter(sink, schema, write_page_checksum=True) as writer:
        for start in range(0, len(u), _ROWS_PER_GROUP):
            writer.write_table(group(slice(start, start + _ROWS_PER_GROUP)))
            yield sink.drain()
    yield sink.drain()


def _storable(values: np.ndarray | pa.Array) -> pa.Array:
    """Arrow's dates come in days, and in seconds or less."""
    if isinstance(values, pa.Array):
        return values.dictionary_decode()
    if values.dtype.kind == "M":
        days = np.promote_types(values.dtype, "M8[D]")
        values = values.astype(days if days == "M8[D]" else np.promote_types(days, "M8[s]"))
    return pa.array(values)


class _Sink(io.BytesIO):
    def drain(self) -> bytes:
        data = self.getvalue()
        self.seek(0)
        self.truncate()
        return data
