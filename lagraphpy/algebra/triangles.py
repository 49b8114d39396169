"""Masked products that count triangles, a block of rows at a time."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from lagraphpy.algebra.matrices import keep, multiply
from lagraphpy.algebra.products import pull
from lagraphpy.algebra.sparse import Sparse

# Multiplications in a block: a fraction of a second, after which Ctrl-C is seen.
_BLOCK_WORK = 1 << 27


def orient(A: Sparse) -> Sparse:
    """Keep each edge of a symmetric matrix once, towards its end of greater (degree, position); drop the diagonal.

    No row of the result has more than √(2m) entries.

    >>> lg.algebra.orient(lg.Graph.from_edges([0, 0, 0], [1, 2, 3]).pattern).row_sizes()
    array([0, 1, 1, 1])
    """
    degrees = A.row_sizes()
    rank = degrees * A.shape[0] + np.arange(A.shape[0])
    return keep(A, rank.repeat(degrees) < rank.take(A.indices))


def closed_wedges(A: Sparse, B: Sparse) -> Iterator[tuple[slice, Sparse]]:
    """Yield ``(rows, C[rows, :])`` for ``C<A> = A plus.times B``: the paths i → j → k that an entry (i, k) closes.

    >>> L = lg.algebra.orient(lg.Graph.from_edges([0, 1, 2, 2], [1, 2, 0, 3]).pattern)
    >>> [(rows, C.values) for rows, C in lg.algebra.closed_wedges(L, L)]
    [(slice(0, 4, None), array([1]))]
    """
    semiring = (
        "plus_pair" if B.values is None and A.values is None else "plus_second" if A.values is None else "plus_times"
    )
    work = pull(A, B.row_sizes(), "plus_second").cumsum()
    cuts = work.searchsorted(np.arange(_BLOCK_WORK, work[-1] if len(work) else 0, _BLOCK_WORK))
    for start, stop in pairwise([0, *cuts.tolist(), A.shape[0]]):
        block = A.row_range(start, stop)
        yield slice(start, stop), multiply(block, B, semiring, mask=block)
