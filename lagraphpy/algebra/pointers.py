"""Forests held as an array of parents, in which a root points to itself."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.algebra.building import index_type
from lagraphpy.algebra.products import scatter
from lagraphpy.algebra.sparse import as_indices, frozen, require_length, require_positions
from lagraphpy.engine import Array, Out, compiling, inline, loop, team
from lagraphpy.errors import GraphError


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
    return Trees(parents).labels()


class Trees:
    """Trees that start from ``parents``, grow by hooking and are flattened by pointer jumping. There are ``count``.

    >>> trees = lg.algebra.Trees(np.array([0, 0, 1, 3, 4]))
    >>> trees.hook(np.array([4, 3]), np.array([3, 0]))
    >>> trees.pointer_jump()
    >>> trees.count, trees.labels()
    (1, array([0, 0, 0, 0, 0]))
    """

    def __init__(self, parents: Array) -> None:
        parents = as_vertices(parents, len(parents), "parent")
        self.n, self._compiled = len(parents), compiling(2 * len(parents))
        self._parents = team.copy(parents)
        self.count = self._jump(None)
        # The roots hooked since every vertex last pointed at its root, round by round, and how many rounds have jumped.
        self._hooked: list[Array] = []
        self._jumped = 0

    def hook(self, roots: Array, parents: Array) -> None:
        """Point distinct roots at other roots, ``f[roots] = parents``. One that is given itself stays a root."""
        roots, parents = as_vertices(roots, self.n, "root"), as_vertices(parents, self.n, "parent")
        require_length(parents, len(roots), "list of parents")
        if self._compiled:
            self.count -= sum(team.apply(_hook, len(roots), roots, parents, self._parents))
        else:
            self.count -= int(np.count_nonzero(roots != parents))
            self._parents[roots] = parents
        self._hooked.append(team.copy(roots))

    def pointer_jump(self) -> None:
        """Point the vertices just hooked at their new roots: ``f = f[f]`` among them, until nothing moves."""
        for roots in reversed(self._hooked[self._jumped :]):
            self._jump(roots)
        self._jumped = len(self._hooked)

    def labels(self) -> Array:
        """Return the root of every vertex."""
        return self._roots(np.int64)

    def _flatten(self) -> Array:
        if self._hooked:
            self._parents, self._hooked, self._jumped = self._roots(self._parents.dtype), [], 0
        return frozen(self._parents)

    def _roots(self, dtype: Any) -> Array:
        """Once all the former roots have jumped, one step of ``f[f]`` takes every vertex to its root."""
        self._jumped = 0
        self.pointer_jump()
        if not self._compiled:
            return self._parents[self._parents].astype(dtype)
        roots = np.empty(self.n, dtype)
        team.apply(_grandparents, self.n, self._parents, roots, grain=8 * team.GRAIN)
        return roots

    def _jump(self, vertices: Array | None) -> int:
        """Point some vertices, or all, at their roots, and return how many of them are roots."""
        f = self._parents
        if self._compiled:
            outcomes = team.apply(_jump, self.n if vertices is None else len(vertices), vertices, f)
            roots, looping = sum(roots for roots, _ in outcomes), [v for _, v in outcomes if v >= 0]
        else:
            some, given = np.arange(self.n) if vertices is None else vertices, f.copy()
            for _ in range(self.n.bit_length()):
                if np.array_equal(above := f[f[some]], f[some]):
                    break
                f[some] = above
            roots, looping = int(np.count_nonzero(f[some] == some)), some[given[f[some]] != f[some]].tolist()
        if looping:
            raise GraphError(f"the parents of vertex {looping[0]} lead round a cycle")
        return roots


def as_vertices(positions: Array, n: int, what: str) -> Array:
    """Return positions below n in the type that the loops are compiled for."""
    dtype = index_type(n)
    if getattr(positions, "dtype", None) != dtype or positions.ndim != 1:
        positions = as_indices(positions, f"{what}s")
    require_positions(positions, n, what)
    return positions.astype(dtype, copy=False)


@loop
def _hook(start: int, stop: int, roots: Array, parents: Array, f: Out) -> int:
    hooked = 0
    for k in range(start, stop):
        f[roots[k]] = parents[k]
        hooked += roots[k] != parents[k]
    return hooked


@loop
def _grandparents(start: int, stop: int, f: Array, gp: Out) -> None:
    for v in range(start, stop):
        gp[v] = f[f[v]]


@inline
def _point_at_root(v: int, f: Out) -> int:
    """Point a vertex and those above it at their root, and return it; -1 on a cycle. Threads write only that root."""
    root, steps = f[f[f[v]]], 0
    if f[root] == root:
        f[v] = root
        return root
    while f[root] != root:
        root, steps = f[root], steps + 1
        if steps > len(f):
            return -1
    while f[v] != root:
        f[v], v = root, f[v]
    return root


@loop
def _jump(start: int, stop: int, vertices: Array | None, f: Out) -> tuple[int, int]:
    """Return the number of roots, and a vertex that leads round a cycle or -1."""
    roots = 0
    for k in range(start, stop):
        v = k if vertices is None else vertices[k]
        root = _point_at_root(v, f)
        if root < 0:
            return roots, v
        roots += root == v
    return roots, -1
