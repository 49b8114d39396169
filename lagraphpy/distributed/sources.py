"""The three ways to get a distributed graph: generate it, read it, or scatter it from one rank."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

import lagraphpy as lg
from lagraphpy.algebra.building import BLOCK, blocks
from lagraphpy.distributed.assembly import BATCH, Batch, assemble, both_ways, require_room_for_block
from lagraphpy.distributed.graph import DistributedGraph, Share
from lagraphpy.distributed.grid import grid_of
from lagraphpy.distributed.ids import SplitIds
from lagraphpy.distributed.layout import Layout
from lagraphpy.errors import GraphError, GraphTooLarge, require_count
from lagraphpy.generators.kronecker import rmat_blocks
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, stored_columns, vertex_ids
from lagraphpy.graph.text import Text
from lagraphpy.graph.values import as_numbers


def rmat(
    scale: int,
    edge_factor: int = 16,
    *,
    a: float = 0.57,
    b: float = 0.19,
    c: float = 0.19,
    seed: int = 0,
    directed: bool = False,
    weighted: bool = True,
    shuffle: bool = True,
    grid: tuple[int, int] | None = None,
    comm: Any = None,
) -> DistributedGraph:
    """Make the graph of ``generators.rmat``, each rank drawing its share of the edges. ``grid`` is as for ``read``.

    >>> lg.distributed.rmat(8, seed=3).count_edges() == lg.generators.rmat(8, seed=3).m
    True
    """
    ranks = grid_of(comm, grid)
    keywords: dict[str, Any] = {"seed": seed, "directed": directed, "weighted": weighted, "shuffle": shuffle}
    with ranks.together("rmat", scale, edge_factor, a, b, c, keywords):
        team, dtypes = ranks.everyone, {"weight": np.float64} if weighted else {}
        with team.agreeing():
            if require_count("scale", scale) > 60:
                raise GraphTooLarge(f"2^{scale} vertices are too many: the scale is the logarithm of their number")
            layout = Layout(ranks, 1 << int(scale))
            entries = layout.capacity * require_count("edge_factor", edge_factor) * (1 if directed else 2)
        require_room_for_block(layout, entries, len(dtypes))
        drawn = rmat_blocks(scale, edge_factor, (a, b, c), seed, shuffle=shuffle, part=team.rank, parts=team.size)

        def batches() -> Iterator[Batch]:
            while some := list(islice(drawn, BATCH // BLOCK)):
                source, target, weight = map(np.concatenate, zip(*some, strict=True))
                yield Batch(source.astype(layout.dtype), target.astype(layout.dtype), dict.fromkeys(dtypes, weight))

        ids = SplitIds.consecutive(team, range(layout.n))
        block = assemble(layout, ids, batches() if directed else both_ways(batches()), dtypes)
        whole = partial(lg.generators.rmat, scale, edge_factor, a=a, b=b, c=c, **keywords)
        return DistributedGraph(Share(block, ids, bool(directed), whole))


def read(
    path: str | os.PathLike[str], *, grid: tuple[int, int] | None = None, comm: Any = None, **options: Any
) -> DistributedGraph:
    """Read a snapshot, or an uncompressed edge list or CSV file, each rank reading its own part.

    Parameters
    ----------
    path : str or path
        A file that every rank can open.
    grid : (rows, columns), optional
        The shape of the grid of ranks; ``(p, 1)`` is 1-D strips. By default the squarest.
    comm : mpi4py communicator, optional
        By default ``COMM_WORLD``.
    **options
        Those of ``lagraphpy.read``.

    Examples
    --------
    >>> lg.write(lg.Graph.from_edges(["a", "b"], ["b", "c"]), "graph.csv")
    >>> lg.distributed.read("graph.csv", grid=(1, 1)).n
    3
    """
    from lagraphpy.distributed.files import read_share

    ranks = grid_of(comm, grid)
    with ranks.together("read", path if isinstance(path, str | os.PathLike) else None, options):
        return DistributedGraph(read_share(ranks, path, options))


def scatter(graph: Graph | None, *, grid: tuple[int, int] | None = None, comm: Any = None) -> DistributedGraph:
    """Split the Graph that rank 0 gives, and goes on holding. The others give None. ``grid`` is as for ``read``.

    >>> lg.distributed.scatter(lg.generators.path(5)).count_edges()
    4
    """
    ranks = grid_of(comm, grid)
    with ranks.together("scatter"):
        team = ranks.everyone
        with team.agreeing():
            if team.rank == 0:
                require_graph(graph)
            elif graph is not None:
                raise GraphError(f"scatter takes a Graph on rank 0 and None elsewhere, but rank {team.rank} gave one")
        columns = {} if graph is None else dict(stored_columns(graph))
        values, texts = as_numbers(columns), {k: x.words.tolist() for k, x in columns.items() if isinstance(x, Text)}
        note = [graph is not None and graph.directed, {name: array.dtype.str for name, array in values.items()}, texts]
        directed, dtypes, texts = team.compare_notes(note)[0]
        words = {name: np.fromiter(known, object, len(known)) for name, known in texts.items()}
        ids = SplitIds(team, range(0) if graph is None else vertex_ids(graph).held)
        batches = () if graph is None else _entries(graph, values)
        block = assemble(Layout(ranks, ids.n), ids, batches, dtypes, words=words)
        return DistributedGraph(Share(block, ids, directed, partial(_itself, graph)))


def _entries(graph: Graph, values: dict[str, Any]) -> Iterator[Batch]:
    A = graph.pattern
    for part in blocks(A.nvals, BATCH):
        rows = A.row_of(np.arange(part.start, part.stop))
        yield Batch(rows, A.indices[part], {name: array[part] for name, array in values.items()})


def _itself(graph: Any) -> Graph:
    return graph
