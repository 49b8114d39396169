"""Luby, "A simple parallel algorithm for the maximal independent set problem", 1986, with values drawn once."""

from typing import Any

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector

from lagraphpy.algebra import priorities
from lagraphpy.errors import GraphError


def luby(A: Matrix, priority: Any = None, seed: int = 0, keep: Any = None) -> Vector:
    """Return a maximal independent set of a symmetric matrix, as True at its members.

    The least priority goes first, and ties go by position. It is a number for each vertex, in an array or a Vector,
    and is random by default. With ``keep``, an operator for ``Matrix.select``, only the edges that pass it count.
    """
    n = A.nrows
    if keep is not None:
        A = A.select(keep).new()
    if priority is None:
        r = Vector.from_dense(priorities(n, seed))  # no two are equal
    else:
        values = np.asarray(priority.to_coo()[1] if isinstance(priority, Vector) else priority)
        if values.shape != (n,) or (values != values).any():
            raise GraphError(f"priority must have a number for each of the {n} vertices")
        r = Vector.from_dense(values.argsort(kind="stable").argsort())
    chosen = Vector(bool, n)
    while r.nvals:  # r has an entry for each undecided vertex
        least = gb.semiring.min_second[r.dtype](A @ r).new(mask=r.S)
        beaten = gb.binary.lt(least & r).new()
        winners = r.dup(mask=~beaten.V)
        chosen(winners.S) << True
        # The winners and their neighbours retire.
        r(~winners.S, replace=True) << r
        neighbors = gb.semiring.any_pair[bool](winners @ A).new()
        r(~neighbors.S, replace=True) << r
    return chosen
