"""Reading a file in as many parts as there are ranks."""

from __future__ import annotations

import inspect
import os
import warnings
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

import lagraphpy as lg
from lagraphpy.algebra.building import blocks
from lagraphpy.distributed.assembly import BATCH, Batch, Watch, assemble, both_ways, require_room_for_block
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.copies import require_same_copies
from lagraphpy.distributed.graph import Share
from lagraphpy.distributed.grid import Grid
from lagraphpy.distributed.ids import SplitIds
from lagraphpy.distributed.layout import Layout
from lagraphpy.distributed.team import Team
from lagraphpy.engine import Array
from lagraphpy.errors import FormatError, GraphError, require_choice
from lagraphpy.graph import notices
from lagraphpy.graph.ids import number
from lagraphpy.graph.spelling import listed
from lagraphpy.io.formats import FORMATS, format_of
from lagraphpy.io.formats.snapshot import Snapshot, open_snapshot
from lagraphpy.io.options import Options
from lagraphpy.io.parts import read_part
from lagraphpy.io.text.edges import Edges


def read_share(grid: Grid, path: Any, options: dict[str, Any]) -> Share:
    """Read this rank's part, and send its edges to their blocks."""
    with grid.everyone.agreeing():
        path, format, keywords = _checked(path, dict(options))
    require_same_copies(grid, path)
    block, ids, directed = (_snapshot if format == "lgraph" else partial(_table, format))(grid, path, keywords)
    return Share(block, ids, directed, partial(lg.read, os.path.abspath(path), **options))


def _checked(path: Any, keywords: dict[str, Any]) -> tuple[str, str, dict[str, Any]]:
    if not isinstance(path, str | os.PathLike) or path == "-":
        raise GraphError("only a named file can be read in parts, not a stream")
    path = os.path.expanduser(path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise FormatError("only a regular file can be read in parts", path)
    format = keywords.pop("format", None) or format_of(path)
    require_choice("format", format, tuple(FORMATS))
    keywords = {key: value for key, value in keywords.items() if value is not None}
    for key, value in keywords.items():
        require_choice("option", key, tuple(inspect.signature(Options).parameters))
        general = key in ("directed", "duplicates") or (key in ("weight", "bipartite") and value is False)
        if not general and key not in FORMATS[format].options.split():
            raise FormatError(f"the option {key} does not apply to {FORMATS[format].title}", path)
    Options(**keywords)
    return path, format, keywords


def _snapshot(grid: Grid, path: str, keywords: dict[str, Any]) -> tuple[Block, SplitIds, bool]:
    team = grid.everyone
    with team.agreeing(), open_snapshot(path) as file:
        layout, stored_directed = Layout(grid, file.n), file.directed
        start, stop = (min(file.n, layout.capacity * rank) for rank in (team.rank, team.rank + 1))
        held = file.ids(start, stop) if file.id_range is None else file.id_range[start:stop]
        weighted = file.weight_dtype is not None and keywords.get("weight") is not False
        dtypes = ({"weight": file.weight_dtype} if weighted else {}) | file.attribute_dtypes
    if team.rank == 0 and (others := [*file.text_attributes, *file.vertex_columns]):
        notices.warn(f"{path}: a graph that is read in parts leaves out text and vertex data: {listed(others)}")
    require_room_for_block(layout, file.entries // team.size, len(dtypes))
    ids, directed = SplitIds(team, held), bool(keywords.get("directed", stored_directed))
    imbalance = 0

    def batches() -> Iterator[Batch]:
        nonlocal imbalance
        with open_snapshot(path) as file:
            for batch in _stored_entries(file, team):
                imbalance += 0 if stored_directed else _imbalance(batch)
                yield batch._replace(values={name: batch.values[name] for name in dtypes})

    folded, watch = stored_directed > directed, None
    if folded and keywords.get("duplicates") != "min":
        watch = Watch(False, lambda count, _, column: notices.undirected(count) if column == "weight" else None)
    block = assemble(layout, ids, both_ways(batches()) if folded else batches(), dtypes, watch=watch)
    imbalance = team.total(imbalance % 2**32) % 2**32
    with team.agreeing():
        if imbalance:
            raise FormatError("the file is damaged: it calls the graph undirected, but is not symmetric", path)
    return block, ids, directed


def _stored_entries(file: Snapshot, team: Team) -> Iterator[Batch]:
    """Yield the rows in which this rank's equal share of the entries begins."""
    first, last = (
        bisect_left(range(file.n), file.entries * rank // team.size, key=lambda row: file.offsets(row, row)[0])
        for rank in (team.rank, team.rank + 1)
    )
    for base in range(first, last, BATCH):
        offsets = file.offsets(base, min(base + BATCH, last))
        cuts = {*offsets.searchsorted(np.arange(offsets[0], offsets[-1], BATCH)).tolist(), len(offsets) - 1}
        for start, stop in pairwise(sorted(cuts)):
            bounds, indices, weights, attributes = file.rows(base + start, base + stop)
            rows = np.repeat(np.arange(base + start, base + stop), np.diff(bounds))
            yield Batch(rows, indices, attributes if weights is None else {"weight": weights, **attributes})


def _imbalance(batch: Batch) -> int:
    """Add up a hash of each entry above the diagonal, less that of each below. A symmetric matrix gives 0."""
    u, v, values = batch
    mixed = np.minimum(u, v).astype(np.uint64)
    weights = [(values["weight"] + 0.0).astype(np.float64).view(np.int64)] if "weight" in values else []
    for word in (np.maximum(u, v), *weights, 0):
        mixed = (mixed * np.uint64(0x9E3779B97F4A7C15)) ^ np.asarray(word).astype(np.uint64)
        mixed ^= mixed >> np.uint64(32)
    return int((mixed.view(np.int64) * np.sign(v - u)).sum())


def _table(format: str, grid: Grid, path: str, keywords: dict[str, Any]) -> tuple[Block, SplitIds, bool]:
    team, duplicates = grid.everyone, keywords.get("duplicates", "min")
    read = partial(read_part, path, team.rank, team.size, format=format, **keywords)
    with team.agreeing(), warnings.catch_warnings(record=True, action="always") as caught:
        edges = read()
    if team.total(edges.names is not None):
        # A part with no names of its own has taken 1.0 for the integer 1.
        with team.agreeing(), warnings.catch_warnings(action="ignore"):
            edges = read(verbatim=True) if edges.names is None else edges
    notes = team.compare_notes([str(warning.message) for warning in caught])
    if team.rank == 0:
        for part, note in ((part, note) for part, theirs in enumerate(notes) for note in theirs):
            notices.warn(note + f" (counting from part {part + 1} of {team.size})" * (part > 0))
    found = team.total(len(edges.source))
    with team.agreeing():
        if edges.promised is not None and found < edges.promised:
            cause = f"the file is cut off: its header promises {edges.promised:,} edges, and there are {found:,}"
            raise FormatError(cause, path)
    values = _agreed_values(team, edges, path, "\n".join(note for theirs in notes for note in theirs))
    if duplicates == "sum" and "weight" not in values:
        values = {"weight": np.ones(len(edges.source), np.int64)} | values
    ids, source, target = _numbered(team, edges, format in ("el", "wel"))
    directed, dtypes = edges.directed, {name: column.dtype for name, column in values.items()}
    watch = None
    if "duplicates" not in keywords:
        opposite = not directed and all(team.total(bool(way(source, target).any())) for way in (np.less, np.greater))
        watch = Watch(directed, partial(notices.merged, opposite=opposite))
    batches = _in_batches(source, target, values)
    del edges, source, target, values
    batches = batches if directed else both_ways(batches)
    return assemble(Layout(grid, ids.n), ids, batches, dtypes, duplicates, watch=watch), ids, directed


def _in_batches(source: Array, target: Array, values: dict[str, Array]) -> Iterator[Batch]:
    for part in blocks(len(source), BATCH):
        yield Batch(source[part], target[part], {name: column[part] for name, column in values.items()})


def _agreed_values(team: Team, edges: Edges, path: str, notes: str) -> dict[str, Array]:
    """Return this part's weights and attributes, in the types that the whole file would have given them."""
    mine = {} if edges.weight is None else {"weight": edges.weight}
    mine |= {name + "_" * (name == "weight"): column for name, column in edges.attributes.items()}
    count = len(edges.source)
    parts = team.compare_notes([count, {name: column.dtype.str for name, column in mine.items()}])
    parts = [dtypes for size, dtypes in parts if size] or [parts[0][1]]
    agreed = {}
    with team.agreeing():
        for name in dict.fromkeys(name for dtypes in sorted(parts, key=len, reverse=True) for name in dtypes):
            if f"the column {name!r} is left out" in notes:
                continue
            found = [np.dtype(dtypes[name]) for dtypes in parts if name in dtypes]
            if len({dtype.kind.replace("i", "f") for dtype in found}) > 1:
                raise FormatError(f"the column {name!r} holds different kinds of value in different parts", path)
            dtype = np.result_type(*found)
            # A part lacks a column when all its cells there are empty.
            dtype = dtype if len(found) == len(parts) or dtype.kind == "M" else np.dtype(np.float64)
            column = mine[name] if name in mine and count else np.full(count, None)
            if column.dtype.kind == "i" and dtype.kind == "f" and ((column > 2**53) | (column < -(2**53))).any():
                raise FormatError(f"the column {name!r} has fractions, and integers too large for a float", path)
            agreed[name] = column.astype(dtype, copy=False)
    return agreed


def _numbered(team: Team, edges: Edges, from_zero: bool) -> tuple[SplitIds, Array, Array]:
    """Return the ids of the whole file, and this part's edges by position."""
    source, target, declared = edges.source, edges.target, edges.vertices
    if from_zero:
        declared = range(int(team.combine([max(source.max(initial=-1), target.max(initial=-1))], "MAX")[0]) + 1)
    if declared is not None:
        source, target = (np.subtract(end, declared.start, dtype=np.int64) for end in (source, target))
        return SplitIds.consecutive(team, declared), source, target
    seen, named = edges.names, team.total(edges.names is not None)
    if seen is None:
        found, source, target = number(*(np.append(end, edges.isolated) for end in (source, target)))
        seen, source, target = found.array, source[: len(edges.source)], target[: len(edges.source)]
        if named:
            seen = seen.astype(str).astype(object)
    order = seen.argsort(kind="stable")
    ids, found_positions = SplitIds.sorted(team, seen.take(order))
    positions = np.empty(len(seen), np.int64)
    positions[order] = found_positions
    return ids, positions.take(source), positions.take(target)
