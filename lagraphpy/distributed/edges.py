"""The edges of a block that may join two trees, and the lightest that each tree has among them."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.light import Limit, costs
from lagraphpy.algebra.nearest import lighter, weight_at
from lagraphpy.distributed.block import Block
from lagraphpy.distributed.packing import distinct, take
from lagraphpy.engine import Array, Out, compiling, inline, loop, prefetch, team

# The row and the column in a block, and the weight.
Entries = tuple[Array, Array, Array]
# The weight, the lesser end and the greater, by which edges are ordered.
Edges = tuple[Array, Array, Array]


def _entries(block: Block) -> Entries:
    A = block.pattern
    return A.row_indices(), A.indices, block.values.get("weight", np.ones(A.nvals, np.int64))


def _collect(kernel: Any, block: Block, best: str, *arguments: Any) -> Entries:
    """Run a kernel that picks entries from some rows, and writes them from the place of the first of those on."""
    A, weights = block.pattern, block.values.get("weight")
    blocks = team.spans(A.shape[0], team.GRAIN // 8)
    # Most of these pages are never touched.
    types = block.layout.dtype, block.layout.dtype, np.int64 if weights is None else weights.dtype
    found = [np.empty(A.nvals, dtype) for dtype in types]
    matrix = A.offsets, A.indices, weights, block.rows.vertices, block.columns.vertices
    counts = team.apply(kernel.given(HEAVIEST=best == "max"), blocks, matrix, *arguments, *found)
    rows, columns, weights = (team.packed(array, [A.offsets[start] for start, _ in blocks], counts) for array in found)
    return rows, columns, weights


def upper(block: Block, best: str, limit: Limit | None) -> Entries:
    """Return the entries above the whole matrix's diagonal: all, or those within a limit."""
    if compiling(block.pattern._size):
        return _collect(_upper, block, best, limit and tuple(limit))
    rows, columns, w = _entries(block)
    u = block.rows.vertices[rows]
    wanted = u < block.columns.vertices[columns]
    if limit is not None:
        wanted &= (costs(w, best) < costs(np.array([limit.weight]), best)) | ((w == limit.weight) & (u < limit.row))
    return rows[wanted], columns[wanted], w[wanted]


@inline
def _within(limit: Any, weight: Any, u: int) -> bool:
    return True if limit is None else lighter(weight, limit[0]) | ((weight == limit[0]) & (u < limit[1]))


@inline
def _read_ahead(indices: Array, values: Array | None, entry: int) -> None:
    for line in range(0, 24, 8):
        prefetch(indices, entry + line)
        if values is not None:
            prefetch(values, entry + line)


@loop
def _upper(start: int, stop: int, matrix: Any, limit: Any, rows: Out, columns: Out, weights: Out) -> int:
    """Each row is read from its end, as far as the diagonal."""
    offsets, indices, values, row_vertices, column_vertices = matrix
    place, diagonal = offsets[start], 0
    for row in range(start, stop):
        u = row_vertices[row]
        _read_ahead(indices, values, offsets[min(row + 8, stop)] - 24)
        while diagonal < len(column_vertices) and column_vertices[diagonal] <= u:
            diagonal += 1
        for entry in range(offsets[row + 1] - 1, offsets[row] - 1, -1):
            if indices[entry] < diagonal:
                break
            if _within(limit, weight_at(values, entry), u):
                rows[place], columns[place], weights[place] = row, indices[entry], weight_at(values, entry)
                place += 1
    return place - offsets[start]


def between(block: Block, best: str, row_trees: Array, column_trees: Array, giant: int) -> Entries:
    """Return the edges between trees, each once, from the rows outside the giant. Into it, only a row's best counts."""
    if compiling(block.pattern._size):
        return _collect(_between, block, best, row_trees, column_trees, giant)
    rows, columns, w = _entries(block)
    here, there = row_trees[rows], column_trees[columns]
    wanted = (here != giant) & (there != giant) & (here != there)
    wanted &= block.rows.vertices[rows] < block.columns.vertices[columns]
    inward = np.flatnonzero((here != giant) & (there == giant))
    wanted[inward[lightest(len(row_trees), rows[inward], (w[inward], rows[inward], columns[inward]), best)]] = True
    return rows[wanted], columns[wanted], w[wanted]


@loop
def _between(
    start: int, stop: int, matrix: Any, here: Array, there: Array, giant: int, rows: Out, columns: Out, weights: Out
) -> int:
    offsets, indices, values, row_vertices, column_vertices = matrix
    place = offsets[start]
    for row in range(start, stop):
        if here[min(row + 12, stop - 1)] != giant:
            _read_ahead(indices, values, offsets[min(row + 12, stop)])
        if here[row] == giant:
            continue
        inward = -1
        for entry in range(offsets[row], offsets[row + 1]):
            column, weight = indices[entry], weight_at(values, entry)
            if there[column] == giant:
                inward = entry if inward < 0 or lighter(weight, weight_at(values, inward)) else inward
            elif there[column] != here[row] and row_vertices[row] < column_vertices[column]:
                rows[place], columns[place], weights[place] = row, column, weight
                place += 1
        if inward >= 0:
            rows[place], columns[place], weights[place] = row, indices[inward], weight_at(values, inward)
            place += 1
    return place - offsets[start]


def lightest(count: int, trees: Array, edges: Edges, best: str) -> Array:
    """Return ``Eᵀ min.second (w, u, v)``: for each of ``count`` trees that has an edge, its place in ``trees``.

    ``trees`` has one value for each edge, or two.
    """
    shift = int(len(trees) > len(edges[0]))
    if not compiling(len(trees)):
        w, u, v = (np.repeat(key, 1 + shift) for key in edges)
        order = np.lexsort((v, u, costs(w, best), trees))
        return order[np.diff(trees[order], prepend=-1) != 0]
    places, bounds = np.full(count, -1, trees.dtype), np.empty(count, edges[0].dtype)
    for span in team.spans(len(trees)):
        _lightest.given(HEAVIEST=best == "max")(*span, trees, shift, *edges, bounds, places)
    return places.compress(places >= 0)


@loop
def _lightest(
    start: int, stop: int, trees: Array, shift: int, w: Array, u: Array, v: Array, bounds: Out, places: Out
) -> None:
    for place in range(start, stop):
        tree, k = trees[place], place >> shift
        held = places[tree] >> shift
        better = (held < 0) | lighter(w[k], bounds[tree])
        if w[k] == bounds[tree] and held >= 0:
            better = u[k] < u[held] or (u[k] == u[held] and v[k] < v[held])
        places[tree], bounds[tree] = place if better else places[tree], w[k] if better else bounds[tree]


class EdgeArray:
    """Edges that stay on this rank. The two trees of edge k are ``roots[ends[2k]]`` and ``roots[ends[2k + 1]]``."""

    def __init__(self, block: Block, entries: Entries, row_trees: Array, column_trees: Array) -> None:
        rows, columns, w = entries
        u, v = take(block.rows.vertices, rows), take(block.columns.vertices, columns)
        self.edges = w, np.minimum(u, v), np.maximum(u, v)
        self.roots, self.ends = distinct(np.column_stack([take(row_trees, rows), take(column_trees, columns)]).ravel())

    def __len__(self) -> int:
        return len(self.edges[0])

    def contract(self, trees: Array, roots: Array) -> None:
        """Give new roots to these trees, which are all that have an edge, and drop the edges inside a tree."""
        codes = np.empty(len(self.roots), self.ends.dtype)
        self.roots, codes[trees] = distinct(roots)
        w, u, v = self.edges
        if compiling(len(self)):
            count = 0
            for span in team.spans(len(self)):
                count = _contract(*span, count, codes, self.ends, w, u, v)
            self.ends, self.edges = self.ends[: 2 * count], (w[:count], u[:count], v[:count])
        else:
            ends = codes[self.ends].reshape(-1, 2)
            apart = ends[:, 0] != ends[:, 1]
            self.ends, self.edges = ends[apart].ravel(), (w[apart], u[apart], v[apart])


@loop
def _contract(start: int, stop: int, count: int, codes: Array, ends: Out, w: Out, u: Out, v: Out) -> int:
    for k in range(start, stop):
        here, there = codes[ends[2 * k]], codes[ends[2 * k + 1]]
        ends[2 * count], ends[2 * count + 1], w[count], u[count], v[count] = here, there, w[k], u[k], v[k]
        count += here != there
    return count
