"""A Parquet file, or a folder of parts, as one Arrow table in which binary columns are spelled as text."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import unquote
from uuid import UUID

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from lagraphpy.errors import FormatError, GraphError
from lagraphpy.io.inputs import Input, open_input
from lagraphpy.limits import require_memory

# Under this key, the metadata says what the rows cannot.
KEY = b"lagraphpy"
_NO_PARTITION = "__HIVE_DEFAULT_PARTITION__"


@contextmanager
def damage_named() -> Iterator[None]:
    """Turn whatever Arrow raises for a bad file into a FormatError."""
    try:
        yield
    except (GraphError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, TypeError, AttributeError, OverflowError) as error:
        raise FormatError(f"the file is cut off or damaged ({' '.join(str(error).split())})") from None


def read_table(source: Input) -> pa.Table:
    """Read the file, or all the parts of the folder that it stands for."""
    return _spelled(_read_folder(source.name, source.parts) if source.parts else _read_file(source))


def read_frame(source: Input) -> Any:
    """Return a table of vertices as a DataFrame."""
    with damage_named():
        table = read_table(source)
        for place, column in enumerate(table.columns):
            if pa.types.is_decimal(column.type):
                # Whole numbers may be ids, which are integers in a table of edges.
                numbers = _integers(column) if column.type.scale <= 0 else exact_numbers(column)
                table = table.set_column(place, table.field(place).name, numbers or column.cast(pa.string()))
        return table.to_pandas()


def exact_numbers(decimals: pa.ChunkedArray) -> pa.ChunkedArray | None:
    """Return the nearest floats; or integers where a float would round a whole number; or None if neither will do."""
    # Arrow's own cast divides by a power of ten, which makes 0.35 into 0.35000000000000003.
    floats = decimals.cast(pa.string()).cast(pa.float64())
    if (pc.max(pc.abs(floats)).as_py() or 0) < 2**53:
        return floats
    return _integers(decimals) or (floats if decimals.type.scale > 0 else None)


def _integers(decimals: pa.ChunkedArray) -> pa.ChunkedArray | None:
    try:
        return decimals.cast(pa.int64())
    except pa.ArrowInvalid:
        return None


def _read_file(source: Input) -> pa.Table:
    import pyarrow.parquet

    stream, size = source.whole()
    file = pyarrow.parquet.ParquetFile(stream, page_checksum_verification=True)
    groups = [file.metadata.row_group(index) for index in range(file.num_row_groups)]
    rows = max(file.metadata.num_rows, sum(group.num_rows for group in groups))
    unpacked = sum(group.total_byte_size for group in groups)
    require_memory(max(16 * rows * file.metadata.num_columns, unpacked), f"a table of {rows:,} rows")
    parts = [pa.Table.from_batches([], file.schema_arrow)]
    for index in range(len(groups)):
        parts.append(file.read_row_group(index, use_threads=False))
        source.advance(size // len(groups))
    table = pa.concat_tables(parts)
    table.validate(full=True)
    return table


def _read_folder(folder: str, paths: list[str]) -> pa.Table:
    """Join the parts. A subfolder such as ``year=2024`` gives its rows a column, as in Hive and Spark."""
    tables, partitions = [], []
    for path in paths:
        with open_input(path) as part, damage_named():
            tables.append(_read_file(part))
        steps = (step.partition("=") for step in os.path.relpath(path, folder).split(os.sep)[:-1])
        partitions.append({unquote(name): unquote(value) for name, sign, value in steps if sign})
    if len({(table.schema.metadata or {}).get(KEY) for table in tables}) > 1:
        raise FormatError("these files were each saved as a whole graph, and are not the parts of one")
    try:
        table = pa.concat_tables(tables, promote_options="permissive")
    except (pa.ArrowInvalid, pa.ArrowTypeError) as error:
        raise FormatError(f"the parts have different columns ({error})") from None
    part_of_row = np.arange(len(tables)).repeat(list(map(len, tables)))
    for name in dict.fromkeys(name for names in partitions for name in names if name not in table.column_names):
        values = [None if (value := names.get(name)) == _NO_PARTITION else value for names in partitions]
        numbered = all(value is None or re.fullmatch("0|-?[1-9][0-9]{0,17}", value) for value in values)
        column = pa.array(values, pa.string()).cast(pa.int64() if numbered else pa.string())
        table = table.append_column(name, column.take(part_of_row))
    return table


def _spelled(table: pa.Table) -> pa.Table:
    """Spell UUIDs as usual, and other bytes as text: in hexadecimal, unless all columns of them are UTF-8."""
    uuids, others = dict[int, Any](), dict[int, Any]()
    for place, column in enumerate(table.columns):
        kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
        stored = getattr(kind, "storage_type", kind)
        if pa.types.is_fixed_size_binary(stored) or stored in (pa.binary(), pa.large_binary(), pa.binary_view()):
            chunks = [getattr(chunk, "storage", chunk).cast(pa.large_binary()) for chunk in column.chunks]
            cells = pa.chunked_array(chunks, pa.large_binary())
            (uuids if stored == pa.binary(16) else others)[place] = cells
    texts = {place: _each(cells, lambda value: str(UUID(bytes=value))) for place, cells in uuids.items()}
    try:
        texts |= {place: cells.cast(pa.large_string()) for place, cells in others.items()}
    except pa.ArrowInvalid:
        texts |= {place: _each(cells, bytes.hex) for place, cells in others.items()}
    for place, cells in texts.items():
        table = table.set_column(place, table.field(place).name, cells)
    return table


def _each(cells: pa.ChunkedArray, spell: Any) -> pa.Array:
    encoded = cells.combine_chunks().dictionary_encode()
    return pa.array(list(map(spell, encoded.dictionary.to_pylist())), pa.large_string()).take(encoded.indices)
