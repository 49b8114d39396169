"""The lightest edges of a dense graph, ``L = A<A ≤ limit>``: a few for each vertex, enough for a giant tree."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lagraphpy.algebra.masked import kept_entries, packed_mask
from lagraphpy.algebra.neighbors import Undirected
from lagraphpy.algebra.sparse import Sparse
from lagraphpy.engine import Array
from lagraphpy.errors import require_choice

# The light part has this many edges for each vertex that has any.
_LIGHT_EDGES = 1.2
# With fewer entries than this for each vertex, spanning a light part first saves less than it costs.
_LIGHT_FROM_DEGREE = 9
_SAMPLE = 1 << 12


class Limit(NamedTuple):
    """The edges that are lighter than ``weight``, or as heavy and with their lesser end below ``row``."""

    weight: Any
    row: int


def light_first(A: Undirected, best: str = "min") -> list[Undirected]:
    """Return the parts to span in turn: in a dense graph the first edges in the order (weight, u, v), and then ``A``.

    >>> A = lg.algebra.Undirected(lg.generators.uniform(4096).adjacency)
    >>> light, whole = lg.algebra.light_first(A)
    >>> 2 < light.nvals / A.n < 3, whole is A
    (True, True)
    """
    require_choice("best", best, ("min", "max"))
    limit = _limit(A, best)
    return [A] if limit is None else [Undirected(*(_within(side, best, limit) for side in A.sides)), A]


def costs(weights: Array, best: str) -> Array:
    """Return values that ascend from the best weight. Inverting the bits reverses integers without overflow."""
    return weights if best != "max" else -weights if weights.dtype.kind == "f" else ~weights


def _limit(A: Undirected, best: str) -> Limit | None:
    side = A.sides[0]
    if A.nvals < max(_LIGHT_FROM_DEGREE * A.n, _SAMPLE):
        return None
    entries = np.linspace(0, side.nvals - 1, _SAMPLE).astype(np.int64)
    lesser_end = np.minimum(side.row_of(entries), side.indices[entries])
    weights = np.ones(_SAMPLE, np.int64) if side.values is None else side.values[entries]
    some = np.arange(0, A.n, A.n // 500 | 1)
    joined = np.logical_or.reduce([side.offsets[some + 1] > side.offsets[some] for side in A.sides]).mean()
    count = int(_SAMPLE * 2 * _LIGHT_EDGES * A.n * joined / A.nvals)
    last = np.lexsort((lesser_end, costs(weights, best)))[count]
    # Where few edges tie, all of them are taken, and the columns need not be read.
    few_tie = 4 * np.count_nonzero(weights == weights[last]) < count
    return Limit(weights[last], A.n if few_tie else int(lesser_end[last]) + 1)


def _within(A: Sparse, best: str, limit: Limit) -> Sparse:
    lighter, no_heavier = (np.less, np.less_equal) if best == "min" else (np.greater, np.greater_equal)

    def wanted(start: int, stop: int) -> Array:
        if A.values is not None and limit.row >= A.shape[0]:
            return no_heavier(A.values[start:stop], limit.weight)
        early = A.indices[start:stop] < limit.row
        early[: max(A.offsets[limit.row] - start, 0)] = True
        if A.values is None:
            return early
        return lighter(A.values[start:stop], limit.weight) | (early & (A.values[start:stop] == limit.weight))

    return kept_entries((A.offsets, A.indices, packed_mask(A.nvals, wanted)), A.values, A.shape[1])
