"""Forests held as an array of parents, in which a root points to itself."""

from __future__ import annotations

import operator
from collections.abc import Callable

import numpy as np

from lagraphpy.algebra.building import blocks
from lagraphpy.algebra.products import scatter
from lagraphpy.algebra.sparse import as_indices, require_positions
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError

# A block of pointers and its temporaries stay in the second-level cache.
_BLOCK = 1 << 14
# A block jumps as a whole while more than one pointer in this many still moves.
_FEW = 8
# Shorter slices cost more in calls than they save in jumps.
_LEAST_BAND = 512


def hook(parents: Array, roots: Array, offers: Array) -> Array:
    """Return the parents after each of ``roots`` takes the least offer: ``f[roots[k]] = min(f[roots[k]], offers[k])``.

    >>> lg.algebra.hook(np.arange(4), np.array([3, 3, 1]), np.array([2, 1, 2]))
    array([0, 1, 2, 1])
    """
    return scatter(len(parents), roots, offers.astype(parents.dtype, copy=False), "min", initial=parents)


def pointer_jump(parents: Array) -> Array:
    """Return the root of each vertex: ``f = f[f]`` until nothing moves.

    >>> lg.algebra.pointer_jump(np.array([0, 0, 1, 4, 4]))
    array([0, 0, 0, 4, 4])
    """
    parents = as_indices(parents, "parents")
    require_positions(parents, len(parents), "parent")
    roots = flatten(parents.copy())
    if (looping := parents[roots] != roots).any():
        raise GraphError(f"the parents of vertex {looping.argmax()} lead round a cycle")
    return roots


def jump(parents: Array) -> Array:
    """Point each vertex of a valid forest at its grandparent or higher, in place: ``f = f[f]``."""
    for block in blocks(len(parents), _BLOCK):
        parents[block] = parents.take(parents[block])
    return parents


def flatten(parents: Array, prepare: Callable[[slice], None] | None = None) -> Array:
    """Point each vertex of a valid int64 forest at its root, in place.

    Blocks are taken in the direction from parents to children, so that a pointer which leaves its block finds a
    root at once, and a long chain is doubled in cache. ``prepare`` may rewrite each block just before its turn, in
    ascending order, provided that it leaves no pointer to a later block.
    """
    n, moving = len(parents), []
    backwards = prepare is None and n > _BLOCK and np.sign(parents[::257] - np.arange(0, n, 257)).sum() > n // 1024
    for block in reversed(list(blocks(n, _BLOCK))) if backwards else blocks(n, _BLOCK):
        part = parents[block]
        if n > _BLOCK and not backwards:
            _follow_runs(parents, block)
        if prepare is not None:
            prepare(block)
        if n > _BLOCK and not backwards:
            _follow_bands(parents, block)
        for _ in range(_BLOCK.bit_length() + 1):
            above = parents.take(part)
            moved = above != part
            if count := np.count_nonzero(moved):
                part[:] = above
            if count * _FEW <= len(part):
                break
        if count:
            moving.append(np.flatnonzero(moved) + block.start)
    vertices = np.concatenate(moving) if moving else parents[:0]
    for _ in range(n.bit_length() + 1):
        if not len(vertices):
            break
        part = parents.take(vertices)
        parents[vertices] = above = parents.take(part)
        vertices = vertices.compress(above != part)
    return parents


def _follow_runs(parents: Array, block: slice) -> None:
    """Where most vertices point to the one before, as on a path, point each run of them at its head."""
    part, start = parents[block], block.start
    if np.count_nonzero(part[::64] == np.arange(start - 1, start + len(part) - 1, 64)) * 80 > len(part):
        is_head = part != np.arange(start - 1, start + len(part) - 1)
        is_head[0] = True
        heads = np.flatnonzero(is_head)
        above = part.take(heads)
        if len(heads) == 1 and above[0] < start:
            part.fill(parents[above[0]])
            return
        part[:] = np.repeat(heads + start, np.append(heads[1:], len(part)) - heads)
        part[heads] = above


def _follow_bands(parents: Array, block: slice) -> None:
    """Where most pointers reach back a good way, as in a mesh, jump in slices of that length: once each will do."""
    part, stride = parents[block], _BLOCK // 16 + 1
    reaches = sorted(map(operator.sub, range(block.start, block.stop, stride), part[::stride].tolist()))
    if _LEAST_BAND <= (reach := reaches[len(reaches) // 4]) < len(part) // 2:
        for start in range(0, len(part), reach):
            band = part[start : start + reach]
            band[:] = parents.take(band)


def commonest(labels: Array, among: Array | None = None) -> int:
    """Guess from an even sample which label most vertices have, or most of those in ``among``; -1 if none."""
    # An odd stride does not fall into step with a numbering that is built on powers of two.
    sample = slice(None, None, len(labels) // 250 | 1)
    values, counts = np.unique(labels[sample] if among is None else labels[sample][among[sample]], return_counts=True)
    return int(values[counts.argmax()]) if len(values) else -1
