"""From each rank's share of the edges to each rank's block."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.building import arrange, blocks
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.ids import SplitIds, name_edge
from lagraphpy.distributed.layout import Layout, remainder
from lagraphpy.distributed.side import Side
from lagraphpy.distributed.team import split
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError
from lagraphpy.graph import notices
from lagraphpy.graph.assembly import first_loss, merge_parallel
from lagraphpy.graph.ids import number
from lagraphpy.graph.text import Text
from lagraphpy.graph.values import narrowed

# Edges that a rank sends at a time.
BATCH = 1 << 18


class Batch(NamedTuple):
    """Some entries, by position, with their weights and attributes."""

    source: Array
    target: Array
    values: dict[str, Array]


class Watch(NamedTuple):
    """Asks for a warning if parallel edges differ, which ``notice`` words from a count, an edge and a column."""

    directed: bool
    notice: Callable[[int, str, str], str | None]


def both_ways(batches: Iterable[Batch]) -> Iterator[Batch]:
    """Give each edge an entry in each triangle. Parallel edges come in the same order in both."""
    for source, target, values in batches:
        low, high, proper = np.minimum(source, target), np.maximum(source, target), source != target
        doubled = {name: np.concatenate([column, column[proper]]) for name, column in values.items()}
        yield Batch(np.concatenate([low, high[proper]]), np.concatenate([high, low[proper]]), doubled)


def arcs(block: Block, names: Iterable[str]) -> Iterator[Batch]:
    """Yield a block's entries, with some of their values."""
    for rows, columns, places in block.entries():
        values = {name: block.values[name][places] for name in names}
        yield Batch(block.rows.vertices.take(rows), block.columns.vertices.take(columns), values)


def require_room_for_block(layout: Layout, entries: int, columns: int) -> None:
    """Refuse, on every rank, blocks that could not be built in the memory of their host."""
    what = f"a share of about {layout.capacity:,} vertices and {entries:,} entries each"
    layout.grid.host.require_memory(24 * layout.capacity + (24 + 16 * columns) * entries, what)


def assemble(
    layout: Layout,
    ids: SplitIds,
    batches: Iterable[Batch],
    dtypes: dict[str, Any],
    duplicates: str = "min",
    words: dict[str, Array] | None = None,
    watch: Watch | None = None,
) -> Block:
    """Send every entry to its block, and merge parallel ones as a Graph does. Making a batch must not communicate.

    A column of text travels as codes for its ``words``, which every rank has.
    """
    grid, c = layout.grid, layout.grid.shape[1]
    pieces = _distribute(layout, iter(batches), dtypes)
    require_room_for_block(layout, sum(map(len, pieces[0])), len(dtypes))
    with layout.team.agreeing(ids.spell):
        # These keys count the vertices of a grid row, and of a grid column, in order.
        source = _joined(pieces[0])
        rows, source = _compact(source, layout.slot(source) * c + remainder(source, c))
        target = _joined(pieces[1])
        columns, target = _compact(target, target // c)
        entries = arrange(source, target, (len(rows), len(columns)))

        def name(edge: int) -> str:
            return name_edge(rows[source[edge]], columns[target[edge]])

        if len(entries.repeats) and duplicates == "error":
            raise GraphError(f'{name(entries.repeats.min())} is given more than once, and duplicates="error"')
        values = dict(zip(dtypes, map(_joined, pieces[2:]), strict=True))
        loss = None
        if watch and (found := first_loss(entries, values)):
            firsts = np.unique(found[1])
            firsts = firsts if watch.directed else firsts[rows[source[firsts]] <= columns[target[firsts]]]
            loss = [found[0], len(firsts), name(firsts[0])] if len(firsts) else None
        values = merge_parallel(entries, values.pop("weight", None), values, duplicates, name)
        values = {key: narrowed(key, column) for key, column in values.items()}
    if watch:
        _warn_of_losses(layout.team.compare_notes(loss), list(dtypes), ids, watch, layout.team.rank)
    texts: dict[str, Any] = {key: Text(values[key], known) for key, known in (words or {}).items()}
    values |= texts
    row_side = Side(layout, grid.row, rows, layout.grid_column(rows))
    return Block(row_side, Side(layout, grid.column, columns, layout.grid_row(columns)), entries.pattern, values)


def _warn_of_losses(losses: list[Any], keys: list[str], ids: SplitIds, watch: Watch, rank: int) -> None:
    """Warn on rank 0, given each rank's first column with a loss, its count of such edges, and one of them."""
    if losses := [loss for loss in losses if loss]:
        key, _, example = min(losses, key=lambda loss: keys.index(loss[0]))
        notice = watch.notice(sum(count for column, count, _ in losses if column == key), ids.spell(example), key)
        if notice and rank == 0:
            notices.warn(notice)


def _distribute(layout: Layout, batches: Iterator[Batch], dtypes: dict[str, Any]) -> list[list[Array]]:
    """Return the pieces of the sources, the targets and each value that come to this rank, in their senders' order."""
    team, types = layout.team, [layout.dtype, layout.dtype, *dtypes.values()]
    inboxes = [[[np.empty(0, dtype)] for _ in range(team.size)] for dtype in types]
    while True:
        with team.agreeing():
            batch = next(batches, None)
        if not team.total(batch is not None):
            return [[piece for sender in inbox for piece in sender] for inbox in inboxes]
        given = [()] * len(types) if batch is None else [batch.source, batch.target, *map(batch.values.get, dtypes)]
        arrays = [np.asarray(array, dtype) for array, dtype in zip(given, types, strict=True)]
        order, counts = team.group(layout.holder(arrays[0], arrays[1]))
        counts, *arrived = team.exchange(counts, *(array.take(order) for array in arrays))
        for inbox, array in zip(inboxes, arrived, strict=True):
            for sender, piece in zip(inbox, split(array, counts), strict=True):
                sender.append(piece)


def _joined(pieces: list[Array]) -> Array:
    """Concatenate the pieces, and let go of them."""
    whole = np.concatenate(pieces)
    pieces.clear()
    return whole


def _compact(positions: Array, keys: Array) -> tuple[Array, Array]:
    """Return the distinct positions in the order of their keys, and the index of each position among them."""
    found, indices, _ = number(keys, keys[:1])
    vertices = np.empty(len(found), positions.dtype)
    for block in blocks(len(positions)):
        vertices[indices[block]] = positions[block]
    return vertices, indices
