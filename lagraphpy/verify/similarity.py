"""The check of Jaccard similarity."""

from __future__ import annotations

from typing import Any

import numpy as np

from lagraphpy.errors import VerificationError
from lagraphpy.graph import Graph
from lagraphpy.progress import progress
from lagraphpy.verify.matrices import counts
from lagraphpy.verify.reading import integers, refuse

_ROWS_AT_A_TIME = 256
_PAIRS_AT_A_TIME = 1 << 14


def jaccard(graph: Graph, u: Any, v: Any, values: Any, *, complete: bool = False, top: int | None = None) -> None:
    """Check the similarity of each pair of positions ``(u[i], v[i])``.

    With ``complete``, check too that these are all the pairs that share a neighbour and have no edge, each once. With
    ``top``, check that they are that many of the most similar of those.

    >>> lg.verify.jaccard(lg.generators.path(4), [0], [2], [0.5], complete=True)
    Traceback (most recent call last):
    lagraphpy.errors.VerificationError: the pair (1, 3) is missing
    """
    u, v = (integers(graph, end, "ends of the pairs", per_vertex=False) for end in (u, v))
    values, n = np.asarray(values, float), graph.n
    if not u.shape == v.shape == values.shape:
        raise VerificationError(f"there are {len(u)} sources, {len(v)} targets and {values.size} values")
    A = counts(n, *graph.edges()[:2])
    A = (A + A.T).sign()
    degrees, loops = A.sum(axis=1), A.diagonal()
    for start in range(0, len(u), _PAIRS_AT_A_TIME):
        a, b, claimed = (column[start : start + _PAIRS_AT_A_TIME] for column in (u, v, values))
        both, adjacent = A[a].multiply(A[b]).sum(axis=1), A[a, b]
        shared = both - adjacent * np.where(a == b, 1, loops[a] + loops[b])
        expected = shared / np.maximum(degrees[a] + degrees[b] - both, 1)
        refuse(graph, ~np.isclose(claimed, expected, 1e-12, 0), "the similarity of the pair ({}, {}) is wrong", a, b)
        if complete or top is not None:
            stray = (adjacent > 0) | (a == b) | (both == 0)
            refuse(graph, stray, "vertices {} and {} are not two steps apart", a, b)
    if not complete and top is None:
        return
    listed = counts(n, np.minimum(u, v), np.maximum(u, v))
    refuse(graph, listed.tocoo().data > 1, "the pair ({}, {}) is listed twice", *listed.tocoo().coords)
    if top is not None and len(u) > top:
        raise VerificationError(f"there are {len(u)} pairs, not {top}")
    bar_to_pass = values.min(initial=1) * (1 + 1e-12) if len(u) == top else 0
    with progress("checking", n, " vertices") as bar:
        for start in range(0, n, _ROWS_AT_A_TIME):
            rows = slice(start, min(start + _ROWS_AT_A_TIME, n))
            C = A[rows] @ A
            C = (C - C.multiply(A[rows] + listed[rows])).tocoo()
            a, b = C.row + start, C.col
            missing = (a < b) & (C.data > bar_to_pass * (degrees[a] + degrees[b] - C.data))
            refuse(graph, missing, "the pair ({}, {}) is missing", a, b)
            bar.update(rows.stop - start)
