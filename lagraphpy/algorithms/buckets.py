"""The queue of delta-stepping."""

from __future__ import annotations

import numpy as np

from lagraphpy.algebra import Sparse
from lagraphpy.engine import Array

# About this many edges of a typical row weigh less than Δ. A round is dear, so Δ is wide: on 2¹⁸ vertices 2, 8 and 32
# took 280, 215 and 170 ms on R-MAT, and 250, 205 and 375 ms on a grid.
_LIGHT_EDGES = 16.0
# The mean degree over the light edges. On R-MAT 18, 2 and 4 took 215 and 255 ms, and no split 270 ms.
_LIGHT_DEGREE = 2.0
# Fewer entries than this are not split.
_MANY_ENTRIES = 1 << 16
# The weights that are sampled.
_SAMPLE = 1024
# So many waiting vertices take about as long to read as a round does.
_CROWD = 1 << 12


class Buckets:
    """The vertices that wait to be relaxed, by their distances ``d``, which the caller lowers.

    A bucket starts at the least waiting distance and is Δ wide. Vertices beyond the ``horizon`` are set aside, so
    that a crowd of them is not read in every round.
    """

    def __init__(self, A: Sparse, d: Array, sources: Array) -> None:
        self.d, self.delta = d, _width(A)
        self.near, self.horizon = sources, np.inf
        self.waiting, self.listed = np.zeros((2, len(d)), bool)
        self.waiting[sources] = self.listed[sources] = True

    def add(self, vertices: Array) -> None:
        """Let these distinct vertices wait."""
        self.waiting[vertices] = True
        new = ~self.listed.take(vertices)
        if self.horizon < np.inf:
            new &= self.d.take(vertices) <= self.horizon
        self.listed[vertices := vertices.compress(new)] = True
        self.near = np.concatenate([self.near, vertices])

    def pop(self) -> Array:
        """Remove the nearest bucket and return it. It is empty if nothing waits."""
        if not len(self.near) and self.horizon < np.inf:
            self.near, self.horizon = np.flatnonzero(self.waiting), np.inf
            self.listed[self.near] = True
        if len(self.near) <= 1:
            bucket, self.near = self.near, self.near[:0]
        else:
            distances = self.d.take(self.near)
            inside = distances <= float(distances.min()) + self.delta
            bucket, rest = self.near.compress(inside), ~inside
            if len(self.near) > _CROWD + 16 * len(bucket):
                self.horizon = np.sort(distances[:: len(distances) // 128])[32]
                self.listed[self.near] = rest = rest & (distances <= self.horizon)
            self.near = self.near.compress(rest)
        self.waiting[bucket] = self.listed[bucket] = False
        return bucket


def _width(A: Sparse) -> float:
    """Choose Δ from a sample of the weights."""
    assert A.values is not None
    entries = np.arange(0, A.nvals, A.nvals // _SAMPLE | 1)
    weights = A.values[entries]
    weights = weights[(weights > 0) & (weights < np.inf)]
    if not len(weights):
        return 0.0
    rows = A.row_of(entries)
    degree = float(np.median(A.offsets[rows + 1] - A.offsets[rows]))
    return float(np.sort(weights)[len(weights) // 2]) * 2 * _LIGHT_EDGES / degree


def light_limit(A: Sparse) -> float | None:
    """Return the weight up to which a vertex has a few edges on average, or None if that leaves out too little."""
    assert A.values is not None
    if A.nvals < max(_MANY_ENTRIES, 4 * _LIGHT_DEGREE * A.shape[0]):
        return None
    weights = np.sort(A.values[:: A.nvals // _SAMPLE | 1])
    limit = float(weights[int(len(weights) * _LIGHT_DEGREE * A.shape[0] / A.nvals)])
    return limit if 3 * np.count_nonzero(weights <= limit) < len(weights) else None
