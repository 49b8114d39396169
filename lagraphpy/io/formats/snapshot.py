"""The native snapshot, ``.lgraph``: the arrays of a Graph as they are, checksummed, readable in parts.

docs/formats.md gives the layout. Nothing in a file is ever executed.
"""

from __future__ import annotations

import io
import json
import os
import re
import struct
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.errors import FormatError, GraphError
from lagraphpy.graph import Graph
from lagraphpy.graph.text import Text
from lagraphpy.graph.values import widened
from lagraphpy.io.formats.packed import array_chunks, check_indices, check_offsets, rows_ascend, wrong_size
from lagraphpy.io.formats.snapshot_data import decode_column, decode_text, encode_column, encode_text
from lagraphpy.io.formats.snapshot_ids import decode_values, encode_ids
from lagraphpy.io.inputs import Input, Location, open_input
from lagraphpy.io.options import Options
from lagraphpy.io.text.edges import redirect
from lagraphpy.io.text.export import Chunks, Export
from lagraphpy.io.text.lines import map_in_order
from lagraphpy.limits import require_memory

MAGIC = b"\x89LGRAPH\n"
VERSION = 2
PAGE_BYTES = 1 << 20
_PREFIX = struct.Struct("<8sIIQ")  # magic, version, the header's CRC-32, the header's length
_VALUE_TYPE = r"\|[biu]1|<[iu][248]|<f[248]|<M8\[\d{0,9}(?:[YMWDhms]|[munpfa]s)\]"
_TYPES = {"offsets": "<i8", "indices": "<i[48]", "ids": "<i8", "id-offsets": "<i8", "id-bytes": r"\|u1"}


class Rows(NamedTuple):
    """Some rows of the adjacency matrix, with offsets that start at 0."""

    offsets: np.ndarray
    indices: np.ndarray
    weights: np.ndarray | None
    attributes: dict[str, np.ndarray]


class _Stored(NamedTuple):
    start: int
    dtype: np.dtype
    length: int
    checksums: list[int]


class Snapshot:
    """An open snapshot. Each method checks what it reads, and reads only the pages that it needs."""

    def __init__(self, source: Input) -> None:
        self._source, self._turn = source, threading.Lock()
        self._file, size = source.whole()
        prefix = self._file.read(_PREFIX.size)
        if not prefix.startswith(MAGIC) or len(prefix) < _PREFIX.size:
            raise FormatError("this is not a snapshot, or it is cut off within its header")
        _, version, checksum, length = _PREFIX.unpack(prefix)
        if not 1 <= version <= VERSION:
            raise FormatError(f"the snapshot is version {version}, and this lagraphpy reads up to {VERSION}")
        if length > size or zlib.crc32(header := self._file.read(length)) != checksum:
            raise FormatError("the file is cut off or damaged: its header fails its checksum")
        try:
            end = self._adopt(json.loads(header), _PREFIX.size + length)
        except (ValueError, TypeError, KeyError, RecursionError) as error:
            raise FormatError(f"the file is damaged: its header makes no sense ({error})") from None
        if end != size:
            raise wrong_size(end, size)

    def _adopt(self, header: dict[str, Any], position: int) -> int:
        """Take in the header, and return where the file should end."""
        self._arrays: dict[str, _Stored] = {}
        for array in header["arrays"]:
            name, length = array["name"], array["length"]
            if not re.fullmatch(_TYPES.get(name, _VALUE_TYPE), array["dtype"]) or type(length) is not int:
                raise ValueError(f"{name} has a bad type or length")
            dtype = np.dtype(array["dtype"])
            if length < 0 or len(array["checksums"]) != -(-length * dtype.itemsize // PAGE_BYTES):
                raise ValueError(f"{name} has the wrong number of checksums")
            self._arrays[name] = _Stored(position, dtype, length, list(array["checksums"]))
            position += length * dtype.itemsize
        self.directed: bool = header["directed"]
        if not isinstance(self.directed, bool):
            raise ValueError("the direction is neither true nor false")
        self.n: int = self._arrays["offsets"].length - 1
        self.entries: int = self._arrays["indices"].length
        self.weight_dtype = self._arrays["weights"].dtype if "weights" in self._arrays else None
        self.attribute_dtypes = {
            name.removeprefix("attribute:"): array.dtype
            for name, array in self._arrays.items()
            if str(name).startswith("attribute:")
        }
        # Only ``graph`` reads the attributes of text and the vertex data.
        self._attribute_names = list(header.get("attributes", self.attribute_dtypes))
        self.text_attributes = [name for name in self._attribute_names if name not in self.attribute_dtypes]
        self.vertex_columns = {str(column["name"]): column for column in header.get("vertex_data", ())}
        self._id_kind, self.id_range = header["ids"], None
        lengths = {f"attribute:{name}": self.entries for name in self.attribute_dtypes}
        lengths |= {f"codes:edge:{name}": self.entries for name in self.text_attributes}
        if self.weight_dtype is not None:
            lengths["weights"] = self.entries
        if self._id_kind == "range":
            self.id_range = range(header["first_id"], header["first_id"] + self.n)
            if not -(2**63) <= self.id_range.start <= self.id_range.stop <= 2**63:
                raise ValueError("the ids are not 64-bit integers")
        elif self._id_kind == "int64":
            lengths["ids"] = self.n
        elif self._id_kind in ("text", "json") and "id-bytes" in self._arrays:
            lengths["id-offsets"] = self.n + 1
        else:
            raise ValueError("the ids are of no known kind")
        if self.n < 0 or any(self._arrays[name].length != length for name, length in lengths.items()):
            raise ValueError("the lengths of the arrays disagree")
        return position

    def offsets(self, start: int, stop: int) -> np.ndarray:
        """Return where rows ``start`` to ``stop - 1`` begin among all entries, and where the last ends."""
        return self._bounds("offsets", start, stop, self.entries)

    def rows(self, start: int, stop: int) -> Rows:
        """Return rows ``start`` to ``stop - 1``."""
        rows = self._unchecked_rows(start, stop)
        check_indices(rows.indices, self.n)
        if not rows_ascend(rows.offsets, rows.indices):
            raise FormatError("the file is damaged: the indices of a row do not ascend")
        if rows.weights is not None and rows.weights.dtype.kind == "f" and np.isnan(rows.weights).any():
            raise FormatError("the file is damaged: a weight is NaN")
        return rows

    def ids(self, start: int, stop: int) -> np.ndarray:
        """Return the ids of positions ``start`` to ``stop - 1``."""
        if self.id_range is not None:
            return np.arange(start, stop) + self.id_range.start
        if self._id_kind == "int64":
            return self._read("ids", start, stop)
        bounds = self._bounds("id-offsets", start, stop, self._arrays["id-bytes"].length)
        require_memory(100 * (stop - start) + 2 * int(bounds[-1] - bounds[0]), f"{stop - start:,} names")
        return decode_values(self._id_kind, bounds - bounds[0], self._read("id-bytes", int(bounds[0]), int(bounds[-1])))

    def graph(self, *, weighted: bool = True) -> Graph:
        """Return the whole graph. ``from_csr`` checks the indices, their order, the weights and symmetry."""
        offsets, indices, weights, attributes = self._unchecked_rows(0, self.n)
        ids = self.ids(0, self.n) if self.id_range is None else self.id_range
        weights = weights if weighted else None
        try:
            texts = {name: decode_text(f"edge:{name}", self._whole) for name in self.text_attributes}
            data = self._vertex_data() if self.vertex_columns else None
        except GraphError:
            raise
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
            raise FormatError(f"the file is damaged: its text or vertex data makes no sense ({error})") from None
        columns: dict[str, Any] = {name: (attributes | texts)[name] for name in self._attribute_names}
        graph = Graph.from_csr(
            offsets, indices, weights, directed=self.directed, ids=ids, attributes=columns, copy=False
        )
        return Graph._of(graph._parts._replace(vertex_data=data))

    def _vertex_data(self) -> Any:
        import pandas as pd

        described = enumerate(self.vertex_columns.items())
        columns = {name: decode_column(f"vertex:{place}", column, self._whole) for place, (name, column) in described}
        if any(len(column) != self.n for column in columns.values()):
            raise ValueError("the lengths of the columns disagree")
        return pd.DataFrame(columns)

    def _whole(self, name: str) -> np.ndarray:
        stored = self._arrays[name]
        require_memory(stored.length * (100 if name.startswith("offsets") else stored.dtype.itemsize), name)
        return self._read(name, 0, stored.length)

    def _unchecked_rows(self, start: int, stop: int) -> Rows:
        offsets = self.offsets(start, stop)
        first, last = int(offsets[0]), int(offsets[-1])
        values = [dtype for dtype in (self.weight_dtype, *self.attribute_dtypes.values()) if dtype is not None]
        require_memory((last - first) * (8 + sum(dtype.itemsize for dtype in values)), f"{last - first:,} entries")
        offsets -= first
        return Rows(
            offsets,
            self._read("indices", first, last, np.int64),
            None if self.weight_dtype is None else self._read("weights", first, last),
            {name: self._read(f"attribute:{name}", first, last) for name in self.attribute_dtypes},
        )

    def _bounds(self, name: str, start: int, stop: int, total: int) -> np.ndarray:
        if not 0 <= start <= stop <= self.n:
            raise IndexError(f"rows {start} to {stop} are not within 0 to {self.n}")
        require_memory(8 * (stop - start), f"{stop - start:,} rows")
        bounds = self._read(name, start, stop + 1)
        check_offsets(bounds, total, first=start == 0, last=stop == self.n)
        return bounds

    def _read(self, name: str, start: int, stop: int, dtype: type | None = None) -> np.ndarray:
        stored = self._arrays[name]
        result, per_page = np.empty(stop - start, dtype or stored.dtype), PAGE_BYTES // stored.dtype.itemsize

        def load(first: int) -> int:
            count, skipped = min(per_page, stored.length - first), max(start - first, 0)
            place = result[first + skipped - start :][: count - skipped]
            in_place = len(place) == count and place.dtype == stored.dtype
            page = place if in_place else np.empty(count, stored.dtype)
            self._fill(page.view(np.uint8), stored.start + first * page.itemsize)
            if zlib.crc32(page.view(np.uint8).data) != stored.checksums[first // per_page]:
                raise FormatError(f"the file is damaged: the array {name!r} fails its checksum")
            if not in_place:
                place[:] = page[skipped : stop - first]
            return page.nbytes

        for size in map_in_order(load, range(start - start % per_page, stop if stop > start else 0, per_page)):
            self._source.advance(size)
        return result

    def _fill(self, buffer: np.ndarray, position: int) -> None:
        """Read from ``position`` on. Threads can do so at once, where the system lets them."""
        file: Any = self._file
        if isinstance(getattr(file, "raw", None), io.FileIO) and hasattr(os, "preadv"):
            os.preadv(file.fileno(), [buffer.data], position)
        else:
            with self._turn:
                file.seek(position)
                file.readinto(buffer.data)


@contextmanager
def open_snapshot(path: Location) -> Iterator[Snapshot]:
    """Open a snapshot and read its header, so as to read ranges of its rows.

    The result has ``n``, ``entries`` and ``directed``. For the positions ``start`` to ``stop - 1``, its
    ``ids(start, stop)`` gives their ids, and ``rows(start, stop)`` their offsets, indices, weights and attributes.
    Attributes of text are not among those: ``text_attributes`` names them, and ``graph()`` reads everything.

    Examples
    --------
    >>> lg.write(lg.generators.path(9), "path.lgraph")
    >>> with lg.io.open_snapshot("path.lgraph") as file:
    ...     file.rows(4, 5).indices
    array([3, 5])
    """
    with open_input(path) as source:
        yield Snapshot(source)


def read_snapshot(source: Input, options: Options) -> Graph:
    return redirect(Snapshot(source).graph(weighted=options.weight is not False), options)


def write_snapshot(export: Export) -> Chunks:
    graph = export.graph
    rows = graph.adjacency
    header, arrays = encode_ids(export)
    arrays |= {"offsets": rows.offsets, "indices": rows.indices}
    if rows.values is not None:
        arrays["weights"] = rows.values
    for name, column in export.attributes.items():
        if isinstance(column, Text):
            header["attributes"] = list(export.attributes)
            arrays |= encode_text(f"edge:{name}", column)
        else:
            arrays[f"attribute:{name}"] = widened(name, column)
    for name, column in () if graph._parts.vertex_data is None else graph._parts.vertex_data.items():
        try:
            described, own = encode_column(f"vertex:{len(header.get('vertex_data', ()))}", column)
        except TypeError as error:
            export.left_out.append(f"the vertex data {name!r}, of type {error}")
            continue
        header.setdefault("vertex_data", []).append({"name": name} | described)
        arrays |= own
    # Earlier releases read version 1.
    version = 2 if "attributes" in header or "vertex_data" in header else 1
    dtypes = {name: array.dtype.newbyteorder("<").str for name, array in arrays.items()}
    dtypes["indices"] = index_type(graph.n).newbyteorder("<").str

    def pages(name: str) -> Chunks:
        return array_chunks(arrays[name], dtypes[name], PAGE_BYTES)

    header["directed"] = graph.directed
    header["arrays"] = [
        {
            "name": name,
            "dtype": dtypes[name],
            "length": len(array),
            "checksums": [*map(zlib.crc32, pages(name))],
        }
        for name, array in arrays.items()
    ]
    text = json.dumps(header).encode()
    yield _PREFIX.pack(MAGIC, version, zlib.crc32(text), len(text)) + text
    for name in arrays:
        yield from pages(name)
