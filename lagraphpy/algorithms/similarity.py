"""Jaccard similarity: the neighbours that two vertices share, over the neighbours that either has.

Liben-Nowell, Kleinberg, "The link prediction problem for social networks", 2003.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra import Sparse, extract, intersect, multiply, pull, select
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_count
from lagraphpy.graph import Graph
from lagraphpy.graph.graph import require_graph, vertex_ids
from lagraphpy.limits import require_memory
from lagraphpy.progress import progress

# A block of rows reads about this many entries, which bounds its memory and the wait for a Ctrl-C.
_BLOCK = 1 << 22
# Three columns, in blocks and then joined, and the two of ids.
_BYTES_PER_PAIR = 64


class Scored(NamedTuple):
    """Pairs of positions, and the similarity of each."""

    u: Array
    v: Array
    score: Array

    def at(self, places: Array) -> Scored:
        return Scored(*(column[places] for column in self))


def jaccard(graph: Graph, pairs: Any = None, *, top: int | None = None) -> Any:
    """Return a DataFrame of ``source``, ``target`` and ``jaccard``: the share of their neighbours that both have.

    Direction and weights are ignored. As in NetworkX, a vertex with a self-loop is one of its own neighbours, but
    is never counted as a shared one.

    Parameters
    ----------
    graph : Graph
    pairs : optional
        Pairs of ids, or a DataFrame with ``source`` and ``target`` columns. The rows come in that order. By default,
        all the pairs that share a neighbour and have no edge, each once, by position. There may be far more of those
        than edges: if they cannot fit in memory, that is a GraphTooLarge.
    top : int, optional
        Keep only this many of the most similar pairs, the best first. The others are never held all at once.

    Examples
    --------
    >>> lg.jaccard(lg.Graph.from_edges(list("aabcd"), list("bcdde")), top=2)
      source target   jaccard
    0      b      c  1.000000
    1      a      d  0.666667
    """
    import pandas as pd

    require_graph(graph)
    top, A = None if top is None else require_count("top", top), graph.undirected_view.whole()
    if pairs is None:
        _require_room(min(_fewest_pairs(A), np.inf if top is None else top))
    found = [Scored(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))]
    for block in two_steps_apart(A) if pairs is None else given(A, *_as_positions(graph, pairs)):
        found.append(block)
        if top is not None and sum(len(part.u) for part in found) > 2 * top:
            found = [best(joined(found), top)]
        _require_room(sum(len(part.u) for part in found))
    u, v, score = joined(found) if top is None else best(joined(found), top)
    ids = vertex_ids(graph)
    return pd.DataFrame({"source": ids.at(u), "target": ids.at(v), "jaccard": score}, copy=False)


def two_steps_apart(A: Sparse) -> Iterator[Scored]:
    """Yield the pairs u < v of ``C<¬A> = A plus.pair A``, with ``C / (d[u] + d[v] - C)``, some rows at a time."""
    d = A.row_sizes()
    for start, stop in blocks(pull(A, d, "plus_second")):
        rows = A.row_range(start, stop)
        C = select(multiply(rows, A, "plus_pair"), "triu", start + 1)
        u, v, shared = C.row_indices() + start, C.indices, np.asarray(C.values)
        pairs = Scored(u, v, shared / (d[u] + d[v] - shared))
        edges = intersect(C.with_values(np.arange(C.nvals)), rows, "first").values
        yield Scored(*(np.delete(column, np.asarray(edges)) for column in pairs))


def given(A: Sparse, sources: Array, targets: Array) -> Iterator[Scored]:
    """Yield these pairs with their scores, from ``A[u, :] ∩ A[v, :]``, some at a time."""
    d = A.row_sizes()
    for start, stop in blocks(d[sources] + d[targets]):
        u, v = sources[start:stop], targets[start:stop]
        both = intersect(extract(A, u), extract(A, v))
        pair, w = both.row_indices(), both.indices
        shared = np.bincount(pair[(w != u[pair]) & (w != v[pair])], minlength=len(u))
        yield Scored(u, v, shared / np.maximum(d[u] + d[v] - both.row_sizes(), 1))


def blocks(costs: Array) -> Iterator[tuple[int, int]]:
    """Cut a list into ranges of about equal cost, and show the progress through them."""
    before, start = np.append(0, costs.cumsum()), 0
    with progress("Jaccard similarity", int(before[-1]), " entries") as bar:
        while start < len(costs):
            stop = max(int(before.searchsorted(before[start] + _BLOCK, "right")) - 1, start + 1)
            yield start, stop
            bar.update(int(before[stop] - before[start]))
            start = stop


def joined(parts: list[Scored]) -> Scored:
    return Scored(*map(np.concatenate, zip(*parts, strict=True)))


def best(pairs: Scored, count: int) -> Scored:
    """Return the most similar pairs, the best first. Of two that tie, the earlier stays first."""
    if 0 < count < len(pairs.score):
        pairs = pairs.at(np.flatnonzero(pairs.score >= np.partition(pairs.score, -count)[-count]))
    return pairs.at((-pairs.score).argsort(kind="stable")[:count])


def _fewest_pairs(A: Sparse) -> int:
    """Bound the pairs from below: a vertex is two steps from all that its busiest neighbour has and it has not."""
    d = A.row_sizes()
    return int((pull(A, d, "max_second", initial=0) - d - 1).clip(0).sum()) // 2


def _require_room(pairs: float) -> None:
    what = f"a table of at least {pairs:,.0f} pairs (top= keeps only the most similar)"
    require_memory(_BYTES_PER_PAIR * pairs, what)


def _as_positions(graph: Graph, pairs: Any) -> tuple[Array, Array]:
    if hasattr(pairs, "columns"):
        if not {"source", "target"} <= set(pairs.columns):
            raise GraphError(f"a table of pairs needs the columns 'source' and 'target', and has {list(pairs.columns)}")
        return graph.positions(pairs["source"]), graph.positions(pairs["target"])
    if isinstance(pairs, np.ndarray) and pairs.shape[1:] == (2,):
        return graph.positions(pairs[:, 0]), graph.positions(pairs[:, 1])
    rows = list(pairs) if hasattr(pairs, "__iter__") else [pairs]
    for place, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) != 2:
            raise GraphError(f"pairs must be a list such as [(u, v), ...], and item {place} is {row!r}")
    return graph.positions([row[0] for row in rows]), graph.positions([row[1] for row in rows])
