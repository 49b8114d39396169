"""What the binary formats share: arrays in and out, and rows that are checked before anything trusts them."""

from __future__ import annotations

from typing import IO

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.errors import FormatError
from lagraphpy.graph import Graph
from lagraphpy.io.inputs import Input
from lagraphpy.io.options import Options
from lagraphpy.io.text.export import Chunks

_CHUNK_BYTES = 1 << 23


def wrong_size(expected: int, size: int) -> FormatError:
    cause = f"its header promises {expected:,} bytes, and there are {size:,}"
    return FormatError(f"the file is {'cut off' if size < expected else 'damaged'}: {cause}")


def read_array(file: IO[bytes], dtype: str, count: int, source: Input) -> np.ndarray:
    """Read ``count`` items, which the caller knows the file to hold."""
    array = np.empty(count, dtype)
    raw = array.view(np.uint8)
    for start in range(0, len(raw), _CHUNK_BYTES):
        part = raw[start : start + _CHUNK_BYTES]
        if file.readinto(part) != len(part):  # type: ignore[attr-defined]
            raise FormatError("the file is cut off")
        source.advance(len(part))
    return array


def array_chunks(array: np.ndarray, dtype: str, nbytes: int = _CHUNK_BYTES) -> Chunks:
    """Yield the bytes of ``array`` as ``dtype``, ``nbytes`` at a time."""
    flat, step = array.reshape(-1), nbytes // np.dtype(dtype).itemsize
    for start in range(0, len(flat), step):
        yield np.ascontiguousarray(flat[start : start + step], dtype).view(np.uint8).data


def check_offsets(offsets: np.ndarray, entries: int, *, first: bool = True, last: bool = True) -> None:
    """Check a run of offsets, which may include the ``first`` and the ``last`` of all."""
    inside = offsets[0] >= 0 and offsets[-1] <= entries and (offsets[1:] >= offsets[:-1]).all()
    if not inside or (first and offsets[0] != 0) or (last and offsets[-1] != entries):
        raise FormatError(f"the file is damaged: its offsets do not rise from 0 to {entries:,}")


def check_indices(indices: np.ndarray, n: int) -> None:
    if len(indices) and not 0 <= indices.min() <= indices.max() < n:
        stray = indices[(indices < 0) | (indices >= n)][0]
        raise FormatError(f"the vertex {stray} is out of range: there are {n:,} vertices, counted from 0")


def rows_ascend(offsets: np.ndarray, indices: np.ndarray) -> bool:
    """Whether the indices of each row are sorted and distinct."""
    rising = np.ones(len(indices) + 1, bool)
    np.greater(indices[1:], indices[:-1], out=rising[1:-1])
    rising[offsets] = True
    return bool(rising.all())


def rows_graph(
    offsets: np.ndarray, indices: np.ndarray, weights: np.ndarray | None, directed: bool, options: Options
) -> Graph:
    """Make a Graph of rows that another program wrote, and that may be unsorted or hold parallel edges."""
    n = len(offsets) - 1
    check_offsets(offsets, len(indices))
    check_indices(indices, n)
    if options.weight is False:
        weights = None
    if not rows_ascend(offsets, indices):
        sources = np.repeat(np.arange(n, dtype=index_type(n)), np.diff(offsets))
        ends = indices.astype(index_type(n))
        rows = Graph.from_edges(sources, ends, weights, n=n, directed=True, duplicates=options.duplicates).adjacency
        return Graph.from_csr(rows.offsets, rows.indices, rows.values, directed=directed)
    return Graph.from_csr(offsets, indices.astype(np.int64), weights, directed=directed, copy=False)
