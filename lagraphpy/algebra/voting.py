"""The commonest label among the neighbours."""

from __future__ import annotations

import numpy as np
from suitesparse_graphblas import lib

from lagraphpy.algebra.products import pull
from lagraphpy.algebra.sparse import Sparse, as_indices, require_length, require_positions, require_sparse
from lagraphpy.engine import library
from lagraphpy.engine.handles import INDEX, MatrixHandle
from lagraphpy.engine.library import NULL, Array, check, descriptor
from lagraphpy.errors import GraphError


def vote(A: Sparse, labels: Array) -> Array:
    """Return the commonest label of each row's columns: ``argmax(A plus.pair P)``, where ``P[v, labels[v]] = 1``.

    Labels are column positions. A tie goes to the least label, and an empty row gets -1. If A has values, they are
    positive integers, and each is that entry's number of votes.

    >>> lg.algebra.vote(lg.Graph.from_edges([0, 0, 0], [1, 2, 3]).pattern, np.array([0, 1, 3, 3]))
    array([3, 0, 0, 0])
    """
    require_sparse(A)
    n, labels = A.shape[1], as_indices(labels, "labels")
    require_length(labels, n, "labelling")
    require_positions(labels, n, "label")
    if A.values is not None and (A.dtype.kind not in "bi" or A.values.min(initial=1) < 1):
        raise GraphError("the numbers of votes must be positive integers: for one each, give the pattern")
    # A vote counts for more than any label, so that one max.plus product finds both the count and its label.
    unit = np.int64(1) << n.bit_length()
    P = Sparse._adopt(np.arange(n + 1), labels, np.broadcast_to(unit, n), n)
    ring = library.semiring("plus_second" if A.values is None else "plus_times", INDEX)
    votes, tally = A._handle(None if A.values is None else INDEX), MatrixHandle.output(INDEX, A.shape)
    check(lib.GrB_mxm(tally.raw, NULL, NULL, ring, votes.raw, P._handle().raw, descriptor("", "GUSTAVSON")))
    # A product with a full vector does not need sorted rows.
    best = pull(Sparse._adopt(*tally.claim(ordered=False), n), -np.arange(n), "max_plus", initial=0)
    return np.where(best > 0, -best & (unit - 1), -1)
