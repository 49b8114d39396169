"""Where all edges weigh the same, a vertex's best edge is the first in its row: Borůvka's first round is one pull."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse, Undirected
from lagraphpy.algebra.building import blocks
from lagraphpy.algebra.engine import Array
from lagraphpy.algebra.pointers import flatten


def all_tie(A: Sparse) -> bool:
    """Tell whether every entry has the very same value."""
    if A.values is None or not A.nvals:
        return True
    bits = A.values.view(f"u{A.values.itemsize}")
    return all((bits[block] == bits[0]).all() for block in blocks(len(bits)))


def first_round(A: Undirected) -> tuple[Array, Array, Array]:
    """Hook each vertex onto its least neighbour. Return the edges taken, as two arrays of ends, and each vertex's root.

    A vertex whose least neighbour is itself waits for the next round.
    """
    # f = A min.secondi 1
    vertices, first = np.arange(A.n), A.pull(None, "min_secondi")
    first = np.where(first < A.n, first, vertices)
    # Of two vertices that chose each other, the lesser stays a root.
    rising = np.flatnonzero(first > vertices)
    roots = rising.compress(first.take(first.take(rising)) == rising)
    first[roots] = roots
    hooked = np.flatnonzero(first != vertices)
    return hooked, first.take(hooked), flatten(first)
