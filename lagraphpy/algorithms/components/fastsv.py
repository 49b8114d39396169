"""FastSV on a list of edges between trees.

Zhang, Azad, Hu, "FastSV: a distributed-memory connected component algorithm with fast convergence", 2020.
"""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import hook, scatter
from lagraphpy.algebra.masks import members
from lagraphpy.algebra.pointers import flatten, jump
from lagraphpy.engine import Array

# FastSV reads every edge in every round. Above this many edges it pays to contract the trees after each hooking.
_CONTRACT_ABOVE = 1 << 12


def fastsv(n: int, u: Array, v: Array) -> Array:
    """Return the least vertex in the component of each of n vertices, joined by the edges (u, v)."""
    rows, columns = np.concatenate([u, v]), np.concatenate([v, u])
    parent = grandparent = least = np.arange(n)
    while True:
        # mngp = min(mngp, A min.second gp)
        least = scatter(n, rows, grandparent.take(columns), "min", initial=least)
        # f[f[u]] = min(f[f[u]], mngp[u]);  f = min(f, mngp, gp)
        parent = np.minimum(hook(parent, parent, least), np.minimum(least, grandparent))
        # gp = f[f]
        previous, grandparent = grandparent, parent.take(parent)
        if np.array_equal(grandparent, previous):
            return grandparent


def merge_trees(labels: Array, u: Array, v: Array) -> tuple[Array, int]:
    """Join the stars of ``labels`` along edges between their roots; return the new labels and the number of joins.

    The given labels are used up.
    """
    apart = np.flatnonzero(u != v)
    if not len(apart):
        return labels, 0
    if len(apart) < len(u):
        u, v = u.take(apart), v.take(apart)

    # The quotient graph has a vertex for each root that has an edge, in the same order.
    touched = np.zeros(len(labels), bool)
    touched[u] = touched[v] = True
    roots = members(touched)
    labels[roots] = numbers = np.arange(len(roots))
    u, v = labels.take(u), labels.take(v)

    if len(u) > _CONTRACT_ABOVE:
        stars = flatten(hook(numbers, np.maximum(u, v), np.minimum(u, v)))
        merged = merge_trees(stars, stars.take(u), stars.take(v))[0]
    else:
        merged = fastsv(len(roots), u, v)
    labels[roots] = roots.take(merged)
    return jump(labels), int(np.count_nonzero(merged != numbers))
