"""The edges of an R-MAT graph (Chakrabarti, Zhan, Faloutsos 2004), a block at a time."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from numbers import Real

import numpy as np

from lagraphpy.algebra.building import BLOCK
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, require_count
from lagraphpy.generators.stream import Purpose, fractions, shuffled, stream
from lagraphpy.graph.spelling import show

# Levels of the recursion that one draw settles: its table of 4^5 cells stays in the first-level cache.
_LEVELS = 5


class _Cells:
    """Draws a cell of a Kronecker power of the four probabilities in O(1), by Walker's alias method."""

    def __init__(self, quadrants: Array, levels: int) -> None:
        self.levels = levels
        shares = (reduce(np.kron, [quadrants] * levels).ravel() * 4**levels).tolist()
        alias = list(range(len(shares)))
        small, large = ([k for k, share in enumerate(shares) if (share < 1) == side] for side in (True, False))
        while small and large:
            short, tall = small.pop(), large.pop()
            alias[short] = tall
            shares[tall] -= 1 - shares[short]
            (small if shares[tall] < 1 else large).append(tall)
        self.thresholds = (np.array(shares) * 2**40).astype(np.int64)
        self.cells = np.stack([np.arange(len(alias)), alias], axis=1).ravel()

    def draw(self, bits: np.random.PCG64, count: int) -> tuple[Array, Array]:
        raw = bits.random_raw(count).view(np.int64)
        slot = (raw >> 40) & (4**self.levels - 1)
        cell = self.cells.take(2 * slot + ((raw & (2**40 - 1)) >= self.thresholds.take(slot)))
        return cell >> self.levels, cell & (2**self.levels - 1)


def rmat_blocks(
    scale: int,
    edge_factor: int,
    probabilities: tuple[float, float, float],
    seed: int,
    *,
    shuffle: bool = True,
    part: int = 0,
    parts: int = 1,
) -> Iterator[tuple[Array, Array, Array]]:
    """Yield ``(source, target, weight)`` for every ``parts``-th block of edges, starting from block ``part``."""
    scale, seed = require_count("scale", scale), require_count("seed", seed)
    total = require_count("edge_factor", edge_factor) << scale
    if not all(isinstance(p, Real) and p >= 0 for p in probabilities) or sum(probabilities) > 1 + 1e-12:
        raise GraphError(f"a, b and c must be probabilities that add up to at most 1, not {show(probabilities)}")
    quadrants = np.array([*probabilities, max(1 - sum(probabilities), 0)]).reshape(2, 2)
    steps = [_Cells(quadrants, _LEVELS)] * (scale // _LEVELS)
    steps += [_Cells(quadrants, scale % _LEVELS)] if scale % _LEVELS else []
    for block in range(part, -(-total // BLOCK), parts):
        count, bits = min(BLOCK, total - block * BLOCK), stream(seed, Purpose.ENDS, block)
        ends = np.zeros((2, count), np.int64)
        for cells in steps:
            ends <<= cells.levels
            for end, digits in zip(ends, cells.draw(bits, count), strict=True):
                end |= digits
        source, target = (shuffled(end, 1 << scale, seed) if shuffle else end for end in ends)
        proper = source != target
        yield source[proper], target[proper], fractions(stream(seed, Purpose.WEIGHTS, block), count)[proper]
