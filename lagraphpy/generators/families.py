"""The families of synthetic graphs."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from lagraphpy.algebra.building import blocks, index_type
from lagraphpy.engine import Array
from lagraphpy.errors import GraphError, GraphTooLarge, require_count
from lagraphpy.generators.kronecker import rmat_blocks
from lagraphpy.generators.stream import Purpose, below, fractions, shuffled, stream
from lagraphpy.graph import Graph
from lagraphpy.limits import require_memory

# Cliques of up to this size give about 32 entries a vertex, as R-MAT has at edge factor 16.
_LARGEST_CLIQUE = 48
_VERTICES_PER_LINK = 4


def rmat(
    scale: int,
    edge_factor: int = 16,
    *,
    a: float = 0.57,
    b: float = 0.19,
    c: float = 0.19,
    seed: int = 0,
    directed: bool = False,
    weighted: bool = True,
    shuffle: bool = True,
) -> Graph:
    """Draw ``edge_factor · 2^scale`` edges, each by choosing a quadrant of the matrix ``scale`` times.

    The defaults are Graph500's (R-MAT-1); ``a=0.5, b=0.1, c=0.1`` is R-MAT-2.

    >>> lg.generators.rmat(10).n
    1024
    """
    n = _power_of_two(scale)
    edges = rmat_blocks(scale, edge_factor, (a, b, c), seed, shuffle=shuffle)
    return _collect(edges, n, require_count("edge_factor", edge_factor) * n, weighted, directed)


def uniform(
    n: int,
    edge_factor: int = 16,
    *,
    seed: int = 0,
    directed: bool = False,
    weighted: bool = True,
    shuffle: bool = False,
) -> Graph:
    """Draw ``edge_factor · n`` edges with both ends uniform.

    >>> lg.generators.uniform(1000, 4).n
    1000
    """
    n = require_count("n", n)
    count = require_count("edge_factor", edge_factor) * n
    return _collect(_dressed(_random_ends(n, count, seed), n, seed, shuffle), n, count, weighted, directed)


def ssca2(scale: int, *, seed: int = 0, weighted: bool = True, shuffle: bool = False) -> Graph:
    """Cut 2^scale vertices into cliques of 1 to 48, and add a random edge for every four vertices.

    After Bader and Madduri (2005).

    >>> lg.generators.ssca2(10).n
    1024
    """
    n = _power_of_two(scale)
    _require_room(n, _LARGEST_CLIQUE // 3 * n, weighted)
    stops = np.cumsum(1 + below(stream(require_count("seed", seed), Purpose.SIZES), n, _LARGEST_CLIQUE))
    # Each vertex is joined to the later ones of its clique.
    later = np.minimum(stops[stops.searchsorted(np.arange(n), "right")], n) - np.arange(1, n + 1)
    links = n // _VERTICES_PER_LINK

    def ends() -> Iterator[tuple[Array, Array]]:
        for block in blocks(n, 1 << 12):
            sizes = later[block]
            source = np.repeat(np.arange(block.start, block.stop), sizes)
            yield source, source + 1 + np.arange(len(source)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
        yield from _random_ends(n, links, seed)

    return _collect(_dressed(ends(), n, seed, shuffle), n, int(later.sum()) + links, weighted, False)


def grid(*sides: int, isolated: int = 0, seed: int = 0, weighted: bool = True, shuffle: bool = False) -> Graph:
    """Join the points of a grid of any dimension to those at distance 1, and add ``isolated`` more vertices.

    Points are numbered as a NumPy array of that shape is laid out.

    >>> lg.generators.grid(3, 4)
    <Graph: undirected, 12 vertices, 17 edges, float64 weights>
    """
    if len(sides) == 1 and isinstance(sides[0], tuple | list):
        sides = tuple(sides[0])
    if not sides:
        raise GraphError("a grid needs the length of at least one side")
    sides = tuple(require_count("a side", side) for side in sides)
    points = math.prod(sides)
    n = points + require_count("isolated", isolated)
    count = sum(points - points // side for side in sides if side)

    def ends() -> Iterator[tuple[Array, Array]]:
        lengths = np.array(sides[::-1])
        strides = np.cumprod(lengths) // lengths
        for block in blocks(points):
            point = np.arange(block.start, block.stop)[:, None]
            onward = point // strides % lengths < lengths - 1
            yield np.broadcast_to(point, onward.shape)[onward], (point + strides)[onward]

    return _collect(_dressed(ends() if points else (), n, seed, shuffle), n, count, weighted, False)


def path(n: int, *, seed: int = 0, weighted: bool = True, shuffle: bool = False) -> Graph:
    """Join n vertices in a line.

    >>> lg.generators.path(5).degrees
    array([1, 2, 2, 2, 1])
    """
    return grid(require_count("n", n), seed=seed, weighted=weighted, shuffle=shuffle)


def _power_of_two(scale: int) -> int:
    if require_count("scale", scale) > 60:
        raise GraphTooLarge(f"a graph of 2^{scale} vertices is too large: the scale is the logarithm of their number")
    return 1 << int(scale)


def _random_ends(n: int, count: int, seed: int) -> Iterator[tuple[Array, Array]]:
    bits = stream(seed, Purpose.ENDS)
    for block in blocks(count):
        source, target = (below(bits, block.stop - block.start, n) for _ in range(2))
        yield source[source != target], target[source != target]


def _dressed(
    ends: Iterable[tuple[Array, Array]], n: int, seed: int, shuffle: bool
) -> Iterator[tuple[Array, Array, Array]]:
    """Give each block of edges its weights and its final vertex numbers."""
    bits = stream(require_count("seed", seed), Purpose.WEIGHTS)
    for source, target in ends:
        if shuffle:
            source, target = shuffled(source, n, seed), shuffled(target, n, seed)
        yield source, target, fractions(bits, len(source))


def _require_room(n: int, count: int, weighted: bool) -> None:
    require_memory(40 * n + (80 if weighted else 40) * count, f"generating {n:,} vertices and {count:,} edges")


def _collect(edges: Iterable[tuple[Array, Array, Array]], n: int, most: int, weighted: bool, directed: bool) -> Graph:
    """Build a graph from blocks of edges, of which there are at ``most`` so many."""
    _require_room(n, most, weighted)
    columns = [np.empty(most, index_type(n)), np.empty(most, index_type(n))] + [np.empty(most)] * weighted
    count = 0
    for block in edges:
        for column, values in zip(columns, block, strict=False):
            column[count : count + len(values)] = values
        count += len(block[0])
    source, target, *weights = (column[:count] for column in columns)
    return Graph.from_positions(source, target, weights[0] if weighted else None, ids=range(n), directed=directed)
